"""The three readers of outside input. Each gives a result or a `MobiusError`, and nothing else."""

import io
import math
import warnings
from contextlib import suppress

import mobius_core as mc
from tests.core.strangers import Ratios

# Tight limits keep each case short. They are checked by the same code as the usual ones.
LIMITS = {"digits": 2000, "degree": 200, "dimension": 64, "field_bits": 64, "order": 50}
LIMITS |= {"entries": 4096, "terms": 4096, "memory": 2**22, "steps": 10**6}
SPACES = ["ZZ", "QQ", "NN", "Z/12", "GF(9)", "Zp(5,6)", "QQ[t]", "RBF(53)", "Mat(QQ,2)", "QQ^2"]
SPACES += ["Z/4 x ZZ", "GF(4) x Units(QQ)", "Units(Z/15)", "Units(Zp(5,6))^2", "Qp(5,6)"]

EXPRESSION_WORDS = [
    *"xyat0129()+-*/^,. ²⁻·e",
    "->",
    "binomial(",
    "factorial(",
    "sqrt(",
    "exp(",
    "log(",
    "^(1/2)",
    "x,y->",
    "floor(",
    "on_units(",
]
NAME_WORDS = [*"()[],^/ 01279tax+-", "ZZ", "QQ", "NN", "Z/", "GF(", "Zp(", "RBF(", "Vec(", "Mat("]
NAME_WORDS += ["Seq(", "Cube(", "t=", "l1", "[t]", "Units(", " x ", "×", "Qp(", "CBF(", "QQ("]
TABLE_WORDS = [
    *"0123,;.\t\n\n\r -/#\"'[]{}=ef",
    "0x",
    "//",
    "/*",
    "*/",
    "value",
    "yes",
    "no",
    "\ufeff",
]
TABLE_WORDS += ["low", "high", "(1)", "()", "A", "B", "AB", "+", "none", "Total", "wildtype", '":']
TABLE_OPTIONS = [
    {},
    *({"layout": layout} for layout in ("list", "rows", "columns", "by-size")),
    {"column": 2},
    {"column": "value", "keys": [1]},
    {"keys": [1, 2], "baseline": "1,B"},
    {"baseline": "AB"},
    {"empty": 0},
    {"empty": 0, "layout": "by-size"},
    {"orders": [2], "decimal_mark": ","},
    {"width": 2, "base": 16},
    {"skip": 1, "keys": []},
]


def expression(text, choice=0):
    with suppress(mc.MobiusError), mc.limits(**LIMITS):
        space = mc.structure(SPACES[choice % len(SPACES)])
        f = mc.Map.parse(text, space)
        f.codomain.format(f(space.from_number(2)))
    with suppress(mc.MobiusError), mc.limits(**LIMITS):
        codomain = Ratios() if choice % 2 else space
        codomain.format(mc.Map.parse(text, "ZZ", codomain)(2))
    with suppress(mc.MobiusError), mc.limits(**LIMITS):
        space.format(space(text))


def name(text, choice=0):
    with suppress(mc.MobiusError), mc.limits(**LIMITS):
        built = mc.structure(text)
        assert mc.structure(built.name) == built


def table(data, choice=0):
    options = TABLE_OPTIONS[choice // len(SPACES) % len(TABLE_OPTIONS)]
    with suppress(mc.MobiusError), mc.limits(**LIMITS), warnings.catch_warnings():
        warnings.simplefilter("ignore", mc.InputWarning)
        read = mc.read_table(io.BytesIO(data), SPACES[choice % len(SPACES)], **options)
        assert len(read.values) == math.prod(order + 1 for order in read.orders)
