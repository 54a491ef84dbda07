"""From a file to text with plain line ends."""

import codecs
import os
import re
from typing import IO, Any

from ...bounds import check_limit
from ...errors import InputError, LimitError
from ...numerals import show
from ..model import fault, line_at

_MARKS = {  # UTF-32 first: its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"\x93NUMPY", b"%PDF-")
_FOREIGN = re.compile(rb"[\x80-\xff]{3}")
_COPIES = 4  # of the text, alive at once
_LOOK_ALIKES = {
    **{wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−–‒‐‑"), "-"),
    **dict.fromkeys(map(ord, "\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"), ""),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    ord("⁄"): "/",
}


def read_text(source: Any, encoding: str | None) -> str:
    """The text of a path or an open file."""
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "read"):
        raise InputError(f"A table is read from a path or an open file, not {show(source)}.")
    try:
        if hasattr(source, "read"):
            content = _read_all(source)
        else:
            with open(source, "rb") as file:
                content = _read_all(file)
    except LimitError:
        raise
    except (OSError, ValueError) as error:
        name = show(str(getattr(source, "name", source) if hasattr(source, "read") else source))
        raise InputError(f"Cannot read {name}: {getattr(error, 'strerror', error)}.") from None
    text = content if isinstance(content, str) else _decode(content, encoding)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if "\0" in text:
        raise fault(
            line_at(text, text.index("\0")),
            "this is no text. Save the table as CSV, or name its encoding with --encoding.",
        )
    if text.isascii():
        return text
    return re.sub(r"[^\0-\x7f]+", lambda run: run[0].translate(_LOOK_ALIKES), text)


def _read_all(file: IO[Any]) -> Any:
    chunks, size = [], 0
    while chunk := file.read(2**22):
        chunks.append(chunk)
        size += len(chunk)
        check_limit("memory", size * _COPIES, "Reading the file takes over {} bytes")
    return chunks[0][:0].join(chunks) if chunks else ""


def _decode(data: bytes, encoding: str | None) -> str:
    if data.startswith(_BINARY):
        raise InputError("The file is a workbook, an archive or the like. Save the table as CSV.")
    encoding = encoding or _shown_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding is None:
            # Digits are the same in every code page; a name that is left unread is refused later.
            is_western = data.decode("utf-8", "ignore").isascii() and not _FOREIGN.search(data)
            return data.decode("cp1252" if is_western else "utf-8", "replace")
        raise InputError(f"The file is not in {encoding} ({error}). Pass --encoding.") from None
    except (LookupError, ValueError):
        raise InputError(f"There is no text encoding {show(encoding)}.") from None


def _shown_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 4 > min(even, odd) * 4 - 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
