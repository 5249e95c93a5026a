"""What a table holds beside its members: titles, notes, totals, and columns that are not read."""

import re
from collections.abc import Iterable, Iterator

from pushover_mn.notes import Note, note

from ..headers import TableSchema, header_key
from ..text import folded, nearest, trimmed
from .labels import NOT_COUNTED, TIER, shown

_TOTALS = {"合計", "計", "小計", "総計", "総合計", "total", "totals", "subtotal", "grandtotal", "sum"}
_HEADS_A_NOTE = re.compile(
    r"(※|注記?|特記(事項)?|共通事項|備考|凡例|notes?|工事名称?|件名|図面(名称?|番号)|図番|縮尺|日付|作成日?|設計者?|承認)"
    r"[0-9]*[.:)]?",
    re.IGNORECASE,
)
_A_NOTE = re.compile(r"[#※*・(注]|[0-9]+[.)]\s*[^\x00-\x7f]|.*(。|リスト|とする|特記|工事)|(\S+\s+){4}[a-z]", re.DOTALL)
_A_NAME = re.compile(r"(?![0-9.,]+$)[^\s。]{1,20}")
_REMARK_COLUMNS = {"note", "notes", "remark", "remarks", "comment", "comments", "備考", "メモ", "摘要"}
_STEEL_HEADING = re.compile(
    r"筋|鋼[材棒線管]|鉄骨|より線|ケーブル|フープ|スターラップ|開口|スリット|材種|hoop|stirrup|tendon|strand|opening|slit"
    r"|窓|扉|ドア|出入口|建具|(完全|部分)S|window|door|(?<![a-z])(stp|(re)?bars?|ties?)(?![a-z])",
    re.IGNORECASE,
)
_STEEL_TEXT = re.compile(
    r"\d-[A-Z]{0,2}[DSUφΦ]\d\d|[A-Zφ]\d\d-?@\d|\dφ?@\d+:\d|\d-\d+[φΦST]|W\d+[x×, ]+H\d|SBP[RD]|SWPR|\bslit"
    r"|スリット|三方|開口|ダブル|チドリ|千鳥|[2二]段|中子|芯鉄?筋",
    re.IGNORECASE,
)
_GRADE = re.compile(
    r"(?<![A-Z])(S[DR] ?-?[2-6]\d\d|(KSS|KH|KW|MK|SPR|SHD|USD) ?\d{3}|SBP[RD]|SWPR|(S[SMN]|BC[RP]|STK[RN]?) ?[2-5]\d\d"
    r"|FC ?[=-]? ?\d\d)|[ABC]種",
    re.IGNORECASE,
)
_LONGEST_QUOTE = 120  # characters
_ALIKE = 0.5  # the least likeness of a header to the name that is offered for it


def is_total(text: str) -> bool:
    return len(text) < 20 and "".join(text.lower().split()).strip("()[].") in _TOTALS


def is_remark(cells: list[str], name_column: int = 0) -> bool:
    """Whether a line is a note, a total or part of a title block. A member with ※ or 計 before its name is none."""
    filled = ((k, cell) for k, cell in enumerate(map(trimmed, cells)) if cell.strip("-"))
    k, first = next(filled, (0, ""))
    first = folded(first)[:200]
    if is_total(first) or _HEADS_A_NOTE.fullmatch(first):
        name = folded(cells[name_column]) if k < name_column < len(cells) else ""
        is_marker = is_total(first) or first.startswith(("※", "注"))
        return not (is_marker and _A_NAME.fullmatch(name) and len(list(filled)) > 1)
    return bool(_A_NOTE.match(first)) and next(filled, None) is None


def quoted_remarks(where: str, cells: Iterable[str]) -> Iterator[Note]:
    """Warnings of remarks that state a grade, bars, an opening or a slit, which are read from their columns alone."""
    text = " ".join(" ".join(dict.fromkeys(map(folded, cells))).split())
    if _GRADE.search(text):
        yield note("grade_in_remark", where, _shortened(text))
    elif _STEEL_TEXT.search(text) and not NOT_COUNTED.search(text):
        yield note("steel_in_remark", where, _shortened(text))


def _shortened(text: str) -> str:
    if len(text) <= _LONGEST_QUOTE:
        return text
    found = _GRADE.search(text) or _STEEL_TEXT.search(text)
    start = max(found.end() - _LONGEST_QUOTE // 2, 0) if found else 0
    return "…" * bool(start) + text[start : start + _LONGEST_QUOTE] + "…"


def is_remark_heading(heading: str) -> bool:
    return any(header_key(word) in _REMARK_COLUMNS for word in heading.split(TIER))


def nearest_heading(heading: str, schema: TableSchema, cutoff: float = _ALIKE) -> str:
    return nearest(
        folded(shown(heading)), [name for each in schema.fields for name in (each.name, *each.aliases)], cutoff
    )


def unread_column(source: str, heading: str, number: int, cells: list[str], schema: TableSchema) -> Note | None:
    """The note on a column that is not read. One that seems to hold bars, openings or slits leaves a verdict OPEN."""
    name, filled = shown(heading), [cell for cell in dict.fromkeys(map(folded, cells)) if cell.strip("-ーなし無")]
    if NOT_COUNTED.search(name):
        return note("column_not_counted", source, name)
    if filled and not schema.vital and (_STEEL_HEADING.search(folded(name)) or any(map(_STEEL_TEXT.search, filled))):
        return note("unread_column", source, name or f"#{number}", _shortened(filled[0]))
    if not name:
        return note("unnamed_column", source, number) if filled else None
    hint = nearest_heading(heading, schema)
    return note("unknown_column", source, name, hint) if hint else note("ignored_column", source, name)
