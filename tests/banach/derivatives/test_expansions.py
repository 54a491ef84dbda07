from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from math import prod
from multiprocessing import get_context

import pytest
import sympy

import mobius_core as mc
from mobius_banach import derivative, leibniz_expansion, partition_expansion
from mobius_core.combinatorics import leaf_counts, multi_indices
from tests.banach.oracles import assert_encloses, exact, partial

parse = mc.Map.parse
M = mc.structure("Mat(QQ,2)")
A, U, W = M([[1, 2], [3, 4]]), M([[0, 1], [0, 0]]), M([[2, 0], [1, -1]])


def chain(domain, *texts):
    links = []
    for text in reversed(texts):
        links.insert(0, parse(text, links[0].codomain if links else domain))
    return mc.compose(*links)


def test_the_terms_of_a_second_derivative():
    terms = partition_expansion(chain("ZZ", "y^3", "x^2"), 1, [1, 2])
    # f″·(g′·1)(g′·2) = 6·2·4, and f′·g″·1·2 = 3·2·2
    assert {t.index: t.value for t in terms} == {((0,), (1,)): 48, ((0, 1),): 12}
    assert (terms.kind, terms.total()) == ("partition", 60)


def test_the_terms_of_a_matrix_chain_keep_their_order():
    terms = partition_expansion(chain(M, "Y^2", "X^2"), A, [U, W])
    u, w, both = A * U + U * A, A * W + W * A, U * W + W * U
    expected = {((0,), (1,)): u * w + w * u, ((0, 1),): A * A * both + both * A * A}
    assert {t.index: t.value for t in terms} == expected


def test_faa_di_brunos_sixth_derivative():
    terms = partition_expansion(chain("QQ", "1/y", "1+x+exp(2*x)"), 0, [1], [6])
    # OEIS A036040
    assert sorted(t.coefficient for t in terms) == sorted([1, 6, 15, 10, 15, 60, 15, 20, 45, 15, 1])
    for term in terms:
        inner = prod(exact(partial("1+x+exp(2*x)", [0], [len(block)])) for block in term.index)
        assert term.value == exact(partial("1/x", [2], [len(term.index)])) * inner


def test_constantine_and_savits():
    maps = chain("QQ^2", "u^2/v", "x, y -> sin(x+y)+x*y, exp(x)+y")
    terms = partition_expansion(maps, [0, 0], [[1, 0], [0, 1]], [2, 2])
    assert len(terms) == 9  # OEIS A020555
    assert terms.total() == exact(partial("(sin(x+y)+x*y)^2/(exp(x)+y)", [0, 0], [2, 2]))


@pytest.mark.parametrize("orders", [None, [2, 0, 1], [1, 1, 2], [0, 0, 0]])
@pytest.mark.parametrize(
    ("maps", "point", "directions"),
    [
        (chain("QQ", "x^5"), 2, [1, 2, 3]),
        (chain("GF(7)", "w^5", "1/z", "y^3+y", "x^4"), 2, [1, 2, 3]),
        (chain("Vec(QQ,2)", "u/v", "u,v -> u*v,u+v^2", "x,y -> x^2,x*y"), [1, 2], [[1, 0]] * 3),
        (chain(M, "Z^2", "Y^-1", "X^3"), A, [U, W, A]),
        (chain("Seq(ZZ)", "y^2+y", "x^3"), [1, 2], [[1], [0, 1], {9: 2}]),
        (
            mc.compose(mc.Map(lambda X: X.det(), M, "QQ"), mc.Map(lambda t: A * t**3 + U, "QQ", M)),
            1,
            [1, 2, 3],
        ),
    ],
)
def test_the_total_is_the_derivative(maps, point, directions, orders):
    total = partition_expansion(maps, point, directions, orders).total()
    assert total == derivative(maps, point, directions, orders)


def test_three_maps_over_balls():
    terms = partition_expansion(chain("RBF(128)", "log(z)", "exp(y)+1", "sin(x)"), 1, [1] * 4)
    assert len(terms) == 60  # OEIS A000258
    assert_encloses(terms.total(), partial("log(exp(sin(x))+1)", [1], [4]))


def test_the_product_rule_keeps_the_order_of_factors():
    terms = leibniz_expansion([parse("X^2", M), lambda X: W * X], A, [U])
    expected = {((0,), ()): (A * U + U * A) * W * A, ((), (0,)): A * A * W * U}
    assert {t.index: t.value for t in terms} == expected


@pytest.mark.parametrize("orders", [None, [2, 2], [0, 3], [0, 0]])
def test_the_product_rule_sums_to_the_derivative(orders):
    factors = [parse("X^-1", M), lambda X: W * X * X, parse("X+1", M)]
    expected = derivative(lambda X: X**-1 * W * X * X * (X + 1), A, [U, W], orders)
    assert leibniz_expansion(factors, A, [U, W], orders).total() == expected


@pytest.mark.parametrize("orders", [(1, 1), (3, 2)])
def test_the_taylor_product_rule_gives_each_coefficient(orders):
    terms = leibniz_expansion([lambda X: 1 / X, lambda X: W * X], A, [U, W], orders, taylor=True)
    s, t = sympy.symbols("s t")
    a, u, w = (sympy.Matrix([[str(x) for x in row] for row in m]) for m in (A, U, W))
    entry = ((a + s * u + t * w).inv() * w * (a + s * u + t * w))[0, 1]
    found = dict.fromkeys(multi_indices(orders), 0)
    for term in terms:
        found[leaf_counts(term.index, 2)] += term.coefficient * term.value[0, 1]
    for i, j in (0, 0), (1, 1), (orders[0] - 1, 0), (0, orders[1]):
        scale = Fraction(1, int(sympy.factorial(i) * sympy.factorial(j)))
        assert found[i, j] == scale * exact(entry.diff(s, i, t, j).subs({s: 0, t: 0}))


def test_the_taylor_product_rule_divides_by_no_factorial():
    factors = [parse("x^3", "GF(2)"), parse("x^2+x", "GF(2)")]
    parts = leibniz_expansion(factors, 1, [1], [5], taylor=True).by_weight()
    # (1+t)^5 + (1+t)^4 = t + t^5 modulo 2
    assert parts == {0: 0, 1: 1, 2: 0, 3: 0, 4: 0, 5: 1}


def test_factors_must_fit():
    for factors in [], [parse("x", "QQ"), parse("x", "ZZ")], [lambda x: x, lambda x: [x, x]], 3:
        with pytest.raises(mc.MobiusError):
            leibniz_expansion(factors, 1, [1])


def test_workers_give_the_same_terms():
    cases = [
        (partition_expansion, chain("RBF(64)", "exp(y)", "sin(x)"), 1, [1, 2]),
        (partition_expansion, chain(M, "Y^-1", "X^2"), A, [U, W]),
        (leibniz_expansion, [parse("1/x", "GF(9)"), parse("a*x^2", "GF(9)")], "a", [1, 2]),
    ]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for expand, *arguments in cases:
            assert list(expand(*arguments, executor=pool)) == list(expand(*arguments))


def test_a_bare_factor_takes_the_structures_of_a_map():
    assert leibniz_expansion([lambda x: x * x, mc.Map.parse("x", "ZZ")], 2, [1]).total() == 12
