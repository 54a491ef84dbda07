"""Where a command's output goes, and what it looks like there."""

import os
import subprocess

import click.core

from mobius_core.cli.main import cli
from tests.support import MOBIUS, mobius, run_mobius

FORMULA = ["formula", "product", "--orders", "1"]


def test_standard_output_by_its_path(tmp_path):
    expected = mobius(*FORMULA).out
    assert run_mobius(*FORMULA, "-o", "/dev/stdout").stdout == expected
    log = tmp_path / "log"
    log.write_text("before\n")
    with log.open("a") as file:
        subprocess.run([*MOBIUS, *FORMULA, "-o", "/dev/stdout"], stdout=file, check=True)
    assert log.read_text("utf-8") == f"before\n{expected}"


def test_a_pipe_by_its_descriptor():
    reading, writing = os.pipe()
    outcome = mobius("transform", "-", "-o", f"/dev/fd/{writing}", stdin="1 4")
    os.close(writing)
    with open(reading) as pipe:
        assert (outcome.code, pipe.read()) == (0, mobius("transform", "-", stdin="1 4").out)


def test_a_console_without_unicode_gets_plain_letters_in_columns():
    chain = ["chain", "y^3", "x^2", "--at", "1", "-d", "1", "-d", "2"]
    lines = run_mobius(*chain, env=os.environ | {"PYTHONIOENCODING": "cp437"}).stdout.splitlines()
    assert "Delta(f; y; g_12)" in lines[2]
    assert "\\" not in "".join(lines)
    assert len({len(line) for line in lines[:7]}) == 1


def test_windows_does_not_take_an_expression_for_a_pattern(tmp_path, monkeypatch, capsys):
    class Windows:
        name = "nt"

        def __getattr__(self, attribute):
            return getattr(os, attribute)

    (tmp_path / "x2").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(click.core, "os", Windows())
    monkeypatch.setattr("sys.argv", ["mobius", "chain", "x**2", "--at", "3", "-d", "1"])
    cli.main(standalone_mode=False)
    assert ["total", "7"] in map(str.split, capsys.readouterr().out.splitlines())
