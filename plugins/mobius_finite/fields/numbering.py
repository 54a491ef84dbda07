"""The elements of GF(p^n) by number, and the arithmetic of a small field by table.

FLINT takes microseconds to tell the coefficients of an element. So an element that is made from its
number remembers it, and in a small field every result is looked up, and so remembers it too.
"""

from __future__ import annotations

from typing import Any

import flint

from mobius_integers import Residue

SMALL = 2**10  # elements; the tables of such a field take a few milliseconds


class Numbering:
    """The number of an element has its coefficients as digits in base p, lowest first."""

    def __init__(self, field: Any) -> None:
        self.field, self.prime, self.size = field, field.characteristic, field.cardinality()
        self._made: dict[int, Residue] = {}

    def number(self, a: Residue) -> int:
        try:
            return a.number
        except AttributeError:
            number = 0
            for digit in reversed(a.value.to_list()):
                number = number * self.prime + int(digit)
            a.number = number
            return number

    def element(self, number: int) -> Residue:
        if number in self._made:
            return self._made[number]
        digits, rest = [], number
        while rest:
            rest, digit = divmod(rest, self.prime)
            digits.append(digit)
        a = Residue(self.field, self.field.context(digits))
        a.number = number
        if self.size <= SMALL:
            self._made[number] = a
        return a

    def generator(self) -> Residue:
        """An element whose powers are all but 0. Under Conway's polynomial it is `a`."""
        cofactors = [(self.size - 1) // int(r) for r, _ in flint.fmpz(self.size - 1).factor()]
        candidates = map(self.element, range(self.prime, self.size))
        return next(g for g in candidates if not any((g.value**k).is_one() for k in cofactors))


class Logarithms:
    """A small field by powers of a generator g. With Zech's logarithm Z, 1 + g^k = g^Z(k)."""

    def __init__(self, numbering: Numbering) -> None:
        p, self.order, self._number = numbering.prime, numbering.size - 1, numbering.number
        g, power, numbers = numbering.generator().value, numbering.element(1).value, []
        for _ in range(self.order):
            numbers.append(numbering.number(Residue(numbering.field, power)))
            power *= g
        self._zero = numbering.element(0)
        self._powers = list(map(numbering.element, numbers)) * 2  # so that a sum of two logs fits
        self._log = {number: k for k, number in enumerate(numbers)}
        self._zech = [self._log.get(x - x % p + (x + 1) % p) for x in numbers]
        self._minus = self._log[p - 1]

    def add(self, a: Residue, b: Residue) -> Residue:
        x, y = self._number(a), self._number(b)
        if not (x and y):
            return a if x else b
        k = self._log[x]
        rise = self._zech[self._log[y] - k]  # a negative index counts modulo the order, as it must
        return self._zero if rise is None else self._powers[k + rise]

    def neg(self, a: Residue) -> Residue:
        x = self._number(a)
        return self._powers[self._log[x] + self._minus] if x else a

    def mul(self, a: Residue, b: Residue) -> Residue:
        x, y = self._number(a), self._number(b)
        return self._powers[self._log[x] + self._log[y]] if x and y else self._zero

    def power(self, a: Residue, n: int) -> Residue:
        """For n ≠ 0; a negative n needs a ≠ 0."""
        x = self._number(a)
        return self._powers[self._log[x] * n % self.order] if x else a
