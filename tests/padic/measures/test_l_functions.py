"""L-functions, against generalized Bernoulli numbers and PARI/GP's zeta."""

import math

import pytest

from mobius_padic import Measure, Zp, l_function, l_series
from tests.support import mobius, mobius_json, refusal

pari = pytest.importorskip("cypari").pari


def by_bernoulli(k, p, D, twist):
    """−B_(k,θ)/k for θ = χ_D·ω^(twist − k). A modulus that p divides brings the Euler factor."""
    f = math.lcm(abs(D), 4 if p == 2 else p)
    theta = f"kronecker({D}, a) * teichmuller(a + O({p}^30))^({twist - k})"
    term = f"if(gcd(a, {f}) == 1, {theta} * subst(bernpol({k}), x, a/{f}))"
    return pari(f"-{f}^{k - 1} * sum(a = 1, {f}, {term}) / {k}")


@pytest.mark.parametrize("p", [2, 3, 5, 7])
@pytest.mark.parametrize("D", [1, 8, 12, -3, -4, -8, 105])
def test_values_at_negative_integers(p, D):
    for twist in range(max(p - 1, 2)):
        for k, digits in (1, 5), (4, 1), (6, 8):
            value = l_function(1 - k, Zp(p, digits), D, twist)
            assert value.precision == digits and pari(str(value)) == by_bernoulli(k, p, D, twist)


@pytest.mark.parametrize(("p", "digits"), [(2, 30), (3, 10), (7, 150), (101, 4)])
def test_zeta_against_pari(p, digits):
    for s in "3", "1/11", f"1 + {p}^5":
        value = l_function(s, Zp(p, digits))
        assert value.precision == digits
        assert pari(str(value)) == pari(f"zeta({s} + O({p}^{digits + 20}))")


@pytest.mark.parametrize(("p", "D"), [(5, 1), (2, 1), (2, 8), (3, 5)])
def test_an_inexact_point_gives_only_true_digits(p, D):
    ring = Zp(p, 12)
    value = l_function(f"3 + O({p}^6)", ring, D)
    assert 2 <= value.precision < 12
    assert not any(value - l_function(3 + t * p**6, ring, D) for t in range(4))


@pytest.mark.parametrize(("p", "D", "twist"), [(2, 8, 0), (2, -3, 1), (3, 12, 0), (7, 1, 2)])
def test_the_series_has_the_values(p, D, twist):
    ring = Zp(p, 9)
    f = l_series(ring, D, twist)
    assert all(f(s) == l_function(s, ring, D, twist) for s in (-3, "1/5", 1000)) and any(f.lift())


def test_it_is_an_integral():
    """L_5(s, χ_−4·ω) at s = 0 and −1, from the transform Y/(1 + Y²) with Y = 1 + T."""
    amice = pari("Vec((1 + x)/(1 + (1 + x)^2) + O(x^30))")
    mu = Measure(list(amice), "Zp(5,6)", tail_valuation=0)
    assert mu.integrate("on_units(x/teichmuller(x))") == l_function(-1, "Zp(5,6)", -4, 1)


def test_the_zero_at_37():
    """It is the zero of Bernoulli's numbers: 37² divides B_284."""
    zeros = l_series("Zp(37,4)", twist=32).zeros()
    assert len(zeros.found) == 1 and not zeros.undecided
    assert (zeros.found[0].lift() - (1 - 284)) % 37 == 0
    assert pari("valuation(bernfrac(284), 37)") == 2
    assert not l_function(zeros.found[0], "Zp(37,4)", twist=32)
    assert not l_series("Zp(37,4)", twist=30).zeros().found


def test_the_command():
    assert mobius("zeta", "-p", 2, "--at", 3, "--digits", 5).out == "2^-2 + 1 + 2 + O(2^5)\n"
    document = mobius_json(
        "zeta", "-p", 3, "--at", 1, "--digits", 6, "--discriminant", 5, "--zeros"
    )
    assert (document["value"], document["zeros"]) == ("2 + 3^2 + 3^4 + 2*3^5 + O(3^6)", [])
    odd = mobius("zeta", "-p", 5, "--at", -1, "--discriminant", -4)
    assert odd.out == "O(5^20)\n" and "odd" in odd.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--at", 1], "pole"),
        (["--at", 1, "--discriminant", 5, "--twist", 2], "pole"),
        (["--at", "1 + O(5^3)"], "may be"),
        (["--zeros"], "pole"),
        (["--at", "1/5"], "Z_5"),
        (["--at", 2, "--discriminant", 3], "discriminant 12"),
        (["--at", 2, "--discriminant", 0], "not a fundamental"),
        ([], "--at"),
    ],
)
def test_refusals(arguments, message):
    assert message in refusal("zeta", "-p", 5, *arguments)
