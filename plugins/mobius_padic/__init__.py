"""p-adic numbers, and Mahler series with proven digits."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .mahler.series import MahlerSeries
    from .numbers.element import Padic
    from .numbers.field import Qp
    from .numbers.functions import exp, gamma, log, sqrt, teichmuller
    from .numbers.ring import Zp

__all__ = ["MahlerSeries", "Padic", "Qp", "Zp", "exp", "gamma", "log", "sqrt", "teichmuller"]

_HOMES = {
    "MahlerSeries": ".mahler.series",
    "Padic": ".numbers.element",
    "Qp": ".numbers.field",
    "Zp": ".numbers.ring",
    **dict.fromkeys(["exp", "gamma", "log", "sqrt", "teichmuller"], ".numbers.functions"),
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one
    __getattr__ = lazy_exports(__name__, _HOMES)
