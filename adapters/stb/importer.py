"""``import``: an ST-Bridge model as schedules, a layout, building.toml and frame.toml."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.notes import Note, note

from ..files.editable import edited, remembered, write_editable
from ..files.headers import TableSchema
from ..files.output import csv_bytes, write_files
from ..files.tables import read_table, table_from_records
from ..inputs.schedules.schedules import beams_of, columns_of
from ..inputs.schedules.sources import in_range, named_faults
from ..inputs.schedules.table_schemas import BEAMS, COLUMNS, LAYOUT, SLABS, TENDONS, WALLS
from ..locale.messages import catalogue, show
from .conversion import Conversion, ModelFile, building_floors, frame_floors, on_floor_area
from .geometry.members import material
from .geometry.modelled import ModelledMembers
from .loads.floors import DEFAULT_FLOOR_LOAD, weight_table
from .loads.unit_loads import DEFAULT_LOADS, GivenLoads
from .loads.weights import TakeOff
from .output import edits, layout
from .output.merge import Merge
from .output.stand_ins import stand_ins
from .output.toml_text import toml_text
from .sections.marks import ImportedSchedules
from .sections.materials import Cells, StbFile
from .sections.tendons import add_tendons
from .xml.document import read_document

PerFloor = float | Sequence[float] | None
_SCHEDULES = {"columns.csv": COLUMNS, "beams.csv": BEAMS, "walls.csv": WALLS}
_TABLES = _SCHEDULES | {"slabs.csv": SLABS, "layout.csv": LAYOUT}
_MERGED = (*_TABLES, "building.toml")


def import_stb(
    model: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    *,
    tendons: str | os.PathLike[str] | None = None,
    weights: Sequence[float] | None = None,
    floor_load: float | None = None,
    finish: PerFloor = None,
    face_finish: PerFloor = None,
    live_load: PerFloor = None,
    seismic_live_load: PerFloor = None,
    Fc: float | None = None,
    x_bars: str | None = None,
    lang: str = "en",
    force: bool = False,
    keep_edited: bool = False,
) -> list[Path]:
    """Write the editable files, and return their paths. An edited file needs ``force`` or ``keep_edited``.

    ``tendons`` is a table keyed by mark, by default tendons.csv in the folder. ``weights`` are in kN, and the other
    loads in kN/m². The finishes and live loads serve where the model has none: one value, or one for each floor.
    ``x_bars`` is "on-x-faces" or "along-x". These and ``Fc`` hold for later imports into the same folder.
    """
    catalogue(lang)
    job = _Import(Path(folder), lang, keep_edited)
    per_floor = {
        "finish": finish,
        "face_finish": face_finish,
        "live_load": live_load,
        "seismic_live_load": seismic_live_load,
    }
    job.set_options(
        {
            "weights": None if weights is None else list(map(float, weights)),
            "floor_load": None if floor_load is None else in_range("floor_load", floor_load, 1, 100, "kN/m²"),
            "Fc": None if Fc is None else in_range("Fc", Fc, 5, 200, "N/mm²"),
            "x_bars": x_bars,
            **{name: _per_floor(name, value) for name, value in per_floor.items()},
        }
    )
    context = StbFile(
        read_document(Path(model), job.notes), job.notes, job.options.get("Fc"), job.options.get("x_bars")
    )
    schedules = ImportedSchedules(context)
    with named_faults(model):
        conversion = _conversion(schedules)
    job.add_schedules(schedules, tendons)
    if conversion:
        with named_faults(model):
            job.add_models(conversion)
    return job.write(force)


def _per_floor(name: str, given: PerFloor) -> list[float] | None:
    if given is None:
        return None
    values: Any = [given] if isinstance(given, Real) else given
    return [in_range(name, each, 0, 50, "kN/m²") for each in values] or None


def _conversion(schedules: ImportedSchedules) -> Conversion | None:
    """The conversion; None for a model of girders alone."""
    survey, root = ModelledMembers(schedules), schedules.context.root
    columns = root.find_all("column")
    if any(material(each) != "S" for each in columns):
        return Conversion(survey)
    if columns:
        steel = sum(material(each) == "S" for each in root.find_all("column|girder"))
        raise InputError("has no RC, SRC or CFT column. {steel} steel members are out of scope.", steel=steel)
    if walls := root.find_all("wall"):
        raise InputError(
            "has {count} walls and no column. A box-wall building (壁式構造) is out of scope.", count=len(walls)
        )
    survey.schedule_girders_alone()
    if not schedules.beams:
        raise InputError("has no RC, SRC or CFT column and no RC or SRC girder. Steel members are out of scope.")
    schedules.context.note("stb_no_columns")
    return None


@dataclass
class _Import:
    folder: Path
    lang: str
    keep_edited: bool
    notes: list[Note] = field(default_factory=list)  # for both model files
    shown: list[Note] = field(default_factory=list)  # for the terminal alone
    options: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, object] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    extended: dict[Path, bytes | None] = field(default_factory=dict)  # edited files that have taken changes

    def set_options(self, given: dict[str, Any]) -> None:
        """The options given now, and those of earlier imports that they do not replace."""
        now = {name: value for name, value in given.items() if value is not None}
        earlier, wholes = remembered(self.folder).get("options"), {"weights", "floor_load"}
        weighs_anew = now.keys() & (wholes | DEFAULT_LOADS.keys())
        replaced = now.keys() | wholes if weighs_anew else now.keys()
        kept = {name: earlier[name] for name in earlier if name not in replaced} if isinstance(earlier, dict) else {}
        self.notes += [note("stb_option_kept", "", name, str(value)) for name, value in kept.items()]
        self.options = self.settings["options"] = kept | now
        if self.options.get("x_bars") not in (None, "along-x", "on-x-faces"):
            raise InputError("Unknown x_bars '{x_bars}'. Use along-x or on-x-faces.", x_bars=self.options["x_bars"])

    def is_kept(self, name: str) -> bool:
        return self.keep_edited and bool(edited(self.folder, {name: self.files.get(name, b"")}))

    def add_schedules(self, schedules: ImportedSchedules, tendons: str | os.PathLike[str] | None) -> None:
        usual = self.folder / "tendons.csv"
        side = Path(tendons) if tendons else self.folder / str(remembered(self.folder).get("tendons", usual.name))
        if side != usual or side.exists() or tendons:
            table = read_table(side, TENDONS)
            self.notes += table.notes
            add_tendons(schedules, table)
        else:
            self.files[usual.name] = _schedule({name: {} for name in schedules.columns | schedules.beams}, TENDONS)
        if tendons:
            self.settings["tendons"] = os.path.abspath(side)
        self.notes += _checked(schedules)
        for (name, kind), rows in zip(_SCHEDULES.items(), (schedules.columns, schedules.beams, schedules.walls)):
            if rows:
                self.files[name] = _schedule(rows, kind)
                self._extend(name, rows, kind)

    def _extend(self, name: str, rows: dict[str, Cells], kind: TableSchema) -> None:
        """For a folder that has no record of what was last imported."""
        if (
            name not in self._last
            and self.is_kept(name)
            and (longer := edits.with_missing_rows(self.folder / name, rows, kind, self.shown))
        ):
            self.extended[self.folder / name] = longer

    def add_models(self, conversion: Conversion) -> None:
        thicknesses = edits.wall_thicknesses(self.folder / "walls.csv") if self.is_kept("walls.csv") else {}
        takeoff = conversion.weigh(self._given_loads(conversion.survey.site.top), thicknesses)
        weights, floor_load = self.options.get("weights"), self.options.get("floor_load")
        of_frames = frame_floors(takeoff, weights, floor_load)
        try:
            notes = [each for each in self.notes if not each.key.startswith("stb_wall")]
            self.files["frame.toml"] = self._text(conversion.frame(of_frames, takeoff), notes)
        except InputError as error:  # the building may still be described in space
            self.shown.append(note("stb_no_frames", "", str(error)))
        carried = self._frame_edits(takeoff, of_frames.totals)
        floors = building_floors(takeoff, carried.pop("weights", weights), floor_load)
        building, rows, slabs = conversion.building(floors, takeoff)
        building.keys.update(carried)
        self.files["layout.csv"] = _table(
            rows, layout.FIELDS, words=("storey", "member", "mark", "from", "to", "pins", "free", "corners")
        )
        if slabs:
            self.files["slabs.csv"] = _schedule(slabs, SLABS)
            self._extend("slabs.csv", slabs, SLABS)
        table = weight_table(takeoff, floors)
        self.files["weights.csv"] = _table(table, list(table[0]), words=("floor",))
        self.files["building.toml"] = self._text(building, self.notes)
        self.shown += [each for each in building.notes if each.key != "stb_floor_weight"]
        self.shown += [note(f"left_out_{kind}", "", count) for kind, count in building.left_out.items()]

    def _given_loads(self, floors: int) -> GivenLoads:
        given = {name: self.options[name] for name in DEFAULT_LOADS if name in self.options}
        for name, values in given.items():
            if len(values) not in (1, floors):
                raise InputError(
                    "{name}: has {count} values. Give one, or one for each of the {floors} floors.",
                    name=name,
                    count=len(values),
                    floors=floors,
                )
        return given

    def _frame_edits(self, takeoff: TakeOff, weights: list[float]) -> dict[str, Any]:
        """The settings and weights that the user gave an earlier frame.toml also hold for the building."""
        if not self.is_kept("frame.toml"):
            return {}
        levels = range(1, takeoff.site.top + 1)
        added = [takeoff.total(level, "added").seismic for level in levels]
        by_area = on_floor_area(takeoff, self.options.get("floor_load") or DEFAULT_FLOOR_LOAD).totals
        own = [weight - more / 1e3 for weight, more in zip(by_area, added)]
        # Version 0.1.0 wrote the load on the area alone, or the file's additions alone, in either unit.
        as_imported = [weights, on_floor_area(takeoff).totals, by_area, own, added, [n / 1e3 for n in added]]
        found = edits.frame_edits(self.folder / "frame.toml", as_imported)
        if self.options.keys() & {"weights", *DEFAULT_LOADS}:
            found.pop("weights", None)
        if found:
            self.notes.append(note("stb_edits_carried", "", ", ".join(found)))
        return found

    def _text(self, model: ModelFile, shared: list[Note]) -> bytes:
        return toml_text(model.keys, model.left_out, [*model.notes, *shared], self.lang).encode()

    @cached_property
    def _last(self) -> dict[str, str]:
        """The text that the last import gave for each file, before any edit."""
        found = remembered(self.folder).get("imported")
        return found if isinstance(found, dict) else {}

    def _merge(self, name: str, new: str) -> bool:
        """List a file's changes, and bring them into one that is kept. False if that cannot be read."""
        merge, last = Merge(self.folder / name), self._last.get(name, new)
        is_replaced = not self.keep_edited and edited(self.folder, {name: self.files[name]})
        if last == new or is_replaced or not merge.path.is_file():
            return True
        try:
            data = merge.table(_TABLES[name], last, new) if name in _TABLES else merge.keys(last, new)
        except InputError as error:
            self.shown.append(note("stb_mend", "", error.problems[0]))
            return False
        self.shown += merge.notes
        if data and self.is_kept(name):
            self.extended[merge.path] = data
        return True

    def write(self, force: bool) -> list[Path]:
        texts = {name: self.files[name].decode("utf-8-sig") for name in _MERGED if name in self.files}
        merged = {name: text for name, text in texts.items() if self._merge(name, text)}
        self.settings["imported"] = self._last | merged
        for name in [name for name in self.files if self.is_kept(name)]:
            del self.files[name]
            self.shown.append(note("stb_merged" if self.folder / name in self.extended else "stb_kept", name))
        write_editable(self.folder, self.files, force, self.settings, "--keep-edited to leave it, ")
        write_files(self.extended)  # not recorded as ours, so they still count as edited
        for name, kind in _SCHEDULES.items():
            if name in self.files or self.folder / name in self.extended:
                self.shown += stand_ins(self.folder / name, kind)
        show([*self.notes, *self.shown])
        return [self.folder / name for name in self.files]


def _checked(schedules: ImportedSchedules) -> list[Note]:
    """A row whose tendons would be refused is still written, for the user to mend."""
    if not any("tendons" in row for row in (schedules.columns | schedules.beams).values()):
        return [note("stb_no_tendons")]
    notes = []
    for rows, kind, build in ((schedules.columns, COLUMNS, columns_of), (schedules.beams, BEAMS, beams_of)):
        try:
            if rows:
                build(table_from_records([{"name": name} | row for name, row in rows.items()], kind))
        except InputError as error:
            notes += [note("stb_mend", "", problem) for problem in error.problems]
    return notes


def _schedule(rows: dict[str, Cells], kind: TableSchema) -> bytes:
    named = [{"name": name} | rows[name] for name in sorted(rows)]
    fields = [each.name for each in kind.fields if kind is TENDONS or any(row.get(each.name) for row in named)]
    return _table(named, fields, words=fields)


def _table(rows: list[Cells], fields: Sequence[str], words: Sequence[str]) -> bytes:
    """The fields that are not ``words`` are written as numbers, so that a minus sign is not taken for a formula."""
    table = pd.DataFrame(rows).reindex(columns=list(fields)).astype(object)
    for name in set(fields) - set(words):
        table[name] = pd.to_numeric(table[name])
    return csv_bytes(table)
