"""Places where the real members meet in a way that the model's joints do not. N and mm."""

import math
from collections import Counter

import numpy as np

from ...numerics import grouped
from ..structure.structure import ALONG, END, SIDES, START
from .faces import lies_along
from .framing import BeamLine, ColumnLine, Framing

_LONGEST_STUB = 1 / 6  # of the column's height. Its moment is then under that at the column's hinges.


def stepped_joints(framing: Framing) -> list[ColumnLine]:
    """The columns of which a joint's rigid zone swallows a stretch that is really free."""
    return [
        column
        for column in framing.columns
        if any(_has_gap(framing, column.joints[side]) or _has_stub(framing, column, side) for side in SIDES)
    ]


def _has_gap(framing: Framing, joint: int) -> bool:
    """Whether two beams in one plane leave a gap in height between them."""
    beams = [(beam, beam.mark_at(side).section.D / 2) for beam, side in framing.beams_at[joint]]
    return any(
        low.level + low_half < high.level - high_half and lies_along(low.heading, high.heading)
        for low, low_half in beams
        for high, high_half in beams
    )


def _has_stub(framing: Framing, column: ColumnLine, side: int) -> bool:
    """Whether the column goes on past a beam, to a base or a roof where no other column takes that stretch."""
    joint, inwards = column.joints[side], 1 if side == START else -1
    stubs = (inwards * beam.level - beam.mark_at(end).section.D / 2 for beam, end in framing.beams_at[joint])
    return len(framing.columns_at[joint]) == 1 and max(stubs, default=0.0) > _LONGEST_STUB * framing.distance(column)


def blocks_by_floor(framing: Framing) -> Counter[int]:
    """The number of groups of beams on each floor that run both ways and meet no other. Parallel frames are none."""
    group_of = framing.groups_joined_by([beam.joints for beam in framing.beams])
    groups = grouped(((beam.storey, group_of[beam.joints[START]]), beam.heading) for beam in framing.beams)
    return Counter(
        storey
        for (storey, _), headings in groups.items()
        if storey >= 0 and any(abs(math.sin(heading - headings[0])) > ALONG for heading in headings)
    )


def beams_through_columns(framing: Framing) -> list[BeamLine]:
    """The beams that pass through a column's top off its centre, and so are not joined to it."""
    plan = np.array([complex(*joint.at) for joint in framing.joints])
    columns = grouped((column.storey, column) for column in framing.columns)
    beams = grouped((beam.storey, beam) for beam in framing.beams)
    found = []
    for storey in sorted(columns.keys() & beams.keys()):
        centres = plan[[column.joints[END] for column in columns[storey]]]
        radii = np.array([min(column.mark.b, column.mark.D) / 2 for column in columns[storey]])
        start, end = plan[[beam.joints for beam in beams[storey]]].T[:, :, None]
        length = np.abs(end - start)
        seen = (centres - start) * length / (end - start)  # along the beam, and across it
        through = (np.abs(seen.imag) <= radii) & (seen.real > radii) & (seen.real < length - radii)
        found += [beams[storey][k] for k in np.flatnonzero(through.any(axis=1))]
    return found
