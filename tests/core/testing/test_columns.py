"""A third party's ring of columns is used, and the law rejects a faulty one."""

from random import Random

import pytest

import mobius_core as mc
from mobius_core.testing import LawError
from mobius_core.testing.columns import columns_match_elements


class Bytes(mc.Columns):
    """All that an override needs; the arithmetic goes through lists."""

    def from_list(self, elements):
        return bytes(elements)

    def to_list(self, column):
        return list(column)


class Clock(mc.Ring):
    def __init__(self, columns=Bytes):
        self.columns = columns

    def zero(self):
        return 0

    def one(self):
        return 1

    def add(self, a, b):
        return (a + b) % 12

    def neg(self, a):
        return -a % 12

    def mul(self, a, b):
        return a * b % 12

    def sample(self, rng):
        return rng.randrange(12)

    def cardinality(self):
        return 12

    def elements(self):
        return range(12)

    def column_ring(self, length):
        return self.columns(self)


def try_the_law(columns):
    rng = Random(0)
    for _ in range(12):
        columns_match_elements(Clock(columns), rng)


def test_an_override_gets_whole_columns():
    lengths = []

    class Watched(Bytes):
        def mul(self, a, b):
            lengths.append(len(a))
            return super().mul(a, b)

    f = mc.Map.parse("x*x + 5", Clock(Watched))
    assert mc.DiscreteJet.from_map(f, 0, [1], [63]).table == [5, 1, 2] + [0] * 61
    assert lengths == [64]
    try_the_law(Bytes)


@pytest.mark.parametrize(
    ("method", "fault"),
    [
        ("add", lambda R, a, b: bytes((x + y) % 12 for x, y in zip(a, b))),  # no constants
        ("mul", lambda R, a, b: bytes(x * b[0] % 12 for x in a)),
        ("neg", lambda R, a: bytes(12 - x for x in a)),
        ("transformed", lambda R, a, orders, sign: Bytes.transformed(R, a, orders, -1)),
        ("leading", lambda R, a, orders=(): Bytes.leading(R, a)),
        ("basis", lambda R: [(2, 12)]),
    ],
)
def test_the_law_finds_a_fault(method, fault):
    with pytest.raises(LawError, match=f"{method} on columns|direct sum"):
        try_the_law(type("Faulty", (Bytes,), {method: fault}))
