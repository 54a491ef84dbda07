from mobius_core.testing import IdentitySuite


class TestBits(IdentitySuite):
    structure = "GF(2)"
    examples = 1


class TestLargeCharacteristic(IdentitySuite):
    structure = "GF((2^89-1)^2)"
    examples = 1
