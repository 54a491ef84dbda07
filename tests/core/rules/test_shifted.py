"""The rule of Duarte and Torres."""

import random
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, combinations, product

import pytest

import mobius_core as mc
from tests.toys import Angles, Cyclic, Integers, Naturals, Rationals


def subsets(members, least):
    sizes = range(least, len(members) + 1)
    return [subset for size in sizes for subset in combinations(members, size)]


def arbitrary(domain, codomain, rng):
    return mc.Map(defaultdict(lambda: codomain.sample(rng)).__getitem__, domain, codomain)


def test_the_two_terms_of_the_paper():
    assert [(t.index, t.base, t.steps) for t in mc.formula("shifted", [1, 1])] == [
        (((0,), (1,)), ((),), (((0,),), ((1,),))),
        (((0, 1),), ((), (0,), (1,)), (((0, 1),),)),
    ]


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_the_terms_gather_each_covering_once(k):
    gathered = Counter()
    for term in mc.formula("shifted", [1] * k):
        assert term.base[0] == ()
        choices = [subsets(term.base[1:], 0), *(subsets(step, 1) for step in term.steps)]
        gathered.update(tuple(sorted(chain(*choice))) for choice in product(*choices))
    families = subsets(sorted(subsets(range(k), 1)), 1)
    assert gathered == Counter(family for family in families if len(set(chain(*family))) == k)


@pytest.mark.parametrize("k", range(7))
@pytest.mark.parametrize(
    "spaces", [(Naturals(), Integers(), Rationals()), (Cyclic(101), Angles(), Cyclic(2**61))]
)
def test_the_total_is_the_difference_on_arbitrary_maps(spaces, k):
    rng, (first, middle, last) = random.Random(k), spaces
    composite = mc.compose(arbitrary(middle, last, rng), arbitrary(first, middle, rng))
    point, *directions = (first.sample(rng) for _ in range(k + 1))
    expansion = mc.shifted_expansion(composite, point, directions)
    assert expansion.total() == mc.difference(composite, point, directions)
    assert [t.index for t in expansion] == [t.index for t in mc.formula("shifted", [1] * k)]


def test_each_value_is_that_of_its_term_in_any_batch():
    rng, ring = random.Random(1), Integers()
    f, g = arbitrary(ring, ring, rng), arbitrary(ring, ring, rng)
    directions = [2**i for i in range(8)]

    def total(family):
        return sum(mc.difference(g, 0, [directions[i] for i in block]) for block in family)

    expansion = mc.shifted_expansion(mc.compose(f, g), 0, directions)
    for term, valued in list(zip(mc.formula("shifted", [1] * 8), expansion, strict=True))[::401]:
        assert valued.value == mc.difference(f, total(term.base), list(map(total, term.steps)))


def test_an_executor_makes_the_calls():
    cube, square = mc.Map(lambda y: y**3, Integers()), mc.Map(lambda x: x * x, Integers())
    with ThreadPoolExecutor(2) as executor:
        expansion = mc.shifted_expansion(mc.compose(cube, square), 1, [1, 2], executor=executor)
    assert [term.value for term in expansion] == [12**3 - 9**3 - 4**3 + 1, 16**3 - 12**3]


def test_refusals():
    f, natural = mc.Map(abs, Integers()), mc.Map(abs, Naturals())
    for maps in f, abs, mc.compose(f, f, f):
        with pytest.raises(mc.InputError, match="two maps"):
            mc.shifted_expansion(maps, 0, [1])
    with pytest.raises(mc.StructureError):
        mc.shifted_expansion(mc.compose(natural, natural), 0, [1])
    with pytest.raises(mc.LimitError, match="values of the outer map"):
        mc.shifted_expansion(mc.compose(f, f), 0, [1] * 12)
    with pytest.raises(mc.LimitError, match="27,644,437"):
        mc.shifted_expansion(mc.compose(f, f), 0, [1] * 13)
