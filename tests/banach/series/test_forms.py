"""Each fast storage for several variables against the generic one, and balls against QQ."""

from fractions import Fraction

import pytest

import mobius_core as mc
from mobius_banach import TaylorJet, derivative, exp, log, sin, sqrt
from mobius_banach.series.forms import DictForms
from mobius_banach.series.graded import GradedSeries
from mobius_banach.series.truncation import Truncation

TRUNCATIONS = {"simplex": Truncation.simplex(3, 5), "box": Truncation.box([2, 1, 2])}
MAPS = {
    "analytic": lambda x, y, z: exp(x - y * z) * sin(x + y + z) - log(1 + x * x + y + z),
    "roots": lambda x, y, z: sqrt(1 + x + y - z) / (3 - x - y * y + 2 * z),
    "powers": lambda x, y, z: (1 + x - y + z) ** 6 - (2 - x * y - z) ** -2,
}


def terms(base, truncation, f, point, slopes, kind=None):
    base = mc.structure(base)
    ring = GradedSeries(base, truncation, kind)
    variables = [ring.linear(x, [(i, v)]) for i, (x, v) in enumerate(zip(point, slopes))]
    result = f(*variables)
    table = ring.terms(result)
    assert all(ring.coefficient(result, alpha) == table[alpha] for alpha in list(table)[::7])
    return table


def both(*arguments):
    return terms(*arguments), terms(*arguments, DictForms)


@pytest.fixture(params=TRUNCATIONS.values(), ids=TRUNCATIONS)
def truncation(request):
    return request.param


@pytest.fixture(params=MAPS.values(), ids=MAPS)
def f(request):
    return request.param


@pytest.mark.parametrize(
    ("base", "slopes"), [("QQ", ["1/3", -2, "5/7"]), ("QQ(a,b)", ["a", "1/(a + b)", 2])]
)
def test_exact_forms(base, slopes, truncation, f):
    fast, generic = both(base, truncation, f, [0, 0, 0], slopes)
    assert fast == generic


@pytest.mark.parametrize(
    "slopes", [["1/3", -2, "5/7"], [1, 1, 1], ["10^-20", 1, "10^9/7"], ["10^-400", "1/3", 1]]
)
@pytest.mark.parametrize("bits", [53, 128])
def test_real_balls_hold_the_rational_coefficients(bits, slopes, truncation, f):
    fast = terms(f"RBF({bits})", truncation, f, [0, 0, 0], slopes)
    exact = terms("QQ", truncation, f, [0, 0, 0], slopes)
    assert exact.keys() <= fast.keys()
    assert all(exact.get(alpha, 0) in ball for alpha, ball in fast.items())


@pytest.mark.parametrize(
    ("base", "point", "slopes"),
    [
        ("RBF(53)", ["1/3", "1/5", "-1/7"], [1, "10^-9", 1]),
        ("RBF(100)", ["[0.5 +/- 0.01]", 0, 0], [1, 1, "[+/- 1]"]),
        ("CBF(64)", ["I/3", "1/5", "1/2 - I"], [1, "I", 1]),
        ("CBF(30)", ["I/3", "1/5", "1/2 - I"], [1, "I", 1]),
    ],
)
def test_balls_are_about_as_tight_as_the_generic_ones(base, point, slopes, truncation, f):
    fast, generic = both(base, truncation, f, point, slopes)
    assert fast.keys() == generic.keys()
    for alpha, ball in fast.items():
        assert ball.space.agree(ball, generic[alpha])
        assert radius(ball) <= 4 * radius(generic[alpha]) + abs(ball).mid / 2**ball.space.precision


def radius(ball):
    return ball.radius if hasattr(ball, "radius") else ball.real.radius + ball.imag.radius


def test_doubles_in_many_batches(monkeypatch, truncation):
    monkeypatch.setattr("mobius_banach.series.doubles._BATCH", 7)
    arguments = truncation, MAPS["powers"], [0, 0, 0], ["1/3", 1, 2]
    exact = terms("QQ", *arguments)
    assert all(exact[alpha] in ball for alpha, ball in terms("RBF(53)", *arguments).items())


@pytest.mark.parametrize("bits", [53, 64])
def test_exact_balls_and_absent_terms_stay_so(bits):
    f = mc.Map.parse("(1 + x + y + z^2)^8/4", f"RBF({bits})^3")
    coefficients = TaylorJet.from_map(f, [0, 0, 0], 8).coefficients()
    assert coefficients[2, 2, 4] == 2520 // 4  # 8!/(2!·2!·2!·2!)
    assert not any(z % 2 for _, _, z in coefficients)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("exp(a*x)", "a^3"), ("1/(a + x)", "-6/a^4"), ("(1 + x)^a", "a*(a - 1)*(a - 2)")],
)
def test_a_third_derivative_with_a_parameter(text, expected):
    K = mc.structure("QQ(a)")
    assert derivative(mc.Map.parse(text, K), 0, [1], [3]) == K(expected)


def test_a_high_order_in_two_variables_loses_few_bits():
    jet = TaylorJet.from_map(mc.Map.parse("1/(1 - x/3 - y/3)", "RBF(53)^2"), [0, 0], 60)
    ball = jet.coefficient([1, 59])
    assert Fraction(60, 3**60) in ball and ball.radius < ball.mid / 2**44
