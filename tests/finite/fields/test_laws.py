from mobius_core.testing import IdentitySuite


class TestBits(IdentitySuite):
    structure = "GF(2)"
    examples = 1


class TestPrimeField(IdentitySuite):
    structure = "GF(7)"
    examples = 1


class TestExtension(IdentitySuite):
    structure = "GF(9)"


class TestGivenModulus(IdentitySuite):
    structure = "GF(2^8, a^8+a^4+a^3+a+1)"
    examples = 1


class TestLargeCharacteristic(IdentitySuite):
    structure = "GF((2^89-1)^2)"
    examples = 1
