"""`Map(…, batch=True)`: a function that takes many points at once."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import mobius_core as mc

BITS = [2**i for i in range(12)]


def cubes(points):
    return np.array(points) ** 3


def reciprocals(points):
    return [10**6 // (x - 1500) // (x - 1300) for x in points]


@pytest.mark.parametrize("workers", [0, 2])
def test_it_gets_lists_of_bounded_size_and_each_point_once(workers):
    batches = []
    f = mc.Map(lambda xs: batches.append(xs) or cubes(xs), "ZZ", batch=True)
    with ThreadPoolExecutor(2) as pool:
        jet = mc.DiscreteJet.from_map(f, 0, BITS, executor=pool if workers else None)
    assert jet.values() == [x**3 for x in range(4096)]
    assert sorted(x for batch in batches for x in batch) == list(range(4096))
    assert all(type(batch) is list and 256 <= len(batch) <= 1024 for batch in batches)


def test_it_serves_wherever_a_map_does():
    f = mc.Map(lambda xs: (x**3 for x in xs), "ZZ", batch=True)
    assert (f(2), f.apply_all([]), f.change_ring("Z/5")(2)) == (8, [], 3)
    assert mc.covering_expansion(mc.compose(f, f), 0, [1, 1]).total() == 2**9 - 2
    assert mc.shifted_expansion(mc.compose(f, f), 0, [1, 1]).total() == 2**9 - 2
    assert mc.functional_degree(f.change_ring("GF(7)")) == 3


def test_the_rows_of_an_array_are_vectors():
    swap = mc.Map(lambda xs: np.array(xs)[:, ::-1], "ZZ^2", batch=True)
    assert swap.apply_all([[1, 2], [3, 4]]) == [[2, 1], [4, 3]]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda xs: xs[1:], "got 4 and returned 3"),
        (lambda xs: xs + xs, "got 4 and returned 8"),
        (sum, "must be a list"),
        (lambda xs: [1, 2, 0.5, 3], "is a float(.|\n)*At the point 2 of ZZ"),
    ],
)
def test_wrong_values_are_refused(function, message):
    with pytest.raises(mc.MobiusError, match=message):
        mc.difference(mc.Map(function, "ZZ", batch=True), 0, [1, 2])


def test_an_error_names_the_first_point_that_fails():
    f = mc.Map(reciprocals, "ZZ", batch=True)
    with ProcessPoolExecutor(1) as pool:
        for executor in None, pool:
            with pytest.raises(ZeroDivisionError) as raised:
                mc.difference(f, 0, BITS, executor=executor)
            assert raised.value.__notes__ == ["At the point 1300 of ZZ."]


def test_an_error_of_no_single_point_names_its_batch():
    def cramped(points):
        if len(points) > 2:
            raise MemoryError
        return points

    with pytest.raises(MemoryError) as raised:
        mc.difference(mc.Map(cramped, "ZZ", batch=True), 5, [1, 2])
    assert raised.value.__notes__ == ["In the batch of 4 that starts at the point 5 of ZZ."]


def test_an_error_in_a_generator_names_its_point():
    f = mc.Map(lambda xs: (60 // (x - 5) for x in xs), "ZZ", batch=True)
    with pytest.raises(ZeroDivisionError) as raised:
        mc.difference(f, 0, [1, 2, 4])
    assert raised.value.__notes__ == ["At the point 5 of ZZ."]
