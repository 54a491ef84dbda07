"""The Faà di Bruno deformation: one rule over R[t], discrete at t = 1 and differential at t = 0.

Δ^γ(f∘g; x; tv)/t^|γ| = Σ_κ Cov(γ, κ) · Δ^κ(g, f; x; tv)/t^|γ|, and t^wt(κ) divides Δ^κ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from mobius_core import Expansion, Inexact, Map, Term, covering_expansion
from mobius_core.toolkit import Grid, exact_number

from ..rings.polynomials import Polynomial, adjoin
from .coordinates import each_coordinate, scaled
from .polynomiality import polynomial_scalars

if TYPE_CHECKING:
    from concurrent.futures import Executor

X = TypeVar("X", bound=Expansion)


class Deformation(Expansion):
    """An `Expansion` whose values are polynomials in t, or vectors of them.

    A term is divisible by t to its weight minus |γ|. Those of weight |γ| are the partitions.
    It is made by `deformation_expansion`.

    Examples:
        >>> from mobius_polynomial import deformation_expansion
        >>> terms = deformation_expansion(mc.Map.parse("x^3", "ZZ"), 2, [1])
        >>> terms.total(), terms.at(1).total(), terms.at(0).total()
        (t^2 + 6*t + 12, 19, 12)
    """

    def at(self, t: object) -> Expansion:
        """The same terms with a value for t: differences at 1, and derivatives at 0."""
        base = self.group.scalars.base  # type: ignore[attr-defined]
        number, group = exact_number(t), self.group.with_scalars(base)
        value = base.convert(t) if number is None else base.from_number(number)
        return _with_values(
            Expansion, self, group, lambda c, _weight: c(value), self.step, base.format(value)
        )


def deformation_expansion(
    chain: Map,
    point: object,
    directions: Iterable[object],
    orders: Iterable[int] | None = None,
    *,
    max_weight: int | None = None,
    max_degrees: Iterable[float | None] | None = None,
    executor: Executor | None = None,
) -> Deformation:
    """The covering rule in the directions t·v_i, divided by t^|γ|, as polynomials in t.

    It costs one `covering_expansion` over R[t], and has the same arguments. Where R has a `t` of
    its own, the new variable is `t1`. With `max_weight=|γ|` only the partitions are listed, which
    is all that t = 0 needs.

    Args:
        chain: Polynomial maps between a commutative ring R and its powers, from `compose`.
        point: The base point x.
        directions: The list of the v_i.
        orders: How often each direction is repeated, γ; once by default.
        max_weight: Keeps the terms up to that weight.
        max_degrees: A degree for each map, outermost first, to prune by.
        executor: Makes the calls of the maps.

    Examples:
        >>> from mobius_polynomial import deformation_expansion
        >>> square = mc.Map.parse("x^2", "ZZ")
        >>> deformation_expansion(mc.compose(square, square), 1, [1]).total()  # ((1 + t)⁴ − 1)/t
        t^3 + 4*t^2 + 6*t + 4
    """
    ring = adjoin(polynomial_scalars(chain), "t")
    grid, lifted = Grid.of(chain, point, directions, orders), chain.change_ring(ring)
    t = ring.constants()[ring.variables[0]]
    discrete = covering_expansion(
        lifted,
        scaled(grid.point, ring.one(), lifted.domain),
        [scaled(v, t, lifted.domain) for v in grid.directions],
        grid.orders,
        max_weight=max_weight,
        max_degrees=max_degrees,
        executor=executor,
    )
    lower = partial(_over_power, ring.power(t, sum(grid.orders)))
    return _with_values(Deformation, discrete, discrete.group, lower, step=ring.variables[0])


def _over_power(divisor: Polynomial, c: Polynomial, weight: int) -> Any:
    ring = c.ring
    if ring.has(Inexact):  # the coefficients below t^weight are zero by the theorem
        c = ring.from_terms({e: x for e, x in ring.terms(c).items() if e[0] >= weight})
    return ring.divide(c, divisor) if c else c


def _with_values(
    kind: type[X],
    source: Expansion,
    group: Any,
    function: Callable[[Polynomial, int], object],
    step: str | None,
    step_value: str | None = None,
) -> X:
    """`source` with `function(coordinate, weight)` in place of each coordinate of each term."""

    def value(term: Term) -> Any:
        return each_coordinate(lambda c: function(c, term.weight), term.value, group)

    terms = [Term(term.index, term.weight, term.coefficient, value(term)) for term in source]
    return kind(
        terms,
        group,
        kind=source.kind,
        orders=source.orders,
        maps=source.maps,
        pruned=source.pruned,
        step=step,
        step_value=step_value,
    )
