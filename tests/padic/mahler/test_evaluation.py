"""Each method of evaluation against the definition."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from mobius_padic.mahler import evaluation
from tests.padic.exact import value

RINGS = [(2, 1), (2, 20), (2, 63), (2, 64), (3, 6), (5, 20), (5, 27), (5, 90), (11, 3)]


@pytest.mark.parametrize(("p", "digits"), [*RINGS, (2**61 - 1, 1), (2**89 - 1, 2)])
@pytest.mark.parametrize("terms", [2, 9, 33, 126])
def test_methods_agree_with_the_definition(p, digits, terms):
    rng = Random(terms)
    entries = [rng.randrange(p**digits) for _ in range(terms - 1)] + [1]
    small = [0, 1, terms - 1, terms, 3 * terms]
    points = small + [rng.randrange(p ** (digits + 8)) for _ in range(12)]
    expected = [value(entries, x) % p**digits for x in points]
    classes = []
    for q in (p**h for h in (1, 2, 3, 5) if p**h < 300):
        shape = {"q": q, "length": evaluation.class_length([(terms - 1, 0)], digits, q)}
        classes += [partial(evaluation.by_classes, **shape, by_matrices=b) for b in (True, False)]
        classes += [partial(evaluation.by_words, **shape)] * (p**digits < 2**47 and q > 9)
    whole = evaluation.evaluate, evaluation.by_terms, evaluation.by_polynomial, evaluation.by_blocks
    for method in *whole, *classes:
        assert method(entries, points, p, digits) == expected
    assert evaluation.by_table(entries, small, p, digits) == expected[:5]


@pytest.mark.parametrize(("p", "digits"), [(5, 20), (10**9 + 7, 1), (3, 200)])
def test_many_points_of_a_long_series(p, digits):
    rng = Random(p)
    entries = [rng.randrange(p**digits) for _ in range(450)]
    points = [rng.randrange(p**digits) for _ in range(1000)]
    values = evaluation.evaluate(entries, points, p, digits)
    assert len(values) == 1000
    assert values[::111] == [value(entries, x) % p**digits for x in points[::111]]


@pytest.mark.parametrize(("p", "digits", "q"), [(2, 12, 4), (3, 8, 3), (3, 8, 27), (7, 5, 7)])
def test_a_series_that_decays_is_short_on_each_class(p, digits, q):
    rng = Random(q)
    entries = [rng.randrange(p**digits) * p ** (j // 9) % p**digits for j in range(9 * digits)]
    points = [rng.randrange(p**20) for _ in range(20)]
    length = evaluation.class_length(evaluation.find_corners(entries, p, digits), digits, q)
    expected = [value(entries, x) % p**digits for x in points]
    assert length < digits + (len(entries) - 1) // q
    assert evaluation.by_words(entries, points, p, digits, q, length) == expected
    assert evaluation.by_classes(entries, points, p, digits, q, length, True) == expected


@pytest.mark.parametrize(
    ("p", "digits", "terms", "count"), [(2, 70, 700, 1500), (7, 1900, 30, 75), (31, 9, 600, 4)]
)
def test_blocks_of_the_largest_entries_at_points_in_several_batches(p, digits, terms, count):
    rng, modulus = Random(p), p**digits
    points = [rng.randrange(modulus * p**9) for _ in range(count)] + [1, modulus - 1]
    entries, few = [modulus - 1] * terms, slice(None, None, -len(points) // 3)
    values = evaluation.by_blocks(entries, points, p, digits)
    assert len(values) == len(points)
    assert values[few] == [value(entries, x) % modulus for x in points[few]]


def test_blocks_leave_numpy_as_they_found_it():
    entries, points = list(range(1, 200)), list(range(300, 400))
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(4) as pool:
        before = threadpool_info(), np.getbufsize()
        runs = [pool.submit(evaluation.by_blocks, entries, points, 5, 90) for _ in range(8)]
        values = evaluation.by_blocks(entries, points, 5, 90)
        assert all(run.result() == values for run in runs)
        assert (threadpool_info(), np.getbufsize()) == before
    assert values[0] == value(entries, points[0]) % 5**90
