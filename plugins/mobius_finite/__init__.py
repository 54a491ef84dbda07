"""The finite fields GF(p) and GF(p^n), and S-boxes."""

from typing import TYPE_CHECKING

from mobius_core.toolkit import lazy_exports

if TYPE_CHECKING:
    from .fields.extension import ExtensionField
    from .fields.prime import PrimeField
    from .sbox import SBox

__all__ = ["ExtensionField", "PrimeField", "SBox"]

__getattr__ = lazy_exports(
    __name__,
    {"ExtensionField": ".fields.extension", "PrimeField": ".fields.prime", "SBox": ".sbox"},
)
