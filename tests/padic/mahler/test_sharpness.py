"""No digit given away: results keep what the rules of docs/mahler.md promise."""

from random import Random

import pytest

import mobius_core as mc
from mobius_padic import MahlerSeries, Zp
from tests.padic.exact import newton, random_series, valuation, value

primes = pytest.mark.parametrize("p", [2, 3, 5])


def loss(f, digits):
    p = f.domain.prime
    return max(
        [0]
        + [
            sum(p**e <= j for e in range(1, 12)) - valuation(a, p, digits)
            for j, a in enumerate(f.lift())
            if j and a % p**digits
        ]
    )


def degree(f, digits):
    return max((j for j, a in enumerate(f.lift()) if a % f.domain.prime**digits), default=0)


@primes
def test_composition_keeps_its_digits_and_its_tail(p):
    checked = 0
    for rng in map(Random, range(300)):
        f, g = random_series(rng, p, 40), random_series(rng, p, 40)
        due = min(f.tail_valuation, g.precision - loss(f, f.precision))
        if due < 1:
            continue
        terms = rng.randint(0, len(g.lift()))
        h = f.compose(g, terms)
        assert h.precision >= due and len(h.lift()) == terms
        for s in range(1, due + 1):
            inner = s + loss(f, s)
            if inner <= g.tail_valuation and degree(f, s) * degree(g, inner) < terms:
                assert h.tail_valuation >= s
                checked += 1
    assert checked > 50


@primes
def test_whole_series_give_a_whole_composite_that_ends_in_a_nonzero_term(p):
    for rng in map(Random, range(100)):
        f, g = (random_series(rng, p, cut=False) for _ in "fg")
        if g.precision > loss(f, f.precision):
            h = f.compose(g)
            assert h.tail_valuation == h.precision and h.lift()[-1:] != [0]


@primes
def test_evaluation_keeps_its_digits(p):
    for rng in map(Random, range(100)):
        f = random_series(rng, p, 40)
        x = f.domain(f.domain.sample(rng), rng.randint(0, 7))
        assert f(x).precision >= min(f.tail_valuation, x.precision - loss(f, f.precision))
        assert f(-1).precision == f(f"1/{p + 1}").precision == f.tail_valuation
        assert all(y.precision == f.precision for y in f.apply_all(range(len(f.lift()))))


@primes
def test_sums_and_products_keep_their_digits(p):
    for rng in map(Random, range(100)):
        f, g = random_series(rng, p), random_series(rng, p)
        cut = [len(h.lift()) for h in (f, g) if h.tail_valuation < h.precision]
        for h in f + g, f * g:
            assert h.precision >= min(f.precision, g.precision)
            if not cut:
                assert h.tail_valuation == h.precision
            elif h.tail_valuation < h.precision:
                assert len(h.lift()) >= min(cut)


def test_a_multiple_of_the_prime_restores_a_digit():
    ring = Zp(5, 6)
    f = MahlerSeries([ring(a, 3) for a in (1, 2, 3)], ring)
    assert (f * 25).precision == (f * MahlerSeries([25, 50], ring)).precision == 5


@primes
def test_the_digit_after_the_last_claimed_is_really_unknown(p):
    outer = [0] * p**2 + [1]
    h = MahlerSeries(outer, Zp(p, 5)).compose(MahlerSeries([0, 1], Zp(p, 5)))
    moved = newton(lambda x: value(outer, x + p**5), len(outer))
    assert h.precision == 3
    assert [a % p**4 for a in moved] != outer


def test_more_inner_digits_make_up_for_the_loss():
    f = MahlerSeries([0] * 16 + [1], "Zp(2,3)")
    with pytest.raises(mc.InputError, match=r"no digit left.* need 5 digits .* and 7 for all 3"):
        f.compose(MahlerSeries([0, 1, 2], "Zp(2,3)"))
    assert f.compose(MahlerSeries([0, 1, 2], "Zp(2,5)")).precision == 1
    assert f.compose(MahlerSeries([0, 1, 2], "Zp(2,7)")).precision == 3
