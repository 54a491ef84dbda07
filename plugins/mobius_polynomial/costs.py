"""How large a product, a power or a quotient can be. FLINT aborts if memory runs out."""

from collections.abc import Sequence
from math import ceil, comb, prod
from operator import add
from typing import NamedTuple

from mobius_core.toolkit import check_bits, check_limit


class Size(NamedTuple):
    """Bounds on a polynomial.

    Attributes:
        terms: The number of terms.
        degree: The total degree.
        degrees: The degree in each variable.
        height: For N/D over QQ or ZZ, log₂ of max(‖N‖₁, D). That of a product is at most the
            sum of the factors', and that of a sum one more. Over other rings it is 0.
        entry: The bytes that a term takes besides.
    """

    terms: int
    degree: int
    degrees: Sequence[int]
    height: float
    entry: int

    @property
    def box(self) -> int:
        """The number of monomials within `degrees`."""
        return prod(degree + 1 for degree in self.degrees)

    @property
    def term_bytes(self) -> int:
        return self.entry + ceil(self.height / 4)

    @staticmethod
    def union(sizes: Sequence["Size"]) -> "Size":
        """Room for the terms of all of these."""
        terms, degree, degrees, height, entry = zip(*sizes)
        highest = [max(column) for column in zip(*degrees)]
        return Size(sum(terms), max(degree), highest, max(height), max(entry)).fitted()

    def times(self, other: "Size") -> "Size":
        return Size(
            self.terms * other.terms,
            self.degree + other.degree,
            list(map(add, self.degrees, other.degrees)),
            self.height + other.height,
            self.entry + other.entry,
        ).fitted()

    def power(self, n: int) -> "Size":
        degrees = [n * degree for degree in self.degrees]
        terms = comb(self.terms + n - 1, n)
        return Size(terms, n * self.degree, degrees, n * self.height, self.entry).fitted()

    def over(self, divisor: "Size") -> "Size":
        """What long division can reach before it ends or fails: each step may add a height."""
        degrees = [max(a - b, 0) for a, b in zip(self.degrees, divisor.degrees)]
        shape = self._replace(degree=max(self.degree - divisor.degree, 0), degrees=degrees)
        height = self.height + (shape.degree + 1) * divisor.height
        return shape._replace(terms=shape.box, height=height).fitted()

    def fitted(self) -> "Size":
        """With no more terms than there are monomials of these degrees."""
        monomials = comb(self.degree + len(self.degrees), self.degree)
        return self._replace(terms=min(self.terms, self.box, monomials))

    def check(self, slots: int, what: str) -> None:
        """Refuse unless the coefficients fit the limits, with so many of them in memory."""
        check_bits(self.height, f"A coefficient of the {what}")
        check_memory(slots * self.term_bytes, what)


def check_degree(degree: int) -> None:
    check_limit("degree", degree, "The polynomial would have degree {}")


def check_memory(size: int, what: str) -> None:
    check_limit("memory", size, f"The {what} may take {{}} bytes")


def check_steps(steps: int, what: str) -> None:
    check_limit("steps", steps, f"The {what} takes about {{}} steps")


def python_steps(operations: int, operand_bytes: int) -> int:
    """The worth in machine steps of so many operations of a ring, each called from Python."""
    per_byte = 4 * max(1, 3 * (operand_bytes.bit_length() - 9))  # long operands cost n·log n
    return operations * operand_bytes * per_byte
