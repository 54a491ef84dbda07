from mobius_core.testing import IdentitySuite


class TestIntegers(IdentitySuite):
    structure = "ZZ"


class TestNaturals(IdentitySuite):
    structure = "NN"


class TestRationals(IdentitySuite):
    structure = "QQ"


class TestModuloComposite(IdentitySuite):
    structure = "Z/12"


class TestModuloPastAWord(IdentitySuite):
    structure = "Z/(2^64+13)"
    examples = 1


class TestZeroRing(IdentitySuite):
    structure = "Z/1"
    examples = 1
