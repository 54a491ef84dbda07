"""The graph of f through the reversed digits."""

import pytest

from mobius_padic import MahlerSeries
from mobius_padic.plot import graph


@pytest.mark.parametrize("p", [2, 5, 2**61 - 1])
def test_complementing_the_digits_is_the_falling_diagonal(p):
    points = graph(MahlerSeries.parse(f"(-1 - x)/{p}", f"Qp({p},20)"))
    assert all(x + y == pytest.approx(1, abs=1e-4) for x, y in points)
    assert {int(10 * x) for x, _ in points} >= set(range(10))


def test_a_cut_series_shows_only_the_values_that_it_knows():
    points = graph(MahlerSeries.from_function(lambda n: n + 1, "Zp(2,8)", 3))
    assert points == [(0, 1 / 2), (1 / 2, 1 / 4), (1 / 4, 3 / 4)]
