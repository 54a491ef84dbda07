"""QQ(a,b), against SymPy."""

import operator
import pickle
from fractions import Fraction
from random import Random

import pytest
import sympy

import mobius_core as mc

K = mc.structure("QQ(a,b)")


def test_arithmetic_against_sympy():
    rng = Random(0)
    field, *_ = sympy.field("a,b", sympy.QQ)
    for _ in range(8):
        ours, theirs = K(1), field(1)
        for operation in rng.choices(
            [operator.add, operator.sub, operator.mul, operator.truediv], k=5
        ):
            x = K.sample(rng) or K(2)
            ours, theirs = operation(ours, x), operation(theirs, field(sympy.sympify(str(x))))
        assert K(str(theirs**-2)) == ours**-2
        assert K(str(ours)) == pickle.loads(pickle.dumps(ours)) == ours


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("6/(-a^4)", "-6/a^4"),
        ("a/2/b", "a/(2*b)"),
        ("1/a*b", "b/a"),
        ("1/a + b", "(a*b + 1)/a"),
        ("a + 1/b", "(a*b + 1)/b"),
        ("(a^2 - b^2)/(b - a)", "-a - b"),
        ("2*a/(4*a)", "1/2"),
        ("0/a", "0"),
        ("a^sqrt(4) + exp(a - a) + 1^b", "a^2 + 2"),
    ],
)
def test_lowest_terms(text, printed):
    assert str(K(text)) == printed


@pytest.mark.parametrize("text", ["sqrt(a^2)", "exp(a)", "2^a", "a^(1/2)"])
def test_what_leaves_the_field_is_refused(text):
    with pytest.raises(mc.StructureError, match="no rational function of a, b"):
        K(text)


def test_evaluation():
    f = K("a/(a - b)")
    assert f(1, 3) == Fraction(-1, 2)
    assert f(K("a*b"), K("b")) == K("a/(a - 1)")
    for zero in lambda: f(2, 2), lambda: f / (f - f), lambda: K("1/0"):
        with pytest.raises(mc.DivisionError):
            zero()


def test_it_nests():
    R = mc.structure("QQ(a)[t]")
    p = R("(t/a - 1/2)^2")
    assert str(p) == "(1/a^2)*t^2 + (-1/a)*t + 1/4"
    assert R(str(p)) == p == mc.structure("QQ(t,a)")("(2*t - a)^2/(4*a^2)")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("t", ["QQ[t]", "QQ[t,u]", "ZZ[u,t]", "QQ[t][u]", "QQ[u][t]", "QQ(t)", "QQ(u,t)"]),
        ("t*u/2 - u - 2", ["QQ[t,u]", "QQ[u,t]", "QQ[t][u]", "QQ(t)[u]", "QQ(u,t)"]),
        ("t/u - 1", ["QQ(u)[t]", "QQ(t,u)"]),
        ("-1", ["QQ", "ZZ[t]", "QQ[t][u]", "QQ(t)"]),
        ("t + 3", ["ZZ[t]", "(Z/7)[t]"]),
    ],
)
def test_equal_values_hash_alike(text, names):
    assert len({hash(mc.structure(name)(text)) for name in names}) == 1
