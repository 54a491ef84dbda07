"""Each rule of docs/mahler-proofs.md, against the definitions, far past its bound.

Each test also shows that it can fail: the rule, made sharper by one, is refuted by the same case.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import comb, prod

import pytest

from mobius_padic import MahlerSeries, Qp, Zp
from mobius_padic.mahler.decay import Decay
from tests.padic.exact import newton, valuation

DIGITS, TERMS = 24, 200


def valuations(function, p, terms=TERMS):
    """Of the coefficients of a function with integer values, which need be right to DIGITS only."""
    return [valuation(a, p, DIGITS) for a in newton(lambda x: function(x) % p**DIGITS, terms)]


def has_level(orders, p, level, scale=0):
    """Level −1 stands for twice the rate of level 0."""
    bound = (lambda n: 2 * n) if level < 0 else (lambda n: n // p**level)
    return all(v >= min(bound(n) - scale, DIGITS) for n, v in enumerate(orders))


def has_line(orders, start, slope):
    return all(n <= start + slope * v for n, v in enumerate(orders) if v < DIGITS)


def residue(number, p):
    return number.numerator * pow(number.denominator, -1, p**DIGITS)


def unit_part(y, p):
    return y // p ** valuation(y, p, 99)


@cache
def log(y, p):
    """Iwasawa's, from the limit of (y^n − 1)/n as n tends to 0."""
    n = (p - 1) * p ** (DIGITS + 2)
    return residue(Fraction(pow(unit_part(y, p), n, p ** (2 * DIGITS + 2)) - 1, n), p)


def exp(y, p):
    total = Fraction(0)
    for k in range(2 * DIGITS, 0, -1):
        total = 1 + total * y / k
    return residue(total, p)


def root(y, p):
    """Digit by digit: the root that is 1 modulo 4, or whose first digit is the smaller."""
    lost = p == 2
    r = 1 if lost else next(r for r in range(p) if (r * r - y) % p == 0)
    for k in range(1 + lost, DIGITS):
        r = next(s for s in range(r, p ** (k + 1), p**k) if (s * s - y) % p ** (k + 1 + lost) == 0)
    return r


def morita(n, p):
    return (-1) ** n * prod(k for k in range(1, n) if k % p)


def inverse(y, p):
    return pow(y, -1, p**DIGITS)


def where(condition, function):
    return lambda y: function(y) if condition(y) else 0


# An expression whose level is exactly the one that the rule gives, and its definition.
LEVELS = [
    (3, "4^x", 0, lambda x: 4**x),
    (2, "(-1)^x", 0, lambda x: (-1) ** x),
    (3, "x^2", 1, lambda x: x * x),
    (3, "4^x + binomial(x, 3)", 2, lambda x: 4**x + comb(x, 3)),
    (3, "4^x*binomial(x, 3)", 2, lambda x: 4**x * comb(x, 3)),
    (2, "binomial(x, 8)", 4, lambda x: comb(x, 8)),
    (2, "binomial(x, 7)", 3, lambda x: comb(x, 7)),
    (3, "(1 + 3*x)^x", 1, lambda x: (1 + 3 * x) ** x),
    (3, "(1 + 3*binomial(x, 9))^(4^x)", 2, lambda x: pow(1 + 3 * comb(x, 9), 4**x, 3**DIGITS)),
    (3, "4^binomial(x, 9)", 2, lambda x: pow(4, comb(x, 9), 3**DIGITS)),
    (3, "mod(floor(x/3), 9)", 3, lambda x: x // 3 % 9),
    (3, "binomial(4^x, 9)", 2, lambda x: comb(4**x, 9)),
    (3, "floor(floor(x/3)/3)", 3, lambda x: x // 9),
    (5, "on_units(1/x)", 1, where(lambda y: y % 5, lambda y: inverse(y, 5))),
    (2, "on_units(1/x)", 1, where(lambda y: y % 2, lambda y: inverse(y, 2))),
    (3, "on_units(log(x))", 1, where(lambda y: y % 3, lambda y: log(y, 3))),
    (2, "on_units(log(x))", 1, where(lambda y: y % 2, lambda y: log(y, 2))),
    (5, "teichmuller(x)", 1, lambda y: pow(y, 5**DIGITS, 5**DIGITS)),
    (2, "teichmuller(x)", 1, lambda y: [0, 1, 0, -1][y % 4]),
    (3, "on_units(sqrt(x^2 + 3))", 1, where(lambda y: y % 3, lambda y: root(y * y + 3, 3))),
    (3, "mod(x, 27)", 3, lambda y: y % 27),
    (5, "floor(x/5)", 2, lambda y: y // 5),
    (2, "floor(x/8)", 4, lambda y: y // 8),
    (2, "bitxor(x, 5)", 2, lambda y: y ^ 5),
    (2, "bitand(x, -6)", 2, lambda y: y & -6),
    (2, "bitor(x, 9)", 3, lambda y: y | 9),
    *((p, "gamma(x)", 2, lambda y, p=p: morita(y, p)) for p in (2, 3, 5)),
]


@pytest.mark.parametrize(("p", "text", "level", "function"), LEVELS)
def test_the_level_of_an_expression_holds_and_is_sharp(p, text, level, function):
    series, orders = MahlerSeries.parse(text, Zp(p, 2)), valuations(function, p)
    assert (series.level, series.scale) == (level, 0)
    assert has_level(orders, p, level) and not has_level(orders, p, level - 1)
    assert has_line(orders, series.decay.start, series.decay.slope)


# Outer functions that no expression shows alone: each is 0 off its domain.
OUTER = [
    (3, 1, where(lambda y: y % 3 == 0, lambda y: exp(y, 3))),
    (2, 2, where(lambda y: y % 4 == 0, lambda y: exp(y, 2))),
    (2, 3, where(lambda y: y % 8 == 1, lambda y: root(y, 2))),
    (3, 3, where(lambda y: y % 27, lambda y: log(y, 3))),
    (2, 3, where(lambda y: y % 8, lambda y: residue(Fraction(4, y), 2))),
    (3, 3, where(lambda y: y % 27 == 9, lambda y: 3 * root(y // 9, 3))),
]


@pytest.mark.parametrize(("p", "level", "function"), OUTER)
def test_the_level_of_an_outer_function_holds_and_is_sharp(p, level, function):
    orders = valuations(function, p)
    assert has_level(orders, p, level) and not has_level(orders, p, level - 1)


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_the_coefficients_of_gamma(p):
    orders, decay = valuations(lambda n: morita(n, p), p), Decay.of_gamma(p)
    slack = [v - n // p + n // p**2 for n, v in enumerate(orders) if v < DIGITS]
    assert min(slack) == 0 and min(slack[p * p :]) == 0
    assert has_line(orders, decay.start, decay.slope)
    assert not has_line(orders, decay.start, decay.slope - 1)


BIG = 101
LINES = [
    ("x^3*(x^2 + 1)", 5, 0, lambda x: x**3 * (x * x + 1)),
    ("x^3*102^x", 3, 1, lambda x: x**3 * 102**x),
    ("binomial(x^2*102^x, 3)", 6, 1, lambda x: comb(x * x * 102**x, 3)),
    ("102^(x^3)", 0, 3, lambda x: pow(102, x**3, BIG**DIGITS)),
    ("1/(2 + 101*x^2)", 0, 2, lambda x: inverse(2 + 101 * x * x, BIG)),
    ("log(2 + 101^2*x^4)", 0, 2, lambda x: log(2 + 101**2 * x**4, BIG)),
    ("(1 + 101*x^2)^x", 0, 3, lambda x: (1 + 101 * x * x) ** x),
    ("(102^(x^2) - 1)/101", 2, 2, lambda x: (pow(102, x * x, BIG**30) - 1) // 101),
]


@pytest.mark.parametrize(("text", "start", "slope", "function"), LINES)
def test_the_line_of_an_expression_holds_and_is_sharp(text, start, slope, function):
    decay = MahlerSeries.parse(text, Zp(BIG, 6)).decay.at_scale(0)
    orders = valuations(function, BIG, 90)
    assert (int(decay.start), int(decay.slope)) == (start, slope)
    assert has_line(orders, decay.start, decay.slope)
    assert not has_line(orders, start - 1, slope)
    assert not slope or not has_line(orders, start, slope - 1)


def test_a_small_prime_stretches_the_line_of_a_binomial():
    decay = Decay.of_line(3, 9).after(Decay.of_line(3, 0, 1))
    orders = valuations(lambda x: comb(4**x, 9), 3)
    assert has_line(orders, decay.start, decay.slope)
    assert not has_line(orders, 0, decay.slope)  # as it would be if 9! were a unit


@pytest.mark.parametrize(("p", "lost", "gained"), [(3, 1, 1), (2, 1, 1), (2, 2, 2), (3, 3, 2)])
def test_dividing_by_the_prime_raises_the_level(p, lost, gained):
    """(1 + p)^x, without its first terms, has level 0 and is a multiple of p^lost."""

    def function(x):
        return sum(p ** (j - lost) * comb(x, j) for j in range(lost, lost + DIGITS))

    orders = valuations(function, p)
    assert Decay.of_level(p, 0, lost).at_scale(0).level == gained
    assert has_level(orders, p, 0, lost) and not has_level(orders, p, 0, lost - 1)
    assert has_level(orders, p, gained) and not has_level(orders, p, gained - 1)


def steepest(p, level, terms=TERMS):
    """Coefficients with exactly the valuations that the level allows."""
    return [p ** (n // p**level) for n in range(terms)]


def derivative(entries, count):
    return [
        sum(Fraction((-1) ** (k - 1) * a, k) for k, a in enumerate(entries[n + 1 :], 1))
        for n in range(count)
    ]


def order(number, p):
    return valuation(number.numerator, p, 99) - valuation(number.denominator, p, 99)


@pytest.mark.parametrize(("p", "level"), [(3, 0), (3, 1), (3, 2), (2, 3), (5, 1)])
def test_the_scales_of_the_derivative_and_the_sum(p, level):
    entries, decay = steepest(p, level), Decay.of_level(p, level)
    orders = [order(b, p) for b in derivative(entries, 20)]
    derived = decay.derivative()
    assert (derived.level, derived.scale) == (level, level - 1)
    assert has_level(orders, p, level, level - 1) and not has_level(orders, p, level, level - 2)
    assert all(v >= derived.valuation(n) for n, v in enumerate(orders))
    orders, summed = [DIGITS, *(n // p**level for n in range(TERMS))], decay.indefinite_sum()
    assert (summed.level, summed.scale) == (level, 1)
    assert has_level(orders, p, level, 1) and not has_level(orders, p, level, 0)


@pytest.mark.parametrize(("p", "level", "digits"), [(3, 1, 3), (2, 2, 8), (5, 0, 5), (3, 2, 9)])
def test_the_digits_of_the_derivative_and_the_integral(p, level, digits):
    """0 and p^N·C(x, p^h·N) have the same level and the same N digits."""
    zero = MahlerSeries([], Qp(p, digits), level=level)
    entries = [0] * (p**level * digits) + [p**digits]
    assert order(derivative(entries, 1)[0], p) == zero.derivative().precision
    # One index earlier, the same coefficient is divided by p^h·N in the integral.
    assert order(Fraction(p**digits, p**level * digits), p) == zero.volkenborn().precision


def test_a_level_that_is_lowered_by_one_gives_a_wrong_series(monkeypatch):
    def is_right():
        series = MahlerSeries.parse("floor(x/9)", Zp(3, 1))
        return all(series(n) == n // 9 for n in range(1000, 1030))

    after = Decay.after
    assert is_right()
    monkeypatch.setattr(Decay, "after", lambda f, u: replace(g := after(f, u), level=g.level - 1))
    assert not is_right()
