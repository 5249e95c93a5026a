"""The gravity loads of a floor that has a typed weight and no slabs. N and mm.

Each member carries itself, and the rest of the weight goes by area. A beam's typed load is its whole load.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...notes import note
from ..definition.building import Building
from ..definition.layout import Layout, Point
from ..takedown.floor_loads import FloorLoads, Weight, summed_by_part
from ..takedown.patches import Patch, moment_of, total_of
from ..takedown.secondary import FloorBeam
from ..takedown.sharing import AreaLoad, Carried, LineLoad
from ..takedown.unit_weights import GRAVITY, Load, concrete_weight
from .floor_plans import FloorPlan, Loaded

_LEAST_LEFT = 0.5  # of their usual share: where loads on the joints leave the beams less, theirs is not known


class _Shares(NamedTuple):
    """How a floor's weight is used up."""

    on_props: float = 0.0  # the share of the columns' own weight that there is room for
    on_blank: float = 0.0  # for each unit of area, on the beams with no typed load
    on_all: float = 0.0  # likewise, on every beam
    excess: float = 0.0  # the share of the blank beams' own weight that there is no room for
    is_starved: bool = False


def spread_weight(plan: FloorPlan, building: Building, loaded: Loaded) -> None:
    assert building.layout is not None
    floor, concrete, loose = plan.floor, plan.own_weights(0.0), plan.loose_loads()
    members, (even, by_what) = concrete if building.design_loads.own_weight else [], _even_load(plan)
    own, area, added = (floor.carry(each.load for each in loads) for loads in (members, even, loose))
    loaded.notes += plan.checked(own) + ([] if building.design_loads.own_weight else [note("own_weight_off")])
    typed = _typed_loads(plan, members, loaded)
    blank = [girder for girder in plan.girders if girder not in typed and (girder.mark or not typed)]
    on_columns, in_rows = _has_loads(building.layout, plan.level - 1)
    shares, raised = _Shares(is_starved=bool(plan.level) and not typed), dict[Point, float]()
    if plan.level and (building.design_loads.own_weight or not (typed or on_columns or in_rows)):
        given = sum(plan.framing.loads[k] for k in plan.joints.values()) + _total(added)
        given += sum(w * girder.line.length for girder, w in typed.items())
        shares = _shares(building.weights[plan.level - 1], given, own, area, blank, is_typed=bool(typed))
        raised = _raised_past_the_weight(plan, typed, given - building.weights[plan.level - 1])
    if shares.on_blank:
        bare = [plan.girders[girder].name for girder in blank if not area.on_beams[girder]]
        loaded.notes += [note(by_what), *(note("beam_without_floor", name) for name in bare)]
    if shares.is_starved and in_rows and not on_columns:
        loaded.notes.append(note("point_loads_alone", "", str(plan.level)))
    for girder, beam in plan.girders.items():
        patches = added.on_beams[girder] + _scaled(area.on_beams[girder], shares.on_all)
        if girder in blank:
            patches += own.on_beams[girder] + _scaled(area.on_beams[girder], shares.on_blank)
        loaded.beams[beam] = replace(plan.loaded(girder, patches, typed.get(girder, 0.0)), lacks_load=shares.is_starved)
    rate, reactions = shares.on_blank + shares.on_all, _reactions(own, blank)
    for at in plan.props:
        twice = shares.excess * reactions.get(at, 0.0) + raised.get(at, 0.0)
        in_typed = min(twice, max(plan.framing.loads[plan.joints[at]], 0.0))
        load = own.on_props[at] * shares.on_props + area.on_props[at] * rate + added.on_props[at]
        loaded.joints[plan.joints[at]] = load + Load(-in_typed)
    spans = own.secondary
    if spans:
        spans = floor.carry([*(each.load for each in members + loose), *(_times(e.load, rate) for e in even)]).secondary
    parts, centre = summed_by_part(concrete + loose + plan.placed_loads())
    parts["slab"] = Load(sum(_slab_on(girder, area) for girder in plan.girders) * (by_what == "loads_by_area"))
    loaded.floors.append(FloorLoads(plan.level - 1, parts, centre, [], spans, floor.tributary.enclosed_area))


def _shares(
    weight: float, given: float, own: Carried, area: Carried, blank: list[FloorBeam], *, is_typed: bool
) -> _Shares:
    """The blank beams get no more than if no load were typed, and what then remains goes to all.

    Where the typed loads leave no room for the blank beams' own weight, those on the columns must hold it already.
    """
    of_beams, of_props = _total(own, blank, props=False), _total(own, [])
    left = weight - given - of_beams
    excess = min(max(-left / of_beams, 0.0), 1.0) if of_beams else 0.0
    on_props = min(max(left / of_props, 0.0), 1.0) if given and of_props else 1.0
    left, whole, free = max(left - on_props * of_props, 0.0), _total(area), _total(area, blank)
    if not whole or (is_typed and not blank):
        return _Shares(on_props)
    usual = max(weight - _total(own), 0.0) / whole
    rate = min(left / free, usual) if free else 0.0
    return _Shares(on_props, rate, (left - rate * free) / whole, excess, not is_typed and rate < _LEAST_LEFT * usual)


def _raised_past_the_weight(plan: FloorPlan, typed: dict[FloorBeam, float], surplus: float) -> dict[Point, float]:
    """What raising the typed loads to the beams' own weight puts on each end, as far as it passes the weight."""
    added = {girder: (w - plan.girders[girder].w) * girder.line.length for girder, w in typed.items()}
    whole, found = sum(added.values()), defaultdict[Point, float](float)
    if whole <= 0 or surplus <= 0:
        return found
    for girder, load in added.items():
        for end in girder.line.ends:
            found[end] += min(surplus / whole, 1.0) * load / 2
    return found


def _has_loads(layout: Layout, storey: int) -> tuple[bool, bool]:
    """Whether the floor above a storey has loads typed on its columns, and whether it has load rows."""
    on_columns = any(row.storey == storey and row.load is not None for row in layout.columns)
    return on_columns, any(row.storey == storey for row in layout.loads)


def _reactions(carried: Carried, girders: list[FloorBeam]) -> dict[Point, float]:
    """What these girders would put on their ends as simple beams."""
    found: dict[Point, float] = defaultdict(float)
    for girder in girders:
        far = moment_of(carried.on_beams[girder]) / girder.line.length
        found[girder.line.start] += total_of(carried.on_beams[girder], GRAVITY) - far
        found[girder.line.end] += far
    return found


def _even_load(plan: FloorPlan) -> tuple[list[Weight], str]:
    """A unit load on the bays that the beams enclose; else along the beams; else on each column. With its note."""
    if bays := plan.floor.tributary.enclosed:
        return [Weight("slab", AreaLoad(bay, Load(1.0))) for bay in bays], "loads_by_area"
    if lines := plan.floor.grid.lines:
        loads = [LineLoad(*line.ends, Load(line.length), k) for k, line in enumerate(lines)]
        return [Weight("slab", load) for load in loads], "loads_by_length"
    tied = [at for at in plan.props if plan.framing.joints[plan.joints[at]].tied] or plan.props
    return [Weight("slab", LineLoad(at, at, Load(1.0))) for at in tied], "loads_on_columns"


def _typed_loads(plan: FloorPlan, members: list[Weight], loaded: Loaded) -> dict[FloorBeam, float]:
    """The load on each beam that has one typed, raised to the beam's own weight where it is less."""
    typed = {girder: beam.w for girder, beam in plan.girders.items() if not beam.lacks_load}
    itself = plan.floor.carry(load for part, load, _ in members if part == "beam") if typed else Carried()
    for girder, w in typed.items():
        typed[girder] = max(w, total_of(itself.on_beams[girder], GRAVITY) / girder.line.length)
        if typed[girder] > w:
            loaded.notes.append(note("load_below_own_weight", plan.girders[girder].source))
    return typed


def _total(carried: Carried, beams: Sequence[FloorBeam] | None = None, *, props: bool = True) -> float:
    """The load on these girders, or else on all; and on the props."""
    on_beams = sum(total_of(carried.on_beams[each], GRAVITY) for each in (carried.on_beams if beams is None else beams))
    return on_beams + props * sum(load.frame for load in carried.on_props.values())


def _scaled(patches: list[Patch], factor: float) -> list[Patch]:
    return [Patch(a, b, first * factor, last * factor, load) for a, b, first, last, load in patches] if factor else []


def _times(load: AreaLoad | LineLoad, factor: float) -> AreaLoad | LineLoad:
    if isinstance(load, AreaLoad):
        return load._replace(load=load.load * factor)
    return load._replace(whole=load.whole * factor)


def _slab_on(girder: FloorBeam, area: Carried) -> float:
    """The concrete of the slab that a girder's row gives, over the area that it carries."""
    if girder.mark is None or girder.mark.slab is None:
        return 0.0
    return girder.mark.slab.t * concrete_weight(girder.mark.section.Fc) * total_of(area.on_beams[girder], GRAVITY)
