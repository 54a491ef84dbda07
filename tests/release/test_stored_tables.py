"""Tables that a release wrote read back, whole. `tables/<commit>` holds them as they were saved."""

import json
from pathlib import Path

import pytest

import mobius_core as mc
from tests.support import mobius_json

CASES = {
    # name: the structure, the orders, the input of `mobius transform`, and its differences
    "integers": ("QQ", (1, 1), "1\n4\n9\n16\n", ["1", "3", "8", "4"]),
    "one-entry": ("QQ", (), "7\n", ["7"]),
    "fractions": ("QQ", (1, 1), "0.5\n1.25\n2\n4.75\n", ["1/2", "3/4", "3/2", "2"]),
    "named": ("QQ", (1, 1), "salt,heat,y\n0,0,3\n1,0,5\n0,1,4\n1,1,-8\n", ["3", "2", "1", "-14"]),
    "axis": ("ZZ", (4,), "0\n1\n8\n27\n64\n", ["0", "1", "6", "6", "0"]),
    "grid": ("ZZ", (2, 1), "0\n1\n4\n1\n4\n9\n", ["0", "1", "2", "1", "2", "0"]),
    "long-numbers": ("ZZ", (1,), f"1\n{10**40}\n", ["1", "9" * 40]),
    "residues": ("Z/12", (1, 1), "1\n4\n9\n3\n", ["1", "3", "8", "3"]),
    "field": ("GF(4)", (1, 1), "0\n1\na\n0\n", ["0", "1", "a", "a + 1"]),
    "padic": ("Zp(5,3)", (1,), "2\n1\n", ["2", "-1"]),
    "polynomials": ("QQ[t]", (1,), "t\nt^2 + 1/2\n", ["t", "t^2 - t + 1/2"]),
    "vectors": ("ZZ^2", (1,), "[1, 2]\n[4, 0]\n", ["[1, 2]", "[3, -2]"]),
    "matrices": ("Mat(QQ,2)", (1,), '["[[1,0],[0,1]]", "[[1,2],[3,4]]"]', ["1", "[[0,2],[3,3]]"]),
    "balls": ("RBF(53)", (1,), "0.5\n2\n", ["1/2", "3/2"]),
}
FILES = sorted((Path(__file__).parent / "tables").glob("*/*"))
each_file = pytest.mark.parametrize("path", FILES, ids=lambda p: f"{p.parent.name}/{p.name}")


def test_each_case_is_stored_in_each_format():
    stored = {path.name for path in FILES}
    assert stored == {f"{name}.{form}" for name in CASES for form in ("text", "csv", "json")}


@each_file
def test_a_stored_table_reads_back(path):
    over, orders, _, differences = CASES[path.stem]
    table = mc.read_table(path, over)
    assert table.values == [mc.structure(over)(text) for text in differences]
    assert table.orders == orders
    if path.stem == "named":
        assert table.names == ("salt", "heat")


@each_file
def test_the_command_turns_it_back_into_its_input(path):
    over, orders, source, _ = CASES[path.stem]
    grid = ["--orders", ",".join(map(str, orders))] if orders else []
    differences = mobius_json("transform", "-", "--over", over, *grid, stdin=source)
    values = mobius_json("transform", path, "--zeta", "--over", over)
    again = mobius_json("transform", "-", "--over", over, stdin=json.dumps(values))
    assert (again["values"], again["orders"]) == (differences["values"], differences["orders"])
