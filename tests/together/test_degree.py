"""The functional degree on the built-in backends."""

import math
from random import Random

import pytest

import mobius_core as mc
from tests.degrees import check_against_definition, check_witness, random_polynomial
from tests.support import run_capped


@pytest.mark.parametrize(
    ("domain", "codomain"),
    [
        ("Z/8", "Z/16"),
        ("Z/12", "Z/18"),
        ("GF(9)", "Z/9"),
        ("Z/9", "GF(27)"),
        ("GF(4)^2", "(Z/4)^2"),
        ("(Z/4)^2", "GF(8)"),
        ("GF(7)", "GF(7)^2"),
    ],
)
def test_against_the_definition(domain, codomain):
    rng = Random(0)
    for _ in range(5):
        check_against_definition(random_polynomial(*map(mc.structure, (domain, codomain)), rng))


@pytest.mark.parametrize(("p", "n"), [(2, 5), (3, 3), (5, 2), (101, 1)])
def test_a_power_in_a_field_has_the_digit_sum_of_its_exponent(p, n):
    for k in range(1, p**n):
        digit_sum = sum(k // p**i % p for i in range(n))
        assert mc.functional_degree(mc.Map.parse(f"x^{k}", f"GF({p**n})")) == digit_sum


def test_aes():
    F = mc.structure("GF(2^8, a^8+a^4+a^3+a+1)")

    def sbox(x):  # FIPS 197, 5.1.1
        b = F.to_int(x**254)
        spread = b ^ b << 1 ^ b << 2 ^ b << 3 ^ b << 4
        return F.from_int((spread ^ spread >> 8 ^ 0x63) & 0xFF)

    f = mc.Map(sbox, F)
    assert F.to_int(f(F.from_int(0x53))) == 0xED
    assert mc.functional_degree(f) == 7
    check_witness(f, 7)


@pytest.mark.parametrize(
    ("f", "degree"),
    [
        (mc.Map(lambda x: int(x) % 2, "Z/4", "Z/2"), 1),
        (mc.Map(lambda x: sum(map(int, x)) % 2, "GF(2)^4", "GF(2)"), 1),
        (mc.Map(lambda x: sum(map(int, x)) % 2, "GF(2)^4", "GF(3)"), math.inf),
        # Bit k of x is C(x, 2^k) modulo 2, by Lucas's theorem.
        (mc.Map(lambda x: int(x) >> 7, "Z/256", "Z/2"), 128),
        (mc.Map(lambda x: sum(map(int, x)) >> 3, "(Z/2)^12", "Z/2"), 8),
        # Δ^n x^n = n!, and Δ^n 3^x = 2^n·3^x.
        (mc.Map.parse("x^7 + x", "Z/1000"), 7),
        (mc.Map(lambda x: pow(3, int(x), 256), "Z/256"), 7),
        (mc.Map(lambda x: int(x) // 10, "Z/1000"), math.inf),
        # Δ^n of the indicator of 1 in Z/2 is ±2^(n − 1).
        (mc.Map(int, "Z/2", "Z/(2^200)"), 200),
        (mc.Map(lambda x: math.prod(map(int, x)), "(Z/2)^12", "Z/256"), 12 + 7),
        (mc.Map(lambda x: x[0] * x[7] * x[14] + 1, "GF(2)^15", "GF(2)"), 3),
    ],
)
def test_known_degrees(f, degree):
    assert mc.functional_degree(f) == degree
    check_witness(f, degree)


def test_degree_bound_on_random_polynomials():
    rng, attained = Random(0), 0
    for _ in range(20):
        name = rng.choice(["GF(2^6)", "GF(81)", "GF(101)", "Z/72"])
        texts = [f"x^{rng.randint(1, 6)} + x^{rng.randint(1, 3)} + 1" for _ in range(2)]
        chain = mc.compose(*(mc.Map.parse(text, name) for text in texts))
        degree, bound = mc.functional_degree(chain), mc.degree_bound(chain)
        assert degree <= bound
        attained += degree == bound > 1
    assert 0 < attained < 20


@pytest.mark.parametrize("name", ["ZZ", "QQ", "NN", "GF(2)[t]", "Zp(5,2)", "QQ^2"])
def test_infinite_groups_are_refused(name):
    with pytest.raises(mc.StructureError, match="finite group"):
        mc.functional_degree(mc.Map.parse("x", name))


def test_oversize_work_is_refused_under_a_memory_cap():
    run = run_capped("""
import mobius_core as mc
cases = [(lambda x: x, name) for name in
         ["GF(2^64)", "Z/(10^30)", "(Z/2)^100000", "Z/(2^23)", "Z/(2^26)", "GF(2^26)"]]
cases += [(lambda x: x[0] * x[1], "(Z/4)^11", "Z/4"), (int, "Z/4", "Z/(2^3000000)")]
for case in cases:
    try:
        print(mc.functional_degree(mc.Map(*case)))
    except mc.LimitError:
        print("refused")
""")
    assert run.stdout.split() == ["refused"] * 8, run.stderr


@pytest.mark.parametrize("group", ["Units(Z/65536)", "Units(GF(65537))", "Units(Z/100003)"])
def test_a_homomorphism_of_units_with_a_long_cycle(group):
    f = mc.Map.parse("x^3", group)
    witness = mc.degree_witness(f)
    assert sum(witness.orders) == 1 and mc.difference(f, *witness) != 1


@pytest.mark.parametrize("exception", [None, (0, 0), (40, 1), (63, 2), (5, 3)])
@pytest.mark.parametrize("power", [1, 3])
def test_a_low_degree_on_one_line_proves_nothing(power, exception):
    def exponent(v):
        x, y = map(int, v)
        return (x**power + 16 * x * y + ((x, y) == exception)) % 64

    # 3 has order 64 modulo 256, so both maps have one degree; only Z/64 has a fast transform.
    slow = mc.Map(lambda v: pow(3, exponent(v), 256), "Z/64 x Z/4", "Units(Z/256)")
    assert mc.functional_degree(slow) == mc.functional_degree(mc.Map(exponent, slow.domain, "Z/64"))
