"""The characters χ_D·ω^i: Kronecker's symbol times a power of Teichmüller's character."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpz
from gmpy2 import kronecker

from mobius_core import InputError
from mobius_core.toolkit import exact_number, show

from ..numbers.kernels import teichmuller_all
from . import costs


class Character(NamedTuple):
    """χ_D·ψ, where p does not divide the discriminant D, and ψ has a power of p as its conductor.

    ψ is ω^twist. For p = 2 it may have the further factor χ_8, which is no power of ω = χ_−4.
    """

    prime: int
    discriminant: int
    twist: int
    has_eight: bool

    @staticmethod
    def of(p: int, discriminant: Any, twist: Any) -> Character:
        """χ_D·ω^twist for a fundamental discriminant D, with D's factor at p moved into ψ."""
        D, i = _whole(discriminant, "The discriminant"), _whole(twist, "The twist")
        costs.check_conductor(abs(D))
        _check_fundamental(D)
        if D % p:
            return Character(p, D, i % max(p - 1, 2), False)
        if p > 2:  # Legendre's symbol is ω^((p − 1)/2), and has the discriminant ±p ≡ 1 modulo 4
            return Character(p, D // p if p % 4 == 1 else -D // p, (i + p // 2) % (p - 1), False)
        odd = D // (D & -D)
        rest = odd if odd % 4 == 1 else -odd  # which leaves −4, 8 or −8
        return Character(p, rest, (i + (D // rest < 0)) % 2, D % 8 == 0)

    @property
    def is_odd(self) -> bool:
        return (self.discriminant < 0) != (self.twist % 2 == 1)

    @property
    def is_trivial(self) -> bool:
        return self.discriminant == 1 and not self.twist and not self.has_eight

    @property
    def level(self) -> int:
        """The level of ψ: χ_8 has the period 2³."""
        return 3 if self.has_eight else 1

    def psi(self, units: Sequence[int], digits: int, twist: int = 0) -> list[int]:
        """ψ·ω^twist at some units, modulo p^digits."""
        p = self.prime
        modulus, order = (4, 2) if p == 2 else (p, p - 1)
        exponent = (self.twist + twist) % order
        roots = teichmuller_all([pow(x, exponent, modulus) for x in units], p, digits)
        return [w * kronecker(8, x) for x, w in zip(units, roots)] if self.has_eight else roots


def _whole(value: Any, what: str) -> int:
    if not isinstance(number := exact_number(value), int):
        raise InputError(f"{what} must be a whole number, not {show(value)}.")
    return number


def _check_fundamental(D: int) -> None:
    core = math.prod(
        (int(q) for q, count in fmpz(D).factor() if count % 2), start=-1 if D < 0 else 1
    )
    fundamental = core if core % 4 == 1 else 4 * core
    if fundamental != D:
        field = f" The field Q(√{show(D)}) has the discriminant {show(fundamental)}." * bool(D)
        raise InputError(
            f"{show(D)} is not a fundamental discriminant, such as 1, 5, 8, 12, -3 or -4.{field}"
        )
