"""The properties of maps, their inverses and their orbits, against brute force modulo p^k."""

import math
from collections import Counter
from random import Random

import pytest

import mobius_core as mc
from mobius_padic import MahlerSeries, Zp
from tests.support import mobius, mobius_json

parse = MahlerSeries.parse


def lg(n, p):
    return 0 if n < p else 1 + lg(n // p, p)


def random_map(rng, p):
    """Mahler coefficients whose valuations lie around the critical lg n."""
    later = [
        rng.randrange(p * p) * p ** max(lg(n, p) + rng.choice([0, 1, 1, 1, 1, 1, 2, 2]), 0)
        for n in range(2, rng.choice([3, p + 2, min(p * p + 1, 12)]))
    ]
    if rng.random() < 0.15:
        later[-1] = 1
    return [rng.randrange(1, p * p), rng.choice([1, 1, 1 + p, rng.randrange(p * p)]), *later]


def exact(coefficients):
    return lambda x: sum(a * math.comb(x, n) for n, a in enumerate(coefficients))


def by_brute_force(f, p, k):
    q = p**k
    table = [f(x) % q for x in range(q)]
    if any((table[x] - table[x % p**j]) % p**j for j in range(k) for x in range(q)):
        return False, False, False
    if len(set(table)) < q:
        return True, False, False
    return True, True, cycle_length(table.__getitem__, 0, q) == q


def cycle_length(f, start, modulus):
    x, length = f(start) % modulus, 1
    while x != start:
        x, length = f(x) % modulus, length + 1
    return length


def assert_is_witness(witness, f):
    (x, *others), m = witness.points, witness.modulus
    if witness.kind == "cycle":
        assert cycle_length(f, x, m) == witness.length < m
    else:
        agreements = (x - others[0]) % m == 0, (f(x) - f(others[0])) % m == 0
        assert agreements == {"expands": (True, False), "contracts": (False, True)}[witness.kind]


@pytest.mark.parametrize(("p", "k"), [(2, 8), (3, 5), (5, 4)])
def test_the_three_properties_against_brute_force(p, k, trials=60):
    rng, seen = Random(p), Counter()
    for _ in range(trials):
        coefficients = random_map(rng, p)
        f = MahlerSeries(coefficients, Zp(p, 1), polynomial=True)
        verdicts = f.is_lipschitz(), f.is_isometry(), f.is_ergodic()
        assert verdicts == by_brute_force(exact(coefficients), p, k), coefficients
        if witness := f.witness("ergodic"):
            assert_is_witness(witness, exact(coefficients))
        seen[verdicts] += 1
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("text", "ring", "verdicts"),
    [
        ("x + bitor(x^2, 5)", "Zp(2,4)", [True, True, True]),  # Klimov and Shamir
        ("x + bitor(x^2, 1)", "Zp(2,4)", [True, True, False]),
        ("3*x^2 + x + 2", "Zp(3,4)", [True, True, True]),  # it fails Anashin's condition
        ("gamma(x)", "Zp(2,4)", [False, False, False]),  # Γ_2(1) = −1 and Γ_2(5) = −3
        ("x + 1 + 2^9*binomial(x, 2^10)", "Zp(2,4)", [False, False, False]),  # past the digits
        ("x + 1/5", "Qp(5,4)", [True, True, False]),
        ("x/5", "Qp(5,4)", [False, False, False]),
        ("x + 1 + (2^61 - 1)*x^2", "Zp(2^61-1,1)", [True, True, True]),
        ("3*x + 1", "Zp(2^61-1,1)", [True, True, False]),
        ("x^2 + x", "Zp(2^61-1,1)", [True, False, False]),
    ],
)
def test_known_maps(text, ring, verdicts):
    f = parse(text, ring)
    assert [f.is_lipschitz(), f.is_isometry(), f.is_ergodic()] == verdicts


def test_a_flat_tail_refutes_but_never_proves():
    assert not MahlerSeries([0, 1, 1], "Zp(2,6)").is_lipschitz()
    assert not MahlerSeries([0, 2], "Zp(2,6)").is_isometry()
    assert not MahlerSeries([1, 3], "Zp(2,6)").is_ergodic()
    odometer = MahlerSeries([1, 1], "Zp(2,6)")
    for ask in odometer.is_lipschitz, odometer.is_isometry, odometer.is_ergodic, odometer.inverse:
        with pytest.raises(mc.InputError, match="flat tail"):
            ask()
    with pytest.raises(mc.InputError, match="too few digits"):
        MahlerSeries([1, 1], "Zp(2,1)", level=4).is_lipschitz()


@pytest.mark.parametrize("p", [2, 3, 5])
def test_inverses_and_orbits_far_beyond_their_samples(p, trials=12):
    rng, ring, orbits = Random(p), Zp(p, 5 if p > 2 else 9), 0
    q = int(ring.modulus)
    for _ in range(trials):
        coefficients = random_map(rng, p)[: p + 2]
        f, step = MahlerSeries(coefficients, ring, polynomial=True), exact(coefficients)
        if not f.is_isometry():
            continue
        points = [rng.randrange(p**20) for _ in range(20)]
        assert f.inverse()([step(x) for x in points]) == list(map(ring, points))
        x = start = rng.randrange(q)
        length = cycle_length(step, start, q)
        try:
            orbit = f.orbit(start)
        except mc.InputError:
            assert q % length or length * p * p < q or length == 1  # not continuous, or periodic
            continue
        for value in orbit([n + length * 10**9 for n in range(min(length, 200))]):
            assert value == x
            x = step(x) % q
        orbits += 1
    assert orbits


@pytest.mark.parametrize(
    ("text", "ring"),
    [
        ("x + 3*x^2", "Zp(3,8)"),
        ("x/(1 + 5*x)", "Zp(5,8)"),
        ("x + 2 + 7*x^3", "Zp(7,8)"),
        ("x + 1 + 3*mod(x, 9)", "Zp(3,6)"),
        ("x + 1 + (2^61 - 1)*x^2", "Zp(2^61-1,4)"),
    ],
)
def test_two_half_steps_make_one(text, ring):
    f = parse(text, ring)
    half = f.orbit(1)("1/2")
    assert f.orbit(half.lift())("1/2") == f(1) and f.orbit(1)(-1) == f.inverse()(1)
    assert f(f.inverse()("1/2")) == f.domain("1/2")


@pytest.mark.parametrize(
    ("text", "point", "message"),
    [
        ("x^3", 2, "does not keep distances"),  # x³ ≡ x modulo 3 only point by point
        ("2*x", 1, "no power of 3"),
        ("2*x", 3, "derivative is 2"),
        ("x + 1", "1/3", "3-adic integer"),
    ],
)
def test_an_orbit_that_is_not_continuous(text, point, message):
    with pytest.raises(mc.MobiusError, match=message):
        parse(text, "Zp(3,6)").orbit(point)


def test_the_orbit_of_a_fixed_point_is_constant():
    f = parse("2*x^2", "Zp(3,6)")
    assert f.orbit("1/2")(10**9) == f.domain("1/2")
    assert parse("x + 3*x^2", "Zp(3,6)").orbit("4^(1/2)")(0) == -2


def test_the_command():
    arguments = "mahler", "x + bitor(x^2, 1)", "-p", 2, "--digits", 3, "--dynamics"
    document = mobius_json(*arguments)
    assert [document[key] for key in ("lipschitz", "isometry", "ergodic")] == [True, True, False]
    assert document["witness"] == {"kind": "cycle", "points": [0], "modulus": 8, "length": 4}
    assert "ergodic: no (modulo 8, the orbit of 0 has length 4)" in mobius(*arguments).out
