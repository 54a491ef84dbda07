"""Correct backends of the kinds that have tripped the defaults, written as their authors would."""

from collections import Counter
from fractions import Fraction
from math import gcd
from typing import NamedTuple

import mobius_core as mc


class Clock(mc.AbelianGroup):
    """Z/n with no name."""

    def __init__(self, n=12):
        self.n = n

    def __call__(self, value):
        return int(value) % self.n

    def zero(self):
        return 0

    def add(self, a, b):
        return (a + b) % self.n

    def neg(self, a):
        return -a % self.n

    def sample(self, rng):
        return rng.randrange(self.n)


class Modular(Clock, mc.Ring):
    commutative = True

    def one(self):
        return 1 % self.n

    def mul(self, a, b):
        return a * b % self.n

    def divide(self, a, b):
        return a * pow(b, -1, self.n) % self.n if gcd(b, self.n) == 1 else 1 // 0

    def cardinality(self):
        return self.n

    def elements(self):
        return range(self.n)


class Ratios(mc.Multiplicative, mc.AbelianGroup):
    """Q^*."""

    def one(self):
        return Fraction(1)

    def sample(self, rng):
        return Fraction(rng.choice([-1, 1]) * rng.randint(1, 9), rng.randint(1, 9))


class AdditiveRatios(mc.AbelianGroup):
    """Q^* again, from the additive methods."""

    __call__ = staticmethod(Fraction)
    sample = Ratios.sample

    def zero(self):
        return Fraction(1)

    def add(self, a, b):
        return a * b

    def neg(self, a):
        return 1 / a

    def scale(self, a, n):
        return a**n


class Nim(mc.AbelianGroup):
    """Bytes under exclusive or."""

    def __call__(self, value):
        if int(value) not in range(256):
            raise mc.StructureError("no byte")
        return int(value)

    def zero(self):
        return 0

    def add(self, a, b):
        return a ^ b

    def neg(self, a):
        return a

    def sample(self, rng):
        return rng.randrange(256)


class Nine(mc.Ring):
    """GF(3)[i], with m + n·i coded as the int m + 3n. So the element 3 is not 1 + 1 + 1."""

    commutative = True

    def __call__(self, value):
        return int(value) % 9

    def zero(self):
        return 0

    def one(self):
        return 1

    def add(self, a, b):
        return (a + b) % 3 + (a // 3 + b // 3) % 3 * 3

    def neg(self, a):
        return self.add(a, a)

    def mul(self, a, b):
        (n, m), (q, p) = divmod(a, 3), divmod(b, 3)
        return (m * p - n * q) % 3 + (m * q + n * p) % 3 * 3

    def sample(self, rng):
        return rng.randrange(9)


class Counters(mc.AbelianGroup):
    """The free abelian group on letters. Equal elements print in different orders."""

    def zero(self):
        return Counter()

    def add(self, a, b):
        total = Counter(a)
        total.update(b)
        return total

    def neg(self, a):
        return Counter({letter: -n for letter, n in a.items()})

    def sample(self, rng):
        return Counter({letter: rng.randint(-2, 2) for letter in rng.sample("abcd", 2)})


class Differences(mc.AbelianGroup):
    """The integers as pairs (m, n) that stand for m − n, never reduced."""

    def zero(self):
        return 0, 0

    def add(self, a, b):
        return a[0] + b[0], a[1] + b[1]

    def neg(self, a):
        return a[1], a[0]

    def equal(self, a, b):
        return a[0] - a[1] == b[0] - b[1]

    def sample(self, rng):
        return rng.randrange(9), rng.randrange(9)


class Gaussian(NamedTuple):
    real: int
    imag: int


class Gaussians(mc.Ring):
    commutative = True

    def zero(self):
        return Gaussian(0, 0)

    def one(self):
        return Gaussian(1, 0)

    def add(self, a, b):
        return Gaussian(a[0] + b[0], a[1] + b[1])

    def neg(self, a):
        return Gaussian(-a[0], -a[1])

    def mul(self, a, b):
        return Gaussian(a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0])

    def constants(self):
        return {"i": Gaussian(0, 1)}

    def sample(self, rng):
        return Gaussian(rng.randint(-9, 9), rng.randint(-9, 9))
