from fractions import Fraction

import mpmath
import pytest

import mobius_core as mc
from mobius_integers import IrrationalError

QQ = mc.structure("QQ")
POINTS = [Fraction(n, 2) for n in range(-4, 9)]


@pytest.mark.parametrize("name", sorted(QQ.functions()))
def test_each_value_and_each_refusal_is_true(name):
    ours, theirs = QQ.functions()[name], getattr(mpmath, name.replace("lgamma", "loggamma"))
    for x in POINTS:
        try:
            expected = mpmath.mpc(theirs(mpmath.mpf(float(x))))
        except (ValueError, ZeroDivisionError):
            expected = mpmath.mpc("inf")
        is_real = mpmath.isfinite(expected) and not expected.imag
        try:
            assert float(ours(QQ(x))) == pytest.approx(float(expected.real))
        except IrrationalError:
            assert is_real and abs(expected.real - mpmath.nint(expected.real)) > 1e-9
        except (mc.InputError, mc.DivisionError):
            assert not is_real


def test_a_huge_factorial_is_refused():
    with pytest.raises(mc.LimitError):
        QQ("gamma(10^9)")
