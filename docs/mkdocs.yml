site_name: mobius-core
docs_dir: .
site_dir: ../.site
exclude_docs: |
  mkdocs.yml
  examples/
theme: readthedocs
nav:
  - index.md
  - Tutorials:
      - chain-rules.md
      - padic-numbers.md
      - mahler.md
      - mahler-calculus.md
      - mahler-proofs.md
      - l-functions.md
      - zeros.md
      - recurrences.md
      - dynamics.md
      - series.md
      - derivatives.md
      - formulas.md
      - deformation.md
      - sboxes.md
      - write-a-backend.md
  - Topics:
      - integers.md
      - groups.md
      - expressions.md
      - tables.md
      - labels.md
      - inputs.md
      - degrees.md
      - costly-maps.md
      - columns.md
      - coming-from.md
  - Reference:
      - reference.md
      - commands.md
      - limits.md
      - speed.md
  - The project:
      - how-it-works.md
      - contributing.md
validation:
  omitted_files: warn
  anchors: warn
markdown_extensions:
  - attr_list
  - mkdocs-click
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.., ../plugins]
          options:
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            members_order: source
            filters: ["!^_"]
