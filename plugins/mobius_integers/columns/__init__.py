"""Whole tables of integers, rationals and residues as NumPy arrays: their rings of columns."""

import sys

_LEAST = 512  # below it, a call of NumPy takes as long as the loop that it saves


def repays_numpy(length: int, steps_each: int = 100) -> bool:
    """Whether a table is long enough to be packed. Loading NumPy takes some 3,000,000 steps.

    Args:
        length: The number of entries.
        steps_each: About what one entry of a map's table costs when it is not packed.

    Examples:
        >>> from mobius_integers import repays_numpy
        >>> repays_numpy(8), repays_numpy(10**6)
        (False, True)
    """
    return length >= _LEAST and ("numpy" in sys.modules or length * steps_each >= 3_000_000)
