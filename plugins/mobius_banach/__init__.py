"""Balls, normed vectors, matrices and sequences; series, jets and the Fréchet chain rule."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .derivatives.directional import derivative
    from .derivatives.expansions import leibniz_expansion, partition_expansion
    from .derivatives.laurent import LaurentSeries, laurent_series
    from .derivatives.taylor import TaylorJet
    from .functions.circular import acos, acot, acsc, asec, asin, atan, cos, cot, csc, sec, sin, tan
    from .functions.general import erf, exp, gamma, lambertw, lgamma, ln, log, sqrt
    from .functions.hyperbolic import (
        acosh,
        acoth,
        acsch,
        asech,
        asinh,
        atanh,
        cosh,
        coth,
        csch,
        sech,
        sinh,
        tanh,
    )
    from .spaces.ball import Ball, ComplexBall
    from .spaces.matrices import Mat, Matrix
    from .spaces.sequences import Seq
    from .spaces.vectors import Vec

__all__ = [
    "Ball",
    "ComplexBall",
    "LaurentSeries",
    "Mat",
    "Matrix",
    "Seq",
    "TaylorJet",
    "Vec",
    "acos",
    "acosh",
    "acot",
    "acoth",
    "acsc",
    "acsch",
    "asec",
    "asech",
    "asin",
    "asinh",
    "atan",
    "atanh",
    "cos",
    "cosh",
    "cot",
    "coth",
    "csc",
    "csch",
    "derivative",
    "erf",
    "exp",
    "gamma",
    "lambertw",
    "laurent_series",
    "leibniz_expansion",
    "lgamma",
    "ln",
    "log",
    "partition_expansion",
    "sec",
    "sech",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
]

_HOMES = {
    ".derivatives.directional": "derivative",
    ".derivatives.expansions": "leibniz_expansion partition_expansion",
    ".derivatives.laurent": "LaurentSeries laurent_series",
    ".derivatives.taylor": "TaylorJet",
    ".functions.circular": "sin cos tan cot sec csc asin acos atan acot asec acsc",
    ".functions.general": "exp log sqrt erf gamma lgamma lambertw ln",
    ".functions.hyperbolic": "sinh cosh tanh coth sech csch asinh acosh atanh acoth asech acsch",
    ".spaces.ball": "Ball ComplexBall",
    ".spaces.matrices": "Mat Matrix",
    ".spaces.sequences": "Seq",
    ".spaces.vectors": "Vec",
}
__getattr__ = lazy_exports(
    __name__, {name: home for home, names in _HOMES.items() for name in names.split()}
)
