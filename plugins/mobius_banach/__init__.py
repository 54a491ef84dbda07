"""Real balls, normed vectors, matrices and sequences; Taylor jets and the Fréchet chain rule."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .derivatives.directional import derivative
    from .derivatives.expansions import leibniz_expansion, partition_expansion
    from .derivatives.taylor import TaylorJet
    from .functions import atan, cos, exp, log, sin, sqrt, tan
    from .spaces.ball import Ball
    from .spaces.matrices import Mat, Matrix
    from .spaces.sequences import Seq
    from .spaces.vectors import Vec

__all__ = [
    "Ball",
    "Mat",
    "Matrix",
    "Seq",
    "TaylorJet",
    "Vec",
    "atan",
    "cos",
    "derivative",
    "exp",
    "leibniz_expansion",
    "log",
    "partition_expansion",
    "sin",
    "sqrt",
    "tan",
]

__getattr__ = lazy_exports(
    __name__,
    {
        "Ball": ".spaces.ball",
        "Mat": ".spaces.matrices",
        "Matrix": ".spaces.matrices",
        "Seq": ".spaces.sequences",
        "TaylorJet": ".derivatives.taylor",
        "Vec": ".spaces.vectors",
        "derivative": ".derivatives.directional",
        "leibniz_expansion": ".derivatives.expansions",
        "partition_expansion": ".derivatives.expansions",
        **dict.fromkeys(["atan", "cos", "exp", "log", "sin", "sqrt", "tan"], ".functions"),
    },
)
