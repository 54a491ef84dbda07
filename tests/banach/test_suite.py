"""The identity suite on the plugin's structures, and broken norms that it must reject."""

from fractions import Fraction
from random import Random

import pytest

import mobius_core as mc
from mobius_banach import Mat, Vec
from mobius_banach.spaces.balls import RealBalls
from mobius_banach.spaces.laws import enclosure, enough_precision
from mobius_core.testing import IdentitySuite, LawError, check, norms


class Suite(IdentitySuite):
    examples = 1


class TestVectorsOfBalls(Suite):
    structure = "Vec(RBF(64),2,l1)"


class TestPadicVectors(Suite):
    structure = "Vec(Zp(5,10),2)"


class TestFiniteMatrices(Suite):
    structure = "Mat(GF(7),2)"


class TestMatricesOfBalls(Suite):
    structure = "Mat(RBF(64),2)"


def matrices_with(norm):
    return type("Broken", (Mat,), {"norm": lambda self, a: norm(a.data)})("QQ", 2)


def wide(entries):
    return mc.structure("RBF(128)")("[1 +/- 0.01]") * sum(map(abs, entries))


@pytest.mark.parametrize(
    ("law", "norm"),
    [
        (norms.norm_is_definite, lambda a: 1 + sum(map(abs, a))),
        (norms.norm_is_definite, lambda a: max(a[0], 0)),
        (norms.norm_is_symmetric, lambda a: sum(2 * abs(x) + x for x in a)),
        (norms.triangle_inequality, lambda a: sum(x * x for x in a)),
        (norms.norm_is_submultiplicative, lambda a: max(map(abs, a))),
        (norms.triangle_inequality, lambda a: float(sum(map(abs, a)))),
        (norms.triangle_inequality, wide),
    ],
)
def test_a_broken_norm_is_rejected(law, norm):
    space, rng = matrices_with(norm), Random(0)
    with pytest.raises(LawError):
        for _ in range(30):
            law(space, rng)


@pytest.mark.parametrize("error", ["1e-30", "[+/- 1e-10]"])
def test_a_wrong_or_wide_product_of_balls_is_rejected(error):
    class Broken(RealBalls):
        def mul(self, a, b):
            return self.add(super().mul(a, b), self(error))

    with pytest.raises(AssertionError, match="no sharp ball"):
        enclosure(Broken(128), Random(0))


def test_vectors_over_a_group_are_a_normed_group():
    class Lengths(mc.Operators, mc.AbelianGroup):
        name, zero, norm = "Lengths", Fraction, staticmethod(abs)

    space = Vec(Lengths(), 2, "l1")
    assert not space.has(mc.Ring)
    assert space.norm(space([3, -4]) - space([1, 1])) == 7


def test_a_low_precision_passes_or_says_why_not():
    assert not check("RBF(24)").failed
    with pytest.raises(AssertionError, match=r"Check RBF\(24\) or more"):
        enough_precision(RealBalls(23), Random(0))


@pytest.mark.parametrize(("bits", "error"), [(24, "1e-3"), (24, "[+/- 0.2]"), (32, "[+/- 1e-3]")])
def test_a_law_can_fail_at_a_low_precision(bits, error):
    class Broken(RealBalls):
        def sub(self, a, b):
            return self.add(super().sub(a, b), self(error))

    rng = Random(0)
    with pytest.raises(AssertionError, match="no sharp ball"):
        for _ in range(12):
            enclosure(Broken(bits), rng)
