"""Series as text, LaTeX and SymPy."""

import pickle

import pytest
import sympy

import mobius_core as mc
from mobius_banach import TaylorJet, laurent_series
from mobius_core.cli import read_chain

x, y, a = sympy.symbols("x y a")


def series(text, point=0, order=2, over="QQ"):
    return laurent_series(read_chain([text], over), point, order)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["-1/(z^2 - z^3)", 0, 1], "-z^-2 - z^-1 - 1 - z + O(z^2)"),
        (["1/x", "-1/2"], "-2 - 4*(x + 1/2) - 8*(x + 1/2)^2 + O((x + 1/2)^3)"),
        (["x^10"], "O(x^3)"),
        (["x", 1, 0], "1 + O(x - 1)"),
        (["x -> x, 1/x"], "[x + O(x^3), x^-1 + O(x^3)]"),
        (["x*y + y", [0, 0]], "y + x*y + O(x, y)^3"),
        (
            ["x^2", "1-a", 1, "QQ(a)"],
            "(a^2 - 2*a + 1) + (-2*a + 2)*(x - (-a + 1)) + O((x - (-a + 1))^2)",
        ),
        (["(1-a)*x", 0, 1, "QQ[a]"], "(-a + 1)*x + O(x^2)"),
        (["x -> 2", "pi/2", 1, "RBF(8)"], "2 + O((x - pi/2)^2)"),
    ],
)
def test_text(arguments, text):
    assert str(series(*arguments)) == text


def test_latex():
    assert series("(2-θ)/(4*θ)").latex() == (
        r"\frac{1}{2} \, {\theta}^{-1} - \frac{1}{4} + O\left({\theta}^{3}\right)"
    )
    assert r"\mathrm{x\_1}^{2}" in series("x_1^2").latex()


@pytest.mark.parametrize(("text", "point"), [("exp(x)/x", 0), ("log(x)/(x-1)^3", 1), ("x^9", 0)])
def test_sympy_gets_its_own_series(text, point):
    assert sympy.sympify(series(text, point, 3)) == sympy.series(sympy.sympify(text), x, point, 4)


def test_sympy_with_other_coefficients():
    assert series("1/(a+x)", 0, 1, "QQ(a)").to_sympy() == 1 / a - x / a**2 + sympy.O(x**2)
    assert series("x*y", [0, 1]).to_sympy().removeO().expand() == x * y
    found = series("exp(I*x)", "pi/2", 0, "CBF(64)").to_sympy()
    assert found.getO() == sympy.O(x - sympy.pi / 2, (x, sympy.pi / 2))
    assert abs(found.removeO() - sympy.I) < 1e-17
    with pytest.raises(mc.StructureError, match=r"GF\(7\)"):
        series("x", over="GF(7)").to_sympy()


def test_notebooks_get_a_screenful():
    f = mc.Map.parse("exp(x)", "QQ")
    for long in laurent_series(f, 0, 500), TaylorJet.from_map(f, 0, 500):
        view = long._repr_latex_()
        assert r"\frac{1}{6}" in view and r"\cdots + O" in view and "^{501}" in view
        assert len(view) < 2000


def test_coefficients():
    found = pickle.loads(pickle.dumps(series("1/x")))
    assert (found.valuation, found.coefficient(-1), found.coefficient(-5)) == (-1, 1, 0)
    for bad in 3, [0, 0], 0.5:
        with pytest.raises(mc.InputError):
            found.coefficient(bad)


def test_a_complex_coefficient_is_one_factor():
    jet = TaylorJet([0, "[1 +/- 0.5] + I"], over="CBF(20)")
    assert " + I)*t at 0" in repr(jet)


def test_sympy_keeps_the_constant_term_far_from_zero():
    found = series("sin(x)", 10**20, 1, "RBF(53)").to_sympy().removeO().subs(x, 10**20)
    assert abs(found - sympy.sin(10**20).n(30)) < 1e-14


def test_the_symbols_of_the_remainder_are_new():
    found = series("dx^3*y + x", [0, 0], 2, "QQ(dx)").to_sympy()
    assert sympy.Add(*found.args).removeO() == sympy.Symbol("dx") ** 3 * y + x


@pytest.mark.parametrize(
    ("typed", "offset"),
    [("1−3", "x + 2"), ("4^0.5", "x - 2"), ("2**3", "x - 8"), ("2^2^2", "x - 16")],
)
def test_a_center_in_another_spelling_is_written_as_its_value(typed, offset):
    found = series("x -> 1", typed, 0, "RBF(20)")
    assert str(found) == f"1 + O({offset})" and offset in found.latex()


def test_a_variable_is_not_named_as_its_center():
    assert "I - I" not in str(series("I -> I^2", "I", 1, "CBF(20)"))
    assert "pi - pi" not in str(series("pi -> pi^2", "pi", 1, "RBF(20)"))
