"""Values of pandas, galois, FLINT and NumPy, at every way in."""

import itertools
import random
from fractions import Fraction

import flint
import galois
import numpy as np
import pandas as pd
import pytest
import sympy

import mobius_core as mc
from mobius_finite import SBox
from mobius_padic import MahlerSeries
from mobius_polynomial import CubeAlgebra

pytestmark = pytest.mark.filterwarnings("error")

SQUARES = [[1, 4], [9, 16]]
RINGS = ["ZZ", "QQ", "Z/(2^64)", "GF(49)", "Zp(7,5)", "RBF(53)", "ZZ[t]", "ZZ^2", "Mat(QQ,2)"]


@pytest.mark.parametrize("kind", [pd.DataFrame, flint.fmpz_mat, sympy.Matrix])
def test_a_matrix_is_a_grid(kind):
    table = kind(SQUARES)
    assert np.ravel(mc.mobius_transform(table)).tolist() == [1, 3, 8, 4]
    assert mc.DiscreteJet(table)[1, 0] == 9
    assert mc.table_map(table, "ZZ^2", "ZZ")([0, 1]) == 4
    assert CubeAlgebra("ZZ", [1, 1])(table)[1, 0] == 9
    assert mc.structure("Mat(ZZ,2)")(table) == mc.structure("Mat(ZZ,2)")(SQUARES)


@pytest.mark.parametrize(
    "use",
    [
        SBox,
        lambda frame: MahlerSeries(frame, "Zp(5,3)"),
        lambda frame: mc.table_map(frame, "NN", "ZZ"),
        lambda frame: mc.difference(abs, 0, frame),
        lambda frame: mc.formula("product", frame),
        lambda frame: mc.structure("QQ").convert_all(frame),
        lambda frame: mc.structure("ZZ^2")(frame),
        lambda frame: mc.structure("Seq(ZZ)")(frame),
        lambda frame: mc.Map.parse("x", "ZZ").apply_all(frame),
    ],
)
def test_the_labels_of_a_data_frame_are_never_its_entries(use):
    with pytest.raises(mc.MobiusError):
        use(pd.DataFrame(SQUARES))


def test_a_data_frame_with_headings_is_read_by_its_keys():
    frame = pd.DataFrame({"n": [1, 0], "value": [7, 5]})
    assert mc.table_map(frame, "NN", "ZZ")(0) == 5
    with pytest.raises(mc.InputError, match="read_table"):
        mc.mobius_transform(frame)


def test_columns_of_several_types_are_not_rounded_to_one():
    frame = pd.DataFrame({0: [2**62 + 1, 0], 1: np.array([2**63, 0], np.uint64)})
    assert mc.mobius_transform(frame)[0, 1] == 2**62 - 1


def test_a_series_counts_by_position():
    with pytest.warns(mc.InputWarning, match="read_table"):
        assert mc.mobius_transform(pd.Series([1, 4], index=["on", "off"])) == [1, 3]
    with pytest.warns(mc.InputWarning, match="to_dict"):
        assert mc.structure("Seq(QQ)")(pd.Series({2: 1, 5: 2})) == [1, 2]
    with pytest.warns(mc.InputWarning, match="sort_index"):
        assert mc.mobius_transform(pd.Series([1, 4], index=[1, 0])) == [1, 3]
    with pytest.raises(mc.MobiusError):
        mc.mobius_transform(pd.Series([1, None], dtype="Int64"))


def test_read_table_places_a_series_by_its_labels():
    levels = {"a": ["low", "high"] * 2, "b": ["low", "low", "high", "high"]}
    grouped = pd.DataFrame({**levels, "y": [1, 4, 9, 16]}).groupby(["a", "b"]).y.sum()
    for series in grouped, pd.Series([16, 1, 4, 9], index=["11", "00", "01", "10"]):
        assert mc.read_table(series).values == [1, 4, 9, 16]
        with pytest.warns(mc.InputWarning, match="read_table"):
            mc.table_map(series, "GF(2)^2", "ZZ")


def test_a_galois_array_stays_in_its_field():
    field = galois.GF(256, compile="python-calculate")
    table, expected = field([1, 5, 7, 2]), [1, 1 ^ 5, 1 ^ 7, 1 ^ 5 ^ 7 ^ 2]
    result = mc.mobius_transform(table)
    assert (type(result), result.tolist()) == (field, expected)
    ours = mc.structure("GF(256)")
    assert list(map(ours.to_int, mc.mobius_transform(table, over=ours))) == expected
    assert list(map(ours.to_int, mc.mobius_transform(list(table)))) == expected
    assert mc.table_map(table, "NN", ours)(1) == ours.from_int(5)
    assert SBox(table).degrees == SBox([1, 5, 7, 2]).degrees
    for other in "ZZ", "GF(2)", "GF(2^8, a^8+a^4+a^3+a+1)":
        with pytest.raises(mc.StructureError):
            mc.mobius_transform(table, over=other)
    bits = galois.GF2([1, 0])
    assert mc.DiscreteJet(bits).values() == [1, 1]
    with pytest.raises(mc.StructureError):
        mc.mobius_transform(bits, over="GF(3)")


@pytest.mark.parametrize("name", RINGS)
def test_an_integer_of_numpy_is_an_integer(name):
    ring = mc.structure(name)
    three = ring.from_number(np.int8(3))
    assert ring.equal(ring.power(three, np.int64(60)), ring.power(three, 60))
    assert ring.equal(ring.scale(three, np.int64(2**62)), ring.scale(three, 2**62))


def test_integers_from_an_array_do_not_wrap_around():
    ZZ, big = mc.structure("ZZ"), np.int64(2**62)
    assert ZZ.power(3, np.int64(60)) == ZZ.power(np.int8(3), 60) == 3**60
    assert ZZ.add(big, big) == ZZ.sum([big, big]) == ZZ.sub(big, -big) == 2**63
    assert (ZZ.mul(big, big), ZZ.divide(big, big)) == (2**124, 1)
    assert mc.structure("QQ")(Fraction(big, np.int64(3))) * 6 == 2**63
    for points in np.array([10**4]), pd.Series([10**4]), [np.int64(10**4)]:
        assert mc.Map(lambda x: x**5, "ZZ").apply_all(points) == [10**20]


def test_balls_of_floats_hold_the_exact_transform():
    rng = random.Random(0)
    table = [rng.gauss(0, 1) * 10.0 ** rng.choice([-300, 0, 300]) for _ in range(256)]
    exact = mc.mobius_transform(list(map(Fraction, table)))
    for number, ball in zip(exact, mc.mobius_transform(table, over="RBF(53)"), strict=True):
        assert number in ball
        assert ball.radius <= abs(ball.mid) / 2**51


def test_equal_values_hash_alike():
    names = ["ZZ", "QQ", "GF(7)", "GF(49)", "Zp(7,5)", "RBF(53)", "RBF(99)", "QQ[t]", "QQ[t,u]"]
    names += [form.format(name) for name in names for form in ("{}^2", "Mat({},2)", "Seq({})")]
    values = [2, (1, 2)]
    for name, value in itertools.product(names, [2, "t", [1, 2], [[1, 2], [3, 4]]]):
        try:
            values.append(mc.structure(name).convert(value))
        except mc.MobiusError:
            continue
    pairs = [(a, b) for a, b in itertools.combinations(values, 2) if a == b]
    assert len(pairs) > 100
    assert [(a, b) for a, b in pairs if hash(a) != hash(b)] == []
