import operator
import pickle
from fractions import Fraction
from math import comb, factorial

import pytest

import mobius_core as mc
from mobius_banach import TaylorJet, atan, cos, exp, log, sin, sqrt, tan
from tests.banach.oracles import assert_encloses, exact, partial


def jet(text, over, point, order):
    return TaylorJet.from_map(mc.Map.parse(text, over), point, order)


def test_the_example_of_the_interface():
    found = jet("x, y -> exp(x*y)/(1+x)", "QQ^2", [0, 0], 6)
    assert (found.derivative([2, 1]), found.coefficient([2, 1])) == (-2, -1)
    assert (found.order, found.value, found.point) == (6, 1, [0, 0])


@pytest.mark.parametrize(
    ("text", "derivatives"),
    [
        ("exp(exp(x)-1)", [1, 1, 2, 5, 15, 52, 203, 877, 4140]),  # OEIS A000110
        ("tan(x)+1/cos(x)", [1, 1, 1, 2, 5, 16, 61, 272, 1385]),  # OEIS A000111
        ("exp(sin(x))", [1, 1, 1, 0, -3, -8, -3, 56, 217]),  # OEIS A002017
        ("1/sqrt(1-2*x)", [1, 1, 3, 15, 105, 945, 10395]),  # OEIS A001147
        ("atan(x)", [0, 1, 0, -2, 0, 24, 0, -720]),
        ("-log(1-x)", [0, 1, 1, 2, 6, 24, 120]),
    ],
)
def test_published_series(text, derivatives):
    order = len(derivatives) - 1
    line, balls = jet(text, "QQ", 0, order), jet(text, "RBF(128)", 0, order)
    plane = jet(text.replace("(x)", "(x+y)").replace("x)", "(x+y))"), "QQ^2", [0, 0], order)
    for n, expected in enumerate(derivatives):
        assert line.derivative(n) == plane.derivative([n // 2, n - n // 2]) == expected
        assert_encloses(balls.derivative(n), expected)


def test_a_long_jet_is_not_cut():
    assert jet("exp(x)", "QQ", 0, 300).coefficient(300) == Fraction(1, factorial(300))
    assert jet("1/(1-x-y)", "ZZ^2", [0, 0], 40).coefficient([17, 23]) == comb(40, 17)


def test_coefficients_survive_where_derivatives_vanish():
    found = jet("x^9", "GF(7)", 1, 9)
    assert found.derivative(7) == 0 and found.coefficient(7) == comb(9, 7) % 7 == 1


def test_many_variables():
    found = TaylorJet.from_map(lambda x: sum(x) ** 2 + x[0] * x[69], [1] * 70, 2)
    coefficients = found.coefficients()
    assert len(coefficients) == comb(72, 2)
    assert coefficients[(1, *[0] * 68, 1)] == 3 and found.coefficient([0] * 69 + [1]) == 141


def test_arithmetic_matches_sympy():
    x, y = TaylorJet.from_map(lambda v: v, [0, 1], 4)
    found = (2 - x) ** 3 / (1 + y) + sqrt(y) * exp(x) - log(y) * cos(x) + y**x + atan(tan(-sin(x)))
    text = "(2-x)^3/(1+y) + sqrt(y)*exp(x) - log(y)*cos(x) + y^x - sin(x)"
    for alpha in (0, 0), (3, 0), (2, 2), (1, 3):
        assert found.derivative(alpha) == exact(partial(text, [0, 1], alpha))


def test_two_orders_alive_at_once():
    low, high = jet("exp(x)", "QQ", 0, 2), jet("sin(x)", "QQ", 0, 7)
    assert low + high == high + low == TaylorJet([1, 2, Fraction(1, 2)])
    assert (low.order, high.order, high.derivative(7)) == (2, 7, -1)


def test_jets_from_coefficients():
    assert TaylorJet([1, 2, 1], point=1, order=5) == jet("x^2", "QQ", 1, 5)
    assert TaylorJet({(1, 1): 1}) == jet("x*y", "QQ^2", [0, 0], 2)
    assert TaylorJet([[0, 1], [1, 0]], over="ZZ^2") == jet("x -> x, 1", "ZZ", 0, 1)
    assert TaylorJet([1, 0, 3]).coefficients() == {(0,): 1, (2,): 3}
    assert TaylorJet([1, 2]) != TaylorJet([1, 3]) != TaylorJet([1, 3], point=1)


def test_vector_and_matrix_jets():
    found = jet("x, y -> x*y, x+y^2", "Vec(QQ,2)", [1, 2], 2)
    assert found.derivative([0, 1]) == [1, 4] and found[1] == jet("x+y^2", "Vec(QQ,2)", [1, 2], 2)
    square = jet("X^2", "Mat(QQ,2)", [[1, 2], [3, 4]], 2)
    assert square.derivative([0, 1, 0, 0]) == [[3, 5], [0, 3]]
    assert square[0, 0].derivative([0, 1, 1, 0]) == 1
    assert pickle.loads(pickle.dumps(square)) * found.codomain.base(2) == square + square


@pytest.mark.parametrize(
    ("outer", "inner", "domain", "point"),
    [
        ("exp(u)", "sin(x)", "QQ", 0),
        ("1/u", "x -> 2", "QQ", 0),
        ("u^9", "1+x+x^2", "GF(3)", 2),
        ("u*v^2/(1+u)", "x -> x^2+x, 1/x", "QQ", 1),
        ("log(u)", "1+x*y+x", "QQ^2", [0, 0]),
        ("u, v, w -> u^2*w/v, v^3-u*w^2", "x, y -> x*y, x+y, x^2", "QQ^2", [1, 2]),
        ("U^2", "X^-1", "Mat(QQ,2)", [[1, 2], [3, 4]]),
    ],
)
def test_composition_is_the_jet_of_the_composite(outer, inner, domain, point):
    g = mc.Map.parse(inner, domain)
    f, order = mc.Map.parse(outer, g.codomain), 2 if "Mat" in domain else 5
    expected = TaylorJet.from_map(mc.compose(f, g), point, order)
    for extra in (0, 2), (2, 0):
        first = TaylorJet.from_map(g, point, order + extra[0])
        assert TaylorJet.from_map(f, first.value, order + extra[1]).compose(first) == expected


def test_composition_over_balls_needs_the_value_inside_the_point():
    inner = jet("sin(x)", "RBF(128)", 1, 3)
    found = jet("log(u)", "RBF(128)", inner.value, 3).compose(inner)
    assert_encloses(found.derivative(3), partial("log(sin(x))", [1], [3]))
    with pytest.raises(mc.InputError, match="do not meet"):
        jet("log(u)", "RBF(128)", inner.value.mid, 3).compose(inner)


ONE = TaylorJet([1, 2, 3])


@pytest.mark.parametrize(
    ("action", "reason"),
    [
        (lambda: ONE.derivative(3), "past the jet's order"),
        (lambda: ONE.coefficient([1, 1]), "variables"),
        (lambda: ONE.coefficient(-1), "negative"),
        (lambda: ONE + TaylorJet([1], point=1), "do not meet"),
        (lambda: ONE + TaylorJet({(0, 0): 1}), "do not meet"),
        (lambda: ONE.compose(ONE), "do not meet"),
        (lambda: TaylorJet({(0, 0): 1}).compose(ONE), "do not compose"),
        (lambda: ONE.compose(3), "with a jet"),
        (lambda: TaylorJet([1], over="GF(5)") + TaylorJet([1], over="GF(7)"), "do not mix"),
        (lambda: 1 / (ONE - 1), "pole"),
        (lambda: float(ONE), "mobius_banach"),
        (lambda: operator.eq(ONE, 1), "comparison"),
        (lambda: ONE[0], "scalar"),
        (lambda: TaylorJet([]), "at least one"),
        (lambda: TaylorJet([0.5]), "float"),
        (lambda: TaylorJet([1, 2], order=0), "past the order"),
        (lambda: TaylorJet({(0,): 1, (1, 1): 1}), "each variable"),
        (lambda: TaylorJet([1], point=[0, 0]), "coordinates"),
        (lambda: jet("x", "QQ", 0, -1), "negative"),
        (lambda: jet("x", "Seq(QQ)", [1], 1), "infinitely many"),
    ],
)
def test_bad_input(action, reason):
    with pytest.raises(mc.MobiusError, match=reason):
        action()


@pytest.mark.parametrize("text", ["sin(x)", "exp(x) - 1/3", "tan(x)", "sqrt(x)", "x^(1/3)", "x^x"])
def test_a_jet_at_the_value_of_a_map_composes_with_its_jet(text):
    g = mc.Map.parse(text, "RBF(128)")
    found = jet("u^2", "RBF(128)", g("1/3"), 2).compose(TaylorJet.from_map(g, "1/3", 2))
    assert_encloses(found.derivative(2), partial(f"({text})^2", ["1/3"], [2]))


def test_jets_of_matrices_have_the_matrix_product():
    X = TaylorJet([[[1, 2], [3, 4]], [[0, 1], [0, 0]]], over="Mat(QQ,2)")
    assert list((X @ X).coefficient(1)) == [(3, 5), (0, 3)]  # AU + UA


def test_a_power_of_an_inexact_zero_can_still_lose_digits():
    # At x = 125 the coefficient 3x/5 is 75, which is 0 only to two digits.
    assert jet("x^3/5", "Zp(5,3)", 125, 2).coefficient(2).precision == 2


def test_a_jet_of_integers_meets_one_of_fractions():
    outer, inner = jet("u^2", "ZZ", 1, 2), jet("x/2", "QQ", 2, 2)
    assert outer.compose(inner) == jet("x^2/4", "QQ", 2, 2)
