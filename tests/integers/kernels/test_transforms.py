"""Each kernel against the definition, at the edges where a word would overflow."""

import multiprocessing
import threading
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mobius_core as mc
from mobius_integers import transform_modulo
from mobius_integers.kernels import arrays, limbs, sweep
from tests.integers.reference import by_definition, extreme_table, size

TRANSFORMS = {-1: mc.mobius_transform, 1: mc.zeta_transform}
CUBE = [1] * 9
GRIDS = [[], [1] * 3, CUBE, [2, 0, 3, 1, 4, 2], [9, 9, 14], [70], [2, 64, 1]]
MODULI = [1, 2, 12, 256, 998244353, 2**61 - 1, 2**63 - 1, 2**63, 2**63 + 1, 2**64, 5**50]
DTYPES = ["?", "i1", "u1", ">i2", "u4", "i8", ">i8", "u8", ">u8"]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """So that tables of a few hundred entries take several blocks, passes and threads."""
    monkeypatch.setattr(sweep, "BLOCK", 32)
    monkeypatch.setattr(sweep, "_MOST_ROWS", 6)
    monkeypatch.setattr(limbs, "BLOCK", 100)
    monkeypatch.setattr(arrays, "_PIECE", 100)


def ring(modulus):
    return f"Z/{modulus}" if modulus else "ZZ"


def narrowest(values):
    least, most = min(values), max(values)
    if least >= -(2**63) and most < 2**63:
        return np.int64
    return np.uint64 if least >= 0 and most < 2**64 else object


def test_newton_coefficients_of_a_fifth_power():
    coefficients = [0, 1, 30, 150, 240, 120]  # OEIS A131689
    table = [x**5 for x in range(300)]
    assert mc.mobius_transform(table, [299]) == coefficients + [0] * 294
    assert transform_modulo(table, [299], -1, 100) == [c % 100 for c in coefficients] + [0] * 294


@pytest.mark.parametrize("modulus", [None, *MODULI])
@pytest.mark.parametrize("orders", GRIDS, ids=str)
def test_lists(orders, modulus):
    rng = Random(0)
    for bits, sign in [(10, -1), (62, 1), (64, -1), (96, 1), (300, -1), (300, 1)]:
        table = extreme_table(rng, orders, -(2**bits), 2**bits - 1)
        before = list(table)
        result = TRANSFORMS[sign](table, orders, over=ring(modulus))
        assert list(map(int, result)) == by_definition(table, orders, sign, modulus)
        assert table == before
        assert modulus or {type(entry) for entry in result} == {int}


@pytest.mark.parametrize("modulus", [None, 2, 998244353])
@pytest.mark.parametrize("bits", [10, 63, 64, 65])
def test_tuples_with_no_negative_entry(bits, modulus):
    table = tuple(extreme_table(Random(6), CUBE, 0, 2**bits - 1))
    result = mc.mobius_transform(table, over=ring(modulus))
    assert list(map(int, result)) == by_definition(table, CUBE, -1, modulus)


@pytest.mark.parametrize("modulus", [None, *MODULI])
@pytest.mark.parametrize("dtype", DTYPES)
def test_arrays_of_every_type_strided_and_read_only(dtype, modulus):
    rng = Random(1)
    least, most = (0, 1) if dtype == "?" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    for orders, sign in [(CUBE, -1), (CUBE, 1), ([], 1), ([3, 2, 4], 1), ([40, 1], -1)]:
        table = extreme_table(rng, orders, least, most)
        array = np.repeat(np.array(table[::-1], dtype), 2)[::-2]
        array.flags.writeable = False
        result = TRANSFORMS[sign](array, orders, over=ring(modulus))
        expected = by_definition(table, orders, sign, modulus)
        assert result.tolist() == expected
        assert (result.dtype == object) == (narrowest(expected) is object)
        assert result.dtype.kind in "iuO"


@pytest.mark.parametrize("orders", [CUBE, [3, 3, 3], [30], [31], [8, 8, 8, 7]], ids=str)
@pytest.mark.parametrize("bits", [62, 63, 64, 65])
@pytest.mark.parametrize("modulus", [None, 998244353])
def test_the_greatest_growth_does_not_overflow(orders, bits, modulus):
    """The zeta transform of a constant c ends in c·2^|orders|."""
    top = 2 ** (bits - sum(orders))
    for entry in (top - 1, top, -top, 1 - top):
        result = mc.zeta_transform(np.full(size(orders), entry), orders, over=ring(modulus))
        last = entry << sum(orders)
        assert int(result[-1]) == (last % modulus if modulus else last)
        assert modulus or result.dtype == narrowest([entry, last])


@pytest.mark.parametrize("bits", [53, 54, 55, 56])
def test_residues_at_the_end_of_their_headroom(bits):
    modulus = 2**bits - 1
    result = mc.zeta_transform(np.full(512, modulus - 1), over=ring(modulus))
    assert result[-1] == modulus - 512


def test_negative_entries_beside_small_ones_count_as_large():
    table = np.array([0, -(2**62)] * 256)
    assert mc.zeta_transform(table)[-1] == -(2**70)


def test_large_entries_with_small_differences_come_back_as_words():
    result = mc.mobius_transform(2**62 + np.arange(1024))
    assert result.dtype == np.int64
    assert result.tolist() == [2**62] + [i if i.bit_count() == 1 else 0 for i in range(1, 1024)]


def test_an_array_of_python_ints_goes_back():
    table = np.array(extreme_table(Random(2), CUBE, -(2**63), 2**63 - 1))
    for over, expected in [("ZZ", table), ("Z/(2^70)", table.astype(object) % 2**70)]:
        differences = mc.mobius_transform(table, over=over)
        assert differences.dtype == object
        assert mc.zeta_transform(differences, over=over).tolist() == expected.tolist()


def test_the_axes_of_an_array_are_the_directions():
    array = np.array(extreme_table(Random(3), [4, 2, 3], -99, 99)).reshape(5, 3, 4, order="F")
    expected = by_definition(array.ravel(order="F").tolist(), [4, 2, 3], -1)
    assert mc.mobius_transform(array).ravel(order="F").tolist() == expected


@pytest.mark.parametrize("orders", [[1] * 5, [1] * 6, [1, 0] * 7, [1] * 13, [3, 7, 1]], ids=str)
def test_bits_stay_bytes(orders):
    table = extreme_table(Random(4), orders, 0, 1)
    array = np.array(table, np.uint8)
    result = mc.mobius_transform(array, orders, over="Z/2")
    assert (result.dtype, result.tolist()) == (np.uint8, by_definition(table, orders, -1, 2))
    assert array.tolist() == table


@pytest.mark.parametrize("modulus", [None, 1, 2, 12, 5**20, 2**64 - 1, 2**64, 6**50])
@pytest.mark.parametrize("convert", [list, lambda table: np.array(table, dtype=object)])
def test_one_long_axis(modulus, convert):
    """The differences of 3^x are the powers of 2."""
    values, differences = ([pow(base, x, modulus) for x in range(700)] for base in (3, 2))
    assert list(mc.mobius_transform(convert(values), [699], over=ring(modulus))) == differences
    assert list(mc.zeta_transform(convert(differences), [699], over=ring(modulus))) == values


@pytest.mark.parametrize(
    "modulus", [2, 2**62, 3**39, 5**20, 1009**3, 2**63 - 25, 2**63, 7**40, 5**400, 1201**9]
)
@pytest.mark.parametrize("base", [0, 1, -1, 10**30 + 1])
def test_one_product_on_a_long_axis(modulus, base):
    """The differences of (b + 1)^x are the powers of b."""
    values, differences = ([pow(b, x, modulus) for x in range(1201)] for b in (base + 1, base))
    assert transform_modulo(values, [1200], -1, modulus) == differences
    assert transform_modulo(differences, [1200], +1, modulus) == values


@pytest.mark.parametrize("modulus", [None, 12])
@pytest.mark.parametrize("dtype", [bool, np.int8])
def test_a_long_axis_of_an_array(modulus, dtype):
    result = mc.zeta_transform(np.ones((2, 600), dtype), over=ring(modulus))
    assert result.tolist() == [[pow(2, i + x, modulus) for x in range(600)] for i in range(2)]


@given(st.lists(st.integers(0, 4), max_size=4), st.integers(1, 2**70), st.integers())
def test_transform_modulo(orders, modulus, seed):
    table = extreme_table(Random(seed), orders, -modulus, 2 * modulus)
    for sign in (-1, 1):
        expected = by_definition(table, orders, sign, modulus)
        assert transform_modulo(table, orders, sign, modulus) == expected


@pytest.mark.parametrize(
    "arguments",
    [([1, 2], [2], 1, 5), ([], [], 1, 5), ([1], [], 0, 5), ([1], [], 1, 0), ([0.5], [], 1, 5)],
)
def test_transform_modulo_refuses(arguments):
    with pytest.raises(mc.MobiusError):
        transform_modulo(*arguments)


@pytest.mark.parametrize("orders", [CUBE, [80], [3, 2]], ids=str)
@pytest.mark.parametrize("largest_denominator", [1, 12, 10**9])
def test_rationals(orders, largest_denominator):
    rng = Random(5)
    table = [
        Fraction(rng.randint(-99, 99), rng.randint(1, largest_denominator))
        for _ in range(size(orders))
    ]
    assert mc.mobius_transform(table, orders) == by_definition(table, orders, -1)


def test_the_real_block_size(monkeypatch):
    """The differences of Π_i w_i^(x_i) are the same product with each w_i − 1."""
    monkeypatch.undo()
    values, differences = np.ones(1, np.int64), np.ones(1, np.int64)
    for weight in [2, 3, -1, -2] * 5:
        values, differences = np.kron([1, weight], values), np.kron([1, weight - 1], differences)
    buffer_size = np.getbufsize()
    assert np.array_equal(mc.mobius_transform(values), differences)
    assert np.array_equal(mc.mobius_transform(values, over="Z/1009"), differences % 1009)
    assert np.getbufsize() == buffer_size


def last_sum(_):
    return int(mc.zeta_transform(np.ones(512, int))[-1])


def test_threads_end_with_the_call_so_a_fork_is_safe():
    threads = threading.active_count()
    assert (last_sum(0), threading.active_count()) == (512, threads)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(last_sum, [0]).get(timeout=30) == [512]


def test_no_thread_can_start(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(sweep, "_usable_cores", lambda: 4)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert last_sum(0) == 512


def test_a_failure_in_a_thread_is_raised(monkeypatch):
    def work(tasks):
        if threading.current_thread() is not threading.main_thread():
            raise MemoryError

    monkeypatch.setattr(sweep, "_usable_cores", lambda: 2)
    with pytest.raises(MemoryError):
        sweep._share(work, range(9), 512)


@pytest.mark.parametrize("last", [0.5, 2.0, None, mc.structure("Z/7")(1)])
def test_a_long_list_of_ints_is_checked_to_its_end(last):
    with pytest.raises(mc.StructureError):
        mc.mobius_transform([1] * 1023 + [last], over="ZZ" if last != 2.0 else None)
