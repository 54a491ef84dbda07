"""Packed tables give what the same map gives point by point, up to the edges of a machine word."""

import itertools
import math
import pickle
import tracemalloc
from random import Random

import numpy as np
import pytest

import mobius_core as mc
from mobius_core.toolkit import Column, Grid
from mobius_integers import Integers, IntegersModulo
from mobius_padic import MahlerSeries, Zp
from tests.degrees import random_polynomial

EDGES = [2**k + d for k in (7, 16, 31, 32, 50, 62, 63, 64) for d in (-1, 0, 1)]
MODULI = [1, 2, 12, 2**32 - 1, 2**32 + 1, 2**50 - 1, 2**50 + 1, 2**63 - 25, 2**63, 2**63 + 1, 2**64]
RINGS = [
    *("ZZ", "QQ", "GF(998244353)", "GF(2^61-1)", *(f"Z/{n}" for n in MODULI)),
    *("GF(4)", "GF(2^8, a^8+a^4+a^3+a+1)", "GF(2^16)", "GF(2^32)", "GF(2^64)"),
    *("GF(3^5)", "GF(7^9)", "GF((2^61-1)^2)"),
    *("Zp(2,6)", "Zp(2,64)", "Zp(3,5)", "Zp(5,27)", "Zp(5,40)"),
    *("ZZ^2", "Z/7 x QQ x RBF(53)"),
]
PAIRS = [(name, name) for name in RINGS] + [("ZZ", name) for name in RINGS[1:-2:2]]
PAIRS += [("NN", "ZZ"), ("Z/12", "Z/4"), ("GF(3)", "GF(9)"), ("QQ", "GF(101)")]


@pytest.fixture(autouse=True)
def short_tables_are_packed(monkeypatch):
    monkeypatch.setattr("mobius_integers.columns._LEAST", 128)


def random_text(rng, names, depth=3):
    if not depth:
        return rng.choice([*names, *names, "1", "2", "3", str(rng.choice(EDGES))])
    a, b = (random_text(rng, names, rng.randrange(depth)) for _ in "ab")
    x = rng.choice(names)
    common = [f"({a}+{b})", f"({a}-{b})", f"({a}*{b})", f"(-{a})", f"({a})^{rng.randrange(6)}"]
    rare = [f"({a}/{b})", f"(({a}*{b})/{b})", f"({a})^-1", f"binomial({x}+1, 3)", f"({x}/2)"]
    return rng.choice(3 * common + rare)


def random_element(X, rng, bits):
    if hasattr(X, "factors"):
        return X([random_element(factor, rng, bits) for factor in X.factors])
    if str(X).startswith("Zp"):
        number = rng.randrange(X.prime**X.digits) * X.prime ** rng.choice([0, 0, 0, 1, 3])
        return X(number, rng.randrange(X.digits + 1) if bits > 40 else None)
    if rng.random() < 0.5 and (X.has(mc.Finite) or bits == 4):
        return X.sample(rng)
    number = 2**bits - rng.randrange(3)
    return X(number if str(X) == "NN" else rng.choice([-1, 1]) * number)


def outcome(compute):
    try:
        return [(type(value), repr(value)) for value in compute()]
    except mc.MobiusError as error:
        return type(error), str(error)


def one_by_one(f):
    """The same map as a lambda, which never gets columns."""
    return mc.Map(lambda point: f.function(point), f.domain, f.codomain)


def compare_on_random_expressions(domain, codomain, rng, trials):
    X = mc.structure(domain)
    for _ in range(trials):
        names = rng.choice(["x", "xy"])
        source = mc.DirectPower(X, 2) if names == "xy" else X
        try:
            f = mc.Map.parse(f"{', '.join(names)} -> {random_text(rng, names)}", source, codomain)
        except mc.MobiusError:
            continue
        bits = rng.choice([4, 15, 20, 21, 31, 32, 56, 62, 63, 64])
        points = [random_element(source, rng, bits) for _ in range(128)]
        expected = outcome(lambda: one_by_one(f).apply_all(points))  # noqa: B023
        assert outcome(lambda: f.apply_all(points)) == expected, f  # noqa: B023

        orders = rng.choice([(1,) * 7, (3, 1, 15), (70, 1)])
        grid = Grid(source, points[0], points[1 : 1 + len(orders)], orders)
        vertices = [points[0]]
        for step, order in zip(grid.directions, orders, strict=True):
            for i in range(order * len(vertices)):
                vertices.append(source.add(vertices[i], step))

        def by_definition(f=f, vertices=vertices, orders=orders):
            return f.codomain.transform(one_by_one(f).apply_all(vertices), orders, -1)

        jet = outcome(lambda: mc.DiscreteJet.from_map(f, *grid[1:]).table)  # noqa: B023
        assert jet == outcome(by_definition), f


@pytest.mark.parametrize(("domain", "codomain"), PAIRS)
def test_random_expressions_agree_with_single_points(domain, codomain):
    compare_on_random_expressions(domain, codomain, Random(domain + codomain), 2)


@pytest.mark.parametrize("modulus", [*MODULI, 2**63 - 1, 2**49 + 1, 3**39])
def test_products_of_extreme_residues(modulus):
    near = [0, 1, 2, -1, -2, modulus // 2, modulus // 2 + 1, math.isqrt(modulus), *EDGES]
    pairs = list(itertools.product(near, repeat=2))
    f = mc.Map.parse("x*y, x+y, x-y", f"(Z/{modulus})^2")
    expected = [[x * y % modulus, (x + y) % modulus, (x - y) % modulus] for x, y in pairs]
    assert [list(map(int, value)) for value in f.apply_all(pairs)] == expected


@pytest.mark.parametrize("x", [2**31, 3037000499, 3037000500, 2**62, 2**63 - 1, -(2**63), 2**63])
def test_integers_go_on_exactly_past_the_word(x):
    f = mc.Map.parse("x*x, x+x, -x, x/(-1), x^2, 0*x-x", "ZZ")
    assert f.apply_all([1] * 200 + [x])[-1] == [x * x, 2 * x, -x, -x, x * x, -x]


@pytest.mark.parametrize("codomain", ["GF(101)", "Z/(2^64)", "GF(9)", "QQ", "Zp(3,5)"])
def test_exponents_and_binomials_are_numbers(codomain):
    Y, points = mc.structure(codomain), range(-70, 70)
    f = mc.Map.parse("5^(n*(n+1)/2 - 9) + binomial(n + 70, 4)", "ZZ", Y)
    expected = [Y(5) ** (n * (n + 1) // 2 - 9) + math.comb(n + 70, 4) for n in points]
    assert f.apply_all(points) == expected


def test_a_table_that_leaves_the_word_halfway():
    jet = mc.DiscreteJet.from_map(mc.Map.parse("x^4", "ZZ"), 0, [2**i for i in range(16)])
    assert jet.values() == [x**4 for x in range(2**16)]
    assert jet[(1,) * 4 + (0,) * 12] == math.factorial(4) * 2 * 4 * 8


@pytest.mark.parametrize("name", [*RINGS[:3], "Zp(5,8)", "GF(2^8)", "GF(3^5)", "QQ^2", "ZZ x Z/4"])
def test_a_chain_stays_packed(name, monkeypatch):
    X = mc.structure(name)
    f, g = mc.Map.parse("y^3-y", X), mc.Map.parse("x^2+3*x+1", X)
    x, u = X.one(), [X.from_number(n) for n in range(1, 11)]
    expected = mc.DiscreteJet.from_map(one_by_one(mc.compose(f, g)), x, u).table
    ring = type(X.column_ring(2**10))
    unpack, lengths = ring.to_list, []
    monkeypatch.setattr(type(f.function), "__call__", None)
    monkeypatch.setattr(ring, "to_list", lambda R, a: lengths.append(R.length(a)) or unpack(R, a))
    assert mc.DiscreteJet.from_map(g, x, u).then(f)[1, 1, 1, 0, 0, 0, 0, 0, 0, 0] == expected[7]
    assert mc.difference(mc.compose(f, g), x, u) == expected[-1]
    assert max(lengths) <= 64


@pytest.mark.parametrize("name", ["Zp(2,12)", "Zp(5,40)"])
def test_mahler_values_stay_packed(name, monkeypatch):
    Z, rng = mc.structure(name), Random(0)
    f = MahlerSeries([Z.sample(rng) for _ in range(9)], Z)
    points = [random_element(Z, rng, 64) for _ in range(200)]
    expected = [f(x) for x in points]
    monkeypatch.setattr(Zp, "convert_all", None)
    assert f.apply_column(Column.of(Z, points)).entries() == expected


def test_an_error_names_the_first_point_that_fails():
    f = mc.Map.parse("1/(x-33000) + 1/(x-32800)", "ZZ", "GF(998244353)")
    with pytest.raises(mc.DivisionError, match="At the point 32800 of ZZ"):
        mc.difference(f, 0, [2**i for i in range(16)])


def test_a_packed_jet_behaves_as_a_list():
    def cubes():
        return mc.DiscreteJet.from_map(mc.Map.parse("x^3", "GF(101)"), 0, [1], [199])

    jet, expected = cubes(), [0, 1, 6, 6] + [0] * 196
    assert (len(jet), list(jet), jet[2]) == (200, expected, 6)
    assert pickle.loads(pickle.dumps(jet)) == jet == mc.DiscreteJet(expected, [199], "GF(101)")
    assert type(jet.table) is list and jet.table is jet.table and jet.table == expected
    jet.table[0] += 1
    assert jet[0] == 1 and jet.then(mc.Map.parse("2*y", "GF(101)"))[0] == 2
    other = cubes()
    other.table = jet.table
    assert other.values()[3] == 28


def test_a_subclass_of_map_is_obeyed():
    class Negated(mc.Map):
        def apply_all(self, points, executor=None):
            assert type(points) is list
            return [-y for y in super().apply_all(points, executor)]

    square = mc.Map.parse("x^2", "Z/256")
    f = Negated(square.function, "Z/256")
    assert mc.DiscreteJet.from_map(f, 0, [1] * 8)[(1, 1) + (0,) * 6] == -2
    assert mc.compose(square, f, square).apply_all(range(200))[3] == 3**8
    assert mc.difference(mc.compose(f, square), 0, [1, 0], [4, 0]) == -24
    assert mc.DiscreteJet.from_map(square, 0, [1], [199]).then(f)[4] == -24


def test_a_subclass_of_a_ring_is_obeyed():
    class Doubled(Integers):
        def mul(self, a, b):
            return 2 * a * b

    class Renamed(IntegersModulo):
        pass

    for X, point in (Doubled(), 3), (mc.DirectPower(Doubled(), 1), [3]):
        assert mc.Map.parse("x*x/6", X).apply_all([point] * 200) == [point] * 200
    assert type(Column.of(Renamed(7), [Renamed(7)(1)] * 200).data) is np.ndarray


def test_numpy_integers_do_not_wrap():
    ZZ = mc.structure("ZZ")
    assert ZZ.power(3, np.int64(60)) == ZZ.power(np.int64(3), 60) == 3**60
    f = mc.Map(lambda x: x**5, "ZZ")
    assert f.apply_all(np.array([10**4])) == f.apply_all([np.int64(10**4)]) == [10**20]
    assert mc.compose(f, mc.Map.parse("x^2", "ZZ")).apply_all(np.full(200, 100))[0] == 10**20


@pytest.mark.parametrize("name", ["ZZ", "QQ", "GF(998244353)"])
def test_memory_stays_within_three_tables(name):
    chain = mc.compose(mc.Map.parse("y^3-y", name), mc.Map.parse("x^2+3*x+1", name))
    tracemalloc.start()
    try:
        mc.DiscreteJet.from_map(chain, 1, [1, 2, 3] * 6 + [20, 21])
        assert tracemalloc.get_traced_memory()[1] <= 3 * 8 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("text", ["x^300000", "x + 10^500000", "factorial(x + 5000)"])
def test_huge_values_are_refused_early(text):
    with pytest.raises(mc.LimitError):
        mc.DiscreteJet.from_map(mc.Map.parse(text, "ZZ"), 2, [1] * 20)


@pytest.mark.parametrize("directions", [[2**i for i in range(26)], [1] * 25 + [10**6]])
def test_a_table_that_outgrows_the_word_is_refused_before_it_is_begun(directions):
    chain = mc.compose(mc.Map.parse("y^3 - y", "ZZ"), mc.Map.parse("x^2 + 3*x + 1", "ZZ"))
    tracemalloc.start()
    try:
        with pytest.raises(mc.LimitError, match="bytes"):
            mc.DiscreteJet.from_map(chain, 1, directions)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_a_quotient_that_cannot_cancel_is_refused_before_it_is_begun():
    f = mc.Map.parse("n^2 + 1", "NN", "Units(QQ)")
    for compute in mc.difference, mc.DiscreteJet.from_map:
        with pytest.raises(mc.LimitError, match="quotient of order 40"):
            compute(f, 1, [1], [70])
    # Values that share all their primes may cancel, as they do here from order 3 on.
    f = mc.Map.parse("2^(n^2) / 15^n", "NN", "Units(QQ)")
    assert mc.DiscreteJet.from_map(f, 0, [1], [40]).table[2:] == [4] + [1] * 38


@pytest.mark.parametrize(
    ("domain", "codomain"),
    [
        ("GF(2^7)", "GF(2^7)"),
        ("GF(3^5)", "Z/27"),
        ("Z/4 x Z/2 x Z/8 x Z/2", "Z/8 x Z/4"),
        ("Z/6 x Z/4 x GF(9)", "Z/36"),
        ("Z/180", "Z/4 x Z/15 x ZZ"),
    ],
)
def test_degrees_agree_with_those_on_lists(domain, codomain, monkeypatch):
    X, Y = mc.structure(domain), mc.structure(codomain)
    finite = mc.direct_product(*Y.factors[:2]) if "ZZ" in codomain else Y
    polynomial = random_polynomial(X, finite, Random(0))
    f = polynomial if finite is Y else mc.Map(lambda x: [*polynomial(x), 7], X, Y)
    last = list(X.elements())[-1]
    broken = mc.Map(lambda x: Y.add(f(x), Y.from_number(int(x == last))), X, Y)
    packed = [mc.degree_witness(g) for g in (f, broken)]
    assert not any(Y.is_zero(mc.difference(g, *w)) for g, w in zip((f, broken), packed))
    monkeypatch.setattr("mobius_integers.columns._LEAST", math.inf)
    assert packed == [mc.degree_witness(g) for g in (f, broken)]


@pytest.mark.parametrize(("p", "n", "k"), [(2, 17, 254), (3, 8, 1000), (257, 2, 600)])
def test_a_power_in_a_large_field_has_the_digit_sum_of_its_exponent(p, n, k):
    f = mc.Map.parse(f"x^{k} + a*x + 1", f"GF({p}^{n})")
    assert mc.functional_degree(f) == sum(k // p**i % p for i in range(n))


def test_one_long_axis_over_a_binary_field():
    """The differences of a^x at 0 are the powers of a − 1."""
    F = mc.structure("GF(2^12)")
    jet = mc.DiscreteJet.from_map(mc.Map.parse("a^x", "ZZ", F), 0, [1], [600])
    assert jet.table == [F("a - 1") ** j for j in range(601)]
