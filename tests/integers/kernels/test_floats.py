"""Floats are transformed exactly, and rounded once. Fractions are the reference."""

import math
import random
import sys
from fractions import Fraction

import numpy as np
import pytest

import mobius_core as mc

LARGEST, LEAST = sys.float_info.max, 5e-324
ULP = 2.0**-52


def exact(table, orders, sign):
    """By repeated differences or sums along each axis, in multiples of the least double."""
    scaled = [int(Fraction(x) * 2**1074) for x in table]
    grid = np.array(scaled, object).reshape([order + 1 for order in reversed(orders)])
    for axis in range(grid.ndim):
        lines = np.moveaxis(grid, axis, 0)
        for start in range(1, len(lines)):
            lines[start:] = lines[start:] + sign * lines[start - 1 : -1]
    return [Fraction(x, 2**1074) for x in grid.ravel()]


@pytest.mark.parametrize("orders", [[1] * 8, [1, 1], [15, 3, 3], [45, 5], [70, 3]], ids=str)
@pytest.mark.parametrize(
    "exponents", [[0], [0, -53, -54, -300], [900, -997], [-1074, -1022], range(-1074, 900)], ids=str
)
def test_against_fractions(orders, exponents):
    rng = random.Random(1)
    table = [
        math.ldexp(rng.choice([0, 1, -1, 1 + ULP, ULP - 2, rng.random()]), rng.choice(exponents))
        for _ in range(math.prod(order + 1 for order in orders))
    ]
    for transform, sign in (mc.mobius_transform, -1), (mc.zeta_transform, 1):
        expected = exact(table, orders, sign)
        assert transform(table, orders, rounded=True) == list(map(float, expected))
        assert transform(np.array(table), orders, over="QQ").tolist() == expected


@pytest.mark.parametrize("padding", [0, 252])
@pytest.mark.parametrize(
    ("terms", "total"),
    [
        ([1.0, ULP / 2, 0.0, 0.0], 1.0),  # a tie goes to the even neighbour
        ([1 + ULP, ULP / 2, 0.0, 0.0], 1 + 2 * ULP),
        ([1.0, ULP / 2, LEAST, 0.0], 1 + ULP),  # the least bit breaks it
        ([1 + ULP, ULP / 2, -LEAST, 0.0], 1 + ULP),
        ([1.0, -ULP / 4, -LEAST, 0.0], 1 - ULP / 2),
        ([1e300, 1e-300, -1e300, 0.0], 1e-300),
        ([LARGEST, 2.0**969, 0.0, LEAST], LARGEST),
        ([2.0**-1022, -LEAST, 0.0, 0.0], 2.0**-1022 - LEAST),
    ],
)
def test_edges(terms, total, padding):
    assert mc.zeta_transform(terms + [0.0] * padding, rounded=True)[-1] == total


@pytest.mark.parametrize("kind", [list, np.array])
@pytest.mark.parametrize("padding", [0, 254])
@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ([1.0, math.nan], "holds nan"),
        ([-math.inf, 1.0], "holds -inf"),
        ([LARGEST, 2.0**970], "too large for a float"),
        ([1.0, 1j], "no exact rational value"),
    ],
)
def test_refusals(pair, message, padding, kind):
    with pytest.raises(mc.MobiusError, match=message):
        mc.zeta_transform(kind(pair + [0.0] * padding), rounded=True)


def test_an_array_keeps_its_shape_and_is_left_as_it_was():
    table = np.random.default_rng(0).normal(size=(32, 16)).astype(np.float32)
    before = table.copy()
    result = mc.mobius_transform(table, rounded=True)
    assert (result.dtype, result.shape) == (np.float64, (32, 16))
    expected = exact(table.ravel().tolist(), [15, 31], -1)
    assert result.ravel().tolist() == list(map(float, expected))
    assert np.array_equal(table, before)


@pytest.mark.parametrize("padding", [0, 254])
def test_entries_that_are_no_doubles_are_not_rounded_first(padding):
    assert mc.mobius_transform([2**60, 2**60 + 1] + [0] * padding, rounded=True)[1] == 1.0
    assert mc.mobius_transform(np.array([2**60, 2**60 + 1] + [0] * padding), rounded=True)[1] == 1
    thirds = [Fraction(1, 3), Fraction(2, 3)] + [0.0] * padding
    assert mc.zeta_transform(thirds, rounded=True)[1] == 1.0


def test_rounding_is_over_the_rationals_alone():
    with pytest.raises(mc.InputError, match="Leave out over"):
        mc.mobius_transform([1.0, 2.0], over="Z/7", rounded=True)
