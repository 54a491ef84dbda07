"""The types help a user: a right program passes `mypy --strict`, and common mistakes do not."""

import re
import runpy
from pathlib import Path

from mypy import api

HERE = Path(__file__).parent


def test_the_right_program_runs():
    assert "expansion" in runpy.run_path(str(HERE / "right_program.py"))


def test_mypy_finds_each_mistake_and_nothing_else():
    right, wrong = HERE / "right_program.py", HERE / "wrong_program.py"
    report, _, _ = api.run(["--strict", str(right), str(wrong)])
    found = {(name, int(n)) for name, n in re.findall(r"(\w+\.py):(\d+): error", report)}
    lines = enumerate(wrong.read_text().splitlines(), 1)
    assert found == {(wrong.name, n) for n, line in lines if line.endswith("  # wrong")}, report
