"""The matrix exponential and its Fréchet derivatives, against mpmath."""

from fractions import Fraction
from itertools import product

import mpmath
import pytest

import mobius_core as mc
from mobius_banach import TaylorJet, derivative, exp, laurent_series, partition_expansion

from .test_values import fraction, many_bits  # noqa: F401

M, Q = mc.structure("Mat(RBF(64),2)"), mc.structure("Mat(QQ,2)")
A, U, V = [[1, 2], [3, 4]], [[0, 1], [0, 0]], [[1, -1], [2, 0]]


def frechet(a, *directions):
    """D^k exp is the corner of exp of a block matrix, that of a + Σ ε_i·v_i with ε_i² = 0."""
    n, sets = len(a), 2 ** len(directions)
    blocks = mpmath.zeros(n * sets)
    for s, i, j in product(range(sets), range(n), range(n)):
        blocks[n * s + i, n * s + j] = a[i][j]
        for bit, v in enumerate(directions):
            if not s >> bit & 1:
                blocks[n * s + i, n * (s | 1 << bit) + j] = v[i][j]
    return mpmath.expm(blocks)[:n, n * (sets - 1) :]


def assert_encloses(ours, theirs, bits=60):
    """Each entry holds mpmath's, and its radius is below 2^−bits of the largest."""
    room = fraction(max(map(abs, theirs))) / 2**bits
    for i, j in product(range(len(ours)), repeat=2):
        ball, value = mc.structure("CBF(64)")(ours[i, j]), theirs[i, j]
        for part, x in (ball.real, value.real), (ball.imag, value.imag):
            assert abs(part.mid - fraction(x)) <= part.radius + room / 2**100 <= room


@pytest.mark.parametrize(
    "a",
    [
        A,
        [[-49, 24], [-64, 31]],  # Moler and Van Loan's example of cancellation
        [[-4900, 2400], [-6400, 3100]],
        [[0, 10**9], [-(10**9), 0]],
        [[1, 10**12], [0, -1]],
        [[-(10**9), 10**9], [1, -1]],
        [[300, 200], [100, 400]],
        [[0, 0], [0, 0]],
    ],
)
def test_the_value_and_the_first_derivative(a):
    assert_encloses(exp(M(a)), frechet(a))
    assert_encloses(derivative(exp, M(a), [M(V)]), frechet(a, V))


def test_mixed_derivatives_in_directions_of_unlike_size():
    tiny = [[x * Fraction(1, 2**100) for x in row] for row in V]
    assert_encloses(derivative(exp, M(A), [M(U), M(tiny)]), frechet(A, U, V) / 2**100)
    assert_encloses(derivative(exp, M(A), [M(U), M(V)], [1, 2]), frechet(A, U, V, V))


def test_a_high_order_along_the_matrix_itself():
    expected = mpmath.matrix(A) ** 30 * frechet(A)
    assert_encloses(derivative(exp, M(A), [M(A)], [30]), expected, 58)


def test_complex_matrices():
    C, z = mc.structure("Mat(CBF(64),2)"), [[1j, 2], [3 - 1j, -4]]
    point = C([["I", 2], ["3 - I", -4]])
    assert_encloses(derivative(exp, point, [C(U), C(V)]), frechet(z, U, V))


def test_the_ball_holds_the_exponential_of_each_matrix_in_a_wide_one():
    wide = M([["[1 +/- 0.01]", 2], [3, "[4 +/- 0.01]"]])
    for x in "0.99", "1.01":
        assert_encloses(derivative(exp, wide, [M(U)]), frechet([[x, 2], [3, 4]], U), 0)


def test_zeros_stay_exact_and_small_entries_keep_their_digits():
    slope = derivative(exp, M([[-200, 1], [0, 1]]), [M([[1, 0], [0, 0]])])
    assert slope[1, 0] == 0
    assert abs(slope[0, 0] * exp(M.base(200)) - 1) < Fraction(1, 2**58)


def test_in_expressions_and_chains():
    chain = mc.compose(mc.Map.parse("exp(y)", M), mc.Map.parse("x^2/8", M))
    a, u = mpmath.matrix(A), mpmath.matrix(U)
    expected = frechet((a * a / 8).tolist(), ((a * u + u * a) / 8).tolist())
    assert_encloses(derivative(chain, A, [U]), expected)
    assert M.agree(partition_expansion(chain, A, [U, V]).total(), derivative(chain, A, [U, V]))


def test_a_jet_in_all_entries():
    jet = TaylorJet.from_map(exp, M(A), 2)
    assert jet.value == exp(M(A))
    assert_encloses(jet.derivative([0, 1, 1, 0]), frechet(A, U, [[0, 0], [1, 0]]))


def test_a_pole_cancels_against_it():
    series = laurent_series(lambda x: (exp(x * M(A)) - 1)[0, 1] / x, M.base(0), order=1)
    assert 2 in series.coefficient(0) and 5 in series.coefficient(1)


def test_over_the_rationals_it_is_exact_or_refused():
    assert exp(Q([[2, -4], [1, -2]])) == Q([[3, -4], [1, -1]])
    assert derivative(exp, Q(0), [Q(U), Q(V)]) == (Q(U) * Q(V) + Q(V) * Q(U)) / 2
    for space in Q, mc.structure("Mat(GF(7),2)"):
        with pytest.raises(mc.StructureError, match="RBF"):
            exp(space(A))


@pytest.mark.parametrize("entry", ["10^9", "10^100000"])
def test_a_huge_exponential_is_refused(entry):
    with pytest.raises(mc.LimitError):
        exp(M([[entry, 1], [1, 0]]))


def test_nilpotent_scalars_lengthen_the_sum():
    e = [[0, 1], [0, 0]]
    blocks = exp(mc.structure("Mat(Mat(QQ,2),3)")([[e, 1, 0], [0, e, 1], [0, 0, e]]))
    assert blocks[0, 2] == [["1/2", "1/2"], [0, "1/2"]]  # exp(e)/2, as e commutes with the shift
    ring = mc.structure("Mat(QQ,3)")
    shift, corner = ring([[0, 1, 0], [0, 0, 1], [0, 0, 0]]), ring([[0, 0, 0], [0, 0, 0], [1, 0, 0]])
    nested = derivative(lambda y: derivative(exp, y, [corner]), shift, [ring(1)])
    assert 120 * nested[0, 2] == 1  # the term N²·U·N²/5!
