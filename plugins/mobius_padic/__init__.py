"""The p-adic integers, and Mahler series with proven digits."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .mahler.series import MahlerSeries
    from .numbers.element import Padic
    from .numbers.ring import Zp

__all__ = ["MahlerSeries", "Padic", "Zp"]

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one
    __getattr__ = lazy_exports(
        __name__,
        {"MahlerSeries": ".mahler.series", "Padic": ".numbers.element", "Zp": ".numbers.ring"},
    )
