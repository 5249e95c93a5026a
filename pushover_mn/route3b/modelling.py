"""The notes on how a verdict depends on its model: its second push, its supports, and a piloti storey."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..model.definition.building import Building
from ..model.structure.structure import ALONG, X
from ..notes import Note, note
from ..numerics import Array
from ..solver.elastic import Elastic
from ..solver.history import History, at
from ..solver.supports import Footings
from ..solver.two_pushes import building_for_Ds, is_on_springs
from .check_summary import Checks, check_building
from .ranking.ranks import RankReason
from .ranking.wall_ranks import Ds_of
from .verdict import Verdict

# A piloti storey has less than this share of the walls of the storey above, which take over this βu there [ours].
_FEW_WALLS, _WALLS_LEAD = 0.5, 0.3


def modelling_notes(building: Building, verdicts: list[Verdict]) -> list[Note]:
    """Where several assumptions are reasonable, the building must be safe under each (Notification 594, 1(2))."""
    has_walls = any(verdict.history.structure.wall_runs for verdict in verdicts)
    notes = [note("one_model")] if has_walls and not is_on_springs(building) else []
    for verdict in verdicts:
        notes += [*_of_second_push(building, verdict), *_of_supports(building, verdict), *_of_piloti(verdict)]
    return notes


def stresses_if_held(building: Building, held: Iterable[Elastic], verdicts: list[Verdict], met: Checks) -> list[Note]:
    """The members that meet their stresses on the stated springs, and not in the ``held`` model."""
    if met.unmet or not is_on_springs(building):
        return []
    asked = tuple(check for check in building.rules.checks if check in ("allowable", "factored"))
    on_pins = replace(building_for_Ds(building), rules=replace(building.rules, checks=asked))
    missed = (each for each in check_building(on_pins, held, verdicts).findings if each.ok is False)
    return [note("overstressed_if_held", each.member) for each in missed]


def _of_second_push(building: Building, verdict: Verdict) -> Iterator[Note]:
    direction, held = verdict.history.direction, verdict.for_Ds
    if verdict.pattern_refused:
        yield note("pattern_refused", direction)
    if held:
        yield note("second_push", direction)
        if verdict.ok and not held.ok and not building.analysis.pattern:
            yield note("fails_if_held", direction, held.least_reserve)
        if verdict.ok:
            yield from _brittle_for_Qu_alone(verdict)


def _brittle_for_Qu_alone(verdict: Verdict) -> Iterator[Note]:
    """The members that yield and are FD in shear in the push for Qu alone, where group D would fall short."""
    yielded = {event.member for event in verdict.history.failures}
    for check, held in zip(verdict.members_for_Qu, verdict.members):
        brittle = check.index in yielded and check.own.reason in (RankReason.SHEAR, RankReason.MARGIN)
        storey = verdict.storeys[max(check.member.storey, 0)]
        if brittle and held.own.name != "FD" and storey.requirement and storey.reserve:
            found = storey.requirement.ductility
            Ds = Ds_of("D", found.wall_group, found.beta_u) - found.lowered
            if storey.reserve * storey.requirement.Ds < Ds:
                yield note("brittle_for_Qu", check.member.name)


def _of_supports(building: Building, verdict: Verdict) -> Iterator[Note]:
    """The supports that have reached their strength where Qu is read."""
    if not (verdict.for_Ds and verdict.reading):
        return
    history = verdict.history
    footings = Footings(history.structure, building.check_settings)
    lifted, sunk = footings.yielded(at(history.basic, verdict.reading.position))
    yield from (note("support_lifts", history.structure.joints[k].name) for k in lifted)
    yield from (note("support_overloaded", history.structure.joints[k].name) for k in sunk)
    if verdict.ok:
        yield from _fixed_but_lifted(building, verdict.for_Ds)


def _fixed_but_lifted(building: Building, held: Verdict) -> Iterator[Note]:
    """The fixed supports that hold a moment, though the held push pulls them past their uplift short of Qun [ours]."""
    if not (held.ok and held.reading):
        return
    history = held.history
    footings = Footings(history.structure, building.check_settings)
    load_at_Qun = at(history.load, held.reading.position) / held.least_reserve
    position = np.interp(load_at_Qun, np.maximum.accumulate(history.load), np.arange(len(history.load)))
    lifted, _ = footings.yielded(at(history.basic, float(position)))
    clamping = (k for k in lifted if footings.supports[k].kind == "fixed" and _is_bent(history, k))
    yield from (note("fixed_support_lifts", history.structure.joints[k].name) for k in clamping)


def _is_bent(history: History, joint: int) -> bool:
    """Whether a column or a beam brings a joint a moment along the push."""
    arrays = history.structure.arrays
    along = arrays.has_plane & (np.abs(arrays.axes @ history.structure.vector(history.direction)) >= ALONG)
    meets = (arrays.joints == joint) & ~(arrays.is_wall | arrays.elastic)[:, None]
    return bool((along[:, :, None] & meets[:, None, :] & ~arrays.pinned).any())


def _of_piloti(verdict: Verdict) -> Iterator[Note]:
    """A storey that sways under walls which stand still needs a design of its own (the Commentary, appendix 1-6)."""
    for each in filter(None, (verdict, verdict.for_Ds)):
        walls = _wall_areas(each.history)
        for s, (storey, above) in enumerate(itertools.pairwise(each.storeys)):
            sways_alone = s in each.mechanism.storeys and s + 1 not in each.mechanism.storeys
            beta_u = above.requirement.ductility.beta_u if above.requirement else 0.0
            if storey.requirement and sways_alone and is_piloti(walls[s], walls[s + 1], beta_u):
                yield note("piloti", each.history.direction, s + 1)


def is_piloti(wall_area: float, wall_area_above: float, beta_u_above: float) -> bool:
    return beta_u_above > _WALLS_LEAD and wall_area < _FEW_WALLS * wall_area_above


def _wall_areas(history: History) -> Array:
    """The area in plan of each storey's shear walls along the push."""
    structure = history.structure
    areas, cosines = np.zeros(len(structure.heights)), structure.arrays.axes[:, X] @ structure.vector(history.direction)
    for k in structure.panels.tolist():
        member = structure.members[k]
        if member.panel and abs(cosines[k]) >= ALONG:
            areas[member.storey] += cosines[k] ** 2 * member.panel.section.t * member.panel.section.D
    return areas
