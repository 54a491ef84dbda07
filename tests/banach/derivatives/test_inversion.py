from fractions import Fraction
from math import comb, factorial

import pytest
import sympy

import mobius_core as mc
from mobius_banach import TaylorJet, cos, log
from tests.banach.oracles import assert_encloses


def jet(text, over, point, order):
    return TaylorJet.from_map(mc.Map.parse(text, over), point, order)


def test_lagranges_series():
    found = jet("x*exp(x)", "QQ", 0, 20).inverse()
    for n in range(1, 21):
        assert found.coefficient(n) == Fraction((-n) ** (n - 1), factorial(n))


@pytest.mark.parametrize("over", ["ZZ", "GF(2)", "Z/12", "GF(9)", "Zp(2,20)", "QQ(a)"])
def test_catalan_numbers_in_any_ring(over):
    found = jet("x - x^2", over, 0, 13).inverse()
    for n in range(13):
        assert found.coefficient(n + 1) == found.codomain(comb(2 * n, n) // (n + 1))


def test_the_inverse_lies_at_the_value():
    found = jet("exp(x)", "RBF(128)", 1, 3).inverse()
    assert_encloses(found.point, sympy.E)
    assert found.value == 1
    assert_encloses(found.derivative(3), 2 / sympy.E**3)


@pytest.mark.parametrize(
    ("text", "over", "point"),
    [
        ("x, y -> y*exp(x), x + y^3", "QQ^2", [0, 2]),
        ("x, y, z -> y + x*z, z + x^2, x + y*z", "GF(3)^3", [0, 0, 0]),
        ("x, y -> 2*x + 3*y + x*y, 3*x + 5*y^1 - y^2", "ZZ^2", [0, 0]),
        ("X^2", "Mat(QQ,2)", [[1, 2], [0, 3]]),
    ],
)
def test_several_variables(text, over, point):
    f = jet(text, over, point, 3 if "Mat" in over else 5)
    assert f.inverse().compose(f) == jet("v -> v", over, point, f.order)
    assert f.inverse().inverse() == f


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("x^3", "QQ", 0, 4), "singular"),
        (("x^7", "GF(7)", 1, 4), "singular"),
        (("2*x", "ZZ", 1, 4), "singular"),
        (("sin(x)", "RBF(64)", "pi/2", 4), "singular"),
        (("x, y -> x+y, 2*x+2*y+x^2", "QQ^2", [0, 0], 2), "singular"),
        (("x*y", "QQ^2", [1, 1], 2), "as many outputs"),
        (("x", "QQ", 0, 0), "order 0"),
    ],
)
def test_refusals(arguments, reason):
    with pytest.raises(mc.MobiusError, match=reason):
        jet(*arguments).inverse()


def test_composition_with_an_inner_slope_of_zero():
    found = TaylorJet.from_map(log, 1, 8).compose(TaylorJet.from_map(cos, 0, 8))
    assert found == TaylorJet(["0", 0, "-1/2", 0, "-1/12", 0, "-1/45", 0, "-17/2520"], over="QQ")
    flat = TaylorJet({0: 1, 40: 1}, order=40)
    assert TaylorJet.from_map(log, 1, 40).compose(flat) == flat - 1
