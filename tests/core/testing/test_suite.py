"""The suite passes on sound backends, and can fail."""

import os
import pickle
from fractions import Fraction

import numpy as np
import pytest

import mobius_core as mc
from mobius_core.testing import IdentitySuite, assert_same, check, law
from tests.support import run_python
from tests.toys import Angles, Cyclic, Integers, Matrices, Naturals, Rationals


class TestAngles(IdentitySuite):
    structure = Angles()


class TestMinimalNoncommutativeRing(IdentitySuite):
    structure = Matrices()


class TestMonoidPower(IdentitySuite):
    structure = mc.DirectPower(Naturals(), 2)


class TestRingPower(IdentitySuite):
    structure = mc.DirectPower(Rationals(), 2)


class TestNestedPower(IdentitySuite):
    structure = mc.DirectPower(mc.DirectPower(Cyclic(2), 2), 2)


class TestTrivialGroup(IdentitySuite):
    structure = Cyclic(1)


class Arrays(mc.Operators, mc.AbelianGroup):
    """Elements with no hash, an `==` that gives an array, and a text that hides their middle."""

    def zero(self):
        return np.zeros(1001, int)


def test_elements_that_print_alike_are_not_confused():
    X, e = Arrays(), np.eye(1, 1001, 500, int)[0]
    chain = mc.compose(mc.Map(lambda y: y**3, X), mc.Map(lambda x: x**2, X))
    assert str(e) == str(X.zero())
    assert X.equal(mc.covering_expansion(chain, e, [e, 2 * e]).total(), 3304 * e)
    with pytest.raises(mc.StructureError, match="needs a method __call__"):
        mc.Map.parse("x + 1", X)(e)


def broken(base, **methods):
    return type("Broken", (base,), methods)()


def wrong_on_large_tables(self, table, orders, sign):
    result = mc.AbelianGroup.transform(self, table, orders, sign)
    return result if len(table) < 4096 else [*result[:-1], self.zero()]


def wrong_on_long_axes(self, table, orders, sign):
    return mc.AbelianGroup.transform(self, table, orders, -sign if 65 in orders else sign)


class Wide(Rationals):
    """Error bounds so wide that everything agrees."""

    def agree(self, a, b):
        return True

    def is_sharp(self, a):
        return False


@pytest.mark.parametrize(
    ("structure", "failing_law"),
    [
        (broken(Angles, neg=lambda self, a: a), "negation"),
        (broken(Angles, add=lambda self, a, b: (a + 2 * b) % 1), "addition"),
        (broken(Angles, equal=lambda self, a, b: True), "equality"),
        (broken(Angles, transform=lambda self, t, o, s: list(t)), "transform_matches_generic"),
        (broken(Angles, transform=wrong_on_large_tables), "transform_matches_generic"),
        (broken(Angles, sample=lambda self, rng: Fraction(0)), "addition"),
        (broken(Angles, format=lambda self, a: f"{float(a):.3}"), "read_back"),
        (broken(Angles, scale=lambda self, a, n: a), "multiples"),
        (broken(Angles, scale=lambda self, a, n: a * min(n, 2**63) % 1), "multiples"),
        (broken(Angles, transform=wrong_on_long_axes), "transform_matches_generic"),
        (broken(Angles, key=lambda self, a: a.denominator), "equality"),
        (broken(Angles, translate_all=lambda self, table, step: list(table)), "bulk_operations"),
        (broken(Angles, pack=lambda self, a: Fraction(0)), "packing"),
        (broken(Integers, mul=lambda self, a, b: a + b - 1), "distributivity"),
        (broken(Rationals, divide=lambda self, a, b: a * b), "division"),
        (broken(Matrices, commutative=True), "multiplication"),
        (Wide(), "addition"),
    ],
)
def test_broken_backends_are_rejected(structure, failing_law, monkeypatch):
    monkeypatch.setattr("mobius_core.testing.suite._ATTEMPTS", 20)  # to give up sooner
    assert failing_law in check(structure).failed


def test_the_suite_gives_up_early_where_all_is_zero():
    from mobius_core.testing.calculus import covering_chain_rule

    blind = broken(Angles, equal=lambda self, a, b: True, laws=lambda self: [chain_rule])

    def chain_rule(X, rng):  # as a law of its own, it is tried though equality fails
        return covering_chain_rule(X, rng)

    assert "only 0 of 12 cases" in check(blind).failed["chain_rule"]


def test_the_pytest_driver_fails_too():
    from mobius_core.testing.algebra import negation

    suite = type("Suite", (IdentitySuite,), {"structure": broken(Angles, neg=lambda self, a: a)})
    with pytest.raises(AssertionError, match=r"a \+ \(−a\) = 0"):
        suite().test_law(negation)


def test_a_structure_inherits_the_laws_that_fit_and_adds_its_own():
    @law(mc.AbelianGroup)
    def torsion(X, rng):
        assert_same(X, X.scale(X.sample(rng), 60), X.zero(), "60·a = 0")

    report = check(broken(Angles, laws=lambda self: [torsion]))
    assert {"torsion", "covering_chain_rule"} <= set(report.passed)
    assert (report.failed, report.skipped["product_rule"]) == ({}, "not Ring")


def test_vectors_have_operators_and_pickle():
    v = mc.DirectPower(Rationals(), 2)("(1, 1/2)")
    assert (2 * v + 1, 1 - v, v * v / 2, 1 / v, v**2) == (
        (3, 2),
        (0, Fraction(1, 2)),
        (Fraction(1, 2), Fraction(1, 8)),
        (1, 2),
        (1, Fraction(1, 4)),
    )
    assert pickle.loads(pickle.dumps(v)) == v != v + [0, 1]  # noqa: RUF005
    with pytest.raises(mc.StructureError, match="2 coordinates"):
        v + [1, 2, 3]  # noqa: RUF005


def test_a_power_has_only_the_capabilities_of_its_base():
    assert not mc.DirectPower(Naturals(), 2).has(mc.AbelianGroup)
    assert not mc.DirectPower(Integers(), 2).has(mc.Divides)
    assert list(mc.DirectPower(Cyclic(2), 2).elements()) == [(0, 0), (1, 0), (0, 1), (1, 1)]
    with pytest.raises(mc.StructureError, match=r"finite group.*\(Q/Z\)\^2"):
        mc.DirectPower(Angles(), 2).require(mc.Finite, "Listing")


def test_a_refusal_needs_no_docstring():
    code = "import mobius_core as mc, tests.toys as t; t.Angles().require(mc.Finite, 'Listing')"
    message = run_python(code, env={**os.environ, "PYTHONOPTIMIZE": "2"}).stderr
    assert "StructureError: Listing needs a finite group that lists its elements" in message
