"""Each fault is reported once, under the most basic law; correct backends are not."""

import itertools
import re
import threading
from fractions import Fraction

import pytest

import mobius_core as mc
from mobius_core.testing import IdentitySuite, algebra, budget, check, laws
from tests.core import strangers
from tests.core.strangers import Clock, Counters, Modular, Ratios
from tests.toys import Angles, Cyclic, Integers, Rationals

P = 2**61 - 1  # so large that no sample is 0, repeats another, or is its opposite


def broken(base, *arguments, **methods):
    return type("Broken", (base,), methods)(*arguments)


@pytest.fixture
def no_calculus(monkeypatch):
    """Where a fault does not end the run, the slow laws after it would add nothing."""
    kept = laws.LAWS[: laws.LAWS.index(laws.conversions.bulk_operations) + 1]
    monkeypatch.setattr("mobius_core.testing.suite.LAWS", kept)


def add_in_place(self, a, b):
    a.update(b)
    return a


def negate_in_place(self, a):
    a.update({letter: -2 * n for letter, n in a.items()})
    return a


def pairs(call):
    methods = {
        "__call__": call,
        "zero": lambda self: (0, 0),
        "add": lambda self, a, b: ((a[0] + b[0]) % 5, (a[1] + b[1]) % 7),
        "sample": lambda self, rng: (rng.randrange(5), rng.randrange(7)),
    }
    return broken(mc.Monoid, **methods)


BUGS = {
    "add changes its argument": ("operands_are_kept", broken(Counters, add=add_in_place)),
    "neg changes its argument": ("operands_are_kept", broken(Counters, neg=negate_in_place)),
    "is_zero is never true": ("equality", broken(Clock, P, is_zero=lambda self, a: False)),
    "doubling is wrong": (
        "addition",
        broken(Clock, P, add=lambda self, a, b: 0 if a == b else (a + b) % P),
    ),
    "0 + a is 0": ("addition", broken(Clock, P, add=lambda self, a, b: a and (a + b) % P)),
    "the empty sum": ("addition", broken(Clock, P, sum=lambda self, xs: sum(xs) % P or P)),
    "neg(0) is not reduced": ("negation", broken(Clock, P, neg=lambda self, a: P - a)),
    "neg(0) is 1": ("negation", broken(Clock, P, neg=lambda self, a: -a % P or 1)),
    "a + (−a) is not reduced": (
        "negation",
        broken(Clock, P, add=lambda self, a, b: a + b - P * (a + b > P)),
    ),
    "a − a is not reduced": (
        "negation",
        broken(Clock, P, sub=lambda self, a, b: a - b if a > b else a - b + P),
    ),
    "0·a is a": ("multiples", broken(Clock, P, scale=lambda self, a, n: a * (n or 1) % P)),
    "scale drops the sign": ("multiples", broken(Clock, P, scale=lambda s, a, n: a * abs(n) % P)),
    "squaring is wrong": (
        "multiplication",
        broken(Modular, P, mul=lambda self, a, b: a if a == b else a * b % P),
    ),
    "__call__ does not reduce": ("conversion", broken(Clock, P, __call__=lambda s, v: int(v))),
    "__call__ reduces once": (
        "conversion",
        broken(Clock, 7, __call__=lambda self, v: int(v) + 7 * (int(v) < 0) - 7 * (int(v) > 6)),
    ),
    "__call__ keeps a fraction": ("conversion", broken(Angles, __call__=staticmethod(Fraction))),
    "__call__ keeps a pair": ("conversion", pairs(lambda self, v: tuple(v))),
    "convert_all does not reduce": (
        "conversion",
        broken(Clock, P, convert_all=lambda self, values: list(values)),
    ),
    "0^0 is 0": ("powers", broken(Integers, power=lambda self, a, n: a and a**n)),
    "division rounds": ("division", broken(Integers, divide=lambda self, a, b: a // b)),
    "1/0 is 0": ("division", broken(Modular, P, divide=lambda s, a, b: a * pow(b, P - 2, P) % P)),
    "a negative power": ("division", broken(Rationals, power=lambda self, a, n: a ** abs(n))),
    "numbers are codes": ("numbers", broken(strangers.Nine, from_number=lambda s, n: int(n) % 9)),
    "fractions are cut": ("numbers", broken(Integers, from_number=lambda self, n: int(n))),
    "numbers do not add": ("numbers", broken(strangers.Nim, adds_numbers=True)),
    "1 is not one()": ("numbers", broken(Ratios, from_number=lambda self, n: Fraction(2) ** n)),
    "a root is the base": ("fractional_powers", broken(Modular, P, raise_to=lambda s, a, r: a)),
    "with_scalars leaves the structure": (
        "change_of_scalars",
        broken(Clock, P, with_scalars=lambda self, ring: Clock(7)),
    ),
    "an element is missing": ("finiteness", broken(Cyclic, 6, elements=lambda self: range(1, 6))),
    "__call__ keeps the modulus": (
        "conversion",
        broken(Modular, 7, __call__=lambda self, v: 7 if v == 7 else int(v) % 7),
    ),
    "sum reads twice": ("addition", broken(Clock, P, sum=lambda s, xs: any(xs) * sum(xs) % P)),
    "a large negative multiple": (
        "multiples",
        broken(Clock, P, scale=lambda self, a, n: a * max(n, -(2**63)) % P),
    ),
    "only 1 is a unit": ("division", broken(Modular, P, is_unit=lambda self, a: a == 1)),
    "units are miscounted": ("finiteness", broken(Modular, 12, count_units=lambda self: 11)),
    "a constant is no element": (
        "named_constants",
        broken(strangers.Gaussians, constants=lambda self: {"i": 1j}),
    ),
    "ints have no inverse": ("negation", broken(Ratios, neg=lambda self, a: 1 // a)),
}


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_reported_once(bug, no_calculus):
    law, structure = BUGS[bug]
    assert list(check(structure).failed) == [law]


@pytest.mark.parametrize(
    "structure",
    [
        strangers.AdditiveRatios(),
        strangers.Nim(),
        strangers.Nine(),
        strangers.Differences(),
        mc.DirectPower(strangers.Gaussians(), 1),
        mc.direct_product(Counters(), Ratios()),
        mc.units(Modular(15)),
    ],
    ids=str,
)
def test_a_correct_backend_passes_the_axioms(structure, no_calculus):
    report = check(structure)
    assert (report.failed, report.cut_short) == ({}, [])


class TestCounters(IdentitySuite):
    structure = Counters()
    examples = 1


class TestRatiosBesideAClock(IdentitySuite):
    """A product overrides `scale` and `transform`, whose usual cases Q^* cannot hold."""

    structure = mc.direct_product(strangers.AdditiveRatios(), Clock())
    examples = 1


def test_a_failure_has_its_operands_and_seed_and_ends_the_run():
    subject = broken(Clock, P, neg=lambda self, a: a)
    report = check(subject, seed=41)
    found = re.fullmatch(
        r"a \+ \(−a\) = 0 fails: (\d+) against 0, for a = (\d+), b = \d+ \(seed 41\)",
        report.failed["negation"],
    )
    assert int(found[1]) == 2 * int(found[2]) % P
    assert report.skipped["covering_chain_rule"] == "not tried, since negation fails"
    assert report == check(subject, seed=41) != check(subject, seed=42)


def test_an_element_that_does_not_pickle_is_told_of_pack(no_calculus):
    failed = check(broken(Clock, pack=lambda self, a: threading.Lock())).failed
    assert list(failed) == ["packing"]
    assert "Define pack(a)" in failed["packing"]


@pytest.fixture
def slow_ring(monkeypatch):
    """Each product takes a second, on a clock that nothing else moves."""
    products = []
    for clock in "monotonic", "thread_time":
        monkeypatch.setattr(budget, clock, lambda: len(products))
    return broken(Modular, 7, mul=lambda self, a, b: products.append(1) or a * b % 7)


def test_a_law_that_is_cut_short_does_not_pass(slow_ring, no_calculus):
    seen = []
    report = check(slow_ring, budget=3, progress=lambda law, done, total: seen.append(law))
    assert {"multiplication", "powers"} <= set(report.cut_short) - set(report.passed)
    assert report.skipped["powers"] == "cut short after its budget of 3 s"
    assert "addition" in report.passed and not report.failed
    assert set(seen) == {*report.passed, *report.cut_short}


def test_a_busy_machine_cuts_no_law_short(monkeypatch, no_calculus):
    monkeypatch.setattr(budget, "monotonic", itertools.count(step=1000).__next__)
    report = check(Clock())
    assert "addition" in report.passed and not report.cut_short


def test_pytest_skips_a_law_that_is_cut_short(slow_ring):
    suite = type("Suite", (IdentitySuite,), {"structure": slow_ring})
    with pytest.raises(pytest.skip.Exception, match="cut short"):
        suite().test_law(algebra.powers)


def test_pytest_reports_a_fault_once():
    class Metafunc:
        function = IdentitySuite.test_law

        def parametrize(self, name, cases, ids):
            self.cases = dict(zip(ids, cases))

    suite = type("Suite", (IdentitySuite,), {"structure": BUGS["neg(0) is 1"][1]})()
    suite.pytest_generate_tests(found := Metafunc())
    with pytest.raises(AssertionError, match="seed"):
        suite.test_law(found.cases["negation"])
    with pytest.raises(pytest.skip.Exception, match="since negation fails"):
        suite.test_law(found.cases["multiples"])


def test_a_limit_cuts_one_law_short(no_calculus):
    report = check(mc.units(Modular(P)))
    assert (report.failed, report.cut_short) == ({}, ["finiteness"])


@pytest.mark.parametrize("seconds", [0, -1, float("nan"), "3"])
def test_a_budget_is_positive(seconds):
    with pytest.raises(mc.InputError, match="budget"):
        check(Clock(), budget=seconds)
