"""The functions of elements, against PARI/GP and against their definitions."""

import math
from fractions import Fraction
from random import Random

import pytest

import mobius_core as mc
from mobius_padic import Qp, Zp, exp, gamma, log, sqrt, teichmuller
from mobius_padic.numbers import kernels

pari = pytest.importorskip("cypari").pari


def by_pari(name, x, p, digits):
    return int(pari(f"lift({name}({x} + O({p}^{digits + 4})))")) % p**digits


@pytest.mark.parametrize(
    ("p", "digits"), [(2, 1), (2, 2), (2, 3), (2, 40), (3, 1), (3, 30), (7, 200), (1009, 6)]
)
def test_the_kernels_against_pari(p, digits):
    rng, near = Random(p), 4 if p == 2 else p
    xs = [rng.randrange(-(p**digits), p**digits) for _ in range(6)] + [0, 1, -1, -p, p + 1]
    units = [x for x in xs if x % p]
    cases = {"gamma": xs, "log": units, "teichmuller": units, "exp": [near * x for x in xs]}
    for name, points in cases.items():
        ours = getattr(kernels, f"{name}_all")(points, p, digits)
        assert ours == [by_pari(name, x, p, digits) for x in points], name
    roots = [(u if 2 * (u % near) < near else -u) % p**digits for u in units]
    assert kernels.sqrt_all([u * u for u in units], p, digits) == roots
    bases = [1 + near * x for x in xs]
    for t in Fraction(-3, 11), Fraction(5), Fraction(p**digits // 3, 11):
        exponent = t.numerator * pow(t.denominator, -1, p**digits)
        assert kernels.power_all(bases, t, p, digits) == [
            pow(u, exponent, p**digits) for u in bases
        ]
    assert kernels.inverse_all(units, p, digits) == [pow(u, -1, p**digits) for u in units]


def test_gamma_at_many_points_of_a_class():
    points = [Random(i).randrange(3**12) for i in range(120)]
    assert kernels.gamma_all(points, 3, 12) == [by_pari("gamma", x, 3, 12) for x in points]


def test_gamma_for_large_primes():
    p = 100_003
    product = 1
    for k in range(1, 3 * p + 77):
        product = product * (k if k % p else 1) % p**3
    assert gamma(Zp(p, 3)(3 * p + 77)).lift() == product
    assert gamma(Zp(p, 4)("1/2")) ** 2 == (-1) ** ((p + 1) // 2)  # the reflection formula
    Z = Zp(2**61 - 1, 5)
    assert gamma(Z(6)) == 120 and gamma(Z(-3)) == Fraction(1, 6)
    with pytest.raises(mc.LimitError):
        gamma(Z("1/2"))


def test_published_values():
    assert gamma(Zp(5, 10)("1/2")).lift() == 3626068 and gamma(Zp(2, 10)("1/3")).lift() == 271
    assert str(log(Qp(3, 6)(18))) == "2*3 + 2*3^2 + 3^5 + O(3^6)"  # PARI/GP's log 2


FUNCTIONS = ["log(x)", "exp(x)", "sqrt(x)", "gamma(x)", "teichmuller(x)", "x^(3/2)", "x^(1/P)"]
FUNCTIONS += ["mod(x, P^2)", "floor(x/P^2)", "on_units(1/x)", "(1 + P^3)^x"]
BITS = ["bitand(x, 11)", "bitor(x, -6)", "bitxor(x, x^2)"]


@pytest.mark.parametrize("kind", [Zp, Qp])
@pytest.mark.parametrize("p", [2, 3, 5])
def test_no_unknown_digit_changes_a_claimed_one(kind, p):
    ring, fine, rng = kind(p, 6), kind(p, 20), Random(p)
    for text in FUNCTIONS + BITS * (p == 2):
        f, exact = (mc.Map.parse(text.replace("P", str(p)), R) for R in (ring, fine))
        answered = 0
        for _ in range(40):
            centre = rng.choice([ring.sample(rng), 1 + p**3 * ring.sample(rng)])
            x = ring(centre * p ** rng.choice([0, 0, 2]), rng.randint(1, 7))
            try:
                claimed = f(x)
            except mc.MobiusError:
                continue
            if x or ("x^" not in text and "sqrt" not in text):  # O(p^n) need have no root
                point = x.lift() + p**x.precision * rng.randrange(1, p**4)
                assert fine.agree(fine(claimed), exact(point)), (text, x)
                answered += claimed.precision > 0
        assert answered > 2, text


def test_the_digits_that_are_kept():
    Q = Qp(5, 8)
    assert log(Q("50 + O(5^5)")).precision == 3 and exp(Q("5 + O(5^4)")).precision == 4
    assert sqrt(Q("4/25 + O(5)")) == Q("2/5 + O(5^2)") and gamma(Q("3 + O(5^4)")).precision == 4
    assert teichmuller(Q("4 + O(5)")) == -1 and teichmuller(Q(10)) == 0 and exp(Q(0)) == 1
    Z = Zp(2, 8)
    assert sqrt(Z(9)) == Z(-3, 7) == Z(9) ** Fraction(1, 2) and gamma(Z(1, 2)) == Z(1, 1)
    assert Zp(3, 8)(1000) ** Fraction(1, 3) == Zp(3, 8)(10, 7)


@pytest.mark.parametrize("name", ["Zp(2,12)", "Qp(2,12)"])
def test_digit_functions_are_those_of_the_integers(name):
    ring = mc.structure(name)
    cases = {
        "mod(x, 8)": lambda n: n % 8,
        "floor((x + 3)/4)": lambda n: (n + 3) // 4,
        "bitand(x, 5) + bitor(x^2, 5) * bitxor(-2, x)": lambda n: (n & 5) + (n * n | 5) * (-2 ^ n),
        "on_units(1/x)": lambda n: Fraction(1, n) if n % 2 else 0,
        "binomial(x, 3)": lambda n: math.prod(range(n - 2, n + 1)) // 6,
    }
    for text, expected in cases.items():
        for n in range(-9, 10):
            value = mc.Map.parse(text, ring)(n)
            assert value.precision >= 10 and ring.agree(value, ring(expected(n))), (text, n)


@pytest.mark.parametrize(
    ("text", "name", "point", "message"),
    [
        ("log(x)", "Zp(5,6)", 0, "may be zero"),
        ("exp(x)", "Zp(2,6)", 2, "multiples of 4"),
        ("exp(x)", "Qp(5,6)", "O(5^0)", "not known to be"),
        ("sqrt(x)", "Qp(5,6)", 5, "no square root"),
        ("sqrt(x)", "Zp(5,6)", 2, "no square root"),
        ("sqrt(x)", "Zp(2,6)", "1 + O(2^2)", "three digits"),
        ("gamma(x)", "Qp(5,6)", "1/5", "5-adic integer"),
        ("x^(1/3)", "Qp(3,6)", 4, "not near enough"),
        ("mod(x, 10)", "Zp(5,6)", 3, "power of 5"),
        ("floor(x/2)", "Zp(5,6)", 3, "power of 5"),
        ("floor(x)", "Zp(5,6)", 3, "quotient"),
        ("bitand(x, 1)", "Zp(3,6)", 3, "prime 2"),
        ("on_units(x)", "Zp(3,6)", "O(3^0)", "cannot tell"),
    ],
)
def test_a_point_outside_the_domain_is_refused(text, name, point, message):
    with pytest.raises(mc.MobiusError, match=message):
        mc.Map.parse(text, name)(point)


def test_a_bare_number_has_no_prime():
    with pytest.raises(mc.StructureError, match="p-adic number"):
        log(2)
