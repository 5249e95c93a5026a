"""Add a column with our hinges and cap to the user's own OpenSeesPy model."""

import itertools
import math
from dataclasses import replace
from typing import Any

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.model.limits import Limit
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength

from ..inputs.sources import in_range, one_section, point_count
from ..locale.messages import show
from ..opensees.commands import Model, Tag, Units
from ..opensees.members import add_hinged_column
from ..opensees.runtime import execute

# OpenSees cannot list its materials and sections. Ours take tags far above any usual ones, and move on if one is taken.
_definition_tags = itertools.count(1_500_000_000, 1000)
_FIRST_TAG = 1_000_000_000
_TRIES = 5

# The section and limits of each column that was added, by its element. It yields on these, inside the exact curve.
added_columns: dict[int, tuple[str, list[Limit]]] = {}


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
    shear: str = "wakabayashi-minami",
    rigid_zones: tuple[float, float] = (0.0, 0.0),
    stiffness_factor: float = 1.0,
    transformation: str = "Linear",
) -> int:
    """Put a column between two nodes of a 2D model, and return the tag of its elastic element.

    ``units`` are the model's, such as "kN-m" or "N-mm"; ``rigid_zones`` are in them. The section's + face is on the
    right, looking from ``bottom`` to ``top``. Where the section has no h0, the length between the hinges serves.
    Only nodes, elements and their definitions are added: the analysis stays the caller's. The hinges have nodes of
    their own at the column's ends, so call ``fixX`` and ``fixY`` before this, or they lock the hinges too.
    """
    model_units, bottom, top = Units.named(units), int(bottom), int(top)
    section = one_section(section)
    if np.shape(rigid_zones) != (2,):
        raise InputError(f"rigid_zones is {rigid_zones}. Give two lengths: at the bottom, and at the top.")
    start, finish = (_coordinates(ops, node) for node in (bottom, top))
    distance = math.dist(start, finish)
    a, b = (in_range("rigid_zones", zone, 0, distance) for zone in rigid_zones)
    length = (distance - a - b) * model_units.length
    if not 50 <= length <= 100_000:
        raise InputError(
            f"{section.name}: its hinges would be {length:g} mm apart. Check the nodes, and that units is right."
        )
    if transformation not in ("Linear", "PDelta"):
        raise InputError(f"Unknown transformation '{transformation}'. Use Linear or PDelta.")
    c, s = (finish[0] - start[0]) / distance, (finish[1] - start[1]) / distance
    places = (start[0] + a * c, start[1] + a * s), (finish[0] - b * c, finish[1] - b * s)
    strength = Strength(replace(section.about(axis), h0=section.h0 or length), method, shear, point_count(points))
    zones, factor = (
        (a * model_units.length, b * model_units.length),
        in_range("stiffness_factor", stiffness_factor, 0.01, 20),
    )
    for _ in range(_TRIES):
        model = Model(model_units, next(_definition_tags))
        model.node_tags, model.element_tags = _free_tags(ops.getNodeTags()), _free_tags(ops.getEleTags())
        element, limits = add_hinged_column(
            model, strength, (bottom, top), places, (c, s), length, zones, factor, transformation
        )
        for _ in range(len(model.definitions) // 1000):
            next(_definition_tags)
        try:
            execute(ops, model.definitions)
        except ops.OpenSeesError:
            continue
        execute(ops, model.commands)
        show(strength.notes())
        assert isinstance(element, int)
        added_columns[element] = section.name, limits
        return element
    raise InputError(
        f"{section.name}: OpenSees refused its definitions. Keep your material and section tags below 1.5e9."
    )


def _coordinates(ops: Any, node: int) -> list[float]:
    if node not in ops.getNodeTags():
        raise InputError(f"Node {node} is not in the model. Define it before the column.")
    if len(ops.nodeCoord(node)) != 2 or len(ops.nodeDisp(node)) != 3:
        raise InputError(f"Node {node}: add_column needs a 2D model with 3 freedoms a node. In 3D, use Monitor.")
    return list(ops.nodeCoord(node))


def _free_tags(taken: list[int]) -> Any:
    """Tags that are not taken, counting down, so that the caller can go on numbering upwards from anywhere."""
    used: set[Tag] = set(taken)
    return (tag for tag in range(_FIRST_TAG, 0, -1) if tag not in used)
