import itertools
import math
from collections import Counter

import pytest

import mobius_core as mc
from mobius_core import combinatorics as c
from tests.core import definitions

SMALL = [
    *[(orders, 1) for orders in [(3,), (1, 2, 1)]],
    *[(orders, 2) for orders in [(1,), (1, 1), (2,), (1, 1, 1), (3,), (2, 1), (1, 0, 2), (2, 2)]],
    *[(orders, 3) for orders in [(1,), (1, 1), (2,)]],
    ((1,), 5),
]


def listed(counts):
    """In the documented order: by weight, then lexicographically."""
    terms = [(index, len(definitions.flatten(index)), n) for index, n in counts.items()]
    return sorted(terms, key=lambda term: (term[1], term[0]))


@pytest.mark.parametrize(("orders", "maps"), SMALL)
def test_profiles_and_counts_match_the_definitions(orders, maps):
    k = sum(orders)
    covering = listed(definitions.profiles(definitions.coverings(k, maps), orders))
    taylor = listed(definitions.profiles([(), *definitions.nested_sets(k, maps)], orders))
    partition = [term for term in covering if term[1] == k]
    assert list(c.covering_profiles(orders, maps)) == covering
    assert list(c.covering_profiles(orders, maps, taylor=True)) == taylor
    assert list(c.partition_profiles(orders, maps)) == partition
    assert c.count_coverings(orders, maps) == len(covering)
    assert c.count_coverings(orders, maps, taylor=True) == len(taylor)
    assert c.count_partitions(orders, maps) == len(partition)


@pytest.mark.parametrize(("orders", "maps"), [case for case in SMALL if sum(case[0]) < 4])
def test_coefficient_recursions_count_the_boolean_terms(orders, maps):
    k = sum(orders)
    covering = definitions.profiles(definitions.coverings(k, maps), orders)
    for index, count in definitions.profiles(definitions.nested_sets(k, maps), orders).items():
        assert c.power_coefficient(orders, index) == count
        assert c.covering_coefficient(orders, index) == covering[index]
        assert c.covering_coefficient_by_levels(orders, index) == covering[index]
        is_partition = c.weight(index) == k
        assert c.partition_coefficient(orders, index) == covering[index] * is_partition


def test_profile_of_a_covering_of_slots():
    assert c.profile(((0, 2), (1,), (1, 2)), (2, 1)) == ((0,), (0, 1), (0, 1))


@pytest.mark.parametrize("taylor", [False, True])
@pytest.mark.parametrize(("orders", "maps"), [((1, 1, 1), 2), ((2, 1), 2), ((1, 1), 3), ((2,), 3)])
def test_pruning_keeps_exactly_the_terms_within_bounds(orders, maps, taylor):
    everything = list(c.covering_profiles(orders, maps, taylor=taylor))
    for degrees in itertools.product([0, 1, 2, 3, math.inf], repeat=maps):
        for weight in [None, 0, 2, 3, 5, 100]:
            kept = [
                term
                for term in everything
                if definitions.within(term[0], degrees) and (weight is None or term[1] <= weight)
            ]
            bounds = {"max_weight": weight, "max_degrees": degrees, "taylor": taylor}
            with mc.limits(terms=max(len(kept), 6)):
                assert list(c.covering_profiles(orders, maps, **bounds)) == kept
            if len(kept) > 7:  # the count before listing is exact, too
                with mc.limits(terms=len(kept) - 1 - taylor), pytest.raises(mc.LimitError):
                    c.covering_profiles(orders, maps, **bounds)


@pytest.mark.parametrize("orders", [(3,), (2, 1)])
def test_pruned_profiles_of_three_maps_group_the_coverings(orders):
    coverings = [index for index, _, _ in c.covering_profiles([1, 1, 1], 3, max_weight=6)]
    expected = listed(definitions.profiles(coverings, orders))
    assert list(c.covering_profiles(orders, 3, max_weight=6)) == expected


@pytest.mark.parametrize("degrees", [(3, 4), (5, 2), (2, 9)])
def test_a_listing_at_its_limit_is_admitted(degrees):
    kept = [t for t in c.partition_profiles([5, 3]) if definitions.within(t[0], degrees)]
    with mc.limits(terms=max(len(kept), 24)):
        assert list(c.covering_profiles([5, 3], max_weight=8, max_degrees=degrees)) == kept


def test_pruning_reaches_many_directions():
    # Perfect matchings of 10 points number 9!! = 945; 21 points are too many for degrees 10 and 2.
    assert len(list(c.covering_profiles([1] * 10, max_degrees=[5, 2]))) == 945
    assert list(c.covering_profiles([1] * 21, max_degrees=[10, 2])) == []
    assert len(list(c.covering_profiles([1] * 5, 3, max_weight=5))) == 358  # OEIS A000258


@pytest.mark.parametrize(
    ("orders", "bounds"),
    [
        ([1] * 5, {}),
        ([1] * 300, {}),
        ([1] * 3, {"maps": 3}),
        ([2], {"maps": 40}),
        ([7], {}),
        ([5000, 5000], {}),
        ([1] * 30, {"max_weight": 30}),
        ([1] * 30, {"max_degrees": [15, 2]}),
        ([1] * 8, {"max_weight": 500}),
        ([10] * 8, {"max_weight": 80}),
        ([200], {"max_degrees": [100, 100]}),
    ],
)
def test_too_many_terms_are_refused_before_any_is_listed(orders, bounds):
    with pytest.raises(mc.LimitError, match="terms") as refusal:
        c.covering_profiles(orders, **bounds)
    assert refusal.value.limit == "terms"


def test_published_counts():
    coverings = [1, 5, 109, 32297, 2147321017, 9223372023970362989]  # OEIS A003465
    assert [c.count_coverings([1] * k) for k in range(1, 7)] == coverings
    blocks = Counter(len(index) for index, _, _ in c.covering_profiles([1, 1, 1]))
    assert [blocks[n] for n in range(1, 8)] == [1, 12, 32, 35, 21, 7, 1]  # A055154
    three = [1, 3, 12, 60, 358, 2471, 19302]  # A000258
    assert [c.count_partitions([1] * k, 3) for k in range(1, 8)] == three
    four = [1, 4, 22, 154, 1304, 12915]  # A000307
    assert [c.count_partitions([1] * k, 4) for k in range(1, 7)] == four
    assert len(list(c.partition_profiles([1] * 5, 4))) == four[4]
    vector = [1, 3, 6, 14, 27, 58, 111, 223]  # A001970
    assert [c.count_partitions([n], 3) for n in range(1, 9)] == vector
    assert [len(list(c.partition_profiles([n], 3))) for n in range(1, 9)] == vector
    assert [c.count_partitions([2] * k) for k in range(1, 6)] == [2, 9, 66, 712, 10457]  # A020555
    sixth = [1, 6, 15, 10, 15, 60, 15, 20, 45, 15, 1]  # A036040
    assert sorted(n for _, _, n in c.partition_profiles([6])) == sorted(sixth)


def test_profiles_of_five_slots_stand_for_all_coverings():
    assert sum(n for _, _, n in c.covering_profiles([5])) == 2147321017  # OEIS A003465


@pytest.mark.parametrize("disjoint", [False, True])
@pytest.mark.parametrize(("orders", "factors"), [((1, 1), 2), ((3,), 3), ((2, 1), 3), ((2, 0), 1)])
def test_product_profiles_match_the_definition(orders, factors, disjoint):
    k = sum(orders)
    expected = Counter(
        tuple(next(iter(definitions.profiles([J], orders))) for J in sets)
        for sets in itertools.product(definitions.subsets(range(k)), repeat=factors)
        if len(set().union(*sets)) == k and (not disjoint or sum(map(len, sets)) == k)
    )
    terms = list(c.product_profiles(orders, factors, disjoint=disjoint))
    assert {index: n for index, _, n in terms} == expected
    assert [w for _, w, _ in terms] == sorted(c.weight(index) for index in expected)
    assert c.count_products(orders, factors, disjoint=disjoint) == len(terms)
    taylor = list(c.product_profiles(orders, factors, disjoint=disjoint, taylor=True))
    assert c.count_products(orders, factors, disjoint=disjoint, taylor=True) == len(taylor)


@pytest.mark.parametrize(
    "arguments", [([-1],), ([1.5],), ("11",), (None,), ([1], 0), ([1], -1), ([1], 2.0)]
)
def test_bad_requests(arguments):
    for function in [c.covering_profiles, c.partition_profiles, c.count_coverings]:
        with pytest.raises(mc.InputError):
            function(*arguments)


def test_a_count_too_long_is_refused_before_its_members_are_listed(monkeypatch):
    monkeypatch.delattr("mobius_core.combinatorics.counts.Search")
    with pytest.raises(mc.LimitError):
        c.count_coverings([5000])
