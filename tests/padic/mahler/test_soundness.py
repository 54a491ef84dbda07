"""No wrong digit: lift what is unknown at random, compute over ZZ, and compare."""

# Each function made in a loop is called before the loop goes on.
# ruff: noqa: B023

from fractions import Fraction
from random import Random

import pytest

import mobius_core as mc
from mobius_padic import MahlerSeries, Zp
from tests.padic.exact import assert_holds, random_lift, random_series, value

pytestmark = pytest.mark.parametrize("p", [2, 3, 5, 2**89 - 1])


def cases(p, count):
    return map(Random, range(count if p < 10 else count // 10))


def test_composition(p):
    composed = 0
    for rng in cases(p, 400):
        f, g = random_series(rng, p, 10), random_series(rng, p, 6)
        try:
            h = f.compose(g, rng.choice([None, None, rng.randrange(12)]))
        except mc.InputError as error:
            assert "no digit left" in str(error)
            continue
        a, b = random_lift(rng, f), random_lift(rng, g)
        assert_holds(h, lambda x: value(a, value(b, x)))
        composed += any(h.lift())
    assert composed > 10


def test_long_outer_series_with_unit_coefficients(p):
    for rng in cases(p, 10):
        units = [1 + p * rng.randrange(p**5) for _ in range(rng.randint(30, 140))]
        f = MahlerSeries(units, Zp(p, 10))
        g = MahlerSeries([rng.randrange(p**9) for _ in range(rng.randint(2, 9))], Zp(p, 9))
        a, b = random_lift(rng, f, 60), random_lift(rng, g)
        assert_holds(f.compose(g, terms=30), lambda x: value(a, value(b, x)), 5)


def test_tail_of_a_composite_too_long_to_compute(p):
    """Here the tail comes from the bound on the degree alone."""
    proven = 0
    for rng in cases(p, 20):
        slow, fast = rng.sample([rng.randint(1, 2), rng.randint(3, 9)], 2)
        f, g = (
            MahlerSeries([rng.randrange(1, p**3) * p ** (j // k) for j in range(40)], Zp(p, 24))
            for k in (slow, fast)
        )
        h, a, b = f.compose(g, rng.randint(20, 60)), random_lift(rng, f), random_lift(rng, g)
        assert_holds(h, lambda x: value(a, value(b, x)), 12)
        proven += 0 < h.tail_valuation < h.precision
    assert proven


def test_iteration(p):
    iterated = 0
    for rng in cases(p, 150):
        f = random_series(rng, p, 5)
        try:
            h = f.iterate(3, rng.choice([None, rng.randrange(8)]))
        except mc.InputError as error:
            assert "no digit left" in str(error)
            continue
        a = random_lift(rng, f, 2)
        assert_holds(h, lambda x: value(a, value(a, value(a, x))), 10)
        iterated += any(h.lift())
    assert iterated > 3


@pytest.mark.parametrize("operation", ["__add__", "__sub__", "__mul__"])
def test_arithmetic(p, operation):
    for rng in cases(p, 200):
        f, g = (random_series(rng, p, rng.choice([1, 12])) for _ in "fg")
        a, b = random_lift(rng, f), random_lift(rng, g)
        exact = getattr(int, operation)
        assert_holds(getattr(f, operation)(g), lambda x: exact(value(a, x), value(b, x)))


def test_difference_sum_and_truncation(p):
    for rng in cases(p, 60):
        f = random_series(rng, p)
        values = [value(a, x) for a in [random_lift(rng, f)] for x in range(50)]
        assert_holds(f.difference(), lambda x: values[x + 1] - values[x])
        assert_holds(f.indefinite_sum(), lambda x: sum(values[:x]))
        longest = 20 if f.tail_valuation else len(f.lift())
        assert_holds(f.truncate(rng.randint(0, longest)), values.__getitem__)


def test_evaluation(p):
    for rng in cases(p, 150):
        f = random_series(rng, p, 40)
        a, ring = random_lift(rng, f, 30), f.domain
        inexact = ring(ring.sample(rng), rng.randint(0, ring.digits))
        fraction = Fraction(rng.randint(-99, 99), 1 + p * rng.randint(1, 9))
        near = {
            inexact: inexact.lift() + p**inexact.precision * rng.randrange(1, p**4),
            fraction: Zp(p, 30)(fraction).lift(),
        }
        near |= {n: n for n in (rng.randrange(45), len(f.lift()), -rng.randrange(9), p**9 + 1)}
        for (point, x), y in zip(near.items(), f.apply_all(list(near))):
            assert value(a, x) % p**y.precision == y.lift()
            assert f(point) == y
