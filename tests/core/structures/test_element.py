"""`mc.Element` gives a stranger's structure safe operators."""

import pickle
from fractions import Fraction

import pytest

import mobius_core as mc


class Clock(mc.AbelianGroup):
    def __init__(self, hours):
        self.hours, self.name = hours, f"Clock({hours})"

    def __call__(self, hour):
        return mc.Element(self, int(getattr(hour, "data", hour)) % self.hours)

    def zero(self):
        return self(0)

    def add(self, a, b):
        return self(a.data + b.data)

    def neg(self, a):
        return self(-a.data)

    def sample(self, rng):
        return self(rng.randrange(self.hours))


class PrimeClock(Clock, mc.Ring):
    def one(self):
        return self(1)

    def mul(self, a, b):
        return self(a.data * b.data)

    def divide(self, a, b):
        if not b:
            raise mc.DivisionError("Division by zero.")
        return self(a.data * pow(b.data, -1, self.hours))


def test_a_group_has_sums_and_multiples():
    nine = Clock(12)(9)
    assert [x.data for x in (nine + 5, 5 - nine, -nine, +nine, 3 * nine, nine * -2)] == [
        n % 12 for n in (14, -4, -9, 9, 27, -18)
    ]
    for operation in (lambda x: x * x, lambda x: x / 2, lambda x: x**2, lambda x: x**0.5):
        with pytest.raises(mc.StructureError):
            operation(nine)


def test_a_ring_has_products_quotients_and_powers():
    three = PrimeClock(7)(3)
    results = 2 * three, three * three, 1 / three, three / 2, three**-2, three * Fraction(1, 3)
    assert [x.data for x in results] == [6, 2, 5, 5, 4, 1]


def test_equality_hash_text_and_pickle_go_by_the_data():
    nine = Clock(12)(9)
    assert nine == 21 == Clock(12)(9) and nine != 8 and nine != "9" and nine != Clock(24)(9)
    assert (hash(nine), repr(nine), bool(nine), bool(nine - 9)) == (hash(9), "9", True, False)
    assert pickle.loads(pickle.dumps(nine)) == nine


def test_other_structures_and_floats_do_not_mix_in():
    with pytest.raises(mc.StructureError, match="do not mix"):
        Clock(12)(1) + Clock(24)(1)
    with pytest.raises(TypeError):
        Clock(12)(1) + 0.5
