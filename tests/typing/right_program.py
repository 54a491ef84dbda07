"""A user's program that is right. It runs, and passes `mypy --strict`."""

from fractions import Fraction
from random import Random
from typing import assert_type

import numpy as np

import mobius_core as mc
from mobius_banach import TaylorJet, derivative
from mobius_finite import SBox
from mobius_integers import Integers
from mobius_padic import MahlerSeries, Padic, Zp


class Clock(mc.AbelianGroup[int]):
    def zero(self) -> int:
        return 0

    def add(self, a: int, b: int) -> int:
        return (a + b) % 12

    def neg(self, a: int) -> int:
        return -a % 12

    def sample(self, rng: Random) -> int:
        return rng.randrange(12)


def square(x: int) -> int:
    return x * x


def total_of(expansion: mc.Expansion[int]) -> int:
    return sum(term.coefficient * term.value for term in expansion)


assert mc.mobius_transform([1, 4, 9, 16]) + [0] == [1, 3, 8, 4, 0]  # noqa: RUF005
assert mc.zeta_transform(np.array([1, 3, 8, 4])).shape == (4,)
assert mc.structure("ZZ").add(1, mc.structure("ZZ").mul(2, 3)) == 7
assert mc.structure("GF(7)").cardinality() == 7

g = mc.Map(square, Integers())
assert_type(g, mc.Map[int, int])
expansion = mc.covering_expansion(mc.compose(g, g), 1, [1, 2], max_weight=4)
assert total_of(expansion) == expansion.total() == 4**4 - 3**4 - 2**4 + 1
assert_type(mc.covering_expansion(g, 1, [1])[0].value, int)
assert_type(mc.DiscreteJet.from_map(g, 1, [1, 2])[1, 1], int)
assert mc.difference(mc.Map(lambda hour: 5 * hour % 12, Clock()), 0, [3]) == 3

cube = mc.Map.parse("y^3", "QQ")
with mc.limits(terms=10):
    assert mc.binomial_expansion(mc.compose(cube, cube), 0, [1], [2], taylor=True).total() == 512
assert derivative(cube, Fraction(1, 2), [1], orders=[2]) == 3
assert TaylorJet.from_map(cube, 1, order=3).coefficient([2]) == 3

third = Zp(5, 6)(1) / 3
assert_type(third, Padic)
assert (3 * third).lift() == 1
assert MahlerSeries.parse("x^2", "Zp(5,6)")(3).lift() == 9
assert SBox([0, 1, 3, 2]).degree == 1
