from mobius_core.testing import IdentitySuite


class TestModuloPastAWord(IdentitySuite):
    structure = "Z/(2^64+13)"
    examples = 1


class TestZeroRing(IdentitySuite):
    structure = "Z/1"
    examples = 1
