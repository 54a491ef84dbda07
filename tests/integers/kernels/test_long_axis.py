"""Each method for one long axis, against the definition."""

from math import comb
from random import Random

import pytest

from mobius_integers import transform_modulo

WORDS = [2, 2**20, 5**20, 3**39, 7 * (10**9 + 7), 1009**3, 2**61 - 1, 6**9]
WIDE = [2**64, 3**90, 5**90, 67**20, 1009**8, 2**89 - 1, 7**9 * (2**61 - 1), 10**30]


@pytest.mark.parametrize(
    ("modulus", "length"), [*((n, 1031) for n in WORDS), *((n, k) for n in WIDE for k in (67, 250))]
)
def test_against_the_definition(modulus, length):
    rng = Random(length)
    line = [rng.randrange(-modulus, 2 * modulus) for _ in range(length)]
    differences = transform_modulo(line, [length - 1], -1, modulus)
    for n in 0, 1, 4, 66, length - 1:
        terms = ((-1) ** (n - k) * comb(n, k) * line[k] for k in range(n + 1))
        assert differences[n] == sum(terms) % modulus
    assert transform_modulo(differences, [length - 1], 1, modulus) == [y % modulus for y in line]
