"""What it costs to build a SymPy expression. Each check refuses one that is past the limits."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

from ..bounds import check_steps
from ..combinatorics.counts import count_partitions
from ..combinatorics.indices import Index, grid_size
from ..notation.names import is_product
from .rules import Rule

_STEPS_A_TERM = 10_000
_WHAT = "Building the SymPy expression"


def check_terms(rule: Rule) -> None:
    terms = count_partitions(rule.orders) if rule.kind == "bell-form" else rule.count()
    check_steps(_STEPS_A_TERM * terms, _WHAT)


def check_values(rule: Rule, indices: Iterable[Index]) -> None:
    """Each difference is spelled out as a sum of values, whose arguments grow with the grid."""
    level = set(chain.from_iterable(indices) if is_product(rule.kind) else indices)
    steps, steps_a_value = 0, 500 + 20 * grid_size(rule.orders)
    for _ in range(1 if is_product(rule.kind) else rule.maps):
        steps += steps_a_value * sum(grid_size(Counter(index).values()) for index in level)
        level = set(chain.from_iterable(level))
    check_steps(steps, _WHAT)
