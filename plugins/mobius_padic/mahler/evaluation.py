"""Σ a_j·C(x, j) modulo p^N, for ints a_j and many ints x ≥ 0: four methods, and the choice."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from flint import fmpz, fmpz_mod_ctx, fmpz_mod_mat, fmpz_mod_poly_ctx, nmod_mat, nmod_poly

from mobius_core.toolkit import check_steps
from mobius_integers import transform_modulo

from ..costs import FEWER_OF_BOTH, check_table, transform_steps
from ..numbers.costs import product_steps
from ..numbers.valuations import factorial_valuation, floor_log, power, reduced, split, trimmed

Method = Callable[[Sequence[int], Sequence[int], int, int], list[int]]

_WORD_BITS = 64
_HORNER_TERMS = 400  # up to here a loop over machine words beats a tree of remainders


def evaluate(entries: Sequence[int], points: Sequence[int], p: int, digits: int) -> list[int]:
    """The values at `points`, by the method of fewest steps."""
    entries = trimmed(reduced(entries, power(p, digits)))
    if len(entries) <= 1 or not points:
        return [sum(entries)] * len(points)
    return choose(len(entries), len(points), max(points), p, digits)(entries, points, p, digits)


def choose(terms: int, count: int, largest: int, p: int, digits: int) -> Method:
    """The method for `count` points up to `largest`; or a refusal, if even that is too slow."""
    steps, method = min(_offers(terms, count, largest, p, digits), key=lambda offer: offer[0])
    check_steps(steps, f"Evaluating {terms:,} terms at {count:,} points", FEWER_OF_BOTH)
    return method


def evaluation_steps(terms: int, count: int, largest: int, p: int, digits: int) -> int:
    """What `evaluate` costs at `count` points up to `largest`."""
    return min(steps for steps, _ in _offers(terms, count, largest, p, digits))


def first_values(entries: Sequence[int], count: int, modulus: int) -> list[int]:
    """The values at 0, …, count − 1: one zeta transform."""
    check_table(count, modulus.bit_length(), "The table of values")
    table = [*entries[:count], *[0] * (count - len(entries))]
    return transform_modulo(table, [count - 1], +1, modulus) if count else []


def value_at(entries: Sequence[int], x: int, p: int, digits: int) -> int:
    """One value, term by term: O(m) products. Powers of p in C(x, j) are counted apart."""
    modulus = fmpz(p) ** digits
    total, top, bottom, order = fmpz(0), fmpz(1), fmpz(1), 0  # C(x, j) = p^order·top/bottom
    for j, a in enumerate(entries[: x + 1]):
        if j:
            (above, gained), (below, lost) = split(x - j + 1, p), split(j, p)
            top, bottom = top * above % modulus, bottom * below % modulus
            total, order = total * below, order + gained - lost
        total = (total + a * top * fmpz(p) ** order if a and order < digits else total) % modulus
    return int(total * pow(bottom, -1, modulus) % modulus) if digits else 0


def by_terms(entries: Sequence[int], points: Sequence[int], p: int, digits: int) -> list[int]:
    """For few points."""
    return [value_at(entries, x, p, digits) for x in points]


def by_table(entries: Sequence[int], points: Sequence[int], p: int, digits: int) -> list[int]:
    """For small points."""
    values = first_values(entries, max(points) + 1, power(p, digits))
    return [values[x] for x in points]


def by_polynomial(entries: Sequence[int], points: Sequence[int], p: int, digits: int) -> list[int]:
    """For many digits or a large prime: d!·f is a polynomial over ZZ, if d is its degree."""
    scaled = _Scaled(len(entries) - 1, p, digits)
    return scaled.values(scaled.from_newton(entries), points)


def by_classes(
    entries: Sequence[int], points: Sequence[int], p: int, digits: int, q: int
) -> list[int]:
    """For few digits: on each class r + q·z, with q a power of p, f is a short polynomial in z.

    Its length is I = N + ⌊(m − 1)/q⌋, since a difference of step q is Δ^q modulo p. One table of f
    on 0..qI − 1 and one product of matrices give all q polynomials. Then a point costs O(I).
    """
    length = _class_length(len(entries), digits, q)
    scaled = _Scaled(length - 1, p, digits)
    polynomials = scaled.from_values(first_values(entries, q * length, power(p, digits)), q)
    classes: dict[int, list[int]] = {}
    for x in points:
        classes.setdefault(x % q, []).append(x // q)
    values = {r: iter(scaled.values(polynomials[r], zs)) for r, zs in classes.items()}
    return [next(values[x % q]) for x in points]


def _class_length(terms: int, digits: int, q: int) -> int:
    return min(terms, digits + (terms - 1) // q)


def _offers(terms: int, count: int, largest: int, p: int, digits: int) -> list[tuple[int, Method]]:
    """Each method, after its steps."""
    bits = power(p, digits).bit_length()

    def scaled_bits(length: int) -> int:
        return bits + factorial_valuation(length - 1, p) * (p**64).bit_length() // 64

    def point_steps(length: int) -> int:
        wide = scaled_bits(length)
        if wide <= _WORD_BITS and length <= _HORNER_TERMS:
            return 25 + length // 4
        return 100 + length.bit_length() ** 2 * (wide + 64) // 12

    offers: list[tuple[int, Method]] = [
        (count * terms * 12 * product_steps(bits), by_terms),
        (transform_steps(largest + 1, bits), by_table),
        ((count + terms) * (point_steps(terms) + 100), by_polynomial),
    ]
    for q in (p**h for h in range(1, floor_log(terms, p) + 1)):
        length = _class_length(terms, digits, q)
        product = product_steps(scaled_bits(length))
        matrices = length**2 * (10 + q // 25) * product
        steps = transform_steps(q * length, bits) + matrices + count * point_steps(length)
        offers.append((steps, partial(by_classes, q=q)))
    return offers


class _Scaled:
    """Series f of degree at most d, modulo p^N, as polynomials d!·f modulo p^(N + v(d!))."""

    def __init__(self, degree: int, p: int, digits: int) -> None:
        self.degree, self.modulus = degree, power(p, digits)
        self.shift = power(p, factorial_valuation(degree, p))
        self.wide = self.modulus * self.shift
        check_table(degree + 1, self.wide.bit_length(), "The polynomial")
        self.is_word = self.wide.bit_length() <= _WORD_BITS and degree < _HORNER_TERMS
        self.scalars = self.wide if self.is_word else fmpz_mod_ctx(self.wide)
        self.ring: Any = (
            partial(nmod_poly, mod=self.wide) if self.is_word else fmpz_mod_poly_ctx(self.scalars)
        )
        # The unit part of d! is divided out here, so that a value needs only the shift.
        unit = fmpz(1)
        for j in range(1, degree + 1):
            unit = unit * split(j, p)[0] % self.modulus
        self.weights = [pow(unit, -1, self.modulus)]  # d!/j!, over that unit, for j = d, …, 0
        for j in range(degree, 0, -1):
            self.weights.append(self.weights[-1] * j % self.wide)
        self.weights.reverse()

    def from_newton(self, entries: Sequence[int]) -> Any:
        """Σ a_j·(d!/j!)·x(x − 1)…(x − j + 1), by halving."""

        def part(start: int, stop: int) -> tuple[Any, Any]:
            if stop - start == 1:
                constant = int(entries[start] * self.weights[start] % self.wide)
                return self.ring([constant]), self.ring([-start, 1])
            middle = (start + stop) // 2
            (low, falling), (high, rest) = part(start, middle), part(middle, stop)
            return low + falling * high, falling * rest

        return part(0, len(entries))[0]

    def from_values(self, table: list[int], count: int) -> list[Any]:
        """`count` polynomials, the r-th with the values table[r::count] at 0, …, d: Lagrange's."""
        size = self.degree + 1
        falling = self.ring([1])
        for j in range(size):
            falling *= self.ring([-j, 1])
        basis, weight = [], int(self.weights[-1])
        for j in range(size):
            sign_and_binomial = (-1) ** (self.degree - j) * int(fmpz.bin_uiui(self.degree, j))
            quotient = (falling // self.ring([-j, 1])).coeffs()
            basis += [c * (sign_and_binomial * weight % self.wide) for c in quotient]
        matrix, scalars = nmod_mat if self.is_word else fmpz_mod_mat, self.scalars
        rows = matrix(size, count, table, scalars).transpose() * matrix(size, size, basis, scalars)
        return list(map(self.ring, rows.tolist()))

    def values(self, polynomial: Any, points: Sequence[int]) -> list[int]:
        points = reduced(points, self.wide)
        if self.is_word:
            return [int(polynomial(x)) // self.shift for x in points]
        size = max(self.degree, 256)  # a tree over many more points than terms is wasted
        batches = (points[start : start + size] for start in range(0, len(points), size))
        return [int(y) // self.shift for xs in batches for y in polynomial.multipoint_evaluate(xs)]
