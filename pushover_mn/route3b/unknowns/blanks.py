"""The blanks that can fail a building by themselves, and the building with them filled in hopefully. N and mm.

A building that passes so is OPEN in place of NG. No OK rests on these values [ours].
"""

from dataclasses import replace

from ...model.definition.building import Building
from ...notes import Note
from ...sections.wall import Wall, WallBars
from ..check_summary import Checks
from ..checks.through_ds import cutoffs
from ..verdict import Verdict
from . import assumed_loads, blank_slabs

# The key of the note on each blank, and that of the open note which it becomes where it decides.
OPENED = {
    cutoffs.MISSED: "cutoff_needed",
    blank_slabs.BLANK: "slab_needed",
    "live_unknown": "live_needed",
    assumed_loads.ASSUMED: "loads_needed",
    "basement_unnamed": "basement_needed",
    "penthouse_unnamed": "penthouse_unnamed",
    "wall_no_bars": "wall_no_bars",
}
_WALL_BAR_RATIO, _WALL_PITCH, _WALL_FY = 0.006, 200.0, 295.0


def fillable(notes: list[Note], verdicts: list[Verdict], checks: Checks) -> frozenset[Note]:
    """The notes on the blanks that ``filled`` knows. The live load changes no push, so alone it cannot mend one."""
    keys = {"basement_unnamed", "penthouse_unnamed", "wall_no_bars", assumed_loads.ASSUMED}
    pushes_could_pass = all(each.ok for each in verdicts) or any(n.key in {*keys, blank_slabs.BLANK} for n in notes)
    keys |= {"live_unknown"} if "factored" in checks.unmet and pushes_could_pass else set()
    return frozenset(each for each in notes if each.key in keys)


def filled(building: Building, blanks: frozenset[Note]) -> Building:
    """The building with its penthouses and basement named, bars in its walls, and the least loads."""
    by_key = {each.key: each for each in blanks}
    if assumed_loads.ASSUMED in by_key:  # first, while its weights are still those of its drawings
        building = assumed_loads.at_their_lightest(building)
    if "penthouse_unnamed" in by_key:
        _share, count = by_key["penthouse_unnamed"].values
        building = replace(building, penthouses=int(count))
    if "basement_unnamed" in by_key and len(building.storeys.ordinary) > 1:
        building = replace(building, basements=1)
    if "live_unknown" in by_key:
        building = replace(building, design_loads=replace(building.design_loads, live=(1.0,) * len(building.heights)))
    if "wall_no_bars" in by_key and building.layout:
        walls = tuple(replace(each, mark=each.mark and _with_bars(each.mark)) for each in building.layout.walls)
        building = replace(building, layout=replace(building.layout, walls=walls))
    return building


def _with_bars(wall: Wall) -> Wall:
    bars = WallBars(_WALL_BAR_RATIO * wall.t * _WALL_PITCH, _WALL_PITCH, _WALL_FY)
    return replace(wall, vertical=wall.vertical or bars, horizontal=wall.horizontal or bars)
