"""What the formulas and expansions look like, and that what is printed is true."""

import json
import math
import random
import re
import shutil
import subprocess
from collections import defaultdict

import pytest
import sympy

import mobius_core as mc
from mobius_core.formulas.rules import checked_rule
from mobius_core.formulas.writing import json_lines, sum_lines
from mobius_core.notation.names import choose_names
from mobius_core.notation.styles import LATEX, TEXT
from tests.toys import Integers

ODD = {"names": ["my_f%", "a\\b{^~}"], "variables": ["é#", "x₁ & $"], "point": "Ωmega"}


def summands(rule):
    return [line[4:] for line in rule.lines() if line.startswith(("  =", "  +"))]


def cube_of_square(directions, **options):
    maps = mc.Map(lambda y: y**3, Integers()), mc.Map(lambda x: x * x, Integers())
    return mc.covering_expansion(mc.compose(*maps), 1, directions, **options)


def test_the_five_coverings_read_as_in_the_paper():
    assert str(mc.formula("covering", [1, 1])).splitlines() == [
        "Δ(f∘g; x; u_1, u_2)",
        "  = Δ(f; y; g_1, g_2)",
        "  + Δ(f; y; g_12)",
        "  + Δ(f; y; g_1, g_12)",
        "  + Δ(f; y; g_2, g_12)",
        "  + Δ(f; y; g_1, g_2, g_12)",
        "where y = g(x), g_1 = Δ(g; x; u_1), g_12 = Δ(g; x; u_1, u_2)",
    ]


@pytest.mark.parametrize(
    ("kind", "orders", "maps"),
    [
        ("covering", [4], 2),
        ("covering", [2, 1], 2),
        ("covering", [1, 1], 3),
        ("shifted", [1] * 5, 2),
        ("discrete-product", [2, 1], 3),
    ],
)
def test_the_printed_differences_add_up_on_arbitrary_maps(kind, orders, maps):
    rng, ring = random.Random(0), Integers()
    links = [mc.Map(defaultdict(lambda: ring.sample(rng)).__getitem__, ring) for _ in range(maps)]
    named, x, steps = dict(zip("fgh", links)), 5, [ring.sample(rng) for _ in orders]
    values = {**named, "x": x, "y": links[-1](x), "z": links[-2](links[-1](x))}
    values["Δ"] = lambda f, point, *directions: mc.difference(f, point, directions)
    values["at"] = lambda f, digits: mc.difference(f, x, [steps[int(d) - 1] for d in digits])
    total = 0
    for text in summands(mc.formula(kind, orders, maps)):
        text = re.sub(r"(\w+)\^×(\d+)", r"*[\1]*\2", text)
        text = re.sub(r"([fgh])(?:_(\d+)|(?![;_]))", r"at(\1, '\2')", text)
        total += eval(text.replace(";", ",").replace("·", "*"), values)
    whole = mc.compose(*links)
    if kind == "discrete-product":
        whole = mc.Map(lambda point: math.prod(f(point) for f in links), ring)
    assert total == mc.difference(whole, x, steps, orders) != 0


def test_the_printed_monomials_add_up():
    x = sympy.Symbol("x")
    maps = {"f": x**7 + x, "g": x**6 - 3 * x**2, "h": x**6 + x**3 - x}
    points = {"h": 2, "g": maps["h"].subs(x, 2), "f": maps["g"].subs(x, maps["h"].subs(x, 2))}

    def derivative(match):
        order = len(match[2]) if match[2] else int(match[3])
        return f"({maps[match[1]].diff(x, order).subs(x, points[match[1]])})"

    text = "+".join(summands(mc.formula("partition", [6], 3, scalar=True)))
    text = re.sub(r"([fgh])(?:('+)|\^\((\d+)\))", derivative, text)
    f, g, h = map(sympy.Poly, maps.values())
    expected = f.compose(g.compose(h)).diff((x, 6)).eval(2)
    assert eval(text.replace("·", "*").replace("^", "**")) == expected


def test_left_sides():
    def left_side(*arguments, **options):
        return next(mc.formula(*arguments, **options).lines())

    assert left_side("covering", [2, 0, 1], taylor=True) == "(f∘g)(x + 2·u_1 + u_3)"
    assert left_side("product", [2, 1], variables=["s", "t"]) == "∂^3/∂s^2∂t (f·g)(s, t)"
    assert left_side("bell-polynomial", [9], blocks=3) == "B_(9,3)(x_1, …, x_7)"
    assert left_side("bell-polynomial", [3]) == "B_3(x_1, x_2, x_3)"


def test_the_form_in_bell_polynomials():
    expected = ["f'·B_(3,1)(g', g'', g''')", "f''·B_(3,2)(g', g'')", "f'''·B_(3,3)(g')"]
    assert summands(mc.formula("bell-form", [3])) == expected


def test_subscripts_stay_unambiguous():
    assert summands(mc.formula("covering", [1] * 12, 1)) == ["f_(1,2,3,4,5,6,7,8,9,10,11,12)"]
    assert summands(mc.formula("covering", [40, 1], 1)) == ["f_(1^40,2)"]
    assert summands(mc.formula("product", [1, 2], 1, variables=["a", "aa"])) == ["f_(a,aa^2)"]


def test_the_other_names_avoid_those_chosen():
    text = str(mc.formula("covering", [1], names=["y", "u"], point="z"))
    assert text.splitlines()[:2] == ["Δ(y∘u; z; v_1)", "  = Δ(y; w; u_1)"]


def test_a_pruned_formula_does_not_claim_to_be_whole():
    rule = mc.formula("covering", [1, 1], max_weight=1)
    assert summands(rule) == ["…"]
    assert json.loads("".join(rule.lines("json")))["pruned"]
    assert summands(mc.formula("bell-polynomial", [2], blocks=3)) == ["0"]


def test_latex_of_a_short_formula():
    assert mc.formula("partition", [2], scalar=True).latex().splitlines() == [
        r"\begin{aligned}",
        r"&\frac{d^{2}}{dx^{2}} (f \circ g)(x) \\",
        r"&\quad = f'' \, (g')^{2} + f' \, g'' \\",
        r"&\text{where } f\text{ is differentiated at }g(x)",
        r"\end{aligned}",
    ]


@pytest.mark.parametrize(("kind", "k"), [("covering", 3), ("shifted", 5)])
def test_latex_breaks_lines_and_loses_nothing(kind, k):
    rule = mc.formula(kind, [1] * k)
    assert max(map(len, rule.lines("latex"))) < 160
    plain = re.sub(r"\\q?quad|[\\&{}\s]", "", rule.latex().replace(r"\Delta", "Δ"))
    assert "=" + "+".join(summands(rule)).replace(" ", "") + "textwhere" in plain


def test_chosen_names_stay_text_in_latex():
    latex = mc.formula("covering", [1, 1], **ODD).latex()
    assert r"\mathrm{my\_f\%}" in latex
    assert r"(\mathrm{a{\backslash}b\{{\hat{\ }}{\sim}\}})_{" in latex
    assert r"\mathrm{{\Omega}mega}" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_fits_the_page(tmp_path):
    samples = [
        mc.formula("covering", [1, 1], **ODD),
        mc.formula("covering", [5], max_weight=5),
        mc.formula("covering", [1], 8),
        mc.formula("shifted", [1] * 4),
        mc.formula("partition", [8], scalar=True, names=["φ", "g'"]),
        mc.formula("partition", [4], 3, scalar=True),
        mc.formula("product", [2, 1, 1, 1], variables=["s", "θ", "time", "_"]),
        mc.formula("bell-form", [6]),
        mc.formula("bell-polynomial", [8], variables=["a^"]),
        cube_of_square([1], orders=[2]),
    ]
    body = "".join(f"\\[{sample.latex()}\\]\n" for sample in samples)
    document = r"\documentclass{article}\usepackage{amsmath}\begin{document}%s\end{document}"
    (tmp_path / "samples.tex").write_text(document % body, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "samples.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0 and r"Overfull \hbox" not in run.stdout, run.stdout


def test_a_notebook_shows_the_latex_or_its_beginning():
    short = mc.formula("covering", [1, 1])
    assert short._repr_latex_() == f"$\\displaystyle {short.latex()}$"
    assert "32,177 more terms" in mc.formula("covering", [1] * 4)._repr_latex_()
    assert mc.formula("covering", [1] * 5)._repr_latex_() is None
    expansion = cube_of_square([1, 2])
    assert expansion._repr_latex_() == f"$\\displaystyle {expansion.latex()}$"
    long = cube_of_square([1], orders=[4])._repr_latex_()
    assert "343 terms in all" in long and len(long.splitlines()) < 200


def test_an_expansion_shows_the_terms_of_its_formula():
    lines = str(cube_of_square([1], orders=[2])).splitlines()
    rule = mc.formula("covering", [2])
    assert [line.partition(" = ")[0] for line in lines[:4]] == summands(rule)
    assert lines[2] == f"2·Δ(f; y; g_1, g_11) = 2 × {6**3 - 4**3 - 3**3 + 1}"
    assert lines[4:] == [f"total = {3**6 - 2 * 2**6 + 1}", str(rule).splitlines()[-1]]
    assert "total of the terms kept" in str(cube_of_square([1, 2], max_weight=2))


def test_values_beside_a_coefficient_and_in_latex():
    values = ["-3/4", "t - 1", "[2.5 +/- 1e-9]", "(1, -2)"]
    shown = ["2 × -3/4", "2 × (t - 1)", "2 × [2.5 +/- 1e-9]", "2 × (1, -2)"]
    assert [TEXT.multiple(2, value) for value in values] == shown
    assert LATEX.value("3*t^12 + x_1") == r"3 \cdot t^{12} + \mathrm{x\_1}"
    assert LATEX.value("[2.5 +/- 1e-9]") == r"[2.5 \pm  1 \cdot 10^{-9}]"


def test_a_coefficient_of_many_digits_is_written_in_every_format():
    rule = checked_rule("partition", [1], 2, defaultdict(lambda: None))
    names, profiles = choose_names("partition", 1, 2), [(((0,),), 1, 10**5000)]
    digits = "1" + "0" * 5000
    assert json.loads("".join(json_lines(rule, profiles)))["terms"][0]["coefficient"] == digits
    for as_latex in False, True:
        assert digits in "".join(sum_lines(rule, names, profiles, as_latex))
    expansion = mc.Expansion(
        [mc.Term(*profiles[0], 0)], Integers(), kind="covering", orders=[1], maps=2
    )
    assert digits in str(expansion) and digits in expansion.latex()
