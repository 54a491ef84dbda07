"""GF(p): the integers modulo a prime."""

from gmpy2 import is_prime

from mobius_core import InputError
from mobius_core.toolkit import check_limit, natural, show
from mobius_integers import IntegersModulo, Residue


class PrimeField(IntegersModulo):
    """GF(p). It is Z/p under another name, with the trivial norm."""

    def __init__(self, prime: int) -> None:
        super().__init__(checked_prime(prime))
        self.name = f"GF({self.name.removeprefix('Z/')})"

    def norm(self, a: Residue) -> int:
        """The trivial norm: 1 unless `a` is zero."""
        return int(bool(a))


def checked_prime(number: int) -> int:
    """`number`, if it passes the Baillie–PSW test: a proof below 2^64, and never seen to fail."""
    number = natural(number, "The characteristic")
    check_limit("field_bits", (number - 1).bit_length(), "The prime has {} bits")
    if not is_prime(number):
        raise InputError(f"The characteristic of a field is a prime, and {show(number)} is none.")
    return number
