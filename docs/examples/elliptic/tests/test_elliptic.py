"""The plugin as a user meets it, installed beside mobius-core.

Unless a test names another source, expected points and group structures are PARI 2.15's, from
`elladd`, `ellmul` and `ellgroup`.
"""

import json
import math
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest

import mobius_core as mc
from mobius_core.testing import IdentitySuite

NAME = "EC(97,2,3)"  # Z/50 × Z/2, where G = (0, 10) has order 50
SECP256K1 = "EC(2^256-2^32-977, 0, 7)"
E = mc.structure(NAME)


def mobius(*arguments):
    command = [Path(sys.executable).with_name("mobius"), *arguments, "--format", "json"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)


def answer(*arguments):
    run = mobius(*arguments)
    assert run.returncode == 0, run.stdout + run.stderr
    return json.loads(run.stdout)


class TestExamples(IdentitySuite):
    plugin = "elliptic"


class TestPairsOfPoints(IdentitySuite):
    structure = "EC(17,2,2)^2"
    examples = 1


def test_backends_lists_it():
    listing = answer("backends")
    assert [b["examples"] for b in listing["backends"] if b["plugin"] == "elliptic"] == [[NAME]]
    assert listing["failed"] == []


def test_check_passes():
    report = answer("check", NAME, "EC(3,1,0)", "EC(2^31-1,1,1)")
    assert report["failed"] == []
    assert {f"{NAME}: closure", f"{NAME}: finiteness"} <= set(report["passed"])


def test_the_group_law():
    P, G = E((3, 6)), E("G")
    assert (G.x, G.y) == (0, 10)
    multiples = [P + G, 2 * P, 3 * P, G * 7, -12345678901234567890 * G, 50 * G, P - P]
    assert str(multiples) == "[(85, 71), (80, 10), (80, 87), (10, 76), (80, 10), O, O]"
    assert E("(30, 0)") + E([30, 0]) == E("O") == E(0)


@pytest.mark.parametrize(
    ("name", "size"), [(NAME, 100), ("EC(23,-1,0)", 24), ("EC(10007,3,7)", 9922), ("EC(3,2,2)", 1)]
)
def test_the_number_of_points(name, size):
    curve = mc.structure(name)
    assert curve.cardinality() == len(set(curve.elements())) == size
    assert mc.structure(curve.name) == curve


def test_the_points_command():
    multiples = "5 1,6 3,10 6,3 1,9 16,16 13,0 6,13 7,7 6"  # of (5, 1), up to the sign
    pairs = [map(int, pair.split()) for pair in multiples.split(",")]
    expected = sorted((x, root) for x, y in pairs for root in (y, 17 - y))
    assert answer("points", "EC(17,2,2)")["points"] == ["O", *map(str, expected)]


def test_a_curve_too_large_to_list():
    curve = mc.structure(SECP256K1)
    base = curve(
        (
            0x79BE667EF9DCBBAC55A06295CE870B07029BFCDB2DCE28D959F2815B16F81798,
            0x483ADA7726A3C4655DA4FBFC0E1108A8FD17B448A68554199C47D08FFB10D4B8,
        )
    )
    assert (2 * base).x == 0xC6047F9441ED7D6D3045406E95C07CD85C778E4B8CEF3CA7ABAC09B95C709EE5
    assert not 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141 * base
    with pytest.raises(mc.StructureError, match="Counting points"):
        curve.cardinality()
    assert mobius("points", SECP256K1).returncode == 2


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("EC(97,0,0)", "singular"),
        ("EC(97,-3,2)", "singular"),  # (x − 1)²(x + 2)
        ("EC(2,1,1)", "singular"),
        ("EC(9,1,1)", "prime"),
        ("EC(15,1,1)", "15"),
    ],
)
def test_what_is_no_curve_is_refused(name, why):
    with pytest.raises(mc.InputError, match=why):
        mc.structure(name)


@pytest.mark.parametrize(
    "value",
    [(3, 7), "(3, 7)", (3, 6, 1), 3, "3", "H", None, (3.0, 6), mc.structure("EC(17,2,2)")((5, 1))],
    ids=repr,
)
def test_what_is_no_point_is_refused(value):
    with pytest.raises(mc.StructureError):
        E.convert(value)


def test_a_chain_rule_through_the_curve():
    g = mc.Map.parse("n^2*G", "NN", E)
    f = mc.Map(lambda P: P.x or 0, E, "GF(97)")
    terms = mc.covering_expansion(mc.compose(f, g), 1, [1, 2])
    # G, 4G, 9G and 16G have x = 0, 52, 11 and 92.
    assert terms.total() == 92 - 11 - 52 + 0
    assert sum(bool(term.value) for term in terms) > 1
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert mc.difference(g, 1, [1, 2], executor=pool) == E((52, 68))  # (16 − 9 − 4 + 1)·G


def test_a_chain_rule_from_the_command_line():
    grid = "--at", "1", "-d", "1", "-d", "2"
    result = answer("chain", "2*P + G", "y^3*G", "x^2", *grid, "--over", f"ZZ->ZZ->{NAME}->{NAME}")
    assert E(result["total"]) == 2 * E((52, 68))  # 3304·G = (52, 68)
    assert answer("chain", "3*P", "--at", "(0,10)", "-d", "(3,6)", "--over", NAME)["total"] == (
        "(80, 87)"
    )
    refused = mobius("chain", "3*P", "--at", "(3,7)", "--over", NAME)
    assert refused.returncode == 2
    assert "(3, 7) is not on EC(97,2,3)" in refused.stderr


def test_an_expression_leaves_the_curve_by_a_coordinate():
    assert mc.Map.parse("y(P)^2 - x(P)^3 - 2*x(P)", E, "GF(97)")((3, 6)) == 3
    assert mc.Map.parse("P, n -> x(P + n*G)", f"{NAME} x ZZ", "GF(97)")([(3, 6), 1]) == 85
    with pytest.raises(mc.InputError, match="infinity"):
        mc.Map.parse("x(P - P)", E, "GF(97)")((3, 6))
    over = f"NN -> {NAME} -> GF(97)"
    result = answer("chain", "x(P + G)", "n*G", "--at", "3", "-d", "5", "--over", over)
    assert result["total"] == str((11 - 52) % 97)  # 9G and 4G have x = 11 and 52


def test_bare_points_bring_their_curve():
    assert mc.mobius_transform([E((0, 10)), E((85, 71))]) == [E((0, 10)), E((3, 6))]


def test_degrees():
    assert mc.functional_degree(mc.Map.parse("3*P + G", E)) == 1
    assert mc.functional_degree(mc.Map.parse("50*P + G", E)) == 0
    assert mc.functional_degree(mc.Map(lambda n: int(n) ** 3 * E("G"), "Z/50", E)) == 3
    assert mc.functional_degree(mc.Map(lambda P: P.x or 0, E, "GF(97)")) == math.inf
    # On Z/4 × Z/4 the indicator of a point is C(i − 1, 3)·C(j − 1, 3) modulo 2.
    assert mc.functional_degree(mc.Map(lambda P: int(not P), "EC(17,-1,0)", "Z/2")) == 6
