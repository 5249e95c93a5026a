"""Which slab works with each beam. N and mm."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace

from ...notes import Note, note
from ...sections.beam import Beam
from ...sections.details import Slab
from ...strength.slabs import NO_FLANGE, Flange, flange_of
from ..definition.building import Building
from ..framing.framing import IN_LINE, BeamLine, Framing
from ..structure.structure import START


def sides_with_floor(framing: Framing, span: Sequence[BeamLine]) -> int:
    """The number of sides with a slab: each from which another beam meets the span, or both where none does."""
    sides = set()
    for joint in {joint for line in span for joint in line.joints}:
        for other, side in framing.beams_at[joint]:
            leftward = math.sin(other.heading - span[0].heading) * (1 if side == START else -1)
            if abs(leftward) > IN_LINE:
                sides.add(leftward > 0)
    return len(sides) or 2


def flange_in_span(
    building: Building, framing: Framing, span: Sequence[BeamLine], mark: Beam
) -> tuple[Flange, list[Note]]:
    """The slab of a mark, which the first of its rows to give one gives for all."""
    name, rows = mark.section.name, [row for row in (mark, mark.middle, mark.right) if row]
    slab = next((row.slab for row in rows if row.slab), None)
    if span[0].slabs is not None and not (slab and (slab.layers or not slab.t)):
        return _flange_of_the_floor(building, framing, span, rows, slab)
    notes = []
    is_expected = building.in_space or bool(building.rules.checks)
    has_no_bars = is_expected if slab is None else bool(slab.t) and not slab.layers
    if has_no_bars and span[0].storey >= 0 and not mark.Mu_top:
        notes.append(note("slab_left_out", name))
    if slab is None or not slab.t:
        return NO_FLANGE, notes
    sides = slab.sides or sides_with_floor(framing, span)
    if slab.sides is None:
        notes.append(note("slab_sides", name, sides))
    if slab.gap is None:
        notes.append(note("slab_gap", name))
    return _flange(building, framing, span, slab, sides), notes + _stated_notes(rows)


def _flange_of_the_floor(
    building: Building, framing: Framing, span: Sequence[BeamLine], rows: list[Beam], own: Slab | None
) -> tuple[Flange, list[Note]]:
    """The slabs that the layout puts beside a span. What the beam's own row gives of its slab stands."""
    beside = max((line.slabs or () for line in span), key=lambda slabs: (len(slabs), sum(each.t for each in slabs)))
    if own:
        beside = tuple(replace(each, t=own.t, gap=own.gap or each.gap) for each in beside or [own])
        beside = (beside * 2)[: own.sides or len(beside)]
    sides = [_flange(building, framing, span, each, 1) for each in beside]
    if not sides:
        return NO_FLANGE, []
    notes, width = _stated_notes(rows), sum(each.width for each in sides)
    if not all(each.layers for each in beside) and span[0].storey >= 0 and not rows[0].Mu_top:
        notes.append(note("slab_left_out", rows[0].section.name))
    t = sum(each.t * each.width for each in sides) / width
    return Flange(round(t, 6), width, tuple(sorted((b for each in sides for b in each.bars), key=astuple))), notes


def _flange(building: Building, framing: Framing, span: Sequence[BeamLine], slab: Slab, sides: int) -> Flange:
    length = round(sum(framing.distance(line) for line in span), 3)
    return flange_of(slab, sides, length, building.check_settings.slab_reach, building.analysis.overstrength)


def _stated_notes(rows: list[Beam]) -> list[Note]:
    name = rows[0].section.name
    notes = [note("slab_and_factor", name)] if any(row.stiffness != 1 for row in rows) else []
    return notes + ([note("slab_and_Mu", name)] if any(row.Mu_top or row.Mu_bottom for row in rows) else [])
