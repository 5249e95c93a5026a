"""Bytes to text, and text to a plain form."""

import codecs
import difflib
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from pushover_mn.errors import InputError, Message

from . import size_limits

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u2060\ufeff"))
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−─"), "-")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(size_limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            "{path}: cannot be read ({getattr}). Check the path.", path=path, getattr=getattr(error, "strerror", error)
        ) from None
    if len(data) > size_limits.FILE_BYTES:
        raise InputError(
            "{path}: is over the limit of {file_bytes} MB. Split it.",
            path=path,
            file_bytes=size_limits.FILE_BYTES // 10**6,
        )
    return data


def decode(data: bytes, source: str) -> str:
    """The text, by its byte-order mark; else as UTF-8, which other encodings rarely pass for; else as CP932."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif data[:200].count(0) > 3:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp932"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError("{source}: is not text in UTF-8, UTF-16 or CP932 (Shift_JIS). Save it as UTF-8.", source=source)


def trimmed(text: str) -> str:
    if isinstance(text, Message):  # a cell's fault, which must keep its template
        return text
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def folded(text: str) -> str:
    """The text with full-width characters and dashes in their plain forms."""
    if isinstance(text, Message):
        return text
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFKC", trimmed(text)).translate(_DASHES).strip()


def unguarded(text: str) -> str:
    """The text without the apostrophe that keeps a spreadsheet from taking -3000/0 or =1+1 for a formula."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def cell_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return " ".join(map(cell_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else f"{value:.15g}"
    return "" if value is None else str(value)


def nearest(word: str, known: Iterable[str], cutoff: float = 0.0) -> str:
    """The known word most like this one; empty if none is alike enough."""
    by_lower = {each.lower(): each for each in known}
    found = difflib.get_close_matches(word.lower(), by_lower, 1, cutoff)
    return by_lower[found[0]] if found else ""
