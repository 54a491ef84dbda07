"""What a user's function gets in place of a number while it is being differentiated."""

from collections.abc import Callable
from operator import add, mul, sub, truediv
from typing import Any, NoReturn

from mobius_core import StructureError

from ..elements import Element

_OURS = "use exp, log, sin, cos, tan, atan or sqrt from mobius_banach"
_ARITHMETIC: dict[str, Any] = {
    "add": add,
    "subtract": sub,
    "multiply": mul,
    "divide": truediv,
    "power": pow,
}


def refusal(what: str, advice: str = "") -> Callable[..., NoReturn]:
    """A method that refuses `what`, whose answer would drop the derivatives."""

    def refuse(*operands: Any) -> NoReturn:
        raise StructureError(
            f"{what} is not defined on a jet: the derivatives would be lost. "
            f"A map to differentiate may use + - * / **, indexing and constants{advice}."
        )

    return refuse


class Opaque:
    """Refuses all that would turn a jet into a plain number, or into a branch."""

    __slots__ = ()
    _op_priority = 100  # so that a SymPy number on the left defers to this class

    __float__ = __complex__ = refusal("float(), which math.exp and its kin call,", f"; {_OURS}")
    __int__ = __index__ = __trunc__ = __floor__ = __ceil__ = __round__ = refusal("Rounding")
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = __divmod__ = refusal("% or //")
    __lt__ = __le__ = __gt__ = __ge__ = refusal("A comparison")
    __bool__ = refusal("A truth value")
    __abs__ = refusal("abs", "; away from 0, write sqrt(x*x)")

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Arithmetic with a NumPy scalar on the left comes here, and so does `numpy.exp`."""
        operation = _ARITHMETIC.get(ufunc.__name__)
        if not operation or getattr(inputs[0], "shape", None) != ():
            return refusal(f"numpy.{ufunc.__name__}", f"; {_OURS}")()
        return operation(inputs[0].item(), self)


class Series(Opaque, Element[Any]):
    """An element of a `SeriesRing`."""

    __slots__ = ()

    __eq__ = __ne__ = refusal("A comparison")
    __hash__ = refusal("A look-up")
