"""The formulas, symbolically: against the definition of a difference, and SymPy's calculus."""

import math
from collections import Counter
from functools import reduce
from itertools import combinations, product

import pytest
import sympy
from sympy import Function, Lambda, Symbol

import mobius_core as mc
from tests.support import run_python

x, y, z = sympy.symbols("x y z")


def composite(names):
    maps = [Function(name) for name in reversed(names)]
    return lambda *point: reduce(lambda value, f: f(value), maps[1:], maps[0](*point))


def pointwise_product(names):
    return lambda *point: math.prod(Function(name)(*point) for name in names)


def difference(function, orders):
    value = function(x)
    for i, order in enumerate(orders, 1):
        for _ in range(order):
            value = value.subs(x, x + Symbol(f"u_{i}")) - value
    return value


@pytest.mark.parametrize(
    ("kind", "orders", "names"),
    [
        *(("covering", [1] * k, "fg") for k in range(4)),
        ("covering", [1, 1], "fgh"),
        ("covering", [2, 1], "fg"),
        ("covering", [2], "fgh"),
        ("covering", [2, 0], "f"),
        *(("shifted", [1] * k, "fg") for k in range(5)),
    ],
)
def test_the_terms_cancel_against_the_difference_of_the_composite(kind, orders, names):
    rule = mc.formula(kind, orders, len(names))
    assert rule.to_sympy() - difference(composite(names), orders) == 0


def test_the_covering_rule_cancels_in_four_directions():
    """With its 14,340,310 values of f collected here, and only those that remain in SymPy."""
    blocks = [block for size in range(1, 5) for block in combinations(range(4), size)]
    bits = {block: 1 << place for place, block in enumerate(blocks)}
    factors = Counter()  # of Δ(f; y; g_T for T in a set); then of f(y + Σ g_T over that set)
    for term in mc.formula("covering", [1] * 4):
        factors[sum(map(bits.get, term.index))] += term.coefficient
    for bit in bits.values():  # Δ(f; a; d, …) = Δ(f; a + d; …) − Δ(f; a; …)
        for family in [family for family in factors if family & bit]:
            factors[family ^ bit] -= factors[family]
    f, g = Function("f"), Function("g")
    steps = {bit: difference(g, [i in block for i in range(4)]) for block, bit in bits.items()}
    total = sum(
        factor * f(g(x) + sum(step for bit, step in steps.items() if family & bit))
        for family, factor in factors.items()
        if factor
    )
    assert total == difference(composite("fg"), [1] * 4)


def test_discrete_terms_stay_apart_and_take_real_maps():
    expression = mc.formula("covering", [1, 1]).to_sympy()
    real = {Function("f"): Lambda(y, y**3), Function("g"): Lambda(x, x**2)}
    values = [term.subs(real).subs({"x": 1, "u_1": 1, "u_2": 2}) for term in expression.args]
    # With y = 1, g_1 = 3, g_2 = 8 and g_12 = 4, the first is 12³ − 9³ − 4³ + 1.
    assert values == [936, 124, 324, 1344, 576]


@pytest.mark.parametrize(("orders", "names"), [([1, 1], "fg"), ([2, 1], "fg"), ([2], "fgh")])
def test_discrete_product_rule(orders, names):
    rule = mc.formula("discrete-product", orders, len(names))
    assert sympy.expand(rule.to_sympy() - difference(pointwise_product(names), orders)) == 0


@pytest.mark.parametrize(
    ("kind", "function"), [("covering", composite), ("discrete-product", pointwise_product)]
)
def test_taylor_forms(kind, function):
    expression = mc.formula(kind, [2], taylor=True).to_sympy()
    assert sympy.expand(expression - function("fg")(x + 2 * Symbol("u_1"))) == 0


@pytest.mark.parametrize("scalar", [False, True])
@pytest.mark.parametrize(
    ("orders", "names"),
    [([0], "fg"), ([6], "fg"), ([4], "fgh"), ([3], "fghk"), ([2, 2], "fg"), ([1, 1, 1], "fgh")],
)
def test_partition_formulas_agree_with_diff(orders, names, scalar):
    rule = mc.formula("partition", orders, len(names), scalar=scalar)
    variables = [x, y, z][: len(orders)]
    expected = sympy.expand(composite(names)(*variables).diff(*zip(variables, orders)))
    assert rule.to_sympy().doit() == expected
    assert not scalar or rule.count() == len(sympy.Add.make_args(expected))


def test_product_formula_agrees_with_diff():
    expected = pointwise_product("fgh")(x, y).diff(x, 2, y)
    assert mc.formula("product", [2, 1], 3).to_sympy() == sympy.expand(expected)


def test_real_functions_can_be_put_in_either_way():
    t = Symbol("t")
    rule = mc.formula("partition", [3], names=["F", "my g"], variables=["t"])
    outer, inner = (Function("F"), Lambda(y, 1 / y)), (Function("my g"), Lambda(y, y**3 + y))
    expected = (1 / (t**3 + t)).diff(t, 3)
    for filled in (
        rule.to_sympy().subs([outer, inner]),
        rule.to_sympy().replace(*inner).replace(*outer),
    ):
        assert sympy.cancel(filled.doit() - expected) == 0


def test_bell_polynomials():
    unknowns = sympy.symbols("x_1:10")
    for n, k in product(range(9), repeat=2):
        expected = sympy.bell(n, k, unknowns) if k <= n else 0
        assert mc.formula("bell-polynomial", [n], blocks=k).to_sympy() == sympy.expand(expected)
    complete = sum(sympy.bell(7, k, unknowns) for k in range(8))
    assert mc.formula("bell-polynomial", [7]).to_sympy() == sympy.expand(complete)


@pytest.mark.parametrize("n", [0, 1, 5])
def test_the_form_in_bell_polynomials(n):
    expression = mc.formula("bell-form", [n]).to_sympy()
    assert len(sympy.Add.make_args(expression)) == max(n, 1)
    assert sympy.expand(expression.doit() - composite("fg")(x).diff(x, n)) == 0


@pytest.mark.parametrize(
    ("kind", "orders", "maps"),
    [
        ("covering", [1] * 4, 2),
        ("covering", [1] * 30, 1),
        ("partition", [60], 2),
        ("bell-form", [99], 2),
    ],
)
def test_an_expression_too_large_for_sympy_is_refused(kind, orders, maps):
    with pytest.raises(mc.LimitError, match="SymPy expression"):
        mc.formula(kind, orders, maps).to_sympy()


def test_only_the_export_needs_sympy():
    run = run_python(
        "import sys; sys.modules['sympy'] = None; import mobius_core as mc\n"
        "rule = mc.formula('covering', [2]); str(rule); rule.latex()\n"
        "try: rule.to_sympy()\n"
        "except mc.MobiusError as error: print(error)"
    )
    assert 'pip install ".[sympy]"' in run.stdout, run.stderr
