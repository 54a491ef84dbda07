"""A long Mahler series at many points, by baby steps and giant steps in products of matrices.

A wide integer is held as its residues modulo many small primes, in doubles. All sums of products
are integers below 2^53, so they are exact in whatever order BLAS adds them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any

import numpy as np
from flint import fmpz_poly
from gmpy2 import invert, mpz, prev_prime, unpack
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from ..costs import PRIME_BITS, Blocks
from ..numbers.valuations import split

Doubles = NDArray[np.float64]

_BATCH_ENTRIES = 2**16  # so many residues stay in the cache
_GROUP = 32  # rows in one product of matrices
_BUFFER = 64  # with a longer one NumPy copies the primes along each row
_POOLS = ThreadpoolController()
_ONE_CALLER = Lock()


@contextmanager
def _tuned_numpy() -> Iterator[None]:
    """Short buffers, and one thread in BLAS. Both are restored afterwards.

    These products are too small to gain from threads, and on a busy machine waiting for the
    threads makes them five times slower. The lock keeps two callers from restoring out of order.
    """
    with _ONE_CALLER, _POOLS.limit(limits=1, user_api="blas"), np.errstate():
        np.setbufsize(_BUFFER)
        yield


@_tuned_numpy()
def evaluate_blocks(
    entries: Sequence[int], points: Sequence[int], p: int, digits: int
) -> list[int]:
    """Horner's rule on blocks of terms: total ← T_g(y) + H_g(y)·total, at y = −x.

    T_g sums the terms of block g, and H_g multiplies its factors y + j. Both are short polynomials,
    so the powers of y and one product of matrices give them all. H_g is a multiple of size!, and
    dividing by that power of p at each step leaves few digits to guard.
    """
    shape = Blocks.of(len(entries), p, digits)
    size, shift, modulus = shape.size, mpz(p) ** shape.guard, mpz(p) ** digits
    system = Residues(modulus * shift * p**shape.gain, shape.primes)
    sums, products = zip(*_polynomials(_terms(entries, p, modulus, shape), size))
    by_sum = system.weighted(system.split([c for row in sums for c in row]))
    by_product = system.weighted(system.split([c for row in products for c in row]), p**shape.gain)
    # For each prime a matrix, whose rows are T_0, H_0, T_1, H_1, …
    matrix = np.stack([a.reshape(shape.primes, -1, size + 1) for a in (by_sum, by_product)], 2)
    matrix = matrix.reshape(shape.primes, -1, size + 1)

    batches = -(-len(points) * shape.primes // _BATCH_ENTRIES)
    values, batch = [], -(-len(points) // batches)
    powers, rows = (np.ones((n, shape.primes, batch)) for n in (size + 1, _GROUP))
    for start in range(0, len(points), batch):
        ys = [-x % system.modulus for x in points[start : start + batch]]
        powers[1, :, : len(ys)] = system.split(ys)
        step, total = system.weighted(powers[1]), np.zeros_like(powers[0])
        for i in range(1, size):
            system.reduced(powers[i] * step, powers[i + 1])
        for stop in range(matrix.shape[1], 0, -_GROUP):
            count = min(stop, _GROUP)
            into = rows[:count].swapaxes(0, 1)
            np.matmul(matrix[:, stop - count : stop], powers.swapaxes(0, 1), out=into)
            for i in reversed(range(0, count, 2)):
                total *= system.centred(rows[i + 1])
                total += rows[i]
                system.reduced(total, total)
        numbers = system.join(system.weighted(total))[: len(ys)]
        values += [int(n // shift % modulus) for n in numbers]
    return values


def _terms(entries: Sequence[int], p: int, modulus: Any, shape: Blocks) -> list[int]:
    """(−1)^j·a_j/j!, times the guard and the powers of p that the earlier H_g are divided by."""
    factors = [split(j or 1, p) for j in range(len(entries))]
    inverse = invert(math.prod((unit for unit, _ in factors), start=mpz(1)), modulus)
    order, terms = sum(v for _, v in factors), []
    for j in reversed(range(len(entries))):
        shift = p ** (shape.guard + j // shape.size * shape.gain - order)
        terms.append(int((-inverse if j % 2 else inverse) * entries[j] % modulus * shift))
        inverse, order = inverse * factors[j][0] % modulus, order - factors[j][1]
    return terms[::-1]


def _polynomials(terms: list[int], size: int) -> Iterator[tuple[list[int], list[int]]]:
    """The size + 1 coefficients of each T_g and H_g. None is negative."""
    for start in range(0, len(terms), size):
        total, rising = fmpz_poly(), fmpz_poly([1])
        for j in range(start, start + size):
            total += rising * (terms[j] if j < len(terms) else 0)
            rising *= fmpz_poly([j, 1])
        yield [int(total[i]) for i in range(size + 1)], list(map(int, rising.coeffs()))


class Residues:
    """Integers that stand for their classes modulo `modulus`: a column each, and a row a prime.

    With P the product of the primes q, the weighted residues t of n are those of n/(P/q). For
    |n| < P/4, n = Σ t·P/q − k·P, where k is the integer nearest to Σ t/q.
    """

    def __init__(self, modulus: Any, count: int) -> None:
        primes = [int(prev_prime(2**PRIME_BITS))]
        while len(primes) < count:
            primes.append(int(prev_prime(primes[-1])))
        product = math.prod(primes, start=mpz(1))
        self.modulus, self.primes = modulus, np.array(primes, float)[:, None]
        self._reciprocals = 1 / self.primes
        self._cofactors = [(q, product // q % q) for q in primes]
        self._places = np.ones((count, count * PRIME_BITS // 16 + 1))  # the residues of 2^(16·i)
        for i in range(1, self._places.shape[1]):
            self._places[:, i : i + 1] = self.centred(self._places[:, i - 1 : i] * 2**16)
        basis = [*(product // q % modulus for q in primes), -product % modulus]
        self._basis_limbs, self._basis = _limbs(basis), self.split(basis)

    def split(self, numbers: Sequence[Any]) -> Doubles:
        """The residues of integers in `range(P)`."""
        limbs = _limbs(numbers)
        return self.centred(self._places[:, : limbs.shape[1]] @ limbs.T)

    def centred(self, residues: Doubles, out: Doubles | None = None) -> Doubles:
        """The same residues, within q/2 + 2 of zero."""
        multiples = np.multiply(residues, self._reciprocals, out=out)
        np.rint(multiples, out=multiples)
        multiples *= self.primes
        rest: Doubles = np.subtract(residues, multiples, out=multiples)
        return rest

    def weighted(self, residues: Doubles, divisor: int = 1) -> Doubles:
        """A factor that makes its products weighted, and divides them by a divisor of theirs."""
        weights = [[int(invert(cofactor * divisor, q))] for q, cofactor in self._cofactors]
        return self.centred(residues * np.array(weights, float))

    def reduced(self, weighted: Doubles, out: Doubles) -> None:
        """Write the plain residues of integers of the same classes, less than modulus·2^31."""
        self.centred(self._basis @ self._coordinates(weighted), out)

    def join(self, weighted: Doubles) -> list[Any]:
        """Integers of the same classes."""
        limbs = self._coordinates(weighted).T @ self._basis_limbs
        # An offset makes each limb positive. Then every fourth one has a word to itself.
        rows = np.zeros((len(limbs) + 1, limbs.shape[1] // 4 * 4 + 8), "<i8")
        rows[:-1, : limbs.shape[1]] = limbs
        rows[:, : limbs.shape[1]] += 2**53
        parts = (mpz.from_bytes(rows[:, i::4].tobytes(), "little") << 16 * i for i in range(4))
        *numbers, offset = unpack(sum(parts, mpz(0)), 16 * rows.shape[1])
        return [n - offset for n in numbers]

    def _coordinates(self, weighted: Doubles) -> Doubles:
        """The t, and below them k."""
        rows = np.empty((len(weighted) + 1, weighted.shape[1]))
        np.rint(self._reciprocals.T @ self.centred(weighted, rows[:-1]), out=rows[-1:])
        return rows


def _limbs(numbers: Sequence[Any]) -> Doubles:
    """A row of 16-bit digits for each number."""
    count = max(numbers).bit_length() // 16 + 1
    data = b"".join(n.to_bytes(2 * count, "little") for n in numbers)
    return np.frombuffer(data, "<u2").reshape(-1, count).astype(float)
