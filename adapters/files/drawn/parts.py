"""A member's cells, put together from the pieces that a table gives for each of its parts."""

from ..grids import FAULT
from .labels import Slot
from .qualifiers import PIECES

Cells = dict[str, str]
# The field whose 径 and ピッチ also serve one that has only its own 本数.
_SHARES_WITH = {"hoops_y": "hoops", **dict.fromkeys(("bars_x", "bars_y", "top_bars", "bottom_bars"), "bars")}
_SHARED = {"径", "ピッチ"}


def by_part(by_slot: dict[Slot, str]) -> tuple[Cells, dict[str, Cells]]:
    """The member's cells, and those that differ in each part. A value that one part alone gives holds for all."""
    if not any(part or piece for _, part, piece in by_slot):
        return {slot.field: text for slot, text in by_slot.items()}, {}
    pieces: dict[tuple[str, str], Cells] = {}
    for (name, part, piece), text in by_slot.items():
        pieces.setdefault((part, name), {})[piece] = text
    parts: dict[str, Cells] = {"": {}}
    for (part, name), own in pieces.items():
        is_shared = any(_SHARES_WITH.get(other) == name for _, other in pieces)
        if name == "bars" and is_shared and own.keys() <= _SHARED:
            continue
        found = own if "" in own else _borrowed(pieces, part, name) | own
        faults = [text for text in found.values() if text.startswith(FAULT)]
        parts.setdefault(part, {})[name] = faults[0] if faults else _joined(found) or "-"
    cells = parts.pop("")
    for given in parts.values():
        cells |= {name: text for name, text in given.items() if name not in cells}
    differing = {
        part: {name: text for name, text in given.items() if text != cells[name]} for part, given in parts.items()
    }
    return cells, {part: given for part, given in differing.items() if given}


def _borrowed(pieces: dict[tuple[str, str], Cells], part: str, name: str) -> Cells:
    """The pieces that hold where a part leaves them blank. A blank second row of bars means that there is none."""
    found: Cells = {}
    if "本数" in pieces[part, name]:
        for each in ("", part):
            shared = pieces.get((each, _SHARES_WITH.get(name, name)), {})
            found |= {piece: text for piece, text in shared.items() if piece in _SHARED}
    return found | {piece: text for piece, text in pieces.get(("", name), {}).items() if piece and "2段" not in piece}


def _joined(pieces: dict[str, str]) -> str:
    """One cell from its pieces: 4, D13 and 100 make 4-D13@100."""
    if not pieces.keys() <= {"", *PIECES}:  # each row of bars has its own 本数 and 径
        rows: dict[str, dict[str, str]] = {}
        for piece, cell in pieces.items():
            row, _, inner = piece.partition(" ")
            rows.setdefault(row, {})[inner] = cell
        pieces = {row: _joined(inner) for row, inner in rows.items()}
    text = ""
    for piece, sign in {"": "", **PIECES}.items():
        if (cell := pieces.get(piece, "")).strip("-"):
            text += (sign or "/") + cell.removeprefix(sign) if text else cell
    return text
