"""Plain letters for a console whose encoding lacks our symbols."""

import codecs
import io
import re
import sys
import unicodedata

_SPELLINGS = (
    "∂d ΣSum ΠProd ∫Integral ∞inf ∅{} ·* ⋅* ×x −- –- ±+/- ′' →-> ↦-> ≤<= ≥>= ≠!= ≡== ∈in ‖|| "
    "…... ⋯... ⌊floor( ⌋) ℓl öoe"
)
_PLAIN = {entry[0]: entry[1:] for entry in _SPELLINGS.split()} | {"∘": " o "}
_SYMBOL = re.compile(r"([⁻⁰¹²³⁴-⁹]+)|([₀-₉]+)|[^\0-\x7f]")
_HANDLER = "mobius-plain"


def fall_back_to_plain() -> None:
    """From now on, standard output and standard error spell out what they cannot encode."""
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def printable(text: str) -> str:
    """`text` as standard output will show it, so that its length can be measured."""
    if text.isascii() or getattr(sys.stdout, "errors", None) != _HANDLER:
        return text
    return text.encode(sys.stdout.encoding, _HANDLER).decode(sys.stdout.encoding)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return _SYMBOL.sub(_plain, error.object[error.start : error.end]), error.end


def _plain(match: re.Match[str]) -> str:
    symbol, above, below = match[0], match[1], match[2]
    if above or below:
        return ("^" if above else "_") + unicodedata.normalize("NFKC", symbol).replace("−", "-")
    if symbol in _PLAIN:
        return _PLAIN[symbol]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(symbol, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        return name if greek[1] == "SMALL" else name.title()
    # A letter of a user's name loses its accent. Other scripts have only their codes.
    bare = "".join(c for c in unicodedata.normalize("NFD", symbol) if not unicodedata.combining(c))
    return bare.encode("ascii", "backslashreplace").decode()
