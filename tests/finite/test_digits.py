"""An integer in a list over GF(p^n) is a multiple of 1, unless `digits=True`."""

import io
import warnings

import numpy as np
import pytest

import mobius_core as mc

BOX = [0, 1, 2, 3, 4, 5, 6, 3]  # the identity, but for x1·x2·x3 in the highest bit

pytestmark = pytest.mark.filterwarnings("error::mobius_core.InputWarning")


@pytest.mark.parametrize(
    "table", [BOX, np.array(BOX), list(map(str, BOX)), mc.Table(BOX, (7,), mc.structure("ZZ"))]
)
def test_a_table_map(table):
    def degree(**options):
        return mc.functional_degree(mc.table_map(table, "GF(8)", "GF(8)", **options))

    assert (degree(digits=True), degree(digits=False)) == (3, 1)
    with pytest.warns(mc.InputWarning, match="holds [26].*modulo 2.*digits=True"):
        assert degree() == 1


def test_a_file_always_has_digits():
    text = " ".join(map(str, BOX))
    assert mc.functional_degree(mc.table_map(io.StringIO(text), "GF(8)", digits=True)) == 3
    with pytest.raises(mc.InputError, match="stand for their digits"):
        mc.table_map(io.StringIO(text), "GF(8)", digits=False)


@pytest.mark.parametrize("kind", [list, np.array, lambda x: np.array(x, float)])
def test_the_transforms(kind):
    field = mc.structure("GF(256)")
    differences = mc.mobius_transform(kind([1, 5, 7, 2]), over=field, digits=True)
    assert list(map(field.to_int, differences)) == [1, 1 ^ 5, 1 ^ 7, 1 ^ 5 ^ 7 ^ 2]
    with pytest.warns(mc.InputWarning):
        assert list(mc.zeta_transform(kind([1, 5, 7, 2]), over=field)) == [1, 0, 0, 1]


def test_vectors():
    with pytest.warns(mc.InputWarning):
        mc.mobius_transform([[0, 1], [3, 0]], over="GF(9)^2")
    result = mc.mobius_transform([[0, 1], [3, 0]], over="GF(9)^2", digits=True)
    assert result[1] == mc.structure("GF(9)^2")("[a, 2]")


def test_no_warning_where_the_meanings_agree():
    field = mc.structure("GF(9)")
    with warnings.catch_warnings(action="error"):
        assert mc.mobius_transform([0, 2], over=field) == [0, 2]
        assert mc.mobius_transform([field("a"), 1], over=field)[1] == field("1 - a")
        assert mc.mobius_transform([0, 9], over="GF(7)") == [0, 2]


def test_refusals():
    with pytest.raises(mc.MobiusError, match="no element number 8"):
        mc.mobius_transform([0, 8], over="GF(8)", digits=True)
    with pytest.raises(mc.InputError, match="needs the field"):
        mc.mobius_transform([0, 1], digits=True)
