"""The example notebook runs under IPython, and each of its results shows as LaTeX or HTML."""

from pathlib import Path

import nbformat
from IPython.core.interactiveshell import InteractiveShell

import mobius_core as mc
from mobius_banach import TaylorJet

NOTEBOOK = Path(__file__).parents[2] / "docs" / "examples" / "tour.ipynb"


def test_each_result_has_a_view_that_fits_a_screen(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbformat.validate(notebook)
    shell = InteractiveShell(ipython_dir=str(tmp_path))
    imports, *cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    shell.run_cell(imports).raise_error()
    assert cells
    for source in cells:
        outcome = shell.run_cell(source)
        outcome.raise_error()
        views, _ = shell.display_formatter.format(outcome.result)
        assert 0 < len(views.get("text/latex") or views.get("text/html", "")) < 4000, source


def test_a_long_discrete_jet_is_cut_and_its_names_are_escaped():
    f = mc.Map.parse("x -> a_b*x^2", "ZZ[a_b]")
    view = mc.DiscreteJet.from_map(f, 0, [1], orders=[99])._repr_latex_()
    assert r"\Delta^{(2)} = 2 \cdot \mathrm{a\_b}" in view
    assert "100 differences" in view and "(16)" not in view


def test_long_values_lose_their_middle():
    chain = mc.compose(mc.Map.parse("y^3", "QQ"), mc.Map.parse("x^2", "QQ"))
    point = 7 * 10**5000
    for shown in mc.covering_expansion(chain, point, [1, 2]), TaylorJet.from_map(chain, point, 2):
        view = shown._repr_latex_()
        assert "…" in view and 600 < len(view) < 5000
