"""The steps from a file to its values, in order."""

import re
import unicodedata
from typing import Any

from ..errors import InputError
from ..structures.monoid import Monoid
from .cells import Elements
from .formats.arrays import read_array
from .formats.decoding import read_text
from .formats.delimited import read_delimited, read_elements, read_labelled
from .formats.documents import read_document
from .formats.lines import split_lines, without_framing
from .formats.written import read_written
from .layouts import arrange
from .model import Entries, Hints, Sheet, check_room
from .numbers import convert, read_integers, read_values
from .runs import split_runs


def read(
    source: Any, group: Monoid[Any], hints: Hints, integers: Monoid[Any] | None
) -> tuple[Entries, Monoid[Any], list[Any]]:
    """The entries of a file, their structure and their values.

    If all are integers, they are taken in the structure `integers`, where one is given.
    """
    elements = Elements(group)
    entries = _entries(read_text(source, hints.encoding), elements, hints)
    if not entries.texts:
        raise InputError(f"The table is empty: the file has no entries.\n{entries.caveat}".strip())
    check_room(len(entries.texts))
    entries = entries._replace(names=_names(entries.names))
    whole = read_integers(entries, elements, hints)
    if whole is None:
        return entries, group, read_values(entries, elements, hints)
    group = integers or group
    return entries, group, convert(whole, entries.where, Elements(group))


def _entries(text: str, elements: Elements, hints: Hints) -> Entries:
    text = without_framing(text, hints.skip)
    found = read_document(text, hints)
    if found is None:
        lines = split_lines(text)
        if not lines.texts:
            return Entries([], lines.where)
        is_plain = not (hints.layout or hints.wants_rows or hints.width or hints.decimal_mark)
        found = (
            (read_written(lines, elements.group) if is_plain else None)
            or read_labelled(lines)
            or read_elements(lines, elements, hints)
            or read_array(text, elements, hints)
            or read_delimited(lines, elements, hints)
        )
    entries = arrange(found, elements, hints) if isinstance(found, Sheet) else found
    return split_runs(entries, hints)


def _names(names: tuple[str, ...]) -> tuple[str, ...]:
    """The names, fit to stand in a label, if each direction has one of its own."""
    if any("\ufffd" in name for name in names):
        raise InputError(
            "The names of the columns are in an unknown encoding. Save the file as UTF-8, "
            "or pass --encoding, such as cp1251, gbk or shift_jis."
        )
    names = tuple(unicodedata.normalize("NFC", name) for name in names)
    printable = ("".join(c if c.isprintable() else " " for c in name) for name in names)
    clean = tuple(" ".join(re.sub("[,{}]", " ", name).split()) for name in printable)
    are_own = len(set(clean) - {""}) == len(clean)
    return clean if are_own and not all(map(str.isdigit, clean)) else ()
