from fractions import Fraction

import pytest

from tests.support import mobius, mobius_json, refusal

EXAMPLE = "derive", "log(u)", "1+x*y+x", "--at", "0,0", "--orders", "2,1"


def test_the_example():
    # ∂x² log(1 + x(1+y)) = −(1+y)² at x = 0
    assert mobius(*EXAMPLE).out == "-2\n"
    assert mobius_json(*EXAMPLE) == {"value": "-2"}


def test_terms():
    document = mobius_json(*EXAMPLE, "--show-terms")
    values = [int(term["coefficient"]) * int(term["value"]) for term in document["terms"]]
    assert (len(values), sum(values), document["value"]) == (4, -2, "-2")
    assert mobius(*EXAMPLE, "--show-terms").out.count("D(f; y;") == 4


@pytest.mark.parametrize(
    ("text", "expected"),
    [("log(x)", "1/3"), ("x^2", 6), ("x/3 - x*(1/3)", 0), ("x/10^50", "1e-50")],
)
def test_balls_give_decimals_that_hold_the_value(text, expected):
    document = mobius_json("derive", text, "--at", "3", "--over", "RBF(128)")
    error = abs(Fraction(document["mid"]) - Fraction(expected))
    assert error <= Fraction(document["radius"]) < Fraction(1, 10**35)


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        (["x*y^2", "--at", "1,2", "-d", "1,1"], "8"),
        (["x*y^2", "--at", "1,2", "--orders", "0,2"], "2"),
        (["x -> x^2, x^3", "--at", "2"], "[4, 12]"),
        (["-x^7", "--at", "-1", "--over", "GF(5)"], "3"),
        (["X^2", "--over", "Mat(QQ,2)", "--at", "[[1,2],[3,4]]", "-d", "1"], "[[2, 4], [6, 8]]"),
        (["x^2", "--over", "Seq(QQ)", "--at", "1,2", "-d", "0,1"], "[0, 2, 4]"),
    ],
)
def test_other_spaces_and_directions(arguments, value):
    assert mobius_json("derive", *arguments)["value"] == value


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["exp(x)", "--at", "1", "--over", "QQ"], "RBF"),
        (["1/x", "--at", "0"], "pole"),
        (["sqrt(x^2+x^3)", "--at", "0"], "not differentiable"),
        (["x*y", "--at", "1"], "2 coordinates"),
        (["x*y", "--at", "1,1", "--orders", "1"], "2 variables"),
        (["u*v", "x", "--at", "1"], "does not fit"),
        (["x", "--at", "1", "--over", "Seq(QQ)"], "-d"),
        (["x", "--at", "1", "--over", "NN"], "ring"),
        (["x", "--at", "1", "--orders", "100000"], "--limit order"),
    ],
)
def test_bad_input(arguments, reason):
    assert reason in refusal("derive", *arguments)


def test_latex():
    latex = mobius(*EXAMPLE, "--format", "latex").out
    assert latex.count("D(f; y;") == 4 and r"\text{total} = -2" in latex
