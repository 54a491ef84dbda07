"""Series in one variable, against FLINT's own on each ring, and against SymPy."""

from fractions import Fraction
from functools import partial
from math import inf

import flint
import sympy
from sympy.core.cache import clear_cache

import mobius_core as mc
from mobius_banach import TaylorJet, laurent_series

from .harness import Ratio, best_time, times

ANALYTIC = "exp(sin(x))/(1+x^2)"
RATIONAL = "1/(1/(1-x-x^2)+x)^3"


def in_turns(ours, theirs, rounds):
    """The best times and the results. In turns, so that a slow spell of the machine hits both."""
    best = inf, inf
    for _ in range(rounds):
        (a, our_result), (b, their_result) = best_time(ours, 1), best_time(theirs, 1)
        best = min(best[0], a), min(best[1], b)
    return *best, our_result, their_result


def jet(text, over, point, order):
    return TaylorJet.from_map(mc.Map.parse(text, over), point, order)


def series(text, over, point, order):
    return laurent_series(mc.Map.parse(text, over), point, order)


def against(text, over, point, order, baseline, name, is_same, target, rounds=7, expand=jet):
    ours, theirs, found, expected = in_turns(
        partial(expand, text, over, point, order), baseline, rounds
    )
    assert all(is_same(found.coefficient(n), expected[n]) for n in range(order + 1))
    kind = expand.__name__.title()
    work, unit = f"{kind} of {text} over {over}, order {order}", f"× the time of {name}"
    return Ratio(work, ours / theirs, unit, at_most=target, detail=times(ours, theirs))


def over_balls(over, kind, order, target, rounds=7):
    def baseline():
        x = kind([1, 1])
        return x.sin().exp() / (1 + x * x)

    def is_same(ball, expected):
        return ball.data.overlaps(expected) and ball.data.rad() <= 2**10 * expected.rad()

    flint.ctx.prec, flint.ctx.cap = 128, order + 1
    return against(ANALYTIC, over, 1, order, baseline, kind.__name__, is_same, target, rounds)


def over_residues(over, polynomial, name, is_same, order, target, rounds=7, expand=jet):
    def baseline():
        inner = polynomial([1, -1, -1]).inverse_series_trunc(order + 1) + polynomial([0, 1])
        return inner.pow_trunc(3, order + 1).inverse_series_trunc(order + 1)

    return against(RATIONAL, over, 0, order, baseline, name, is_same, target, rounds, expand)


def same_integer(ours, theirs):
    return int(ours) == int(theirs)


def bench_series_over_balls():
    yield over_balls("RBF(128)", flint.arb_series, 1000, 1.5)
    yield over_balls("CBF(128)", flint.acb_series, 1000, 3)


def bench_series_over_residues():
    for over, n in ("GF(998244353)", 998244353), ("Z/1000000", 10**6):
        words = partial(flint.nmod_poly, mod=n)
        yield over_residues(over, words, "nmod_poly", same_integer, 3000, 3)
    long = flint.fmpz_mod_poly_ctx(10**30)
    yield over_residues("Z/(10^30)", long, "fmpz_mod_poly", same_integer, 3000, 3)
    field = flint.fq_default_poly_ctx(mc.structure("GF(7^5)").context)
    yield over_residues("GF(7^5)", field, "fq_default_poly", lambda a, b: a.value == b, 3000, 3)
    words = partial(flint.nmod_poly, mod=5**20)
    yield over_residues("Zp(5,20)", words, "nmod_poly", lambda a, b: a.lift() == int(b), 3000, 3)


def bench_laurent_series_over_residues():
    words = partial(flint.nmod_poly, mod=998244353)
    yield over_residues("GF(998244353)", words, "nmod_poly", same_integer, 3000, 3, expand=series)


def bench_series_over_integers():
    def baseline():
        x = flint.fmpz_series([0, 1])
        return 1 / (1 / (1 - x - x * x) + x) ** 3

    flint.ctx.cap = 3001
    yield against(RATIONAL, "ZZ", 0, 3000, baseline, "fmpz_series", same_integer, 3, rounds=3)


def bench_series_ten_times_as_long():
    yield over_balls("RBF(128)", flint.arb_series, 10_000, None, rounds=2)
    words = partial(flint.nmod_poly, mod=998244353)
    with mc.limits(order=30_000):
        yield over_residues("GF(998244353)", words, "nmod_poly", same_integer, 30_000, None, 3)


def bench_series_with_a_removable_singularity():
    x, order = sympy.Symbol("x"), 30
    for text in "x/(exp(x)-1)", "1/sin(x)-1/x", "sin(x)/x":
        expression = sympy.sympify(text)

        def with_sympy(expression=expression):
            clear_cache()  # or else SymPy would only look up its last answer
            return sympy.series(expression, x, 0, order + 1)

        def with_ours(text=text):
            return laurent_series(mc.Map.parse(text, "QQ"), 0, order)

        (ours, found), (theirs, expected) = best_time(with_ours, 20), best_time(with_sympy, 3)
        assert all(found.coefficient(n) == Fraction(str(expected.coeff(x, n))) for n in range(31))
        work, unit = f"Series of {text} over QQ, order {order}", "× as fast as SymPy's series"
        yield Ratio(work, theirs / ours, unit, at_least=100, detail=times(ours, theirs))
