"""The Kubota–Leopoldt function L_p(s, χ), as an integral over the units.

A function c of period d with the sum 0 gives the measure with the transform
Σ c(a)·(1 + T)^a/((1 + T)^d − 1), whose moments are c's Bernoulli numbers B_(k+1)/(k + 1). With
χ = χ_D·ψ and ⟨x⟩ = x/ω(x), let I(s) be the integral of ψ(x)·⟨x⟩^(1 − s)/x over the units.
For D ≠ 1 take c = χ_D, and L_p = −I. For D = 1 take c = 1 − g·[g divides a], for some g > 1, and
L_p = −I/(1 − ψ(g)·⟨g⟩^(1 − s)).
"""

from __future__ import annotations

import math
from functools import partial
from itertools import count
from typing import Any

from gmpy2 import invert, kronecker, mpz

from mobius_core import DivisionError, InputError, Monoid
from mobius_core.toolkit import Number, exact_number, show

from ..mahler.decay import Decay
from ..mahler.series import MahlerSeries, from_source
from ..numbers import kernels
from ..numbers.element import Padic
from ..numbers.field import Qp
from ..numbers.points import exact_or_padic
from ..numbers.ring import Zp
from ..progress import Report, unseen
from . import costs
from .characters import Character
from .masses import periodic_masses
from .measure import PointMasses, integers_of


def l_function(s: Any, ring: Monoid[Any] | str, discriminant: int = 1, twist: int = 0) -> Padic:
    """The p-adic L-function of Kubota and Leopoldt, for the character χ = χ_D·ω^twist.

    It is the continuous function with L_p(1 − k, χ) = −(1 − θ(p)·p^(k − 1))·B_(k,θ)/k for k ≥ 1,
    where θ is the primitive character χ·ω^−k. It is 0 for an odd χ, and ζ_p for the trivial one.

    Args:
        s: A p-adic integer. An exact one gives O(p^N), an inexact one the digits that it proves.
        ring: "Zp(p,N)" or "Qp(p,N)". The value lies in a `Qp` with room for those digits.
        discriminant: The fundamental discriminant D of Kronecker's symbol χ_D. p may divide it.
        twist: The power of Teichmüller's character ω.

    Examples:
        >>> from mobius_padic import l_function
        >>> l_function(3, "Zp(5,5)")
        2*5^-1 + 2*5 + 3*5^2 + 3*5^4 + O(5^5)
        >>> l_function(1, "Zp(3,6)", discriminant=5)
        2 + 3^2 + 3^4 + 2*3^5 + O(3^6)
    """
    over = integers_of(ring)
    return l_value(s, over, Character.of(over.prime, discriminant, twist), unseen)


def l_value(s: Any, over: Zp, character: Character, report: Report) -> Padic:
    """`l_function`, telling how far it is."""
    p, point = over.prime, _point(s, over)
    if character.is_odd:
        return Qp(p, over.digits)(0, over.digits)
    lost = _pole_order(point, p) if character.is_trivial else int(character.has_eight)
    field = Qp(p, over.digits + 2 * lost)
    t = -Zp(p, field.digits)(point)
    exponent = t.lift() if isinstance(point, Padic) else -point
    costs.check_integrals(character, field.digits, 1, exponent)
    # A change of p^k in s moves ⟨x⟩^s by p^(k + 1), or by 2^(k + 2).
    known = min(t.precision + kernels.exp_valuation(p), field.digits)
    [(integral, factor)] = _integrals(character, exponent, 1, field.digits, report)
    value = field(-integral, known) / field(factor, known)
    return Qp(p, over.digits - min(value.valuation(), 0))(value, over.digits)


def l_series(ring: Monoid[Any] | str, discriminant: int = 1, twist: int = 0) -> MahlerSeries:
    """The function s ↦ L_p(s, χ_D·ω^twist) as a whole series, with a proven tail.

    Its j-th coefficient is a multiple of p^j. ζ_p itself has a pole, and so no series.

    Args:
        ring: "Zp(p,N)" or "Qp(p,N)".
        discriminant: As in `l_function`.
        twist: As in `l_function`.

    Examples:
        >>> from mobius_padic import l_series
        >>> l_series("Zp(37,3)", twist=32).zeros().found
        [13 + 20*37 + 30*37^2 + O(37^3)]
    """
    character = Character.of(integers_of(ring).prime, discriminant, twist)
    if character.is_trivial:
        raise DivisionError(
            f"ζ_{show(character.prime)} has a pole at s = 1, so it has no Mahler series. "
            "It has no zeros either."
        )
    return from_source(partial(_first_values, character), ring, Decay.of_level(character.prime, 0))


def _first_values(character: Character, terms: int, digits: int) -> tuple[list[int], int]:
    """L_p at 0, 1, …, for a series."""
    if character.is_odd:
        return [0] * terms, digits
    ring = Zp(character.prime, digits + character.has_eight)
    costs.check_integrals(character, ring.digits, terms, 0)
    pairs = _integrals(character, 0, terms, ring.digits, unseen)
    return [int((ring(-integral) / ring(factor)).lift()) for integral, factor in pairs], digits


def _point(s: Any, ring: Zp) -> Number | Padic:
    """s as a number if it is exact, and otherwise with all the digits that it has."""
    point = exact_or_padic(s, ring)
    if Qp(ring.prime, 1)(point).valuation() < 0:
        raise InputError(f"L_p(s) is defined for s in Z_{show(ring.prime)}, and not at {show(s)}.")
    return point


def _pole_order(s: Number | Padic, p: int) -> int:
    """The valuation of 1 − ⟨g⟩^(1 − s), by which ζ_p is divided."""
    if not s - 1:
        where = "" if exact_number(s) is not None else f", which {show(s)} may be"
        raise DivisionError(f"ζ_{show(p)} has a pole at s = 1{where}.")
    return Qp(p, 1)(s - 1).valuation() + kernels.exp_valuation(p)


def _integrals(
    character: Character, t: Number, number: int, digits: int, report: Report
) -> list[tuple[int, int]]:
    """I(s) and the factor that it is divided by, at s = −t, 1 − t, …, modulo p^digits."""
    ring, g = Zp(character.prime, digits), _auxiliary(character)
    measure = _bernoulli_measure(character, g, ring).restrict_to_units()
    units = list(measure.masses)
    # ψ(x)·⟨x⟩^(1 − s)/x = ψ(x)·ω(x)^−1·⟨x⟩^t, and the next s multiplies it by 1/⟨x⟩.
    values = _integrand(character, units, t, ring, report)
    steps, pairs = _inverse_angles(units, ring) if number > 1 else [], []
    for _ in range(number):
        factor = int(1 - g * values[units.index(g)]) if g else 1
        pairs.append((measure.integrate_values(values), factor))
        values = [y * step % ring.modulus for y, step in zip(values, steps)]
    return pairs


def _bernoulli_measure(character: Character, g: int, ring: Zp) -> PointMasses:
    """The measure of c, to the p^h·N terms that give N digits for an integrand of ψ's level h."""
    periodic = [1 - g, *[1] * (g - 1)] if g else _kronecker(character.discriminant)
    masses = periodic_masses(periodic, ring, ring.prime**character.level * ring.digits)
    masses += [0] * (g + 2 - len(masses))  # so that its points include 1 and g
    return PointMasses(dict(enumerate(masses)), ring)


def _auxiliary(character: Character) -> int:
    """A small g for which 1 − ψ(g)·⟨g⟩^(1 − s) is as large as it can be; 0 if none is needed."""
    p = character.prime
    if character.discriminant != 1:
        return 0
    if p == 2:
        return 3
    modulus, exponent = (p, character.twist) if character.twist else (p * p, p - 1)
    return next(g for g in count(2) if g % p and pow(g, exponent, modulus) != 1)


def _kronecker(discriminant: int) -> list[int]:
    return list(map(partial(kronecker, discriminant), range(abs(discriminant))))


def _integrand(
    character: Character, units: list[int], t: Number, ring: Zp, report: Report
) -> list[Any]:
    """ψ(x)·ω(x)^−1·⟨x⟩^t at the first units. As a product it costs powers only at primes."""
    p, digits, modulus = ring.prime, ring.digits, ring.modulus
    factor = [0] * (units[-1] + 1)
    for q in range(2, math.isqrt(units[-1]) + 1):
        factor[q * q :: q] = [q] * len(factor[q * q :: q])
    primes = [x for x in units if not factor[x]]
    roots = character.psi(primes, digits, -1)
    bases, powers = _inverse_angles(primes, ring), []
    for start in range(0, len(bases), size := costs.batch_length(len(bases), t, p, digits)):
        report(start / len(bases))
        powers += kernels.power_all(bases[start : start + size], -t, p, digits)
    values = {x: mpz(w) * y % modulus for x, w, y in zip(primes, roots, powers)}
    for x in units:
        if q := factor[x]:
            values[x] = values[q] * values[x // q] % modulus
    return [values[x] for x in units]


def _inverse_angles(units: list[int], ring: Zp) -> list[Any]:
    """1/⟨x⟩ = ω(x)/x."""
    roots = kernels.teichmuller_all(units, ring.prime, ring.digits)
    return [w * invert(x, ring.modulus) % ring.modulus for x, w in zip(units, roots)]
