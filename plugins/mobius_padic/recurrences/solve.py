"""u(n) = c over all integers: the question, the choice of a prime, and the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from flint import fmpq, fmpq_poly
from gmpy2 import next_prime

from mobius_core import InputError
from mobius_core.toolkit import Number, as_list, show
from mobius_integers import Rationals, check_prime

from ..progress import Report, unseen
from . import costs
from .sequence import Recurrent
from .skolem import IndexClass, Solver, is_usable, period_at


@dataclass(frozen=True)
class RecurrenceZeros:
    """The solutions of u(n) = c, with their proof. It is made by `recurrence_zeros`.

    Attributes:
        indices: The solutions outside the progressions, each verified exactly.
        progressions: The pairs (r, m) for which every n ≡ r modulo m is a solution.
        complete: Whether it is proven that there is no other solution.
        prime: The prime of the proof; None if none was needed, or none has a period in reach.
        period: The period of the recurrence modulo the prime, or modulo 4 for the prime 2.
        classes: All indices outside the progressions, in classes, each with its bound.
        factor: The coefficients, lowest first, of the polynomial G in u(n) − c = G(n)·w(n). Its
            integer roots are solutions, and the classes count the zeros of w.
        first: None if the sequence runs over all integers. If its last k coefficients are 0, it has
            no negative indices. Then this is k, and progressions and classes hold for n ≥ k.

    Examples:
        >>> from mobius_padic import recurrence_zeros
        >>> r = recurrence_zeros([0, 2], [0, 1])  # 0, 1, 0, 2, 0, 4, …
        >>> r.indices, r.progressions, r.complete
        ([], [(0, 2)], True)
    """

    indices: list[int]
    progressions: list[tuple[int, int]]
    complete: bool
    prime: int | None = None
    period: int | None = None
    classes: list[IndexClass] = field(default_factory=list, repr=False)
    factor: list[int] = field(default_factory=lambda: [1], repr=False)
    first: int | None = field(default=None, repr=False)

    @property
    def open_classes(self) -> list[IndexClass]:
        """The classes that may hold further solutions."""
        return [part for part in self.classes if not part.is_closed]


def recurrence_zeros(
    coefficients: Iterable[Any], start: Iterable[Any], equals: Any = 0, prime: int | None = None
) -> RecurrenceZeros:
    """All integers n with u(n) = `equals`, where u(n) = c_1·u(n − 1) + … + c_d·u(n − d).

    Skolem's method bounds the solutions in each class of n modulo a period, by p-adic analysis. The
    result is `complete` if at some prime each class holds as many solutions as its bound.

    Args:
        coefficients: The rational numbers c_1, …, c_d.
        start: The rational numbers u(0), …, u(d − 1).
        equals: The rational value to solve for.
        prime: The only prime to try. By default the primes are tried in order, for a few seconds.

    Examples:
        >>> from mobius_padic import recurrence_zeros
        >>> tribonacci = recurrence_zeros([1, 1, 1], [0, 1, 1])
        >>> tribonacci.indices, tribonacci.complete
        ([-17, -4, -1, 0], True)
    """
    return solve(coefficients, start, equals, prime, unseen)


def solve(
    coefficients: Iterable[Any],
    start: Iterable[Any],
    equals: Any,
    prime: int | None,
    report: Report,
) -> RecurrenceZeros:
    """`recurrence_zeros`, telling how far it is."""
    weights, terms = _numbers(coefficients, "The coefficients"), _numbers(start, "The first terms")
    if not weights or len(weights) != len(terms):
        raise InputError(
            "A recurrence needs at least one coefficient, and as many first terms as coefficients. "
            f"This one has {len(weights):,} and {len(terms):,}."
        )
    prime = None if prime is None else check_prime(prime, "Skolem's method")
    value = _numbers([equals], "The value")[0]
    costs.check_recurrence([*weights, *terms, value], len(weights))
    order = max((i for i, c in enumerate(weights, 1) if c), default=0)
    skipped = len(weights) - order
    sequence = _less_constant(weights[:order], terms[skipped:], value, skipped)
    result = _zeros_of(sequence, prime, report)
    if not skipped:
        return result
    early = [n for n in range(skipped) if terms[n] == value]
    return replace(
        result, indices=early + [n for n in result.indices if n >= skipped], first=skipped
    )


def _numbers(values: Iterable[Any], what: str) -> list[Number]:
    field = Rationals()
    return [field.to_number(x) for x in field.convert_all(as_list(values, what))]


def _less_constant(weights: list[Number], terms: list[Number], value: Number, at: int) -> Recurrent:
    """The sequence u − value, from the terms of u that start at the index `at`."""
    c, u, (constant,) = (
        [fmpq(x.numerator, x.denominator) for x in xs] for xs in (weights, terms, [value])
    )
    while len(u) < 2 * len(c) + 2:  # the constant adds at most 1 to the order
        u.append(sum((a * b for a, b in zip(c, reversed(u))), fmpq(0)))
    sequence = Recurrent.of([term - constant for term in u])
    if at and sequence.order:
        return Recurrent(sequence.polynomial, sequence.terms(-at, 1, 2 * sequence.order))
    return sequence


def _zeros_of(sequence: Recurrent, prime: int | None, report: Report) -> RecurrenceZeros:
    if not sequence.order:
        return RecurrenceZeros([], [(0, 1)], True)
    factor, rest = sequence.without_polynomial_factor()
    solver = Solver(rest)
    p, period, classes = _at_prime(solver, prime, report) if prime else _search(solver, report)
    roots = {int(root) for root, _ in fmpq_poly(factor).numer().roots()}
    progressions = sorted(solver.progressions)
    return RecurrenceZeros(
        sorted(n for n in roots | solver.solutions if all(n % m != r for r, m in progressions)),
        progressions,
        all(part.is_closed for part in classes),
        p,
        period,
        sorted(classes, key=lambda part: (part.residue % (period or 1), part.residue)),
        [int(c) for c in fmpq_poly(factor).numer().coeffs()],
    )


_Proof = tuple[int | None, int | None, list[IndexClass]]


def _at_prime(solver: Solver, p: int, report: Report) -> _Proof:
    if not is_usable(solver.sequence, p):
        raise InputError(
            f"The prime {show(p)} divides the last coefficient or a denominator of the recurrence, "
            "so it has no period there. Name another prime, or none."
        )
    period = period_at(solver.sequence, p, costs.longest_period())
    costs.check_classes(period, solver.sequence.order, p)
    assert period
    return p, period, list(solver.classes(p, period, report))


def _search(solver: Solver, report: Report) -> _Proof:
    """The first prime whose classes all close; or else the first that was tried."""

    def report_steps(_part: float = 0) -> None:
        report(min(solver.steps / costs.SEARCH_STEPS, 1))

    first: _Proof | None = None
    for p, period in _periods(solver, report_steps):
        classes = []
        for part in solver.classes(p, period, report_steps):
            classes.append(part)
            if first and not part.is_closed:
                break
        if all(part.is_closed for part in classes):
            return p, period, classes
        first = first or (p, period, classes)
    if first:
        return first
    nearby = [n for n in range(-costs.NEARBY, costs.NEARBY + 1) if solver.verify(n)]
    return None, None, [IndexClass(0, 1, None, nearby)]


def _periods(solver: Solver, report_steps: Callable[[], None]) -> Iterator[tuple[int, int]]:
    """The primes whose periods are in reach, in order, until the search has used up its steps."""
    sequence, p = solver.sequence, 2
    while solver.steps < costs.SEARCH_STEPS:
        report_steps()
        solver.steps += costs.prime_steps(sequence.order)
        period = is_usable(sequence, p) and period_at(sequence, p, costs.LONGEST_PERIOD)
        if period and costs.proof_steps(period, sequence.order, p) < costs.SEARCH_STEPS // 4:
            yield p, period
        p = int(next_prime(p))
