"""Add a column with our hinges and cap, or of fibres, to the user's own OpenSeesPy model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pushover_mn.errors import InputError, Message
from pushover_mn.model.members.lone_members import (
    Accuracy,
)
from pushover_mn.sections import Section
from pushover_mn.strength.column import require_shear_method
from pushover_mn.strength.curves.fitting import Range
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.sources import in_range, one_section, point_count
from ..opensees.commands import Units
from ..opensees.members.hinged_member import TRANSFORMATIONS
from ..opensees.members.links import Axes
from ..opensees.members.member_limits import checked_loss
from .added import AddedColumn, settle_guesses
from .placed_column import PlacedColumn
from .placing import line_between
from .slips import tell_of_neighbours


def add_column(
    ops: Any,
    section: Section,
    bottom: int,
    top: int,
    *,
    units: str,
    axis: str = "X",
    method: str = "multilayer",
    points: int | str = 16,
    shear: str = DEFAULT_SHEAR,
    rigid_zones: tuple[float, float] = (0.0, 0.0),
    stiffness_factor: float = 1.0,
    transformation: str = "Linear",
    model: str = "hinge",
    cantilever: bool | None = None,
    cracking: bool = False,
    axial: float | None = None,
    x_axis: Sequence[float] | None = None,
    loss: float | None = None,
    N_range: tuple[float, float] | None = None,
) -> int:
    """Put a column between two nodes of a 2D or 3D model, and return the tag of the element between its hinges.

    ``units`` are the model's, such as "kN-m"; ``rigid_zones``, ``axial`` and ``N_range`` are in them.
    In 2D the column bends along ``axis``, on a polygon of ``points``, and the section's + face is on the right, looking
    from ``bottom`` to ``top``. In 3D the section's X lies along ``x_axis`` (global X), and the column is a few
    fitted sections, with a note if they lose over 4.7 % while N is within ``N_range``. If they exceed a given ``loss``,
    or with ``model="chain"``, it is a chain of hundreds of springs that loses at most ``loss`` (0.03).
    Where the section has no h0, the length between the hinges serves, or twice that for a ``cantilever``. If that is
    not said, a column is one while nothing holds one of its ends against turning.
    ``cracking`` needs ``axial``, the long-term compression. ``model="fibre"`` is for cyclic and dynamic work.
    """
    model_units, section = Units.named(units), one_section(section)
    line = line_between(ops, section.name, (bottom, top), rigid_zones, model_units)
    _one_of("transformation", transformation, TRANSFORMATIONS)
    _one_of("model", model, ("hinge", "chain", "fibre"))
    require_shear_method(shear)
    _one_of("axis", axis, ("X", "Y"))
    if cracking != (axial is not None):
        raise InputError("cracking and axial go together: the cracking moment is that at the long-term axial force.")
    if line.in_space:
        _refuse("is for 2D models", axis=axis != "X", method=method != "multilayer", points=points != 16)
        section.about("Y")  # refuses a section that is known along X alone
        axes = Axes(line.direction, line.across("x_axis", (1, 0, 0) if x_axis is None else x_axis), in_space=True)
    else:
        _refuse("is for 3D models", x_axis=x_axis is not None, loss=loss is not None)
        axes = line.plane_axes()
    if model == "fibre":
        fitted = {"method": method != "multilayer", "points": points != 16, "loss": loss is not None}
        _refuse(
            "is for hinges", **fitted, N_range=bool(N_range), cracking=cracking, stiffness_factor=stiffness_factor != 1
        )
    column = AddedColumn(
        section=section,
        axis=axis,
        face="+y" if line.in_space else "-y",
        accuracy=Accuracy(
            shear,
            method,
            point_count(points),
            checked_loss(loss) if line.in_space else None,
            _range(N_range, model_units),
        ),
        length=round(line.length * model_units.length, 6),
        cantilever=cantilever,
    )
    factor = in_range("stiffness_factor", stiffness_factor, 0.01, 20)
    placed = PlacedColumn(ops, column, line, axes, model_units, factor, transformation)
    if model == "fibre":
        added = placed.of_fibres()
    else:
        added = placed.with_hinges(axial, small=line.in_space and model == "hinge", loss=loss)
    added.column = column
    settle_guesses(ops)
    tell_of_neighbours(ops, added)
    return added.element


def _one_of(name: str, given: str, choices: tuple[str, ...]) -> None:
    if given not in choices:
        raise InputError(
            "Unknown {name} '{given}'. Use one of: {choices}.", name=name, given=given, choices=", ".join(choices)
        )


def _refuse(reason: str, **given: bool) -> None:
    if names := [name for name, is_given in given.items() if is_given]:
        raise InputError(
            *(
                Message("{name} {reason}, so it would not be used here. Leave it out.", name=name, reason=reason)
                for name in names
            )
        )


def _range(given: tuple[float, float] | None, units: Units) -> Range | None:
    if given is None:
        return None
    if np.shape(given) != (2,) or not in_range("N_range", given[0]) < in_range("N_range", given[1]):
        raise InputError(
            "N_range is {given}. Give the least and the greatest axial force, compression positive.", given=given
        )
    return given[0] * units.force, given[1] * units.force
