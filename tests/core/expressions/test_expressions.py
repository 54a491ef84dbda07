import contextlib
import math
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mobius_core as mc
from mobius_core.toolkit import format_number, read_number
from tests.toys import Angles, Cyclic, Integers, Matrices, Naturals, Rationals

Rat = Rationals()


class WithHalf(Rationals):
    name = "RatH"

    def constants(self):
        return {"h": Fraction(1, 2)}

    def functions(self):
        return {"floor": lambda a: Fraction(math.floor(a))}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*x^2", 19),
        ("-x^2", -9),
        ("(-x)**2", 9),
        ("2^x^2", 512),
        ("2^-x", Fraction(1, 8)),
        ("10 - x - 1", 6),
        ("36/x/2", 6),
        ("1/2*x", Fraction(3, 2)),
        ("0.1*x + 1e2 + .5", Fraction(504, 5)),
        ("x² − 2·x × x⁻¹", 7),
        ("x¹⁰", 59049),
        ("x^2.0", 9),
        ("--x", 3),
        ("0^0", 1),
        ("n -> binomial(n + 2, 2) + factorial(n)", 16),
        ("binomial(-x, 3) + binomial(1/2, 2) + binomial(x, 5)", -10 - Fraction(1, 8)),
        ("(-1)^(10^20 + x)", -1),
        ("θ + 1", 4),
        ("+".join("x" * 20_000), 60_000),
    ],
    ids=lambda case: str(case)[:20],
)
def test_values_at_three(text, value):
    assert mc.Map.parse(text, Rat)(3) == value


def test_variables_and_outputs():
    plane = mc.DirectPower(Rat, 2)
    assert mc.Map.parse("y, x -> x - y, x*y", plane)([1, 5]) == (4, 5)
    assert mc.Map.parse("x10 - x2", plane)([1, 5]) == 4
    assert mc.Map.parse("x, x^2", Rat).codomain == plane
    assert mc.Map.parse("v*v + 1", plane)([1, 5]) == (2, 26)


def test_exponents_and_multipliers_are_integers():
    assert mc.Map.parse("2*x + 1/4", Angles())("2/3") == Fraction(7, 12)
    assert mc.Map.parse("n^2/7", Naturals(), Angles())(3) == Fraction(2, 7)
    assert mc.Map.parse("x*(-3) - x", Cyclic(7))(1) == 3
    assert mc.Map.parse("X^2 - 2", Matrices())((1, 1, 0, 1)) == (-1, 2, 0, -1)


def test_constants_functions_and_change_of_ring():
    assert mc.Map.parse("floor(x*h)", WithHalf())(7) == 3
    assert mc.Map.parse("x -> h^2", WithHalf())(7) == Fraction(1, 4)
    assert mc.Map.parse("binomial(floor(x), 2)", WithHalf())("9/2") == 6
    # h was a variable, and stays one.
    assert mc.Map.parse("h^2", Rat).change_ring(WithHalf())(3) == 9
    chain = mc.compose(mc.Map.parse("y + 1", Rat), mc.Map(lambda x: x, Rat))
    assert chain.change_ring(Matrices())((1, 2, 3, 4)) == (2, 2, 3, 5)
    assert pickle.loads(pickle.dumps(mc.Map.parse("x*h", WithHalf())))(3) == Fraction(3, 2)


@pytest.mark.parametrize(
    ("text", "spaces", "message"),
    [
        ("2x", [Rat], r"write 2\*x"),
        ("x(x+1)", [Rat], r"x\*\("),
        ("x + * 2", [Rat], r"column 5.*\n  x \+ \* 2\n      \^"),
        ("(x", [Rat], "found the end"),
        ("", [Rat], "found the end"),
        ("x!", [Rat], "factorial"),
        ("x, x -> x", [Rat], "twice"),
        ("x -> y", [Rat], "'y' is no variable"),
        ("__import__('os')", [Rat], "Syntax error"),
        ("x.real", [Rat], "Syntax error"),
        ("x*y", [Rat], r"2 variables.*Rat\^2"),
        ("x, x, x", [Rat, mc.DirectPower(Rat, 2)], "3 outputs"),
        ("h^2", [WithHalf()], "ambiguous"),
        ("sin(x)", [WithHalf()], "no function 'sin'.*floor"),
        ("floor(x, x)", [WithHalf()], "2 arguments"),
        ("binomial(x)", [Rat], "2 arguments"),
        ("x*x", [Angles()], "ring.*Q/Z"),
        ("x/2", [Angles()], "whole"),
        ("x/2", [Integers()], "division.*Int"),
        ("x", [Cyclic(12), Rat], "not well defined"),
        ("2^x", [Cyclic(12), Rat], "powers"),
        ("x^(1/2)", [Rat], "fractional"),
        ("1/(x - 1)", [Rat], "(?s)Division by zero.*point 1 of"),
        ("factorial(-x)", [Rat], "negative"),
        ("x^(9^9^9)", [Rat], "digits"),
        ("factorial(10^9)", [Rat], "digits"),
        ("binomial(10^9, 10^8)", [Rat], "digits"),
        ("1e999999999", [Rat], "digits"),
        ("(" * 200 + "x" + ")" * 200, [Rat], "nesting"),
        ("x+" * 60_000 + "x", [Rat], "length"),
    ],
    ids=lambda case: str(case)[:20],
)
def test_refusals(text, spaces, message):
    with pytest.raises(mc.MobiusError, match=message):
        mc.Map.parse(text, *spaces)(1)


def test_nesting_past_pythons_stack_is_a_refusal():
    with mc.limits(nesting=10**6), pytest.raises(mc.LimitError):
        mc.Map.parse("(" * 5000 + "x" + ")" * 5000, Rat)


PIECES = [*"xy12()+-*/^,. ²⁻½!e", "->", "binomial(", "factorial(", "**"]


@settings(max_examples=300)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.text(max_size=20)))
def test_any_text_gives_a_value_or_a_refusal(text):
    with contextlib.suppress(mc.MobiusError):
        assert mc.Map.parse(text, Cyclic(12), Cyclic(12))(5) in range(12)


@pytest.mark.parametrize("digits", [1, 599, 601, 4301, 30_000])
def test_numbers_of_any_length_are_written_and_read(digits):
    sevens = 7 * (10**digits - 1) // 9
    assert format_number(Fraction(-sevens, 10)) == "-" + "7" * digits + "/10"
    assert read_number("-" + "7" * digits + ".0e-1") == Fraction(-sevens, 10)


@pytest.mark.parametrize("outputs", ["(x*y, x+y)", "[x*y, x+y] ", "(x*y), (x+y)"])
def test_outputs_may_stand_in_brackets(outputs):
    assert mc.Map.parse(f"x, y -> {outputs}", mc.DirectPower(Rat, 2))([2, 3]) == (6, 5)


@pytest.mark.parametrize(("top", "count"), [(10_002, 5001), (2**16, 2**13), (3**20, 3**8)])
def test_long_binomials(top, count):
    assert mc.Map.parse(f"binomial(x, {count})", Integers())(top) == math.comb(top, count)
