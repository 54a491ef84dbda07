"""Products and groups of units of the real backends, through the whole product."""

import math
import pickle
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import mobius_core as mc
from mobius_core.testing import IdentitySuite, check
from tests.core.strangers import Clock, Modular
from tests.support import mobius, mobius_json
from tests.toys import Rationals

parse = mc.Map.parse


class TestMixedProduct(IdentitySuite):
    structure = "Z/4 x Units(Zp(5,10))"
    examples = 1


class TestUnits(IdentitySuite):
    structure = "Units(QQ)"
    examples = 1


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Z/4×Z/6 x ZZ", "Z/4 x Z/6 x ZZ"),
        ("Z/2xZ/2", "(Z/2)^2"),
        ("GF(7) x GF(5)", "GF(7) x GF(5)"),
        ("ZZ x QQ[x]", "ZZ x QQ[x]"),
        ("ZZ x QQ^2", "ZZ x QQ^2"),
        ("(ZZ x QQ)^2", "(ZZ x QQ)^2"),
        ("(ZZ x QQ)[t]", "(ZZ x QQ)[t]"),
        ("(ZZ x QQ) x NN", "(ZZ x QQ) x NN"),
        ("Mat(GF(7) x (Z/4), 2)", "Mat(GF(7) x Z/4,2)"),
        ("Units (Z/4 x QQ) ^ 2", "Units(Z/4 x QQ)^2"),
    ],
)
def test_names(text, name):
    built = mc.structure(text)
    assert built.name == name
    assert mc.structure(name) == built == pickle.loads(pickle.dumps(built))


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("ZZ x", "Unknown"),
        ("ZZ x Foo", "'Foo'"),
        ("ZZ x Z/4^2", "ambiguous"),
        ("Units(NN)", "ring"),
        ("Units(Mat(QQ,2))", "not commutative"),
        ("QQ^60000 x ZZ^60000", "coordinates"),
    ],
)
def test_bad_names(name, why):
    with pytest.raises(mc.MobiusError, match=why):
        mc.structure(name)


def test_a_product_is_what_all_its_factors_are():
    kinds = [mc.AbelianGroup, mc.Ring, mc.Finite, mc.Multiplicative, mc.Inexact]
    for name, expected in {
        "NN x ZZ": [],
        "Z/4 x Zp(5,3)": [mc.AbelianGroup, mc.Ring, mc.Inexact],
        "Z/4 x Units(Z/9)": [mc.AbelianGroup, mc.Finite],
        "Units(QQ) x Units(Z/9)": [mc.AbelianGroup, mc.Multiplicative],
    }.items():
        assert list(filter(mc.structure(name).has, kinds)) == expected


def test_each_factor_transforms_its_own_column():
    class Marked(Clock):
        def transform(self, table, orders, sign):
            calls.append(list(table))
            return super().transform(table, orders, sign)

    calls, group = [], mc.direct_product(Marked(5), "ZZ", "Units(QQ)")
    differences = mc.mobius_transform([[3, 1, 2], [1, 9, 3]], over=group)
    assert (differences, calls) == ([[3, 1, 2], [3, 8, Fraction(3, 2)]], [[3, 1]])


def test_each_output_is_computed_in_its_factor():
    assert parse("x, y, z -> x + z, y*z, z^2", "Z/4 x Z/6 x ZZ")([2, 5, 3]) == [1, 3, 9]
    assert parse("v^2 + 1", "Z/4 x Z/6 x ZZ")([2, 5, 3]) == [1, 2, 10]
    assert parse("n, u -> n + 1, u^n + 6", "ZZ x Units(Z/15)")([3, 2]) == [4, 14]
    assert parse("v^2 + 1", "Units(QQ)^2")([1, 2]) == [2, 5]
    assert parse("x, n -> n*x", "Z/4 x ZZ").codomain == mc.structure("Z/4")
    assert parse("x + y", "Z/4 x Z/6", "Z/2")([3, 4]) == 1
    for text, why in ("x + y", "Name its codomain"), ("y, x", "not well defined"):
        with pytest.raises(mc.StructureError, match=why):
            parse(text, "Z/4 x Z/6")


def test_vectors_of_units_multiply():
    v = mc.structure("Units(QQ) x Units(Z/15)")([3, 2])
    assert (v * v, 7 * v, 1 / v, v**3) == ([9, 4], [21, 14], [Fraction(1, 3), 8], [27, 8])
    with pytest.raises(mc.StructureError, match="multiplicative"):
        v + v


def test_differences_of_units_are_quotients():
    assert mc.difference(parse("factorial(n)", "NN", "Units(QQ)"), 3, [1], [2]) == Fraction(5, 4)
    for n in -1, 10**40, -(10**40):
        assert parse("3^n", "ZZ", "Units(Z/1000)")(n) == pow(3, n, 1000)
    assert parse("2^n", "ZZ", mc.units(Modular(15)))(-1) == 8
    assert parse("x + 1", "Units(QQ)", "QQ")(-1) == 0
    for ring, point in ("Z/15", 2), ("QQ", -1), ("Zp(5,10)", 4), ("GF(9)", 2), (Rationals(), -1):
        with pytest.raises(mc.StructureError, match="cannot divide"):
            parse("x + 1", mc.units(ring))(point)


def test_an_exponent_may_be_a_residue_where_that_is_well_defined():
    assert parse("3^(n^2 - 1)", "Z/6", "Units(Z/7)").apply_all(range(6)) == [5, 1, 6, 2, 6, 1]
    assert parse("(-1)^(x*y)", "GF(2)^2", "ZZ")([1, 1]) == -1
    with pytest.raises(mc.StructureError, match=r"a\^5 = 1"):
        parse("3^n", "Z/5", "Units(Z/7)")(1)
    with pytest.raises(mc.StructureError):  # no ball can tell this base from 1
        parse("(1 + 10^-30)^n", "Z/4", "RBF(53)")


def test_units_are_counted_without_a_list():
    for n in range(1, 40):
        coprime = [a for a in range(n) if math.gcd(a, n) == 1]
        for group in mc.units(f"Z/{n}"), mc.units(Modular(n)):
            assert (group.cardinality(), list(group.elements())) == (len(coprime), coprime)
    huge = mc.units("Z/(10^30) x GF(2^64) x GF(2^127-1)")
    assert huge.cardinality() == 4 * 10**29 * (2**64 - 1) * (2**127 - 2)
    with pytest.raises(mc.LimitError):
        mc.units("Z/((2^521-1)*(2^607-1))").cardinality()


def degree_by_definition(f):
    """The first d after which all differences along all elements vanish."""
    points, X, Y = list(f.domain.elements()), f.domain, f.codomain
    place = {X.key(x): i for i, x in enumerate(points)}
    shifts = [[place[X.key(X.add(x, u))] for x in points] for u in points]
    tables = {tuple(f.apply_all(points))}
    for degree in range(12):
        tables = {tuple(Y.sub(t[j], a) for j, a in zip(s, t)) for t, s in product(tables, shifts)}
        if all(Y.is_zero(a) for table in tables for a in table):
            return degree
    return math.inf


@pytest.mark.parametrize(
    ("function", "domain", "codomain"),
    [
        ("x, y -> x*y", "Z/4 x Z/2", "Z/2"),
        ("x, y -> x^2, y + 1", "Z/4 x Z/3", "Z/4 x Z/3"),
        ("x, y -> x^2, 7", "Z/2 x Z/4", "Z/2 x ZZ"),
        (lambda v: [0, int(v[1])], "Z/2 x Z/3", "Z/2 x ZZ"),
        ("x^3", "Units(Z/15)", "Units(Z/15)"),
        ("x^2 + x + 1", "Units(Z/8)", "Units(Z/8)"),
        ("x", "Units(GF(4))", "GF(4)"),
        ("2^(n^2)", "Z/4", "Units(GF(5))"),
    ],
)
def test_degrees(function, domain, codomain):
    f = (mc.Map if callable(function) else parse)(function, domain, codomain)
    assert mc.functional_degree(f) == degree_by_definition(f)


def test_tables():
    assert mc.table_map(range(6), "Z/2 x Z/3", "ZZ")([1, 2]) == 5
    assert mc.table_map([10, 20, 30, 40], "Units(Z/12)", "ZZ")(7) == 30
    assert mc.table_map(np.arange(6).reshape(2, 3), "Z/2 x NN", "ZZ")([3, 0]) == 3
    with pytest.raises(mc.InputError, match="does not fit"):
        mc.table_map(range(6), "Z/2 x Z/3", "ZZ", orders=[2, 1])
    field = mc.structure("GF(9)")
    assert mc.table_map([1, 5], "Z/2", "Units(GF(9))", digits=True)(1) == field("a + 2")


def test_change_of_ring():
    assert parse("x + 1", "Units(QQ)").change_ring("GF(7)")(9) == 3
    f = parse("x, y -> x + 3, y^2", "ZZ x QQ")
    assert f.change_ring("GF(7)")([5, 3]) == [1, 2]
    assert f.change_ring("Z/4 x Z/5")([5, 3]) == [0, 4]
    assert parse("2*v", "ZZ x Units(ZZ)").change_ring("QQ").domain.name == "QQ x Units(QQ)"


def test_workers():
    f = parse("n, u -> n^2, u^n", "ZZ x Units(GF(7))")
    with ProcessPoolExecutor(1) as pool:
        assert mc.difference(f, [1, 3], [[1, 2]], executor=pool) == [3, 5]  # 6²/3 = 12


def test_commands():
    over = "Z/4 × Units(Z/15)"
    grid = "--at", "1,2", "-d", "1,7"
    assert mobius_json("chain", "x, u -> x^2, u^3", *grid, "--over", over)["total"] == "[3, 13]"
    grid = "--at", "3", "-d", "1", "--orders", "2"
    total = mobius_json("chain", "factorial(n)", *grid, "--over", "NN -> Units(QQ)")["total"]
    assert total == "5/4"
    written = mobius("transform", "-", "--over", "Units(QQ)", stdin="1\n2\n3\n12\n").out
    assert written.split()[-7::2] == ["1", "2", "3", "2"]


def test_check_tells_what_was_cut_short():
    report = mobius_json("check", "Units(QQ)", "--budget", "1e-9", "--seed", "7")
    assert (report["passed"], report["failed"], report["seed"]) == ([], [], 7)
    assert "Units(QQ): addition" in report["cut_short"]
    assert (
        "cut short after its budget of 1e-09 s: " in mobius("check", "NN", "--budget", "1e-9").out
    )


@pytest.mark.parametrize(("name", "n"), [("Z/6", 12), ("Z/12", 6), ("ZZ", 12), ("Z/(6+6)", 12)])
def test_a_name_that_resolves_to_another_structure_fails(name, n, monkeypatch):
    from mobius_core.testing.conversions import naming

    monkeypatch.setattr("mobius_core.testing.suite.LAWS", [naming])
    assert list(check(type("Misnamed", (Clock,), {"name": name})(n)).failed) == ["naming"]
    assert check(type("Named", (Clock,), {"name": "Z/12"})(12)).passed == ["naming"]


@pytest.mark.parametrize("ring", ["Z/1001", "GF(27)", "Zp(2,9)", "Z/15 x GF(4)", "QQ"])
def test_units_transform_long_tables_as_any_group_does(ring):
    group, rng, orders = mc.units(ring), Random(1), (1, 7, 0, 2, 1, 2)
    table = group.convert_all(rng.choices([group.sample(rng) for _ in range(12)], k=288))
    for sign in -1, 1:
        expected = mc.AbelianGroup.transform(group, table, orders, sign)
        assert group.transform(table, orders, sign) == expected
    with pytest.raises(mc.StructureError, match="is not in Units"):
        group.convert_all([*table, group.ring.zero()])


def test_a_high_quotient_is_refused_only_if_it_is_long():
    assert mc.difference(parse("2^(n^2)", "NN", "Units(QQ)"), 1, [1], orders=[60]) == 1
    with mc.limits(digits=1000), pytest.raises(mc.LimitError):
        mc.difference(parse("n", "NN", "Units(QQ)"), 1, [1], orders=[60])


def test_a_long_product_of_complex_balls_stays_sharp():
    group = mc.units("CBF(64)")
    total = group.sum([group("(3 + 4*I)/5"), group("(3 - 4*I)/5")] * 200)
    assert group.is_sharp(total) and group.agree(total, group.one())


def test_a_homomorphism_of_many_units_has_degree_one():
    assert mc.functional_degree(parse("x^3", "Units(Z/1024)")) == 1


def test_a_scalar_variable_serves_every_coordinate():
    assert parse("n^2 + 1", "ZZ", "Z/4 x Z/6")(5) == [2, 2]
    assert mc.functional_degree(parse("x", "Z/1200", "Z/48 x Z/25")) == 1
    with pytest.raises(mc.StructureError, match="not well defined"):
        parse("x", "Z/4", "Z/4 x Z/6")


def test_a_number_is_not_added_in_a_multiplicative_factor():
    assert parse("v + v", "Z/4 x Units(QQ)")([1, 3]) == [2, 9]
    with pytest.raises(mc.StructureError, match="would multiply"):
        parse("v + 1", "Z/4 x Units(QQ)")


def test_an_exponent_may_mix_residues_and_integers():
    assert parse("m, n -> 2^(m + n)", "Z/3 x ZZ", "Units(Z/7)")([2, 6]) == pow(2, 8, 7)
