"""ZZ, NN, QQ and Z/n, with transforms on machine words."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .arithmetic import check_prime, common_denominator
    from .kernels.floats import transform_scaled
    from .rings.integers import Integers, Naturals
    from .rings.modular import IntegersModulo, transform_modulo
    from .rings.rationals import Rationals
    from .rings.residue import Residue, ResidueRing
    from .rings.special_values import IrrationalError

__all__ = [
    "Integers",
    "IntegersModulo",
    "IrrationalError",
    "Naturals",
    "Rationals",
    "Residue",
    "ResidueRing",
    "check_prime",
    "common_denominator",
    "transform_modulo",
    "transform_scaled",
]

__getattr__ = lazy_exports(
    __name__,
    {
        "Integers": ".rings.integers",
        "IntegersModulo": ".rings.modular",
        "IrrationalError": ".rings.special_values",
        "Naturals": ".rings.integers",
        "Rationals": ".rings.rationals",
        "Residue": ".rings.residue",
        "ResidueRing": ".rings.residue",
        "check_prime": ".arithmetic",
        "common_denominator": ".arithmetic",
        "transform_modulo": ".rings.modular",
        "transform_scaled": ".kernels.floats",
    },
)
