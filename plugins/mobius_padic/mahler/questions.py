"""The methods of a `MahlerSeries` that the folders above this one answer, loaded on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from .base import SeriesMap

if TYPE_CHECKING:
    from ..dynamics.properties import Witness
    from ..zeros.search import Zeros
    from .series import MahlerSeries


class Questions(SeriesMap):
    """The part of `MahlerSeries` that finds zeros and studies the map."""

    def zeros(self) -> Zeros:
        """All zeros in Z_p, by Strassman's bound: those that are proven, and undecided discs.

        A multiple zero stays undecided. So do all zeros of a series with only a flat tail.
        """
        from ..zeros.search import find_zeros

        return find_zeros(self._series)

    def is_lipschitz(self) -> bool:
        """Whether |f(x) − f(y)| ≤ |x − y| everywhere. Refused if the series cannot decide."""
        return self.witness("lipschitz") is None

    def is_isometry(self) -> bool:
        """Whether |f(x) − f(y)| = |x − y| everywhere. Refused if the series cannot decide."""
        return self.witness("isometry") is None

    def is_ergodic(self) -> bool:
        """Whether f is an ergodic isometry: modulo every p^k it is one cycle of all residues.

        Refused if the series cannot decide.
        """
        return self.witness("ergodic") is None

    def witness(self, against: Literal["lipschitz", "isometry", "ergodic"]) -> Witness | None:
        """Points that show that f lacks that property; None if it is proven to have it."""
        from ..dynamics.properties import find_witness

        return find_witness(self._series, against)

    def inverse(self) -> MahlerSeries:
        """The g with f(g(x)) = x, for an isometry f. It loses no digit."""
        from ..dynamics.maps import inverse

        return inverse(self._series)

    def orbit(self, point: object) -> MahlerSeries:
        """The series of n ↦ fⁿ(point). Its value at 1/2 is a half iterate, and at −1 a preimage.

        The orbit must be continuous in n, as it is if f(x) ≡ x modulo p coefficient by coefficient,
        or if f is ergodic.
        """
        from ..dynamics.maps import orbit

        return orbit(self._series, point)

    @property
    def _series(self) -> MahlerSeries:
        return cast("MahlerSeries", self)
