"""The identity suite on every example that a plugin's hook gives. A new backend joins by itself."""

from mobius_core.testing import IdentitySuite


class TestExamples(IdentitySuite):
    plugin = "*"
    examples = 1
