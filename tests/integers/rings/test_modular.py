"""Z/n and its elements."""

import operator
import pickle
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import mobius_core as mc

Z12 = mc.structure("Z/12")


def test_names():
    assert mc.structure("Z/(2^32)") == mc.structure("Z/4294967296")
    assert mc.structure("Z / (2*(3+3))") == Z12
    assert mc.structure("(Z/2)^3").dimension == 3


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Z/0", "1 or more"),
        ("Z/-3", "1 or more"),
        ("Z/2^32", "ambiguous"),
        ("Z/(2)^(3)", "Unknown"),
        ("Z/(1/2)", "divisible"),
        ("Z/(n)", "no 'n'"),
    ],
)
def test_bad_names(name, reason):
    with pytest.raises(mc.MobiusError, match=reason):
        mc.structure(name)


@given(st.integers(1, 2**80), st.integers(), st.integers(), st.integers(0, 10**30))
def test_operators_agree_with_the_integers(n, a, b, exponent):
    x, y = map(mc.structure(f"Z/{n}"), (a, b))
    for operation in (operator.add, operator.sub, operator.mul):
        results = operation(x, y), operation(a, y), operation(x, b)
        assert list(map(int, results)) == [operation(a, b) % n] * 3
    assert (int(-x), int(+x), int(x**exponent)) == (-a % n, a % n, pow(a, exponent, n))
    assert (x == y, x == b, bool(x)) == ((a - b) % n == 0, (a - b) % n == 0, a % n != 0)


@pytest.mark.parametrize(
    "five",
    [np.int64(5), gmpy2.mpz(5), flint.fmpz(5), sympy.S(5), Fraction(1, 5), gmpy2.mpq(1, 5)],
    ids=repr,
)
def test_numbers_of_other_libraries_mix(five):
    x = Z12(7)
    results = [five + x, x - five, five - x, five * x, x / five, five / x]
    assert [(result.ring, int(result)) for result in results] == [
        (Z12, value) for value in (0, 2, 10, 11, 11, 11)
    ]
    assert Z12(5) == five and Z12(7) != five


@pytest.mark.parametrize("modulus", [12, 12**40])
@pytest.mark.parametrize(
    "f", [lambda x: 1 / x, lambda x: x**-1, lambda x: x / x, lambda x: x * Fraction(1, 2)]
)
def test_only_units_divide(modulus, f):
    ring = mc.structure(f"Z/{modulus}")
    assert ring(5) ** -2 * 25 == 1
    for x in (0, 4):
        with pytest.raises(mc.DivisionError, match=f"At the point {x} of"):
            mc.difference(mc.Map(f, ring), x, [0])


def test_what_is_not_well_defined_is_refused():
    x, y = Z12(5), mc.structure("Z/5")(1)
    for attempt in (lambda: x + y, lambda: x**x, lambda: x**0.5, lambda: Z12(y), lambda: Z12(1.0)):
        with pytest.raises(mc.StructureError):
            attempt()
    for attempt in (lambda: x * 0.5, lambda: 2**x, lambda: x % 5, lambda: [0][x], lambda: x < 1):
        with pytest.raises(TypeError):
            attempt()
    assert Z12(1) != y and Z12(1) != Fraction(1, 2)


@pytest.mark.parametrize("name", ["ZZ", "NN", "QQ", "Z/24", "Z/5"])
def test_no_conversion_to(name):
    with pytest.raises(mc.StructureError, match="Z/12"):
        mc.structure(name)(Z12(5))
    with pytest.raises(mc.StructureError, match="not well defined"):
        mc.Map.parse("x", Z12, name)


def test_conversion_to_a_divisor():
    assert int(mc.Map.parse("x", Z12, "Z/4")(7)) == 3
    assert int(Z12(flint.nmod(19, 24))) == 7
    with pytest.raises(mc.StructureError):
        Z12(flint.nmod(1, 5))


def test_a_bare_callable_gets_the_ring_of_its_values():
    difference = mc.difference(lambda x: Z12(x) ** 2, 0, [2, 5])
    assert (difference.ring, int(difference)) == (Z12, 8)  # 2·2·5


def test_elements_list_hash_and_pickle():
    assert list(map(int, Z12.elements())) == list(range(12))
    copy = pickle.loads(pickle.dumps(Z12(-1)))
    assert (copy.ring, repr(copy + Z12(3))) == (Z12, "2")
    assert {copy, Z12(23), 11} == {11}
