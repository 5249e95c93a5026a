"""The part of ``export`` that takes a schedule."""

from pushover_mn.notes import Note
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear_methods import DEFAULT_SHEAR

from ..inputs.sources import Schedule, along_axes, in_range, point_count, sections_of
from ..opensees.column_models import column_script
from ..opensees.commands import Script, Units


def schedule_script(
    source: Schedule,
    units: Units,
    offset: int,
    *,
    model: str = "hinge",
    axial: float | None = None,
    axis: str = "X",
    method: str = "multilayer",
    points: int | str = 16,
    shear: str = DEFAULT_SHEAR,
) -> tuple[Script, list[Note]]:
    sections, notes = sections_of(source)
    strengths = [Strength(each, method, shear, point_count(points)) for _, each in along_axes(sections, axis, notes)]
    N = None if axial is None else in_range("axial", axial) * 1e3
    return column_script(strengths, model, N, axis, units, offset, notes), notes
