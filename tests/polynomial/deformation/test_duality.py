"""The Taylor–Möbius dualities in A, B and C, against `difference` and SymPy."""

from fractions import Fraction
from math import prod

import pytest
import sympy

import mobius_core as mc
from mobius_core.combinatorics import multi_indices
from mobius_polynomial import mobius_sieve, taylor_element

TEXT = "y^4*z^3 - 3*y*z^3 + 5*y^2 + z"
POINT, DIRECTIONS = [2, -1], [[1, 2], [3, -1], [0, 1]]
ORDERS = [[1, 1, 1], [2, 0, 3], [3, 1, 1]]
P = mc.Map.parse(TEXT, "ZZ^2")


def derivative(alpha):
    y, z = sympy.symbols("y z")
    p = sympy.Poly(TEXT, y, z)
    for (a, b), count in zip(DIRECTIONS, alpha):
        for _ in range(count):
            p = a * p.diff(y) + b * p.diff(z)
    return int(p.eval(POINT))


def difference_quotient(alpha):
    """Δ^α(p; x; tv)/t^|α|, as a dict of terms."""
    ring, y, z, t = sympy.ring("y,z,t", sympy.ZZ)
    p = ring(sympy.sympify(TEXT))
    for (a, b), count in zip(DIRECTIONS, alpha):
        for _ in range(count):
            p = (p.compose([(y, y + a * t), (z, z + b * t)]) - p).exquo(t)
    return {e: int(c) for e, c in p.evaluate([(y, POINT[0]), (z, POINT[1])]).items()}


@pytest.mark.parametrize("orders", ORDERS)
def test_taylor_in_a(orders):
    a = taylor_element(P, POINT, DIRECTIONS, orders, t=0)
    assert a.ring.quotients(a) == [derivative(alpha) for alpha in multi_indices(orders)]


@pytest.mark.parametrize("orders", ORDERS)
def test_taylor_in_b(orders):
    b = taylor_element(P, POINT, DIRECTIONS, orders, t=1)
    expected = [mc.difference(P, POINT, DIRECTIONS, alpha) for alpha in multi_indices(orders)]
    assert b.ring.quotients(b) == expected
    assert expected == [sum(difference_quotient(a).values()) for a in multi_indices(orders)]
    assert b.ring.values(b)[-1] == mc.translation(P, POINT, DIRECTIONS, orders)


@pytest.mark.parametrize("orders", ORDERS)
def test_taylor_in_c(orders):
    c = taylor_element(P, POINT, DIRECTIONS, orders, t="t")
    R = c.ring.base
    t, lifted = R("t"), P.change_ring(R)
    steps = [[t * x for x in v] for v in DIRECTIONS]
    for alpha, quotient in zip(multi_indices(orders), c.ring.quotients(c)):
        assert R.terms(quotient) == difference_quotient(alpha)
        assert quotient * t ** sum(alpha) == mc.difference(lifted, POINT, steps, alpha)
        assert quotient(0) == derivative(alpha)


def test_boolean_sieve_in_b_and_c():
    b, c = (mobius_sieve(P, POINT, DIRECTIONS, t=t) for t in (1, "t"))
    assert b.ring.coefficients(b) == [0] * 7 + [mc.difference(P, POINT, DIRECTIONS)]
    assert list(map(c.ring.base.terms, c.ring.coefficients(c))) == [
        *[{}] * 7,
        difference_quotient([1, 1, 1]),
    ]


@pytest.mark.parametrize("orders", ORDERS)
def test_sieve_in_a_is_the_multilinear_part(orders):
    a = mobius_sieve(P, POINT, DIRECTIONS, orders)
    top = prod(epsilon**n for epsilon, n in zip(a.ring.generators(), orders))
    assert a == derivative(orders) * top != 0


def test_characteristic_two_keeps_the_taylor_coefficients():
    # (1 + ε)^6 = 1 + 6ε + 15ε² + 20ε³, though every derivative of x^6 vanishes modulo 2.
    a = taylor_element(mc.Map.parse("x^6", "GF(2)"), 1, [1], [3])
    assert a.ring.coefficients(a) == [1, 0, 1, 0] and a.ring.quotients(a) == [1, 0, 0, 0]


def test_several_outputs_and_another_step():
    p = mc.Map(lambda x: (x**2, x**3 / 2), "QQ", "QQ^2")
    first, second = taylor_element(p, 1, [1], t="1/2")
    assert (first[1], second[1]) == (Fraction(5, 2), Fraction(19, 8))


@pytest.mark.parametrize("function", [taylor_element, mobius_sieve])
def test_only_polynomials(function):
    with pytest.raises(mc.StructureError, match="no polynomial"):
        function(mc.Map.parse("1/x", "QQ"), 1, [1])
