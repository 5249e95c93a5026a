"""A newer export's changes, brought into edited files. Where both changed a thing, the engineer's edit stands.

Each merge compares three versions: what the last import wrote, the file as edited, and what this import would write.
"""

import csv
import io
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pushover_mn.notes import Note, note

from ...files.drawn.location import find_header
from ...files.grids import grids
from ...files.headers import TableSchema
from ...files.tables import PLACEHOLDER
from ...files.text import folded, read_bytes
from ...inputs.building.toml_files import comments_in, read_toml, toml_lines
from ...inputs.schedules.table_schemas import LAYOUT
from ..sections.materials import Cells

_PLACE = ("storey", "member", "from", "to", "corners")  # which tell a layout's rows apart
_NOTE_LISTS = ("warnings", "remarks")
_NOTHING = "–"
_Key = tuple[str, int]  # a row's name or place, and how many like it come before


@dataclass
class Merge:
    """The merge of one file. ``notes`` gains each change of the export, and whether it was taken."""

    path: Path
    notes: list[Note] = field(default_factory=list)

    def table(self, kind: TableSchema, last: str, new: str) -> bytes | None:
        """The edited table with the export's changes; None if it takes none. The engineer's own rows stay last."""
        grid, _, header = find_header(grids(read_bytes(self.path), str(self.path)), kind, str(self.path))
        lines = [cells for _, cells in grid.rows()]
        top = lines.index(header) + 1
        fields = [found.name if (found := kind.find(cell)[0]) else f"#{k}" for k, cell in enumerate(header)]
        fields += [f"#{k}" for k in range(len(header), max(map(len, lines)))]
        edited = _keyed((dict(zip(fields, cells)) for cells in lines[top:]), kind)
        before, after = (_keyed(csv.DictReader(io.StringIO(text)), kind) for text in (last, new))
        merged: dict[_Key, Cells] = {}
        for key, row in edited.items():
            if key in after:
                merged[key] = self._row(key, before.get(key, {}), row, after[key])
            elif key in before and kind is LAYOUT and _same_row(row, before[key]):
                self._note("stb_removed", key[0])
            else:
                merged[key] = row
                if key in before:
                    self._note("stb_removed_kept", key[0])
        added = {key: row for key, row in after.items() if key not in before and key not in edited}
        self.notes += [note("stb_row_added", key[0], self.path.name) for key in added]
        for key in (before.keys() & after.keys()) - edited.keys():
            if not _same_row(before[key], after[key]):
                self._note("stb_edit_kept", key[0], _NOTHING, ",".join(filter(None, after[key].values())))
        keys = list(merged)
        own = next((k for k, key in enumerate(keys) if key not in before), len(keys))
        rows = [*(merged[key] for key in keys[:own]), *added.values(), *(merged[key] for key in keys[own:])]
        if rows == list(edited.values()):
            return None
        more = list(dict.fromkeys(name for row in rows for name in row if row[name] and name not in fields))
        text = io.StringIO()
        writer = csv.writer(text, delimiter=grid.separator or ",")
        writer.writerows([*lines[: top - 1], header + [""] * (len(fields) - len(header)) + more])
        writer.writerows([row.get(name, "") for name in fields + more] for row in rows)
        return text.getvalue().encode("utf-8-sig")

    def _row(self, key: _Key, last: Cells, edited: Cells, new: Cells) -> Cells:
        row = dict(edited)
        for name in dict.fromkeys([*last, *new]):
            before, own, after = (each.get(name, "") for each in (last, edited, new))
            if _same(before, after) or _same(own, after):
                continue
            if _same(own, before):
                row[name] = after
                self._note("stb_changed", f"{key[0]}, {name}", before or _NOTHING, after or _NOTHING)
            elif not after.endswith(PLACEHOLDER):
                self._note("stb_edit_kept", f"{key[0]}, {name}", own or _NOTHING, after or _NOTHING)
        return row

    def keys(self, last: str, new: str) -> bytes | None:
        """The edited TOML file with the export's changes, and its comments first; None if it takes none."""
        edited = read_toml(self.path)
        merged = self._keys("", tomllib.loads(last), edited, tomllib.loads(new))
        if merged == edited:
            return None
        lines = [f"# {each}" for each in comments_in(self.path)]
        lines += toml_lines({name: value for name, value in merged.items() if not isinstance(value, dict)})
        for name, table in merged.items():
            if isinstance(table, dict):
                lines += ["", f"[{name}]", *toml_lines(table)]
        return "\n".join([*lines, ""]).encode()

    def _keys(self, table: str, last: dict[str, Any], edited: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
        merged = dict(edited)
        for name in dict.fromkeys([*last, *new]):
            before, own, after = (each.get(name) for each in (last, edited, new))
            if after in (before, own):
                continue
            if not table and all(isinstance(each or {}, dict) for each in (before, own, after)):
                merged[name] = self._keys(f"{name}.", before or {}, own or {}, after or {})
            elif not table and name in _NOTE_LISTS:
                merged[name] = _lines(before or [], own or [], after or [])
            elif own == before or table in ("open.", "left_out."):  # what was settled of the old model is open again
                merged[name] = after
                self._note("stb_changed", table + name, _shown(before), _shown(after))
            else:
                self._note("stb_edit_kept", table + name, _shown(own), _shown(after))
        return {name: value for name, value in merged.items() if value is not None}

    def _note(self, key: str, subject: str, *values: str) -> None:
        self.notes.append(note(key, f"{self.path.name}, {subject}", *values))


def _keyed(rows: Iterable[Cells], kind: TableSchema) -> dict[_Key, Cells]:
    def keyed() -> Iterator[tuple[_Key, Cells]]:
        seen: Counter[str] = Counter()
        for row in rows:
            cells = (row.get(name, "") for name in (_PLACE if kind is LAYOUT else ("name",)))
            name = " ".join(_plain(cell) for cell in cells if cell)
            yield (name, seen[name]), row
            seen[name] += 1

    return dict(keyed())


def _plain(cell: str) -> str:
    """A cell without what a spreadsheet may change: the guard against formulas, and a number's form."""
    text = folded(cell).removeprefix("'")
    try:
        return f"{float(text):.10g}"
    except ValueError:
        return text


def _same(one: str, other: str) -> bool:
    return _plain(one) == _plain(other)


def _same_row(one: Cells, other: Cells) -> bool:
    return all(_same(one.get(name, ""), other.get(name, "")) for name in one.keys() | other.keys())


def _lines(last: list[str], edited: list[str], new: list[str]) -> list[str]:
    """The new notes, less those that the engineer deleted, and with those that the engineer wrote."""
    return [each for each in new if each in edited or each not in last] + [
        each for each in edited if each not in last and each not in new
    ]


def _shown(value: object) -> str:
    return _NOTHING if value is None else str(value)
