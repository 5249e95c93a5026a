"""The slab schedule: a row becomes a slab."""

from pushover_mn.errors import InputError
from pushover_mn.model.takedown.unit_weights import LIVE_LOADS, N_PER_M2
from pushover_mn.sections.slab import FloorSlab, LiveLoad

from ...files.numbers import parse_number
from ...files.tables import Row, Table
from . import notation
from .check_fields import SLAB_BAR_DEPTH, slab_layers
from .marks import by_name
from .spellings import respell

_OTHER_NAMES = {
    "dwelling": "residence residential housing bedroom ward 住宅 居室 住宅の居室 共同住宅 寝室 病室",
    "office": "offices 事務室 事務所",
    "classroom": "school 教室",
    "shop": "store retail 店舗 売場 売り場 百貨店",
    "fixed_seats": "固定席 客席(固定席) 集会室(固定席)",
    "assembly": "hall 集会室 集会場 客席 客席(その他) 集会室(その他)",
    "garage": "parking 車庫 自動車車庫 自動車通路 駐車場",
    "corridor": "stair stairs entrance 廊下 玄関 階段",
    "balcony": "roof terrace roof_terrace バルコニー 屋上 屋上広場",
    "school_balcony": "school_roof store_balcony バルコニー(学校) バルコニー(百貨店) 屋上(学校) 屋上(百貨店)",
    "warehouse": "倉庫 営業倉庫",
}
_USES = {use: use for use in LIVE_LOADS} | {name: use for use, names in _OTHER_NAMES.items() for name in names.split()}
_SPANS = {"both": "", "X": "X", "Y": "Y", "両方向": "", "二方向": "", "X方向": "X", "Y方向": "Y"}
_LEAST_THICKNESS = 30.0  # mm
_LEAST_LOAD, _MOST_LOAD = 30.0, 1e6  # N/m²: a smaller one, unless it is 0, was given in kN/m²


def slabs_of(table: Table) -> dict[str, FloorSlab]:
    """Raises InputError with the faults of every row."""
    return by_name(table, _slab)


def _slab(row: Row) -> FloorSlab | None:
    respell(row)
    t, Fc = row.number("t", 0, 3000, needed="150, or 0 for a light roof"), row.number("Fc", 5, 200, needed="24")
    if t and t < _LEAST_THICKNESS:
        row.fault("t", "{t:g} is too thin to be in mm. Give it in mm, or 0 for a light roof.", t=t)
    if t is not None and t < 2 * SLAB_BAR_DEPTH and "bars" in row:
        row.fault(
            "bars",
            "need a slab of {slab_bar_depth:g} mm or more. Check t, or clear the cell.",
            slab_bar_depth=2 * SLAB_BAR_DEPTH,
        )
    finish = row.read_or_default("finish", lambda text: _area_load(text, row.mark), "0")
    live = row.read("use", lambda text: parse_use(text, row.mark))
    span = row.read("span", lambda text: notation.choice(text, _SPANS))
    layers = slab_layers(row, t or 0.0, "bars", "bar_grade")
    long_layers = slab_layers(row, t or 0.0, "long_bars", "bar_grade")
    if "long_bars" in row and "bars" not in row:
        row.read("bars", str, needed="D13@200")
    if row.parts:  # the bars that work with a beam are those at the slab's edge
        row.note("column_not_counted", "中央")
    if row.problems or t is None or Fc is None:
        return None
    if live is None:
        row.note("slab_without_use")
    row.note_unused()
    return FloorSlab(
        name=row.name,
        t=t,
        Fc=Fc,
        finish=finish * N_PER_M2,
        live=LiveLoad(*(each * N_PER_M2 for each in live or LiveLoad())),
        span=span or None,
        layers=layers,
        long_layers=long_layers,
        notes=tuple(dict.fromkeys(row.notes)),
        given=tuple(row.cells.items()),
    )


def parse_use(text: str, decimal_mark: str = ".") -> LiveLoad:
    """A use of Order 85, or ``2900/1800/800`` for slab, frame and earthquake. In N/m²."""
    parts = notation.tight(text).split("/")
    if len(parts) == len(LiveLoad()):
        live = LiveLoad(*(_area_load(part, decimal_mark) for part in parts))
        if not live.slab >= live.frame >= live.seismic:
            raise InputError(
                "'{text}' is not in falling order. Give slab/frame/earthquake, as 2900/1800/800.", text=text
            )
        return live
    try:
        return LIVE_LOADS[notation.choice(text.replace(" ", "_"), _USES)]
    except InputError:
        raise InputError(
            "'{text}' is not a use of Order 85. "
            "Use one of: {live_loads}; or give N/m² for slab, frame and earthquake, as 2900/1800/800.",
            text=text,
            live_loads=notation.offered(text, _USES),
        ) from None


def _area_load(text: str, decimal_mark: str) -> float:
    value = parse_number(text, decimal_mark, "N/m²")
    if value and not _LEAST_LOAD <= value <= _MOST_LOAD:
        raise InputError(
            "{text} is not 0, nor between {least_load:g} and {most_load:.0f}. Give it in N/m², not kN/m².",
            text=text,
            least_load=_LEAST_LOAD,
            most_load=_MOST_LOAD,
        )
    return value
