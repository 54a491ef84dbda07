"""Skolem's method, against published solutions and against the terms themselves."""

import math
from fractions import Fraction
from random import Random

import pytest

import mobius_core as mc
from mobius_padic import recurrence_zeros
from tests.support import mobius, mobius_json, refusal


def terms(coefficients, start, reach):
    """u(n) for |n| ≤ reach, from the definition."""
    u, d = dict(enumerate(map(Fraction, start))), len(start)
    for n in range(d, reach + 1):
        u[n] = sum(c * u[n - i] for i, c in enumerate(coefficients, 1))
    for n in range(-1, -reach - 1, -1):
        rest = sum(c * u[n + d - i] for i, c in enumerate(coefficients[:-1], 1))
        u[n] = (u[n + d] - rest) / coefficients[-1]
    return u


@pytest.mark.parametrize(
    ("coefficients", "start", "value", "indices"),
    [
        ([1, 1, 1], [0, 1, 1], 0, [-17, -4, -1, 0]),  # Mignotte and Tzanakis
        ([1, -2], [0, 1], 1, [1, 2]),  # Ramanujan and Nagell: OEIS A060728, less 2
        ([1, -2], [0, 1], -1, [3, 5, 13]),
        ([2, -4, 4], [0, 0, 1], 0, [0, 1, 4, 6, 13, 52]),  # Berstel's sequence
        (["1/2"], [1024], "1/8", [13]),
        ([2], [1], 2**5000, [5000]),
        ([2], [1], 3, []),
        ([2, -1], [0, 3], 3 * 10**30, [10**30]),  # 3n
        ([3, -3, 1], [1, 2, 15], 0, []),  # (2n − 1)(3n − 1) has a zero in every Z_p
        ([1, 1, -1], [1, 0, 3], 10**30 + 1, [10**30]),  # n + (−1)^n
        ([8, -24, 32, -16], [-27, -16, -4, 0], 0, [3]),  # (n − 3)³·2^n
        ([1, 1], [2, 1], 2, [0]),  # Lucas: a double zero, since L(2n) is even in n
        ([7, -14, 8], [0, 1, 9], 0, [0]),  # (2^n − 1)²
    ],
    ids=lambda value: str(value)[:20],
)
def test_complete_solutions(coefficients, start, value, indices):
    result = recurrence_zeros(coefficients, start, value)
    assert (result.indices, result.complete, result.progressions) == (indices, True, [])


@pytest.mark.parametrize("p", [2, 3, 5, 7, 11])
def test_no_closed_class_hides_a_solution(p, trials=7):
    rng, closed = Random(p), 0
    for _ in range(trials):
        order = rng.randint(1, 3)
        coefficients = [rng.randint(-2, 2) for _ in range(order - 1)] + [rng.choice([1, -1, 13])]
        start = [Fraction(rng.randint(-3, 3), rng.choice([1, 1, 2])) for _ in range(order)]
        u = terms(coefficients, start, 60)
        value = u[rng.randint(-20, 20)]
        result = recurrence_zeros(coefficients, start, value, prime=p)
        for n in u:
            in_progression = any(n % m == r for r, m in result.progressions)
            assert (u[n] == value) == (n in result.indices or in_progression)
            assert sum(n % c.modulus == c.residue for c in result.classes) == (not in_progression)
        assert all(c.bound is None or len(c.solutions) <= c.bound for c in result.classes)
        assert result.complete == (not result.open_classes)
        closed += result.complete
    assert closed


def test_a_zero_that_is_no_integer_leaves_its_class_open():
    """Tribonacci vanishes at 1/3 and −5/3 for p = 47."""
    result = recurrence_zeros([1, 1, 1], [0, 1, 1], prime=47)
    assert (result.indices, result.complete, result.period) == ([-17, -4, -1, 0], False, 46)
    assert {3 * c.residue % 46 for c in result.open_classes} == {1, -5 % 46}


def test_a_simple_zero_is_not_taken_for_a_double_one():
    """(2^n − 1)(2^n − 244) has the 3-adic zeros 0 and log 244/log 2, which agree to four digits."""
    result = recurrence_zeros([7, -14, 8], [0, -242, -720], prime=3)
    assert [(c.bound, c.solutions) for c in result.open_classes] == [(2, [0])]


@pytest.mark.parametrize(
    ("coefficients", "start", "value", "indices", "progressions"),
    [
        ([0, 2], [0, 1], 0, [], [(0, 2)]),
        ([1, -1], [0, 1], 1, [], [(1, 6), (2, 6)]),
        ([1], [3], 3, [], [(0, 1)]),
        ([0, 3, 0, -2], [0, -3, 0, -2], 0, [5], [(0, 2)]),  # u(2k + 1) = 2^k − 4
        ([2, 0], [8, 1], 8, [0, 4], []),
        ([2, 0], [8, 1], "1/4", [], []),  # there is no u(−1)
        ([0, 0], [0, 3], 0, [0], [(0, 1)]),
    ],
)
def test_degenerate_recurrences(coefficients, start, value, indices, progressions):
    result = recurrence_zeros(coefficients, start, value)
    assert (result.indices, result.progressions, result.complete) == (indices, progressions, True)
    assert result.first == ((coefficients.count(0) if not coefficients[-1] else 0) or None)


def test_with_no_period_in_reach_nothing_is_claimed():
    rng = Random(1)
    coefficients = [rng.randint(-9, 9) for _ in range(29)] + [math.factorial(7)]
    result = recurrence_zeros(coefficients, [1] * 29 + [0])
    assert (result.indices, result.complete, result.prime) == ([29], False, None)


def test_the_command_shows_its_proof():
    lines = mobius("recurrence", "1,1,1", "--start", "0,1,1", "-p", 3).out.splitlines()
    assert lines[0] == "u(n) = 0 at n = -17, -4, -1, 0" and "period: 13" in lines
    assert "9 mod 13 2 -17, -4" in [" ".join(line.split()) for line in lines]
    assert sum(" mod 13" in line for line in lines) == 13
    document = mobius_json("recurrence", "-1/2", "--start", "-4", "--equals", "-1")
    assert (document["indices"], document["complete"]) == ([2], True)
    assert "open" in mobius("recurrence", "1,1,1", "--start", "0,1,1", "-p", 47).out
    assert "(n^2 - 6*n + 9)·w(n)" in mobius("recurrence", "3,-3,1", "--start", "9,4,1").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["1,1", "--start", "0"], "as many"),
        (["1,x", "--start", "0,1"], "x"),
        (["1,2", "--start", "0,1", "-p", 2], "divides the last coefficient"),
        (["1,1", "--start", "0,1", "-p", 4], "not prime"),
    ],
)
def test_bad_input(arguments, message):
    assert message in refusal("recurrence", *arguments)


def test_a_float_is_refused():
    with pytest.raises(mc.MobiusError, match="float"):
        recurrence_zeros([0.5], [1])
