"""The functional degree on groups of which only the elements and the law are known."""

import math
from itertools import pairwise, product
from random import Random

import pytest

import mobius_core as mc
from mobius_core.calculus.cycles import cycles_of, element_at
from tests.degrees import check_against_definition, check_witness, random_polynomial, tabulated
from tests.toys import Angles, Cyclic, Integers, Naturals


class Product(mc.AbelianGroup):
    """A product of cyclic groups that lists its elements in no useful order."""

    def __init__(self, *orders, seed=0):
        self.orders, self.seed, self.name = orders, seed, "×".join(f"C{n}" for n in orders)

    def zero(self):
        return (0,) * len(self.orders)

    def add(self, a, b):
        return tuple((x + y) % n for x, y, n in zip(a, b, self.orders))

    def neg(self, a):
        return tuple(-x % n for x, n in zip(a, self.orders))

    def cardinality(self):
        return math.prod(self.orders)

    def elements(self):
        return Random(self.seed).sample(list(product(*map(range, self.orders))), self.cardinality())


def never(point):
    raise AssertionError("the map was called")


@pytest.mark.parametrize(
    ("orders", "lengths"),
    [
        ((1,), []),
        ((360,), [5, 8, 9]),
        ((2, 8), [2, 8]),
        ((2, 4, 16), [2, 4, 16]),
        ((12, 18), [2, 3, 4, 9]),
        ((3, 27, 9), [3, 9, 27]),
    ],
)
def test_a_group_is_the_direct_sum_of_its_cycles(orders, lengths):
    for seed in range(12):
        group = Product(*orders, seed=seed)
        cycles = cycles_of(group)
        assert sorted(cycle.length for cycle in cycles) == lengths
        assert all(group.is_zero(group.scale(generator, n)) for generator, n, _ in cycles)
        points = [element_at(group, cycles, i) for i in range(group.cardinality())]
        assert sorted(points) == sorted(group.elements())


@pytest.mark.parametrize(
    ("domain", "codomain"), [((4,), (4,)), ((2, 2), (4,)), ((3,), (6,)), ((6,), (2,)), ((2,), (8,))]
)
def test_every_map_of_small_groups_against_the_definition(domain, codomain):
    X, Y = Product(*domain), Product(*codomain)
    for values in product(Y.elements(), repeat=X.cardinality()):
        check_against_definition(tabulated(X, Y, values))


PAIRS = [
    (Product(8), Product(2, 4)),
    (Product(2, 4), Product(8)),
    (Product(4, 4), Product(4)),
    (Product(2, 2, 2), Product(16)),
    (Product(3, 3), Product(27)),
    (Product(9), Product(9, 3)),
    (Product(5), Product(25)),
    (Product(2, 6), Product(36)),
    (Product(30), Product(60)),
    (Product(6), Product(35)),
    (mc.DirectPower(Cyclic(6), 2), Cyclic(6)),
    (mc.DirectPower(mc.DirectPower(Cyclic(2), 2), 2), mc.DirectPower(Cyclic(4), 2)),
]


@pytest.mark.parametrize(("X", "Y"), PAIRS, ids=str)
def test_random_polynomials_and_their_neighbours_against_the_definition(X, Y):
    rng = Random(1)
    for _ in range(8 if X.cardinality() < 20 else 1):
        f = random_polynomial(X, Y, rng)
        assert check_against_definition(f) < math.inf
        values = f.apply_all(list(X.elements()))
        values[rng.randrange(len(values))] = rng.choice(list(Y.elements()))
        check_against_definition(tabulated(X, Y, values))


@pytest.mark.parametrize(
    ("p", "powers", "b"),
    [
        (2, [5], 3),
        (3, [3], 2),
        (2, [3, 1, 1], 4),
        (3, [2, 1], 3),
        (5, [1, 1], 4),
        (2, [2, 2, 3], 2),
    ],
)
def test_the_indicator_of_a_point_has_the_highest_degree(p, powers, b):
    # Schauz's formula for the largest finite degree between two p-groups.
    highest = sum(p**a - 1 for a in powers) + (b - 1) * (p - 1) * p ** (max(powers) - 1)
    X = Product(*(p**a for a in powers))
    f = mc.Map(lambda x: not any(x), X, Cyclic(p**b))
    assert mc.functional_degree(f) == highest
    check_witness(f, highest)


def test_constants():
    five, zero = (mc.Map(lambda x, c=c: c, Cyclic(6), Cyclic(7)) for c in (5, 0))
    assert mc.functional_degree(five) == mc.functional_degree(zero) == 0
    assert mc.degree_witness(five) == (0, [], [])
    assert mc.degree_witness(zero) is None
    assert mc.functional_degree(mc.Map(lambda x: 1, Cyclic(1), Cyclic(4))) == 0
    assert mc.functional_degree(mc.Map(lambda x: x, Cyclic(4), Cyclic(1))) == 0


def test_each_element_is_visited_once():
    seen = []
    mc.functional_degree(mc.Map(lambda x: seen.append(x) or x * x, Cyclic(72)))
    assert sorted(seen) == list(range(72))


def test_degree_bound_on_random_chains():
    rng, slack = Random(2), set()
    groups = [Product(2, 2, 2), Product(4), Product(2, 4), Product(3, 3), Product(12), Product(9)]
    for _ in range(150):
        spaces = rng.choices(groups, k=rng.choice([3, 4]))
        links = [random_polynomial(X, Y, rng) for Y, X in pairwise(spaces)]
        chain = mc.compose(*links)
        degree, bound = mc.functional_degree(chain), mc.degree_bound(chain)
        assert degree <= bound == math.prod(map(mc.functional_degree, links))
        if degree > 1:
            slack.add(degree < bound)
    assert slack == {False, True}


def test_degree_bound_with_a_link_that_is_no_polynomial():
    wild, same = mc.Map(lambda x: x == 0, Cyclic(6)), mc.Map(lambda x: x, Cyclic(6))
    assert mc.degree_bound(mc.compose(same, wild)) == math.inf
    assert mc.degree_bound(mc.compose(wild, mc.Map(lambda x: 1, Cyclic(6)))) == 0


@pytest.mark.parametrize("ask", [mc.functional_degree, mc.degree_witness, mc.degree_bound])
def test_only_maps_between_finite_groups(ask):
    with pytest.raises(mc.InputError, match="needs a Map"):
        ask(never)
    for infinite in Integers(), Naturals(), Angles(), mc.DirectPower(Integers(), 2):
        with pytest.raises(mc.StructureError, match=r"The domain .* finite group"):
            ask(mc.Map(never, infinite, Cyclic(2)))
    with pytest.raises(mc.StructureError, match=r"The codomain .* finite group"):
        ask(mc.Map(never, Cyclic(2), Angles()))


def test_only_constants_have_a_degree_into_the_integers():
    step = mc.Map(lambda x: int(x == 4), Cyclic(6), Integers())
    assert mc.functional_degree(step) == math.inf
    assert mc.difference(step, *mc.degree_witness(step)) != 0
    assert mc.functional_degree(mc.Map(lambda x: 7, Cyclic(6), Integers())) == 0


def test_a_finite_monoid_is_refused():
    class Maximum(Naturals):
        add = staticmethod(max)
        cardinality, elements = (lambda self: 2), (lambda self: [0, 1])

    with pytest.raises(mc.StructureError, match="abelian group"):
        mc.functional_degree(mc.Map(never, Maximum(), Cyclic(2)))


@pytest.mark.parametrize(("order", "claimed"), [(4, 8), (8, 4), (3, 2)])
def test_a_group_of_the_wrong_cardinality_is_refused(order, claimed):
    class Miscounted(Cyclic):
        def cardinality(self):
            return claimed

    with pytest.raises(mc.StructureError, match="no abelian group of order"):
        mc.functional_degree(mc.Map(never, Miscounted(order), Cyclic(2)))


def test_a_large_domain_is_refused_before_any_call():
    with pytest.raises(mc.LimitError, match="all 1,099,511,627,776 values"):
        mc.functional_degree(mc.Map(never, mc.DirectPower(Cyclic(2), 40), Cyclic(2)))
    with mc.limits(memory=1000), pytest.raises(mc.LimitError, match="bytes"):
        mc.functional_degree(mc.Map(never, Cyclic(64)))


def test_a_large_transform_is_refused_after_a_few_calls():
    seen = []
    with pytest.raises(mc.LimitError, match="no fast transform"):
        mc.functional_degree(mc.Map(lambda x: seen.append(x) or x**20, Cyclic(1_000_003)))
    assert len(seen) < 70
    with mc.limits(entries=100), pytest.raises(mc.LimitError, match="224 differences"):
        mc.functional_degree(mc.Map(lambda x: int(x == 0), Cyclic(64)))  # 64 + 5·32


def test_a_large_map_that_is_no_polynomial_is_told_from_a_few_calls():
    f = mc.Map(lambda x: x, Cyclic(2**22), Cyclic(3))
    assert mc.functional_degree(f) == math.inf
    check_witness(f, math.inf)
