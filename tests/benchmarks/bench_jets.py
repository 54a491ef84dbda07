"""Taylor jets over QQ, against PARI/GP's series and FLINT's own."""

from fractions import Fraction
from functools import partial
from itertools import product
from math import inf

from cypari import pari
from flint import ctx, fmpq_series

import mobius_core as mc
from mobius_banach import TaylorJet

from .harness import Ratio, best_time, times


def bench_jet_in_three_variables():
    text, order = "exp(sin(x+2*y+3*z+x*y))/(1+x+y+z)", 20

    def our_jet():
        return TaylorJet.from_map(mc.Map.parse(text, "QQ^3"), [0, 0, 0], order)

    pari.allocatemem(2**29, silent=True)
    f, work = pari(f"(x, y, z) -> {text}"), f"Jet of {text} over QQ, order {order}"
    # PARI's series have one variable. So x, y, z become u·x, v·x, w·x, and x counts the degree.
    # The coefficients are then homogeneous in u, v, w, so an expert may also put u = 1.
    for first, baseline, target in ("u", "PARI/GP", 60), ("1", "PARI/GP, dehomogenized", None):
        arguments = [pari(f"{name}*x + O(x^{order + 1})") for name in (first, "v", "w")]
        ours = theirs = inf
        for _ in range(7):  # in turns, so that a slow spell of the machine hits both
            (a, jet), (b, series) = best_time(our_jet, 2), best_time(partial(f, *arguments), 2)
            ours, theirs = min(ours, a), min(theirs, b)
        forms = [series.polcoef(degree, "x").subst("u", 1) for degree in range(order + 1)]
        for i, j, k in product(range(order + 1), repeat=3):
            if i + j + k <= order:
                expected = forms[i + j + k].polcoef(j, "v").polcoef(k, "w")
                assert jet.coefficient([i, j, k]) == Fraction(str(expected))
        unit = f"× as fast as {baseline}"
        yield Ratio(work, theirs / ours, unit, at_least=target, detail=times(ours, theirs))


def bench_jet_in_one_variable():
    order = 1000
    ours, jet = best_time(lambda: TaylorJet.from_map(mc.Map.parse("exp(sin(x))", "QQ"), 0, order))
    ctx.cap = order + 1
    theirs, series = best_time(lambda: fmpq_series([0, 1]).sin().exp())
    for n in range(order + 1):
        assert jet.coefficient(n) == Fraction(int(series[n].p), int(series[n].q))
    yield Ratio(
        "Jet of exp(sin(x)) over QQ, order 1000",
        ours / theirs,
        "× the time of fmpq_series",
        at_most=1.5,
        detail=times(ours, theirs),
    )
