"""The part of ``export`` that takes a schedule."""

from pushover_mn.errors import InputError
from pushover_mn.model.members.lone_members import Accuracy
from pushover_mn.notes import Note
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.sources import Schedule, along_axes, for_each, in_range, point_count, sections_of
from ..opensees.commands import Script, Units
from ..opensees.members.column_models import ColumnExport
from ..opensees.members.member_limits import checked_loss


def schedule_script(
    source: Schedule,
    units: Units,
    offset: int,
    *,
    model: str = "hinge",
    axial: float | None = None,
    axis: str | None = None,
    method: str | None = None,
    points: int | str | None = None,
    shear: str = DEFAULT_SHEAR,
    ndm: int = 2,
    loss: float | None = None,
) -> tuple[Script, list[Note]]:
    if ndm not in (2, 3):
        raise InputError("ndm is {ndm}. Give the model's dimensions: 2 or 3.", ndm=ndm)
    for_the_other = {"loss": loss} if ndm == 2 else {"axis": axis, "method": method, "points": points}
    if unused := [name for name, value in for_the_other.items() if value is not None]:
        raise InputError("{unused}: not used with ndm = {ndm}. Leave it out.", unused=", ".join(unused), ndm=ndm)
    sections, notes = sections_of(source)
    if ndm == 3:
        for_each(sections, lambda section: section.about("Y"))  # refuses those that are known along X alone
    export = ColumnExport(
        kind=model,
        accuracy=Accuracy(
            shear, method or "multilayer", point_count(points or 16), checked_loss(loss) if ndm == 3 else None
        ),
        N=None if axial is None else in_range("axial", axial) * 1e3,
        axis=axis or "X",
        units=units,
        offset=offset,
        most_loss=loss,
    )
    return export.script([section for _, section in along_axes(sections, export.axis, notes)], notes), notes
