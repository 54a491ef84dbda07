"""The calls that programs rely on, across all plugins. None of these may stop working."""

import math
from fractions import Fraction

import numpy as np
import pytest

import mobius_core as mc
from mobius_banach import TaylorJet, derivative, partition_expansion
from mobius_padic import MahlerSeries
from mobius_polynomial import CubeAlgebra, deformation_expansion
from tests.support import mobius_json


def test_structures():
    F = mc.structure("GF(7)")
    assert F.format(F.add(F(10), F.one())) == "4" and F.equal(F(10), F("3"))
    assert mc.structure("GF(4)^2") == mc.structure("GF(4)^2") != mc.structure("GF(16)")
    a = mc.structure("Zp(5,20)")(-1)
    assert (a.lift(), a.precision) == (5**20 - 1, 20)


def test_a_rational_function_takes_balls():
    f = mc.structure("QQ(a,b)")("a/(a - b)")
    assert Fraction(-1, 2) in f(mc.structure("RBF(53)")(1), 3)


def test_core():
    f, g = mc.Map.parse("y^3", "ZZ"), mc.Map(lambda x: x * x, "ZZ")
    chain, total = mc.compose(f, g), 4**6 - 3**6 - 2**6 + 1
    assert (
        mc.difference(chain, 1, [1, 2]) == mc.covering_expansion(chain, 1, [1, 2]).total() == total
    )
    assert mc.DiscreteJet.from_map(g, 1, [1, 2]).then(f)[1, 1] == total
    assert mc.increment(chain, 1, [1, 2], ((0,), (1,))) == 12**3 - 9**3 - 4**3 + 1
    assert mc.binomial_expansion(chain, 1, [1], orders=[2]).total() == 3**6 - 2 * 2**6 + 1
    assert mc.product_expansion([f, g], 1, [1, 2]).total() == 4**5 - 3**5 - 2**5 + 1
    assert mc.covering_expansion(chain, 1, [1, 2, 3, 4, 5], max_degrees=[3, 2]).pruned
    assert mc.zeta_transform([0, 1, 6, 6], orders=[3]) == [0, 1, 8, 27]
    assert mc.mobius_transform(np.array([1, 4, 9, 16])).tolist() == [1, 3, 8, 4]
    assert mc.functional_degree(mc.Map(lambda x: int(x) % 2, "Z/4", "Z/2")) == 1
    assert mc.functional_degree(mc.Map(lambda x: int(x) % 2, "Z/3", "Z/2")) == math.inf
    assert sorted(t.coefficient for t in mc.formula("covering", orders=[2], maps=2)) == [1, 1, 1, 2]
    assert mc.formula("partition", orders=[4], maps=3, scalar=True).count() == 13  # OEIS A022811


@pytest.mark.parametrize(
    ("function", "point", "direction", "expected"),
    [
        (lambda x: x**3, 1, 1, 7),
        (lambda x: Fraction(1, x), 1, 1, Fraction(-1, 2)),
        (lambda x: 1 / x, 1, Fraction(1, 2), Fraction(-1, 3)),
        (lambda v: [v[0] * v[1], 1], [1, 2], [1, 1], [4, 0]),
    ],
)
def test_a_bare_callable_gets_the_structure_of_its_values(function, point, direction, expected):
    assert mc.difference(function, point, [direction]) == expected


def test_plugins():
    h = MahlerSeries.parse("4^x", "Zp(3,6)").compose(MahlerSeries([0, 1, 2], "Zp(3,6)"))
    differences = mc.mobius_transform([4 ** (x * x) for x in range(9)], orders=[8])
    assert (h.lift(), h.precision, h.tail_valuation) == ([d % 3**6 for d in differences], 6, 6)
    A = CubeAlgebra("Z/998244353", orders=[1, 1, 1], t=0)
    product = A.coefficients(A.mul(A(list(range(1, 9))), A(list(range(9, 17)))))
    assert product == [9, 28, 38, 100, 58, 144, 172, 408]  # Library Checker's sample
    chain = mc.compose(mc.Map.parse("y^3", "QQ"), mc.Map.parse("x^2", "QQ"))
    quotient = mc.structure("QQ[t]")("((1+3*t)^6 - (1+2*t)^6 - (1+t)^6 + 1)/t^2")
    assert deformation_expansion(chain, 1, [1, 2]).total() == quotient
    assert partition_expansion(chain, 1, [1, 2], orders=None).total() == 6 * 5 * 2
    f = mc.Map.parse("x, y -> exp(x*y)/(1+x)", "QQ^2", "QQ")  # its x²y term is −x·xy
    assert derivative(f, [0, 0], [[1, 0], [0, 1]], orders=[2, 1]) == -2
    jet = TaylorJet.from_map(f, [0, 0], order=6)
    assert (jet.derivative([2, 1]), jet.coefficient([2, 1])) == (-2, -1)


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ("chain y^3 x^2 --at 1 -d 1 -d 2", "total by_weight terms"),
        ("transform - --zeta --orders 3 --over QQ --hex", "values"),
        ("mahler 4^y x^2 -p 3 --digits 6", "p precision tail_valuation coefficients"),
        ("deform y^3 x^2 --at 1 -d 1 -d 2", "total at_0 at_1 terms"),
        ("derive log(u) 1+x*y+x --at 0,0 --orders 2,1 --over RBF(128)", "value mid radius"),
        ("formula covering --orders 1,1 --maps 3", "count terms"),
        ("degree - --hex", "degree min_degree"),
        ("backends", "backends failed"),
        ("check NN", "passed failed skipped"),
    ],
)
def test_json_keys(arguments, keys):
    assert set(keys.split()) <= mobius_json(*arguments.split(), stdin="0 1 3 2").keys()
