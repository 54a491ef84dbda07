"""The terms of the formulas and their counts, against published values and definitions."""

import math
import pickle
from collections import Counter
from itertools import islice

import pytest

import mobius_core as mc

PUBLISHED = {  # OEIS number: the rule for n = 1, 2, …, and its counts
    "A003465": (
        lambda n: mc.formula("covering", [1] * n),
        [1, 5, 109, 32297, 2147321017, 9223372023970362989],
    ),
    "A000110": (
        lambda n: mc.formula("shifted", [1] * n),
        [1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975],
    ),
    "A000258": (lambda n: mc.formula("partition", [1] * n, 3), [1, 3, 12, 60, 358, 2471, 19302]),
    "A000307": (lambda n: mc.formula("partition", [1] * n, 4), [1, 4, 22, 154, 1304, 12915]),
    "A022811": (
        lambda n: mc.formula("partition", [n], 3, scalar=True),
        [1, 3, 6, 13, 23, 44, 74, 129, 210, 345],
    ),
    "A001970": (lambda n: mc.formula("partition", [n], 3), [1, 3, 6, 14, 27, 58, 111, 223]),
    "A020555": (lambda n: mc.formula("partition", [2] * n), [2, 9, 66, 712, 10457]),
}


@pytest.mark.parametrize("sequence", PUBLISHED)
def test_published_counts(sequence):
    rule, counts = PUBLISHED[sequence]
    for n, count in enumerate(counts, 1):
        assert rule(n).count() == count
        if count < 200_000:
            assert sum(1 for _ in rule(n)) == count


def test_published_coefficients():
    sixth = [1, 6, 15, 10, 15, 60, 15, 20, 45, 15, 1]  # A036040
    assert sorted(t.coefficient for t in mc.formula("partition", [6])) == sorted(sixth)
    by_blocks = Counter(len(t.index) for t in mc.formula("covering", [1, 1, 1]))
    assert [by_blocks[n] for n in range(1, 8)] == [1, 12, 32, 35, 21, 7, 1]  # A055154
    assert sorted(t.coefficient for t in mc.formula("covering", [2])) == [1, 1, 1, 2]


def test_counts_of_one_high_order():
    assert mc.formula("partition", [100]).count() == 190_569_292  # A000041
    assert mc.formula("partition", [1000]).count() == 24061467864032622473692149727991
    # Into three parts there are as many partitions as the integer nearest to n²/12.
    assert mc.formula("bell-polynomial", [1000], blocks=3).count() == round(1000**2 / 12)


RULES = [
    *(("covering", o, m, {}) for o, m in [([2, 1], 2), ([2], 3), ([0, 2], 1), ([], 2)]),
    ("covering", [1, 2], 2, {"taylor": True}),
    ("covering", [1] * 4, 2, {"max_weight": 6}),
    ("covering", [1, 0, 1], 3, {"max_degrees": [2, None, 1], "taylor": True}),
    ("covering", [1] * 3, 2, {"max_weight": 10**9, "max_degrees": [math.inf, 2]}),
    ("covering", [1] * 3, 2, {"max_weight": 2}),
    ("covering", [3, 1], 2, {"max_degrees": [3, 2]}),
    *(("partition", [7], m, {}) for m in (1, 2, 3, 5)),
    *(
        ("partition", o, m, {"scalar": True})
        for o in ([6], [1] * 5, [2, 0, 3], [2, 2, 2], [0])
        for m in (1, 2, 3, 5)
    ),
    *((kind, [2, 1], m, {}) for kind in ("product", "discrete-product") for m in (1, 3)),
    ("discrete-product", [2, 1], 2, {"taylor": True}),
    *(("bell-form", [n], 2, {}) for n in (0, 5)),
    *(("bell-polynomial", [n], 2, {"blocks": k}) for n in (0, 11) for k in (0, 1, 4, 8, 11, 12)),
]


@pytest.mark.parametrize(("kind", "orders", "maps", "options"), RULES)
def test_distinct_terms_stream_lightest_first_and_are_counted(kind, orders, maps, options):
    rule = mc.formula(kind, orders, maps, **options)
    terms = list(rule)
    assert rule.count() == len(terms) == len({term.index for term in terms})
    assert [term.weight for term in terms] == sorted(term.weight for term in terms)
    assert list(rule) == list(pickle.loads(pickle.dumps(rule))) == terms


@pytest.mark.parametrize("kind", ["covering", "partition", "shifted"])
def test_indices_of_one_weight_are_in_lexicographic_order(kind):
    keys = [(term.weight, term.index) for term in mc.formula(kind, [1, 1, 1])]
    assert keys == sorted(keys)


def monomial(index, maps):
    """Which derivatives of each map a term multiplies."""
    levels, members = [], [index]
    for _ in range(maps - 1):
        levels.append(tuple(sorted(map(len, members))))
        members = [inner for member in members for inner in member]
    return (*levels, tuple(sorted(members)))


@pytest.mark.parametrize(("orders", "maps"), [([7], 3), ([5], 4), ([2, 2], 4), ([1] * 5, 3)])
def test_scalar_terms_are_the_others_merged(orders, maps):
    merged = Counter()
    for term in mc.formula("partition", orders, maps):
        merged[monomial(term.index, maps)] += term.coefficient
    scalar = list(mc.formula("partition", orders, maps, scalar=True))
    assert len(scalar) == len(merged)
    assert {monomial(term.index, maps): term.coefficient for term in scalar} == merged
    assert {t.index for t in scalar} <= {t.index for t in mc.formula("partition", orders, maps)}


def test_a_partial_bell_polynomial_lists_only_its_own_terms():
    n = 200  # which has some 4·10^12 partitions
    two_blocks = mc.formula("bell-polynomial", [n], blocks=2)
    assert sum(term.coefficient for term in two_blocks) == 2 ** (n - 1) - 1  # Stirling's numbers
    [term] = mc.formula("bell-polynomial", [n], blocks=n - 1)
    assert term.coefficient == math.comb(n, 2)


def test_a_long_formula_streams():
    reports = []
    with mc.limits(terms=10**10):
        lines = mc.formula("covering", [1] * 5).lines(
            "json", lambda *report: reports.append(report)
        )
        assert len(list(islice(lines, 600))) == 600
    assert reports == [(512, 2147321017)]


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("faa", [1]), {}, "no formula 'faa'. The kinds: covering, partition"),
        (([], [1]), {}, "no formula"),
        (("covering", [1, -1]), {}, "must not be negative"),
        (("covering", 3), {}, "list of whole numbers"),
        (("covering", [1.5]), {}, "whole number"),
        (("product", [1], 0), {}, "at least one map"),
        (("covering", [1]), {"scalar": True}, "cannot take scalar, which is for: partition"),
        (("partition", [1]), {"max_weight": 0}, "cannot take max_weight"),
        (("product", [1]), {"taylor": True}, "cannot take taylor"),
        (("partition", [1]), {"blocks": 1}, "cannot take blocks"),
        (("covering", [1]), {"max_weight": -1}, "must not be negative"),
        (("covering", [1]), {"max_degrees": [1]}, "one degree for each"),
        (("shifted", [2]), {}, "each direction once"),
        (("shifted", [1], 3), {}, "for two maps"),
        (("bell-form", [1, 1]), {}, "takes one order"),
        (("bell-polynomial", [3]), {"blocks": -1}, "must not be negative"),
        (("covering", [1]), {"names": ["f"]}, "names needs 2"),
        (("covering", [1]), {"names": "fg"}, "list of names"),
        (("covering", [1]), {"names": ["f", ""]}, "printable text"),
        (("covering", [1]), {"variables": ["a\nb"]}, "printable text"),
        (("covering", [1]), {"names": ["f", "a"], "point": "a"}, "given twice"),
        (("partition", [1]), {"scalar": True, "point": "a"}, "variables make up the base point"),
    ],
)
def test_bad_input_is_refused_at_once(arguments, options, message):
    with pytest.raises(mc.InputError, match=message):
        mc.formula(*arguments, **options)


def test_an_unknown_format_is_refused():
    with pytest.raises(mc.InputError, match="no format 'html'"):
        mc.formula("covering", [1]).lines("html")


@pytest.mark.parametrize("use", [iter, str, mc.Formula.latex, mc.Formula.lines])
def test_a_listing_past_the_limit_gives_the_count(use):
    with pytest.raises(mc.LimitError, match=r"2,147,321,017.*\n.*count\(\)") as refusal:
        use(mc.formula("covering", [1] * 5))
    assert refusal.value.limit == "terms"


def test_a_string_past_the_limit_on_memory_is_refused():
    with pytest.raises(mc.LimitError, match=r"use lines\(\)"):
        str(mc.formula("shifted", [1] * 12))
