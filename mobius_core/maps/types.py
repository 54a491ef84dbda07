"""The type variables of maps, jets and expansions: X for points, and Y and Z for values."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # the defaults let an annotation say `Map` as well as `Map[int, int]`
    from typing_extensions import TypeVar

    X = TypeVar("X", default=Any)
    Y = TypeVar("Y", default=Any)
    Z = TypeVar("Z", default=Any)
else:
    from typing import TypeVar

    X, Y, Z = TypeVar("X"), TypeVar("Y"), TypeVar("Z")
