"""The `tox.ini` that the manual offers is the one that the example uses."""

from .test_examples import ROOT, blocks


def test_the_page_shows_the_file():
    file = ROOT / "docs" / "examples" / "elliptic" / "tox.ini"
    assert blocks(ROOT / "docs" / "write-a-backend.md", "ini") == [file.read_text()]
