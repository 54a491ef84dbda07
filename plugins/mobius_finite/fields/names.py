"""From the text between the brackets of `GF(…)` to the field."""

from gmpy2 import iroot, is_prime

from mobius_core import InputError
from mobius_core.toolkit import check_limit, read_element, show
from mobius_integers import Integers, ResidueRing

from .prime import PrimeField


def read_field(arguments: str) -> ResidueRing:
    """The field of `7`, `2^8` or `2^8, a^8+a^4+a^3+a+1`."""
    size, comma, modulus = arguments.partition(",")
    prime, degree = _prime_power(read_element(size, Integers()))
    if degree == 1 and not comma:
        return PrimeField(prime)

    from .extension import ExtensionField
    from .modulus import read_modulus

    coefficients = read_modulus(modulus, prime, degree) if comma else None
    return ExtensionField(prime, degree, coefficients) if degree > 1 else PrimeField(prime)


def _prime_power(size: int) -> tuple[int, int]:
    check_limit("field_bits", (size - 1).bit_length(), "An element of the field has {} bits")
    for degree in range(1, size.bit_length() if size > 0 else 0):
        root, is_exact = iroot(size, degree)
        if is_exact and is_prime(root):
            return int(root), degree
    ring = f" For the integers modulo {show(size)} use Z/{show(size)}." if size > 0 else ""
    raise InputError(f"There is no field of {show(size)} elements: it is no prime power.{ring}")
