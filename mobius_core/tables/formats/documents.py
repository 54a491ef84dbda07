"""JSON with objects in it. A bare list is left to `arrays`, which knows its lines."""

import json
import re
from typing import Any

from ...bounds import check_limit
from ...combinatorics.indices import checked_orders
from ...errors import InputError, excerpt
from ...numerals import read_number, show
from ..cells import LABEL, is_number
from ..model import Entries, Hints, Sheet, check_room, fault

_OBJECT = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:')
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*(?:#|//).*")
_NEXT_LINE = re.compile(r"(?<=\})(?=[ \t]*\n\s*\{)")


def read_document(text: str, hints: Hints) -> Entries | Sheet | None:
    """The cells of an object, a list of records or one record a line; None for other text."""
    if text[:100].lstrip().startswith(("#", "//", "{", "[")):
        text = _COMMENT_LINE.sub("", text)
    if not _OBJECT.match(text):
        return None
    check_room(text.count(","))
    if _NEXT_LINE.search(text):
        text = f"[{_NEXT_LINE.sub(',', text)}]"
    try:
        document = json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        raise fault(f"Line {error.lineno}", f"this is no valid JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError("The JSON nests too deeply to be a table.") from None
    return _records(document) if isinstance(document, list) else _object(document, hints)


def _object(document: dict[str, Any], hints: Hints) -> Entries | Sheet:
    if all(isinstance(c, dict) and all(map(str.isdigit, c)) for c in document.values()):
        columns = list(document.values())  # of a data frame, each by the numbers of the rows
        if all(column.keys() == columns[0].keys() for column in columns):
            return _records(
                [{"": row, **{name: c[row] for name, c in document.items()}} for row in columns[0]]
            )
    if all(is_number(key) or LABEL.fullmatch(key) for key in document):
        rows = [[key, _cell(value)] for key, value in document.items()]
        return Sheet(rows, lambda i: f"Key {show(rows[i][0])}", ["index", "value"], True)
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    described = "values" in lists and set(lists) <= {"values", "orders", "names"}
    if len(lists) > 1 and not described and len(set(map(len, lists.values()))) == 1:
        return _records([dict(zip(lists, row)) for row in zip(*lists.values())])
    key = hints.column or ("values" if "values" in lists or len(lists) != 1 else next(iter(lists)))
    if key not in lists:
        raise InputError(
            f"The JSON has no list {show(key)}. Its lists: {excerpt(', '.join(lists)) or 'none'}. "
            "Pick one with --column."
        )
    if lists[key] and isinstance(lists[key][0], dict):
        return _records(lists[key])
    orders = None
    if "orders" in lists:
        orders = checked_orders(read_number(_cell(order)) for order in lists["orders"])  # type: ignore[misc]
    return Entries(
        list(map(_cell, lists[key])),
        lambda i: f"Entry {i} of {show(key)}, counting from 0",
        orders,
        tuple(map(_cell, lists.get("names", ()))),
        has_points=True,
    )


def _records(records: list[Any]) -> Sheet:
    header = list(records[0]) if records else []
    for i, record in enumerate(records):
        if not isinstance(record, dict) or record.keys() != records[0].keys():
            raise fault(f"Record {i + 1}", f"expected the keys {excerpt(', '.join(header))}.")
    rows = [[_cell(record[key]) for key in header] for record in records]
    return Sheet(rows, lambda i: f"Record {i + 1}", header, has_points=True)


def _cell(value: Any, depth: int = 0) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list):
        check_limit("nesting", depth, "An entry nests {} levels deep")
        return f"[{', '.join(_cell(item, depth + 1) for item in value)}]"
    return "{…}" if isinstance(value, dict) else json.dumps(value)


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"The JSON repeats the key {show(key)}.")
        members[key] = value
    return members
