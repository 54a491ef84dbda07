"""ZZ, NN and QQ."""

from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import mobius_core as mc

ZZ, NN, QQ = map(mc.structure, ["ZZ", "NN", "QQ"])
SEVENS = [7, "7", "2^3-1", Fraction(14, 2), gmpy2.mpz(7), flint.fmpz(7), np.int8(7), sympy.S(7)]
HALVES = [Fraction(-1, 2), gmpy2.mpq(-1, 2), flint.fmpq(-1, 2), sympy.Rational(-1, 2)]


@pytest.mark.parametrize("value", SEVENS, ids=repr)
def test_integers_of_every_library_become_ints(value):
    assert [(type(x), x) for x in (ZZ(value), NN(value), *ZZ.convert_all([value]))] == [
        (int, 7)
    ] * 3
    assert QQ(value) == 7


@pytest.mark.parametrize("value", [*HALVES, "-1/2", "-0.5", "-03/6", " −1 / 2", "-2^-1"], ids=repr)
def test_fractions_of_every_library(value):
    assert QQ.format(QQ(value)) == "-1/2"
    with pytest.raises(mc.MobiusError):
        ZZ(value)


@pytest.mark.parametrize("structure", [ZZ, NN, QQ])
@pytest.mark.parametrize(
    "value", [2.0, np.float32(2), gmpy2.mpfr(2), 1j, None, [1], "x", "1/0", ""]
)
def test_what_is_no_exact_number_is_refused(structure, value):
    with pytest.raises(mc.MobiusError):
        structure(value)
    with pytest.raises(mc.MobiusError):
        structure.convert_all([1, value])


@pytest.mark.parametrize(
    ("value", "name"),
    [
        *((value, "ZZ") for value in [True, np.True_, np.uint8(1), gmpy2.mpz(1), flint.fmpz(1)]),
        *((value, "QQ") for value in [Fraction(2), *HALVES]),
        (flint.nmod(1, 6), "Z/6"),
        (flint.fmpz_mod_ctx(10**30)(1), f"Z/{10**30}"),
    ],
)
def test_a_bare_value_names_its_structure(value, name):
    assert str(mc.DiscreteJet([value, 0]).group) == name


def test_naturals_have_no_negatives():
    assert NN.scale(3, 4) == 12
    for attempt in (lambda: NN(-1), lambda: NN("1-2"), lambda: NN.scale(3, -1)):
        with pytest.raises(mc.StructureError):
            attempt()


@pytest.mark.parametrize("bits", [5, 200, 20_000])
def test_integer_arithmetic_at_every_size(bits):
    a, b = 3 - 2**bits, 2**bits + 1
    results = [ZZ.mul(a, b), ZZ.scale(a, b), ZZ.power(a, 3), ZZ.divide(a * b, b)]
    assert results == [a * b, a * b, a * a * a, a]
    assert {type(result) for result in results} == {int}
    with pytest.raises(mc.DivisionError, match="not divisible"):
        ZZ.divide(a * b + 1, b)


@pytest.mark.parametrize("ring", [ZZ, QQ])
def test_powers_of_units_and_zero(ring):
    huge = 10**400
    cases = [(-1, huge, 1), (-1, -huge - 1, -1), (1, -huge, 1), (0, huge, 0), (0, 0, 1)]
    assert [ring.power(ring(a), n) for a, n, _ in cases] == [power for _, _, power in cases]
    with pytest.raises(mc.DivisionError, match="by zero"):
        ring.power(ring(0), -1)


def test_long_numbers_print_and_read():
    assert ZZ.format(-(10**5000)) == "-1" + "0" * 5000
    assert ZZ("9" * 5000) == 10**5000 - 1
    assert QQ.format(QQ(Fraction(3, 10**5000))) == "3/1" + "0" * 5000
    assert QQ.to_number(QQ("3/1" + "0" * 5000)) == Fraction(3, 10**5000)


@given(st.fractions())
def test_to_number_and_norm_give_pythons_own_numbers(x):
    number = QQ.to_number(QQ(x))
    assert (number, QQ.norm(QQ(x)), hash(number)) == (x, abs(x), hash(x))
    assert type(number) is (int if x.denominator == 1 else Fraction)
    assert type(number.numerator) is type(number.denominator) is int


@pytest.mark.parametrize(
    ("text", "point", "value"),
    [
        ("x^(1/2)", 4, "2"),
        ("x^(-2/3)", "8/27", "9/4"),
        ("sqrt(x)", "9/4", "3/2"),
        ("sqrt(x)", 0, "0"),
        ("x^(1/10^30)", 1, "1"),
        ("4^x", "3/2", "8"),
        ("exp(x) + 2*cos(x) + sin(x) + tan(x) + atan(x)", 0, "3"),
        ("log(x)", 1, "0"),
    ],
)
def test_rational_values_of_functions(text, point, value):
    assert QQ.format(mc.Map.parse(text, "QQ")(point)) == value


@pytest.mark.parametrize(
    ("text", "point", "reason"),
    [
        ("exp(x)", 1, "RBF"),
        ("log(x)", 2, "RBF"),
        ("sqrt(x)", "4/3", "RBF"),
        ("sqrt(x)", "3/4", "RBF"),
        ("x^(1/10^30)", 2, "RBF"),
        ("log(x)", 0, "not defined"),
        ("sqrt(x)", -4, "not defined"),
        ("x^(-1/2)", 0, "by zero"),
        ("1/x", 0, "by zero"),
    ],
)
def test_other_values_are_refused(text, point, reason):
    with pytest.raises(mc.MobiusError, match=reason):
        mc.Map.parse(text, "QQ")(point)


@pytest.mark.parametrize(("name", "text"), [("ZZ", "-3"), ("Z/7", "4")])
def test_the_entries_of_a_transformed_array_can_be_formatted(name, text):
    assert mc.structure(name).format(mc.mobius_transform(np.array([4, 1]), over=name)[1]) == text


def test_vectors_from_numpy_and_sympy():
    assert (
        mc.difference(lambda v: v[0] * v[1], np.array([2**62, 0]), 4 * np.eye(2, dtype=int)) == 16
    )
    assert mc.difference(lambda x: np.array([x, x * x]), 1, [2]) == (2, 8)
    assert mc.structure("QQ^2")(sympy.Matrix([1, 2])) + np.array([3, 4]) == (4, 6)
    with pytest.raises(mc.StructureError, match="By name"):
        mc.DirectPower("QQ", 2)


def test_bare_factors_meet_in_one_ring():
    # (1/x)·x² is x.
    assert mc.product_expansion([lambda x: x * x, lambda x: Fraction(1, x)], 1, [5]).total() == 5
    with pytest.raises(mc.StructureError):
        mc.product_expansion([mc.Map.parse("x", ZZ), lambda x: Fraction(1, x)], 1, [5])


def test_numpy_integers_serve_as_directions_and_limits():
    chain = mc.compose(mc.Map.parse("y^3", ZZ), mc.Map.parse("x^2", ZZ))
    assert mc.increment(chain, 1, [1, 2], [[i] for i in np.arange(2)]) == 936
    with mc.limits(terms=np.int64(5)):
        assert mc.covering_expansion(chain, 1, [1, 2], max_weight=np.inf).total() == 3304
