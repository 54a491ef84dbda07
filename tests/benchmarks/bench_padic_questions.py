"""Functions of p-adic numbers, L-values, zeros and recurrences, beside PARI/GP where it can."""

from random import Random

import mobius_padic
from mobius_padic import MahlerSeries, Zp, l_function, l_series, recurrence_zeros

from .harness import Ratio, best_time, times


def with_stack():
    from cypari import pari

    pari.allocatemem(2**29, silent=True)
    return pari


def bench_functions():
    pari, rng = with_stack(), Random(1)
    cases = [("log", 7, 400), ("exp", 7, 400), ("gamma", 7, 400), ("gamma", 1009, 20)]
    for name, p, digits in [*cases, ("log", 7, 4000)]:
        ring, function = Zp(p, digits), getattr(mobius_padic, name)
        points = [p * ring.sample(rng) + (name != "exp") for _ in range(20)]
        given, theirs = pari([pari(str(x)) for x in points]), pari(f"v -> apply({name}, v)")
        ours, values = best_time(lambda f=function, xs=points: [f(x) for x in xs])
        baseline, expected = best_time(lambda f=theirs, xs=given: f(xs))
        assert values == [ring(y) for y in expected]
        work = f"{name} of one element of Z_{p}, {digits:,} digits"
        yield Ratio(work, ours / baseline, "× time of PARI", detail=times(ours / 20, baseline / 20))


def zeta(s, digits, repeats):
    pari, ring = with_stack(), Zp(7, digits)
    ours, value = best_time(lambda: l_function(s, ring), repeats)
    # PARI keeps its Bernoulli numbers from one call to the next, which this leaves to its credit.
    baseline, expected = best_time(lambda: pari(f"zeta({s} + O(7^{digits + 2}))"), repeats)
    assert value.precision == digits and pari(str(value)) == expected
    work = f"ζ_7({s}), {digits:,} digits"
    return ours, Ratio(work, ours / baseline, "× time of PARI", detail=times(ours, baseline))


def bench_zeta():
    for s in "3", "1/2":
        seconds, ratio = zeta(s, 200, repeats=3)
        yield ratio
        yield Ratio(f"{ratio.work}: time", seconds, "s", at_most=1)


def bench_zeta_at_ten_times_the_digits():
    for s in "3", "1/2":
        yield zeta(s, 2000, repeats=1)[1]


def bench_recurrences():
    def nagell():
        return [recurrence_zeros([1, -2], [0, 1], sign) for sign in (1, -1)]

    for work, solve, indices in (
        ("Ramanujan–Nagell", nagell, [1, 2, 3, 5, 13]),
        ("Tribonacci", lambda: [recurrence_zeros([1, 1, 1], [0, 1, 1])], [-17, -4, -1, 0]),
    ):
        seconds, results = best_time(solve)
        assert (
            all(r.complete for r in results) and [n for r in results for n in r.indices] == indices
        )
        yield Ratio(f"{work}, with its proof", seconds, "s", at_most=2)


def bench_zeros_and_orbits():
    for digits in 10, 100:
        seconds, zeros = best_time(lambda n=digits: l_series(Zp(37, n), twist=32).zeros(), 1)
        assert [x.lift() % 37 for x in zeros.found] == [(1 - 284) % 37]  # 37² divides B_284
        yield Ratio(f"The zero of L_37(s, ω^32), {digits} digits", seconds, "s")
    f = MahlerSeries.parse("x + bitor(x^2, 5)", "Zp(2,64)")
    seconds, orbit = best_time(lambda: f.orbit(0), 1)
    assert orbit(2**40 + 1) == f(orbit(2**40))
    yield Ratio("The orbit of a Klimov–Shamir generator, 64 bits", seconds, "s")
