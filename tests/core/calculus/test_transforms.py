import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mobius_core as mc
from tests.toys import Cyclic, Integers, Naturals, Rationals

Int = Integers()


def by_definition(table, orders, sign):
    grid = [alpha[::-1] for alpha in itertools.product(*(range(n + 1) for n in orders[::-1]))]
    return [
        sum(
            sign ** abs(sum(alpha) - sum(beta)) * math.prod(map(math.comb, alpha, beta)) * value
            for beta, value in zip(grid, table)
        )
        for alpha in grid
    ]


@given(st.lists(st.integers(0, 3), max_size=3), st.randoms(use_true_random=True))
def test_both_transforms_match_their_sums_and_invert_each_other(orders, rng):
    table = [Int.sample(rng) for _ in range(math.prod(n + 1 for n in orders))]
    before = list(table)
    differences = mc.mobius_transform(table, orders, over=Int)
    assert differences == by_definition(table, orders, -1)
    assert mc.zeta_transform(table, orders, over=Int) == by_definition(table, orders, +1)
    assert mc.zeta_transform(differences, orders, over=Int) == table == before


def test_newton_coefficients_of_a_power():
    fifth_powers = [x**5 for x in range(6)]
    assert mc.mobius_transform(fifth_powers, [5], over=Int) == [0, 1, 30, 150, 240, 120]  # A131689


@pytest.mark.parametrize("layout", "CF")
def test_axis_i_of_an_array_is_direction_i(layout):
    flat = [x**3 % 17 for x in range(12)]
    array = np.array(np.reshape(flat, (3, 4), order="F"), order=layout)
    result = mc.mobius_transform(array, over=Int)
    assert result.shape == (3, 4)
    assert result.ravel(order="F").tolist() == by_definition(flat, [2, 3], -1)


def test_floats_count_at_their_exact_value_only_among_rationals():
    expected = [Fraction(0.1), Fraction(0.5) - Fraction(0.1)]
    assert mc.mobius_transform([0.1, 0.5], over=Rationals()) == expected
    assert mc.mobius_transform(np.array([0.1, 0.5]), over=Rationals()).tolist() == expected
    assert mc.mobius_transform([1.0, 6.0], over=Cyclic(4)) == [1, 1]


@pytest.mark.parametrize(
    ("table", "orders", "over", "message"),
    [
        ([1, 2, 3], None, Int, r"no power of two.*orders=\[2\]"),
        ([1, 2, 3], [1, 1], Int, "has 4 entries, but the table has 3"),
        ([], None, Int, "empty"),
        (np.zeros((0, 2)), None, Int, "empty"),
        ([1.0, 2.0], None, None, "float"),
        (np.array([1.0, 2.0]), None, None, "float"),
        ([0.5, 2], None, Cyclic(7), "float"),
        ([math.nan, 2], None, Rationals(), "no exact"),
        ([1j, 2], None, Rationals(), "no exact"),
        ([1, 2], None, Naturals(), "abelian group"),
        ({1, 2}, None, Int, "must be a list"),
        ("12", None, Int, "must be a list"),
        ([object(), 2], None, None, "No backend knows"),
        (np.ones((2, 3), int), [2, 1], Int, "shape"),
        (np.ma.array([1, 2], mask=[0, 1]), None, Int, "masked"),
    ],
)
def test_bad_tables(table, orders, over, message):
    with pytest.raises(mc.MobiusError, match=message):
        mc.mobius_transform(table, orders, over=over)


def test_limits_hold_and_can_be_raised():
    with mc.limits(entries=3):
        with pytest.raises(mc.LimitError, match=r"4 entries.*\n.*entries=N"):
            mc.mobius_transform([1, 4, 9, 16], over=Int)
        with mc.limits(entries=4):
            assert mc.mobius_transform([1, 4, 9, 16], over=Int) == [1, 3, 8, 4]
    with pytest.raises(mc.LimitError, match="steps"):
        mc.mobius_transform([0] * 100_000, [99_999], over=Int)


@pytest.mark.parametrize("sizes", [{"term": 5}, {"terms": 0}, {"terms": 1e9}, {"terms": True}])
def test_bad_limits(sizes):
    with pytest.raises(mc.InputError), mc.limits(**sizes):
        pass


def test_an_endless_table_is_refused():
    with mc.limits(memory=10**6), pytest.raises(mc.LimitError):
        mc.mobius_transform(itertools.count(), over=Int)
    with pytest.raises(mc.LimitError):
        mc.mobius_transform(range(2**70), over=Int)


def test_floats_in_vectors_count_at_their_exact_values():
    table = mc.mobius_transform([[0.5, 2], (1, 0.25)], over=mc.DirectPower(Rationals(), 2))
    assert table == [(Fraction(1, 2), 2), (Fraction(1, 2), Fraction(-7, 4))]


def test_a_jet_takes_an_array_of_several_axes():
    array = np.arange(6).reshape(2, 3)
    jet = mc.DiscreteJet(array, over=Int)
    assert (jet.orders, jet[1, 0], jet[0, 2]) == ((1, 2), 3, 2)
    assert jet.values()[-1] == mc.zeta_transform(array, over=Int)[-1, -1]
