"""The laws of the calculus: transforms, dualities, chain rules and product rules."""

from collections.abc import Sequence
from functools import reduce
from random import Random
from typing import Any

from ..calculus.differences import difference, translation
from ..calculus.grids import Grid
from ..calculus.jets import DiscreteJet
from ..combinatorics.indices import grid_size, multi_indices
from ..maps.map import Map, compose
from ..rules.chain_rule import covering_expansion
from ..rules.product_rule import product_expansion
from ..structures.capabilities import Inexact
from ..structures.group import AbelianGroup
from ..structures.ring import Ring
from .cases import LawError, arbitrary_map, assert_same, assert_same_tables, law, samples

_BULK = ("transform", "transform_values", "transform_array")
_SMALL_GRIDS = [(), (1,), (1, 1, 1), (2, 0, 3), (5,)]
# An override may choose its algorithm by size. Inexact values would lose digits on a long axis.
_LARGE_GRIDS = [(1,) * 9, (3, 1, 4, 2), (65,), (1, 12)]
_SMALL_ELEMENT = 100  # bytes; these are quick enough for a table of 4,096 too


@law(AbelianGroup)
def transform_matches_generic(X: Any, rng: Random) -> bool:
    is_overridden = any(getattr(type(X), name) is not getattr(AbelianGroup, name) for name in _BULK)
    large = _LARGE_GRIDS[: 2 if X.has(Inexact) else None] if is_overridden else []
    if large and not X.has(Inexact) and X.footprint(X.sample(rng)) < _SMALL_ELEMENT:
        large.append((1,) * 12)
    informative = False
    for orders in [*_SMALL_GRIDS, *large]:
        table, sign = samples(X, rng, grid_size(orders)), rng.choice([-1, 1])
        before = list(table)
        results = [X.transform(table, orders, sign)]
        if type(X).transform_values is not AbelianGroup.transform_values:
            results.append(X.transform_values(table, orders, sign))
        if type(X).transform_array is not AbelianGroup.transform_array:
            numpy = __import__("numpy")  # a backend with an array kernel has NumPy
            array = numpy.fromiter(table, dtype=object, count=len(table))
            results.append(X.convert_all(X.transform_array(array, orders, sign).tolist()))
        if any(a is not b for a, b in zip(table, before)):
            raise LawError("transform changed its input")
        generic = AbelianGroup.transform(X, table, orders, sign)
        for result in results:
            informative |= assert_same_tables(
                X, result, generic, f"transform on {orders} = generic"
            )
    return informative


@law(AbelianGroup)
def boolean_duality(X: Any, rng: Random) -> bool:
    return _taylor_duality(X, rng, (1,) * rng.randint(1, 3))


@law(AbelianGroup)
def binomial_duality(X: Any, rng: Random) -> bool:
    return _taylor_duality(X, rng, rng.choice([(2,), (4,), (2, 1), (1, 3)]))


@law(AbelianGroup)
def covering_chain_rule(X: Any, rng: Random) -> bool:
    return _chain_rule(X, rng, *rng.choice([(2, (1,)), (2, (1, 1)), (2, (1, 1, 1)), (3, (1, 1))]))


@law(AbelianGroup)
def binomial_chain_rule(X: Any, rng: Random) -> bool:
    return _chain_rule(X, rng, *rng.choice([(2, (2,)), (2, (3,)), (2, (2, 1)), (3, (2,))]))


@law(AbelianGroup)
def jet_composition(X: Any, rng: Random) -> bool:
    f, g = arbitrary_map(X, rng), arbitrary_map(X, rng)
    x, *u = samples(X, rng, 3)
    jet = DiscreteJet.from_map(g, x, u, (2, 1)).then(f)
    expected = [difference(compose(f, g), x, u, alpha) for alpha in multi_indices((2, 1))]
    return assert_same_tables(X, jet.table, expected, "the jet of g, then f = the jet of f∘g")


@law(Ring)
def product_rule(X: Any, rng: Random) -> bool:
    orders = rng.choice([(1,), (1, 1), (2,), (2, 1)])
    factors = [arbitrary_map(X, rng) for _ in range(rng.randint(2, 3 if sum(orders) < 3 else 2))]
    product = Map(lambda x: reduce(X.mul, [f(x) for f in factors]), X)
    x, *u = samples(X, rng, 1 + len(orders))
    taylor = product_expansion(factors, x, u, orders, taylor=True).total()
    assert_same(X, taylor, translation(product, x, u, orders), "the Taylor product rule")
    total = product_expansion(factors, x, u, orders).total()
    return assert_same(X, total, difference(product, x, u, orders), "the product rule")


def _taylor_duality(X: Any, rng: Random, orders: Sequence[int]) -> bool:
    g = arbitrary_map(X, rng)
    x, *u = samples(X, rng, 1 + len(orders))
    jet = DiscreteJet.from_map(g, x, u, orders)
    values = g.apply_all(Grid.of(g, x, u, orders).points())
    assert_same_tables(X, jet.values(), values, "the differences sum up to the values")
    differences = [difference(g, x, u, alpha) for alpha in multi_indices(orders)]
    assert_same_tables(X, jet.table, differences, "the transform gives the differences")
    return assert_same(X, values[-1], translation(g, x, u, orders), "the last value = translation")


def _chain_rule(X: Any, rng: Random, maps: int, orders: Sequence[int]) -> bool:
    chain = compose(*(arbitrary_map(X, rng) for _ in range(maps)))
    x, *u = samples(X, rng, 1 + len(orders))
    taylor = covering_expansion(chain, x, u, orders, taylor=True).total()
    moved = assert_same(X, taylor, translation(chain, x, u, orders), f"Taylor's form on {orders}")
    total = covering_expansion(chain, x, u, orders).total()
    differs = assert_same(X, total, difference(chain, x, u, orders), f"the chain rule on {orders}")
    # Where 2·a = 0 for all a, a repeated direction gives 0, and only Taylor's form can tell.
    is_boolean_group = all(X.is_zero(X.scale(a, 2)) for a in samples(X, rng, 8))
    return differs or (moved and max(orders) > 1 and is_boolean_group)


LAWS = (
    transform_matches_generic,
    boolean_duality,
    binomial_duality,
    covering_chain_rule,
    binomial_chain_rule,
    jet_composition,
    product_rule,
)
