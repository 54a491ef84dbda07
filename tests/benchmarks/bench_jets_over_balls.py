"""Taylor jets in several variables over balls, against DACE, whose doubles prove nothing."""

from math import inf

from daceypy import DA

import mobius_core as mc
from mobius_banach import TaylorJet

from .harness import Ratio, best_time, times

TEXT = "exp(x1+x2+x3+x4+x5+x6)*sin(x1*x2+x3)/(2+x1+x6^2)"


def by_dace():
    x = [0.5 + DA(i + 1) for i in range(6)]
    return sum(x[1:], x[0]).exp() * (x[0] * x[1] + x[2]).sin() / (2 + x[0] + x[5] ** 2)


def compared(bits, order, rounds, target=None):
    def our_jet():
        return TaylorJet.from_map(mc.Map.parse(TEXT, f"RBF({bits})^6"), ["1/2"] * 6, order)

    DA.init(order, 6)
    ours = theirs = inf
    for _ in range(rounds):  # in turns, so that a slow spell of the machine hits both
        (a, jet), (b, series) = best_time(our_jet, 2), best_time(by_dace, 5)
        ours, theirs = min(ours, a), min(theirs, b)
    for i in range(1, series.size() + 1, 37):
        term = series.getMonomial(i)
        ball = jet.coefficient(list(term.m_jj))
        assert abs(float(ball) - term.m_coeff.value) < 1e-9 * abs(float(ball)) + 1e-20
        assert ball.radius < 1e-12
    work = f"Jet in six variables over RBF({bits}), order {order}"
    return Ratio(
        work, ours / theirs, "× the time of DACE", at_most=target, detail=times(ours, theirs)
    )


def bench_jet_over_balls():
    yield compared(53, 10, 7, target=25)
    yield compared(128, 10, 3)


def bench_jet_over_balls_of_ten_times_the_size():
    yield compared(53, 16, 1)
