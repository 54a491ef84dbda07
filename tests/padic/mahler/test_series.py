"""MahlerSeries as a value and as a map."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import prod

import pytest

import mobius_core as mc
from mobius_padic import MahlerSeries, Zp
from tests.padic.exact import newton, value

Z = Zp(3, 6)
F, G = MahlerSeries.parse("4^x", Z), MahlerSeries([0, 1, 2], Z)


def morita(n):
    return (-1) ** n * prod(k for k in range(1, n) if k % 5)


def test_the_composite_of_the_manual():
    h = F.compose(G)
    assert h.lift() == [a % 3**6 for a in newton(lambda x: 4 ** (x * x), 9)]
    assert (h.precision, h.tail_valuation) == (6, 6)
    assert h("1/2") ** 4 == 4
    assert F.compose(G, terms=12).lift() == [*h.lift(), 0, 0, 0]
    assert (F.compose(G, terms=5).lift(), F.compose(G, terms=5).tail_valuation) == (h.lift()[:5], 4)


@pytest.mark.parametrize("n", range(5))
def test_the_binomial_chain_rule_gives_the_same_coefficient(n):
    """The paper's Newton–Mahler composition, with each term checked over ZZ."""
    a, b, ring = [2, 7, 1, 8, 2, 8, 1], [3, 1, 4, 1, 5], Zp(3, 12)
    f, g = MahlerSeries(a, ring), MahlerSeries(b, ring)
    exact = mc.compose(*(mc.Map(lambda x, c=c: value(c, x), "ZZ") for c in (a, b)))
    over_zz = {t.index: t.value for t in mc.binomial_expansion(exact, 0, [1], orders=[n])}
    terms = mc.binomial_expansion(mc.compose(f, g), 0, [1], orders=[n])
    assert all(
        t.value.precision >= 10 and ring.agree(t.value, ring(over_zz[t.index])) for t in terms
    )
    coefficient = f.compose(g).coefficient(n)
    assert coefficient and terms.total().precision >= 10 and ring.agree(terms.total(), coefficient)


def test_the_evaluators_of_the_core():
    assert mc.difference(F, 0, [1], orders=[3]) == 27
    with ThreadPoolExecutor(2) as pool:
        jet = mc.DiscreteJet.from_map(G, 0, [1], orders=[8]).then(F, executor=pool)
    assert [a.lift() for a in jet] == F.compose(G).lift()


def test_gamma_at_one_half():
    gamma = MahlerSeries.from_function(morita, "Zp(5,10)", terms=150, tail_valuation=10)
    digits = [3, 3, 2, 3, 1, 0, 2, 1, 4, 1]  # PARI/GP: gamma(1/2 + O(5^10))
    assert gamma(Fraction(1, 2)) == sum(d * 5**i for i, d in enumerate(digits))


def test_a_black_box_proves_no_tail():
    calls = []
    f = MahlerSeries.from_function(lambda n: calls.append(n) or n * n, Z, terms=6)
    assert calls == list(range(6)) and set(map(type, calls)) == {int}
    assert (f.lift(), f.tail_valuation, f.rests_on_promise) == ([0, 1, 2, 0, 0, 0], 0, False)
    assert f(5) == f("5") == 25 and f(6).precision == f(Z(5)).precision == 0
    assert F.compose(f).lift() == F.compose(G).lift()[:6]
    with pytest.raises(mc.InputError, match=r"no digit left.*tail"):
        f.compose(G)
    with pytest.raises(mc.InputError, match="past the 6 terms"):
        f.truncate(7)
    with pytest.raises(mc.InputError, match="0 digits past its 6 terms"):
        G.compose(f, terms=7)


def test_a_promise_is_passed_on():
    f = MahlerSeries.from_function(lambda n: n * n, Z, terms=6, tail_valuation=6)
    derived = [f, F.compose(f), f.compose(F), F + f, f * 2, -f, f.iterate(2), f.difference()]
    derived += [f.truncate(2), f.change_ring("Zp(3,2)"), pickle.loads(pickle.dumps(f))]
    assert all(h.rests_on_promise and "promise" in repr(h) for h in derived)
    assert not F.compose(G).rests_on_promise and "promise" not in repr(F)


def test_arithmetic():
    x = MahlerSeries([0, 1], Z)
    assert x * x == G == MahlerSeries([0, 1, 2, 0], Z)
    assert 1 - Fraction(1, 2) * G + Z(2) == MahlerSeries.parse("3 - x^2/2", Z)
    assert F.difference() == 3 * F
    assert G.indefinite_sum() == MahlerSeries.parse("x*(x-1)*(2*x-1)/6", Z)


def test_iteration():
    assert (G.iterate(0), G.iterate(1)) == (MahlerSeries([0, 1], Z), G)
    assert G.iterate(100) == MahlerSeries.parse("x^(2^100)", Z)
    assert G.iterate(3, terms=4).lift() == [a % 3**6 for a in newton(lambda x: x**8, 4)]
    with pytest.raises(mc.InputError, match=r"no digit left.* need 5 digits"):
        MahlerSeries([0, 0, 1], "Zp(2,4)").iterate(5)


def test_it_is_an_immutable_value():
    given = [0, 1, 2]
    f = MahlerSeries(given, Z)
    given[0] = f.lift()[0] = 1
    assert f == G and hash(f) == hash(G) and pickle.loads(pickle.dumps(f)) == f
    assert f != G.change_ring("Zp(3,5)") and f != MahlerSeries([0, 1, 2], Z, tail_valuation=5)
    for name in "precision", "domain", "function":
        with pytest.raises(AttributeError):
            setattr(f, name, 1)


def test_the_least_precise_coefficient_decides():
    f = MahlerSeries(["1/2", "1 + O(3^2)"], Z)
    assert (f.lift(), f.precision, f.tail_valuation, f.coefficient(9)) == ([5, 1], 2, 2, Z(0, 2))
    nothing = MahlerSeries(["O(3^0)", 1], Z)
    assert (nothing * F + G).precision == nothing(1).precision == 0


OTHER = MahlerSeries([0, 1], "Zp(5,6)")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: F.compose(OTHER), "different primes"),
        (lambda: F + OTHER, "different primes"),
        (lambda: F * OTHER, "different primes"),
        (lambda: F.change_ring("Zp(5,2)"), "different primes"),
        (lambda: F.change_ring("QQ"), "needs a ring such as"),
        (lambda: F.compose(abs), "Expected a MahlerSeries"),
        (lambda: F.compose(G, terms=-1), "negative"),
        (lambda: F.iterate(1.5), "whole number"),
        (lambda: F("1/3"), "no 3-adic integer"),
        (lambda: F(0.5), "float"),
        (lambda: F(Zp(5, 2)(1)), "no value"),
        (lambda: MahlerSeries([0.5], Z), "float"),
        (lambda: MahlerSeries("4^x", Z), "must be a list"),
        (lambda: MahlerSeries([1], Z, tail_valuation=-1), "negative"),
        (lambda: MahlerSeries.from_function(lambda n: n / 2, Z, 3), "float"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mc.MobiusError, match=message):
        call()


def test_a_list_of_points_gives_a_list_of_values():
    assert F([2, -1, "1/2"]) == [16, Fraction(1, 4), -2]
    assert F(range(3)) == [1, 4, 16]
