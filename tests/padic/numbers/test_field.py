"""Qp, and the exchange of values with PARI/GP."""

import math
import operator
import pickle
from fractions import Fraction
from random import Random

import pytest

import mobius_core as mc
from mobius_padic import Qp, Zp, gamma, log

pari = pytest.importorskip("cypari").pari
Q = Qp(5, 6)


def random_text(rng, p):
    v, digits = rng.randint(-4, 4), rng.randint(0, 6)
    return str(pari(f"{rng.randrange(p**6)} * {p}^{v} + O({p}^{v + digits})"))


@pytest.mark.parametrize("p", [2, 5])
def test_the_laws_of_precision_on_many_cases(p):
    field, rng = Qp(p, 6), Random(p)
    assert all(sum(law(field, rng) for _ in range(200)) > 25 for law in field.laws())


@pytest.mark.parametrize("p", [2, 5, 2**61 - 1])
def test_text_and_arithmetic_are_those_of_pari(p):
    field, rng = Qp(p, 6), Random(p)
    for _ in range(60):
        a, b = random_text(rng, p), random_text(rng, p)
        assert str(field(a)) == a and field(pari(a)) == field(a)
        for operation in operator.add, operator.sub, operator.mul, operator.truediv:
            if field(b) or operation is not operator.truediv:
                assert str(operation(field(a), field(b))) == str(operation(pari(a), pari(b)))


def test_values_of_pari_mix_with_ours():
    assert Zp(5, 6)(pari("1/2 + O(5^3)")) == Zp(5, 6)("1/2", 3) and Q(pari("3/25")) == Q("3/25")
    assert Q(2) * pari("1/5 + O(5)") == Q("2/5 + O(5)")
    for ours, text in (gamma, "1/2 + O(5^10)"), (log, "2/9 + O(3^4)"):
        assert str(ours(pari(text))) == str(pari(f"{ours.__name__}({text})"))
    for wrong in "0.5", "x", "1 + O(7^2)", "Mod(1, 5)":
        with pytest.raises(mc.StructureError):
            Q(pari(wrong))


def test_digits_count_from_the_leading_one():
    assert (Q(25).precision, Q("1/25").precision, Q("1/25").valuation()) == (8, 4, -2)
    assert (Q("7/25").lift(), Q(50).lift(), Q.norm(Q("7/25"))) == (Fraction(7, 25), 50, 25)
    assert str(Q(5) ** 10**30 + 1) == "1 + O(5^6)"
    assert Q("1 + 5^1000000000") == 1 and Q("O(5^(-2))") == Q(0, -2)


def test_only_zero_is_exact():
    assert (str(Q(0)), Q(0).precision, Q.norm(Q(0))) == ("0", math.inf, 0)
    assert Q(0) + Q(5**9) == 5**9 and Q(0) * Q("O(5^-1)") == 0 == Q(0) / 5 == Q(0) ** 3
    assert Q(1) - 1 != 0
    with pytest.raises(mc.DivisionError):
        1 / (Q(1) - 1)


def test_integers_and_the_field():
    Z = Zp(5, 6)
    assert (Z(1) + Q("1/5")).ring == Q and Q(Z(50)) == Z(50) != Q(50) and Z(Q(50)) == 50
    assert {Fraction(2, 5): "found"}[Q("2/5")] == "found"
    assert pickle.loads(pickle.dumps([Q("2/5", 1), Q(0)])) == [Q("2/5", 1), 0]
    for outside in Q("1/5"), Q("O(5^-1)"), "2*5^-1 + O(5^3)":
        with pytest.raises(mc.DivisionError, match=r"Qp\(5,6\)"):
            Z(outside)


@pytest.mark.parametrize("orders", [[23], [1, 2, 3]])
@pytest.mark.parametrize("spread", [2, 10**9])
def test_a_transform_has_the_digits_of_the_generic_one(orders, spread):
    rng = Random(spread)
    table = [Q(0)] * 2 + [Q.sample(rng) * Q(5) ** rng.randrange(spread) for _ in range(22)]
    assert Q.transform(table, orders, -1) == mc.AbelianGroup.transform(Q, table, orders, -1)


def test_a_notebook_shows_a_long_number_without_its_middle():
    assert Q("11/5 + O(5)")._repr_latex_() == "$5^{-1} + 2 + O(5)$"
    long = Qp(7, 5000)("1/5")._repr_latex_()
    assert len(long) < 600 and long.endswith(r"\cdots + O(7^{5000})$")
