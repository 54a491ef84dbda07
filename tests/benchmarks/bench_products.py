"""Direct products: each factor's fast transform, against the generic one on vectors."""

import random

import mobius_core as mc

from .harness import Ratio, best_time, times


def _table(group, directions):
    rng = random.Random(0)
    return [group([rng.randrange(99) for _ in group.factors]) for _ in range(2**directions)]


def bench_the_transform_of_a_product():
    group, orders = mc.structure("Z/4 x Z/6 x ZZ"), [1] * 14
    table = _table(group, 14)
    ours, result = best_time(lambda: group.transform(table, orders, -1))
    generic, expected = best_time(lambda: mc.AbelianGroup.transform(group, table, orders, -1), 1)
    assert result == expected
    yield Ratio(
        "2^14 vectors of Z/4 x Z/6 x ZZ",
        generic / ours,
        "× as fast as the generic transform",
        at_least=3,
        detail=times(ours, generic),
    )
    larger = _table(group, 18)
    longer, _ = best_time(lambda: group.transform(larger, [1] * 18, -1), 1)
    yield Ratio("2^14 to 2^18 vectors", longer / ours, "× the time", detail=times(longer, ours))
