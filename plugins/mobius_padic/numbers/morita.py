"""Morita's Γ_p: on the integers, (−1)^n times the product of the k < n that p does not divide.

On each class r + p·z its j-th Mahler coefficient in z has valuation at least j − ⌊j/p⌋. So to N
digits it is a polynomial in z of about N terms, which its values at r, r + p, … determine.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from flint import fmpz_mod_ctx, fmpz_mod_poly_ctx
from gmpy2 import fac, invert, mpz, remove

from . import costs

_FEW_POINTS = 24  # of one class: up to here it does not pay to write out its polynomial
_HORNER = 100  # with fewer terms or points, Horner's rule beats a tree of remainders
_CHUNK = 64  # factors multiplied between two reductions


def gamma_all(points: Sequence[int], p: int, digits: int) -> list[int]:
    """Γ_p at exact integers, modulo p^digits."""
    modulus, terms = mpz(p) ** digits, costs.gamma_terms(p, digits)
    period = max(modulus, 8) if p == 2 else modulus
    # A point just below 0 is as cheap as one just above, by the reflection formula.
    nearest = [int(min(x % period, (1 - x) % period)) for x in points]
    distinct = set(nearest)
    classes = defaultdict(list)
    for n in distinct:
        if n >= p * terms:
            classes[n % p].append(n // p)
    small = [n for n in distinct if n < p * terms]
    reach = p * terms if classes else max(small, default=0)
    costs.check_gamma(
        reach, len(small) + terms * len(classes), len(distinct) - len(small), p, digits
    )
    known = _products({*small, *(r + p * j for r in classes for j in range(terms))}, p, modulus)
    for r, zs in classes.items():
        values = _interpolate([known[r + p * j] for j in range(terms)], zs, p, modulus)
        known.update(zip((r + p * z for z in zs), values))
    return [
        int(known[n] if n == x % period else _reflected(known[n], n, p, modulus))
        for x, n in zip(points, nearest)
    ]


def _reflected(value: int, n: int, p: int, modulus: int) -> Any:
    """Γ_p(1 − n) from Γ_p(n), for n ≥ 1."""
    return (-1) ** ((n - (n - 1) // p) % 2) * invert(value, modulus) % modulus


def _products(integers: set[int], p: int, modulus: int) -> dict[int, int]:
    """Γ_p at some natural numbers, from its definition."""
    last, value = max(integers, default=0), mpz(1) % modulus
    known = {0: value}
    if last <= costs.DENSE * len(integers):
        for n in range(last):
            known[n + 1] = value = value * (-n if n % p else -1) % modulus
        return known
    cuts = sorted({*integers, *range(0, last + 1, p)})
    runs = [range(start + (start % p == 0), stop) for start, stop in pairwise(cuts)]
    for run, product in zip(runs, _run_products(runs, modulus)):
        value = value * product % modulus
        known[run.stop] = (-value if run.stop % 2 else value) % modulus
    return known


def _run_products(runs: Sequence[range], modulus: int) -> Iterable[int]:
    """The product of each run of consecutive integers.

    Long runs are cut into blocks of one length s. A block's product is a value of the polynomial
    y(y + 1)…(y + s − 1), and all those values take quasi-linear time. So n factors cost about √n.
    """
    size = costs.block_length(sum(map(len, runs)), len(runs), modulus.bit_length())
    if size == 1:
        return [_product(run, modulus) for run in runs]
    starts = [run[: len(run) // size * size : size] for run in runs]
    rising = _rising(fmpz_mod_poly_ctx(int(modulus)), range(size))
    blocks = iter(_values(rising, [start for some in starts for start in some]))
    return [
        _product([next(blocks) for _ in some], modulus, 1)
        * _product(run[len(some) * size :], modulus)
        for run, some in zip(runs, starts)
    ]


def _product(factors: Sequence[int], modulus: int, chunk: int = _CHUNK) -> Any:
    product = mpz(1)
    for start in range(0, len(factors), chunk):
        product = product * math.prod(factors[start : start + chunk]) % modulus
    return product


def _rising(ring: Any, shifts: range) -> Any:
    half = len(shifts) // 2
    return (
        _rising(ring, shifts[:half]) * _rising(ring, shifts[half:])
        if half
        else ring([shifts[0], 1])
    )


def _interpolate(values: Sequence[int], points: Sequence[int], p: int, modulus: int) -> list[int]:
    """The polynomial of degree d with these values at 0, …, d, at other integers.

    It is Lagrange's Σ (−1)^(d − j)·C(d, j)·values[j]·Π_(i ≠ j) (z − i)/d!. The sum is taken to as
    many more digits as the division by d! costs.
    """
    degree = len(values) - 1
    unit, lost = remove(fac(degree), p)
    shift = mpz(p) ** lost
    scalars, weights, binomial = fmpz_mod_ctx(int(modulus * shift)), [], mpz((-1) ** degree)
    for j, value in enumerate(values):
        weights.append(scalars(int(binomial * value)))
        binomial = binomial * (j - degree) // (j + 1)

    def part(z: Any, start: int, stop: int) -> tuple[Any, Any]:
        """The sum over the nodes from `start` to `stop`, and the product of their z − i."""
        if stop - start == 1:
            return weights[start], z - start
        middle = (start + stop) // 2
        (low, left), (high, right) = part(z, start, middle), part(z, middle, stop)
        return right * low + left * high, left * right

    if len(points) <= _FEW_POINTS or not degree:
        sums = [int(part(scalars(z), 0, degree + 1)[0]) for z in points]
    else:
        sums = _values(part(fmpz_mod_poly_ctx(scalars).gen(), 0, degree + 1)[0], points)
    scale = invert(unit, modulus)
    return [total // shift * scale % modulus for total in sums]


def _values(polynomial: Any, points: Sequence[int]) -> list[int]:
    """The values of an `fmpz_mod_poly`."""
    xs, size = list(map(int, points)), polynomial.length()
    if min(size, len(xs)) < _HORNER:
        return [int(polynomial(x)) for x in xs]
    batches = (xs[start : start + size] for start in range(0, len(xs), size))
    return [int(y) for batch in batches for y in polynomial.multipoint_evaluate(batch)]
