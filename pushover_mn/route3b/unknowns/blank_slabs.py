"""Whether the slab bars that a beam's row leaves blank could change the verdict. N and mm.

Slab bars add to Qu, and also to the shear on beams, joints and columns, which can raise Ds. So a building is safe
with any ordinary slab if its Qu with none meets its Qun with a heavy one [ours].
One that fails may pass with a usual slab.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ...model.definition.building import Building
from ...notes import Note
from ...sections.beam import Beam
from ...sections.details import Slab, SlabLayer
from ...sections.materials import BAR_AREAS
from ..check_summary import Checks
from ..checks.findings import THROUGH_DS
from ..ranking.wall_ranks import Ds_of
from ..verdict import StoreyVerdict, Verdict

BLANK = "slab_left_out"  # the key of the warning on such a beam
_FY, _PITCH, _BAR_DEPTH = 295.0, 200.0, 40.0
# A slab stiffens its beam, and so moves the elastic forces. A ratio under this has room for that [ours].
ROOMY_RATIO = 0.75
_LEAST_TO_MEND = 2 / 3  # of Qu/Qun: a usual slab is not tried for more than half as much again [ours]
_MENDED_BY_SLABS = {"strength", "first_stage_drift", "deflection"}


class TrialSlab(NamedTuple):
    """A slab with two layers of SD295 bars at 200."""

    t: float
    bar_area: float


HEAVY = TrialSlab(200.0, BAR_AREAS["D13"])
USUAL = TrialSlab(150.0, (BAR_AREAS["D10"] + BAR_AREAS["D13"]) / 2)


def blank_marks(notes: Iterable[Note]) -> frozenset[str]:
    return frozenset(each.subject for each in notes if each.key == BLANK)


def has_room_for_any_slab(verdicts: list[Verdict], checks: Checks) -> bool:
    """Whether each storey would pass with the worst Ds, and each other ratio is far from its limit."""
    ratios = [each.ratio or 0.0 for each in checks.findings if each.check not in THROUGH_DS]
    ratios += [each.friction or 0.0 for verdict in verdicts for each in verdict.members]
    storeys = (storey for verdict in verdicts for storey in verdict.storeys)
    return max(ratios, default=0.0) <= ROOMY_RATIO and all(map(_passes_at_worst, storeys))


def _passes_at_worst(storey: StoreyVerdict) -> bool:
    if not (need := storey.requirement):
        return True
    worst = Ds_of("D", "D", 1.0) if need.ductility.wall_group else Ds_of("D")
    return (storey.reserve or 0.0) * need.Ds >= worst


def might_mend(verdicts: list[Verdict], checks: Checks) -> bool:
    """Whether all that fails is what a slab's bars or stiffness help, and Qu is within their reach."""
    unmet = {*checks.unmet, *(name for verdict in verdicts for name in verdict.unmet)}
    return unmet <= _MENDED_BY_SLABS and all(verdict.least_reserve >= _LEAST_TO_MEND for verdict in verdicts)


def with_slabs(building: Building, marks: frozenset[str], trial: TrialSlab) -> Building:
    """The building with a trial slab's bars beside these beams. A thickness that is typed stands."""

    def filled(beam: Beam | None) -> Beam | None:
        if beam is None or beam.section.name not in marks:
            return beam
        slab = next((row.slab for row in (beam, beam.middle, beam.right) if row and row.slab), Slab(trial.t))
        layers = tuple(SlabLayer(trial.bar_area / _PITCH, depth, _FY) for depth in (_BAR_DEPTH, slab.t - _BAR_DEPTH))
        return replace(beam, slab=replace(slab, layers=layers))

    frames = (replace(frame, beams=tuple(tuple(map(filled, row)) for row in frame.beams)) for frame in building.frames)
    layout = building.layout
    layout = layout and replace(layout, beams=tuple(replace(each, mark=filled(each.mark)) for each in layout.beams))
    return replace(building, frames=tuple(frames), layout=layout)


def holds_between(without: list[Verdict], with_slabs: list[Verdict]) -> bool:
    """Whether each storey's Qu without the slabs meets its Qun with them."""
    pairs = (pair for light, heavy in zip(without, with_slabs) for pair in zip(light.storeys, heavy.storeys))
    return all(
        heavy.requirement and light.capacity and light.capacity.Qu >= heavy.requirement.Qun
        for light, heavy in pairs
        if light.is_ordinary
    )
