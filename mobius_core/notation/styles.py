"""The two ways to set a formula's smallest pieces: for a terminal, and in LaTeX."""

import re
import unicodedata

from ..numerals import format_number
from .names import Numbered


class Text:
    """Plain Unicode, for a terminal."""

    delta, partial, compose, dots = "Δ", "∂", "∘", "…"
    times, cross = "·", "×"

    def name(self, name: str) -> str:
        return name

    def value(self, text: str) -> str:
        """An element, as its structure formats it."""
        return text

    def multiple(self, coefficient: int, element: str) -> str:
        """A coefficient times a formatted element."""
        if coefficient == 1:
            return self.value(element)
        is_sum = re.search(r"\S *[-+]", re.sub(r"\[.*\]|\(.*?\)", "_", element))
        factor = self.value(f"({element})" if is_sum else element)
        return f"{format_number(coefficient)} {self.cross.strip()} {factor}"

    def words(self, text: str) -> str:
        return text

    def subscript(self, base: str, below: str) -> str:
        return f"{base}_{below}" if below.isalnum() else f"{base}_({below})"

    def power(self, base: str, above: object) -> str:
        return f"{base}^{above}"

    def fraction(self, top: str, bottom: str) -> str:
        return f"{top}/{bottom}"


class Latex(Text):
    """Math mode, with only what amsmath, MathJax and KaTeX all know."""

    delta, partial, compose, dots = r"\Delta", r"\partial ", r" \circ ", r"\dots"
    times, cross = r" \, ", r"\times "

    def name(self, name: str) -> str:
        if isinstance(name, Numbered):
            return self.subscript(*name.split("_"))
        name = unicodedata.normalize("NFC", name)
        escaped = "".join(map(_character, name))
        return escaped if len(name) == 1 and name.isalpha() else rf"\mathrm{{{escaped}}}"

    def value(self, text: str) -> str:
        def token(match: re.Match[str]) -> str:
            exponent, word, other = match.groups()
            if exponent:
                return self.power("", exponent)
            return self.name(word) if word else _OPERATORS.get(other) or _character(other)

        text = re.sub(r"\b([\d.]+)e\+?(-?\d+)\b", r"\1*10^\2", text)
        return re.sub(r"\^(-?\d+)|([^\W\d]\w*)|(\+/-|[^\d\s+\-.,/()\[\]])", token, text)

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}"

    def subscript(self, base: str, below: str) -> str:
        return f"{base}_{{{below}}}"

    def power(self, base: str, above: object) -> str:
        return f"{base}^{{{above}}}"

    def fraction(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"


TEXT, LATEX = Text(), Latex()


def latex_name(name: str) -> str:
    r"""A user's name as LaTeX for math mode, with every special character escaped.

    Args:
        name: Any text.

    Examples:
        >>> from mobius_core.toolkit import latex_name
        >>> print(latex_name("x"), latex_name("cost_$"))
        x \mathrm{cost\_\$}
    """
    return LATEX.name(name)


def latex_value(text: str) -> str:
    r"""An element as LaTeX for math mode, with its names escaped.

    Args:
        text: The element, as its structure's `format` writes it.

    Examples:
        >>> from mobius_core.toolkit import latex_value
        >>> print(latex_value("3*t^12 + 1"))
        3 \cdot t^{12} + 1
    """
    return LATEX.value(text)


_OPERATORS = {"*": r" \cdot ", "+/-": r"\pm "}
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa "
    "λlambda μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ℓell"
)
_ESCAPES = {
    **{entry[0]: rf"{{\{entry[1:]}}}" for entry in _GREEK.split()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")),  # TeX has no Greek that looks like Latin
    **{digit: f"{{}}_{n}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{special: rf"\{special}" for special in "_%#&${} "},
    **{sign: f"{{{sign}}}" for sign in "<>|"},
    "\\": r"{\backslash}",
    "^": r"{\hat{\ }}",
    "~": r"{\sim}",
}


def _character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isascii() and character.isalnum() else rf"\text{{{character}}}"
