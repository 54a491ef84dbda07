"""JSON with objects in it. A bare list is left to the arrays, whose reader knows its lines."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...bounds import check_limit
from ...combinatorics.indices import checked_orders
from ...errors import InputError, excerpt
from ...numerals import read_number, show
from ..cells import LABEL, WILD_TYPE, is_number
from ..costs import check_room
from ..model import Sheet, fault
from ..request import Request
from ..storage import ByColumn
from .file import File

_OBJECT = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:')
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*(?:#|//).*")
_NEXT_LINE = re.compile(r"(?<=\})(?=[ \t]*\n\s*\{)")
_DESCRIBING = ("orders", "names")  # lists that describe the grid

Members = dict[str, Any]


class _Object(NamedTuple):
    """An object of the document, the keys that lead to it, and the `wildtype` that holds there."""

    members: Members
    path: tuple[str, ...]
    baseline: str | None

    @property
    def lists(self) -> dict[str, list[Any]]:
        return {key: value for key, value in self.members.items() if isinstance(value, list)}


def read_document(file: File, request: Request) -> Sheet | None:
    """The table in an object, in a list of records, or in one record a line."""
    text = file.text
    if text[:100].lstrip().startswith(("#", "//", "{", "[")):
        text = _COMMENT_LINE.sub("", text)
    if not _OBJECT.match(text):
        return None
    document = _parsed(text)
    if isinstance(document, list):
        request.note("format", "JSON records")
        return _records(document)
    objects = list(_objects(document, (), None))
    found = _find(objects, request)
    request.note("format", "JSON" + (f", in {show('.'.join(found.path))}" if found.path else ""))
    sheet = _keyed(found.members, request) or _listed(found.lists, request)
    baseline = found.baseline or _baseline_apart(objects, request)
    others = [each for each in objects if each is not found]
    return _with_neighbours(sheet, others, request)._replace(baseline=baseline)


def _baseline_apart(objects: list[_Object], request: Request) -> str | None:
    """The one `wildtype` of the objects that hold no table, such as one of metadata."""
    stated = {each.baseline: each for each in objects if each.baseline and not _holds_numbers(each)}
    if len(stated) != 1 or request.baseline:
        return None
    [(baseline, found)] = stated.items()
    request.warnings.append(
        f"The wildtype {show(baseline)} is taken from {show(_path(found))}, outside the table's "
        "own object. To confirm or change that, pass --baseline."
    )
    return baseline


def _with_neighbours(sheet: Sheet, others: list[_Object], request: Request) -> Sheet:
    """The lists of other objects that are as long as the table: columns, if `--keys` names them."""
    if not isinstance(sheet.rows, ByColumn):
        return sheet
    columns, header, nearby = list(sheet.rows.columns), list(sheet.header), []
    for each in others:
        for name, items in each.lists.items():
            if len(items) != len(sheet.rows) or name in sheet.header or name in _DESCRIBING:
                continue
            path = _path(each, name)
            if asked := [key for key in request.keys.value or () if key in (name, path)]:
                columns.append(list(map(_cell, items)))
                header.append(asked[0])
            else:
                nearby.append(path)
    return sheet._replace(rows=ByColumn(columns), header=header, nearby=tuple(nearby))


def _parsed(text: str) -> Any:
    """The document, with each number left as its text."""
    check_room(text.count(","))
    if _NEXT_LINE.search(text):
        text = f"[{_NEXT_LINE.sub(',', text)}]"
    try:
        return json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        raise fault(f"Line {error.lineno}", f"this is no valid JSON ({error.msg}).") from None
    except RecursionError:
        raise InputError("The JSON nests too deeply to be a table.") from None


def _objects(members: Members, path: tuple[str, ...], baseline: str | None) -> Iterator[_Object]:
    """This object and those inside it, down to the tables."""
    check_limit("nesting", len(path), "The JSON nests {} levels deep")
    stated = (value for key, value in members.items() if WILD_TYPE.fullmatch(key))
    is_keyed = _is_keyed(members)
    if not is_keyed:
        baseline = next((value.strip() for value in stated if isinstance(value, str)), baseline)
    yield _Object(members, path, baseline)
    for key, value in () if is_keyed else members.items():
        if isinstance(value, dict) and value:
            yield from _objects(value, (*path, key), baseline)


def _find(objects: list[_Object], request: Request) -> _Object:
    """The object that `--column` points to, or else the one that holds numbers."""
    wanted = request.column.value
    tables = [each for each in objects if each.lists or _is_keyed(each.members)]
    if not tables:
        raise InputError("The JSON holds no table: no list, and no number for each key.")
    for each in tables if wanted else ():
        for name in _column_names(each):
            if wanted == _path(each, name):
                request.column.value = name  # which is what is left to obey
                return each
    named = [each for each in tables if wanted in _column_names(each)]
    paths = [_path(each, wanted) for each in named]
    if not named and (named := [t for t in tables if wanted in (*t.path[-1:], _path(t) or ".")]):
        request.column.take()
    found = named or list(filter(_holds_numbers, tables)) or tables[:1]
    if len(found) > 1:
        others = excerpt(", ".join(paths or (_path(each) for each in found if each.path)), 200)
        if found[0].path:
            raise InputError(f"The JSON holds several tables. Pick one with --column: {others}.")
        if "values" not in found[0].lists:
            request.warnings.append(f"The JSON has more numbers. --column can pick them: {others}.")
    return found[0]


def _path(found: _Object, key: str | None = None) -> str:
    return ".".join(found.path if key is None else [*found.path, key])


def _holds_numbers(found: _Object) -> bool:
    def leads_to_number(value: object, depth: int = 0) -> bool:
        if isinstance(value, dict | list) and depth < 3:
            inner = value.values() if isinstance(value, dict) else value[:2]
            return any(leads_to_number(each, depth + 1) for each in inner)
        return isinstance(value, bool) or (isinstance(value, str) and is_number(value))

    return leads_to_number(found.members if _is_keyed(found.members) else found.lists)


def _column_names(found: _Object) -> set[str]:
    """The keys that may name a column: those of the object, and those of its records."""
    firsts = [items[0] for items in found.lists.values() if items]
    firsts += list(found.members.values())[:1] if _is_keyed(found.members) else []
    fields = {key for first in firsts if isinstance(first, dict) for key in _flat(first)}
    return fields | set(found.members if _is_frame(found.members) else found.lists)


def _is_keyed(members: Members) -> bool:
    """Whether each key is the label of a row, or a column that is keyed so."""
    if all(is_number(key) or LABEL.fullmatch(key) for key in members):
        return True
    values = list(members.values())
    are_numbers = all(isinstance(value, str) and is_number(value) for value in values)
    are_records = all(
        isinstance(value, dict)
        and value.keys() == values[0].keys()
        and not any(isinstance(field, dict | list) for field in value.values())
        for value in values
    )
    return (len(values) > 2 and (are_numbers or are_records)) or _is_frame(members)


def _is_frame(members: Members) -> bool:
    """Whether each member is a column, by the numbers of its rows, as pandas writes it."""
    columns = list(members.values())
    are_numbered = all(isinstance(c, dict) and all(map(str.isdigit, c)) for c in columns)
    return are_numbered and all(column.keys() == columns[0].keys() for column in columns)


def _keyed(members: Members, request: Request) -> Sheet | None:
    if not _is_keyed(members):
        return None
    values = list(members.values())
    if _is_frame(members):
        rows = values[0]
        return _records([{"": row, **{key: c[row] for key, c in members.items()}} for row in rows])
    if all(isinstance(value, dict) for value in values):
        return _records([{"": key, **record} for key, record in members.items()])
    keys, request.may_have_fields = [key.strip() for key in members], True
    return Sheet(
        ByColumn([keys, list(map(_cell, values))]),
        lambda i: f"Key {show(keys[i])}",
        ["index", "value"],
        has_points=True,
    )


def _listed(lists: dict[str, list[Any]], request: Request) -> Sheet:
    """The lists that are as long as that of the values, as columns. Others are no columns."""
    if _is_split_frame(lists):
        return _split_frame(lists)
    key = _main_list(lists, request)
    items = lists[key]
    columns = {name: other for name, other in lists.items() if len(other) == len(items)}
    if _has_records(items):
        records = _records(items)
        if request.column.value == key and key not in items[0]:
            request.column.take()  # so another list with the same fields is another table
            columns = {k: v for k, v in columns.items() if k == key or not _share_fields(v, items)}
        if columns.keys() <= {key, *_DESCRIBING}:
            return records
    are_rows = bool(items) and all(isinstance(item, list) for item in items)
    if are_rows and len(columns) == 1 and not request.elements.are_lists:
        if request.column.value == key:
            request.column.take()
        rows = [list(map(_cell, item)) or [""] for item in items]
        return Sheet(rows, lambda i: f"Entry {i} of {show(key)}, counting from 0", has_points=True)
    is_described = key == "values" or len(columns) < len(lists)
    orders = None
    names: tuple[str, ...] = ()
    if is_described and key != "orders" and "orders" in lists:
        orders = checked_orders(read_number(_cell(order)) for order in lists["orders"])  # type: ignore[misc]
        columns.pop("orders", None)
    if is_described and key != "names" and (orders is not None or "names" not in columns):
        names = tuple(map(_cell, lists.get("names", ())))
        columns.pop("names", None)
    for name in lists.keys() - columns.keys() - {*_DESCRIBING}:
        request.note("skipped", f"the list {show(name)}, which is of another length")
    columns = _with_fields(columns)
    return Sheet(
        ByColumn([list(map(_cell, column)) for column in columns.values()]),
        lambda i: f"Entry {i} of {show(key)}, counting from 0",
        list(columns),
        has_points=True,
        orders=orders,
        names=names,
        values="values" if key == "values" and key in columns else None,
    )


def _main_list(lists: dict[str, list[Any]], request: Request) -> str:
    """The key of the values, or at least of a list that is as long."""
    wanted = request.column.value
    with_records = [key for key, items in lists.items() if _has_records(items)]
    named = [key for key in lists if wanted and key.casefold() == wanted.casefold()]
    named += [key for key in with_records if wanted in _flat(lists[key][0])]
    if named or "values" in lists:
        return wanted if wanted in lists else (named or ["values"])[0]
    lengths = Counter(map(len, lists.values()))
    longest = [key for key, items in lists.items() if len(items) == max(lengths)]
    if len(with_records) == 1 and with_records[0] in longest:
        return with_records[0]
    if len(lengths) == 1 or len(longest) > 1:
        return longest[-1]
    raise InputError(
        f"The JSON has no list {show(wanted or 'values')}. Its lists: {excerpt(', '.join(lists))}. "
        "Pick one with --column."
    )


def _is_split_frame(lists: dict[str, list[Any]]) -> bool:
    """Whether `columns` names the cells of each row in `data`."""
    width = len(lists.get("columns", ()))
    rows = lists.get("data", ())
    return bool(width and rows) and all(isinstance(r, list) and len(r) == width for r in rows)


def _split_frame(lists: dict[str, list[Any]]) -> Sheet:
    """As pandas writes it. The index comes first, unless it only numbers the rows."""
    rows, index = lists["data"], lists.get("index", [])
    if len(index) != len(rows) or index == list(map(str, range(len(rows)))):
        index = []
    margin = list(zip(*(label if isinstance(label, list) else [label] for label in index)))
    names = [*lists.get("index_names", ()), *[None] * len(margin)][: len(margin)]
    return Sheet(
        ByColumn(list(map(_cell, column)) for column in [*margin, *zip(*rows)]),
        lambda i: f"Record {i + 1}",
        [_cell(name or "") for name in [*names, *lists["columns"]]],
        has_points=True,
        margin=len(margin),
    )


def _has_records(items: list[Any]) -> bool:
    return bool(items) and isinstance(items[0], dict)


def _share_fields(items: list[Any], records: list[Any]) -> bool:
    return _has_records(items) and not items[0].keys().isdisjoint(records[0])


def _with_fields(lists: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """The lists, with a column for each field in the place of one whose records are alike."""
    columns: dict[str, list[Any]] = {}
    for key, items in lists.items():
        records = (
            [_flat(item) for item in items if isinstance(item, dict)] if _has_records(items) else []
        )
        if len(records) != len(items) or any(r.keys() != records[0].keys() for r in records):
            columns[key] = items
            continue
        for field in records[0] if records else ():
            name = f"{key}.{field}" if field in lists or field in columns else field
            columns[name] = [record[field] for record in records]
    return columns or lists


def _records(records: Sequence[Any]) -> Sheet:
    records = [_flat(record) if isinstance(record, dict) else record for record in records]
    header = list(records[0]) if records else []
    for i, record in enumerate(records):
        if not isinstance(record, dict) or record.keys() != records[0].keys():
            raise fault(f"Record {i + 1}", f"expected the keys {excerpt(', '.join(header))}.")
    columns = ByColumn([_cell(record[key]) for record in records] for key in header)
    return Sheet(columns, lambda i: f"Record {i + 1}", header, has_points=True)


def _flat(record: Members) -> Members:
    """The fields of a record. Those of an object in it take its place, if their names are free."""
    if dict not in map(type, record.values()):
        return record
    fields: Members = {}
    for key, value in record.items():
        if isinstance(value, dict):
            for name, field in value.items():
                fields[f"{key}.{name}" if name in record or name in fields else name] = field
        else:
            fields[key] = value
    return fields


def _cell(value: object, depth: int = 0) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list):
        check_limit("nesting", depth, "An entry nests {} levels deep")
        return f"[{', '.join(_cell(item, depth + 1) for item in value)}]"
    return "{…}" if isinstance(value, dict) else json.dumps(value)


def _unique(pairs: list[tuple[str, Any]]) -> Members:
    members: Members = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"The JSON repeats the key {show(key)}.")
        members[key] = value
    return members
