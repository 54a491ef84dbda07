import pickle
from fractions import Fraction

import flint
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import mobius_core as mc
from mobius_banach import atan, cos, exp, log, sin, sqrt, tan
from tests.banach.oracles import assert_encloses, expression

R = mc.structure("RBF(128)")


@pytest.mark.parametrize(
    "text",
    [
        "1/3",
        "pi",
        "exp(1)",
        "log(10)",
        "sin(2)",
        "cos(2)",
        "tan(2)",
        "atan(2)",
        "sqrt(2)",
        "2^(1/3)",
        "pi^pi",
        "(-pi)^-3",
    ],
)
def test_values_are_enclosed(text):
    assert_encloses(R(text), expression(text), digits=36)
    assert_encloses(R(R.format(R(text))), expression(text), digits=35)


@pytest.mark.parametrize("function", [exp, log, sin, cos, tan, atan, sqrt])
def test_exported_functions_take_balls_and_vectors(function):
    value = getattr(sympy, function.__name__)
    assert_encloses(function(R(3)), value(3))
    assert_encloses(function(mc.structure("Vec(RBF(128),2)")([3, 5]))[1], value(5))


def test_exported_functions_are_exact_on_rationals():
    assert (exp(0), log(1), sqrt(Fraction(9, 4))) == (1, 0, Fraction(3, 2))
    with pytest.raises(mc.MobiusError, match="RBF"):
        exp(1)
    with pytest.raises(mc.MobiusError, match="float"):
        exp(0.5)


@given(st.fractions(), st.fractions().filter(bool))
def test_operators_enclose_the_exact_result(p, q):
    a, b = R(p), R(q)
    assert p + q in a + b and p - q in a - q and p * q in p * b and p / q in a / b
    assert q**-2 in b**-2 and -p in -a and abs(p) in abs(a)
    assert pickle.loads(pickle.dumps(a / b)) == a / b


def test_text():
    assert [R.format(R(n)) for n in (0, -100, "0.25")] == ["0", "-100", "0.25"]
    assert R("[1.5 +/- 0.25]").mid == R("1.5 ± 0.25").mid == Fraction(3, 2)
    assert Fraction(7, 4) in R("[1.5 +/- 0.25]") and 2 not in R("[1.5 +/- 0.25]")
    assert R("[+/- 1e-3]").mid == 0


def test_equal_means_the_same_ball():
    third, wide = R("1/3"), R("1/3") + R("[+/- 1e-30]")
    assert third == R(Fraction(1, 3)) and hash(third) == hash(R("1/3"))
    assert third != wide and R.agree(third, wide) and third != Fraction(1, 3)
    assert R(2) == 2 and hash(R(2)) == hash(2)
    assert R.is_sharp(R("[1 +/- 1e-21]")) and not R.is_sharp(R("[1 +/- 1e-18]"))


def test_comparisons_are_certain_or_refused():
    assert R("pi") > 3 and not R("pi") <= 3 and R(3) <= 3 and R("pi") and not R(0)
    with pytest.raises(mc.MobiusError, match="overlap"):
        _ = R("pi") < R("pi")
    with pytest.raises(mc.MobiusError, match="not known"):
        bool(R("sin(pi)"))


def test_two_precisions_give_the_lower():
    low = mc.structure("RBF(32)")
    assert (R("pi") + low(1)).space == (low(1) + R("pi")).space == low
    assert R("pi") in low(R("pi"))


def test_powers_around_zero():
    assert 0 in R("sin(pi)") ** 2
    assert R(0) ** 0 == 1 and R(0) ** Fraction(1, 2) == 0 and R(-2) ** R(3) == -8
    assert R(-1) ** (10**30 + 1) == -1


@pytest.mark.parametrize(
    "value",
    [
        *[
            "1/sin(pi)",
            "0^-1",
            "log(0)",
            "log(-1)",
            "sqrt(-1)",
            "sqrt(sin(pi))",
            "tan(pi/2)",
            "(-8)^(1/3)",
            "x",
        ],
        *["[1 +/- -1]", "[nan +/- 1]", "[1 +/- inf]", 0.5, float("nan"), None, [1]],
        *[flint.arb("nan"), flint.arb("inf"), mc.structure("GF(7)")(1)],
    ],
    ids=repr,
)
def test_no_ball_is_nan_or_infinite(value):
    with pytest.raises(mc.MobiusError):
        R(value)


def test_a_table_of_floats_counts_at_its_exact_values():
    table = mc.mobius_transform([0.1, 0.5], over=R)
    assert table[1] == Fraction(0.5) - Fraction(0.1)
