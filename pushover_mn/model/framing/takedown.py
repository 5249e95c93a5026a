"""A framing with its gravity loads: from the slabs and the members' sizes, or from each floor's typed weight."""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import InputError, Message
from ...notes import note
from ..definition.building import Building
from ..definition.check_settings import HEAVY_SNOW_WITH_OTHERS, DesignLoads
from ..definition.layout import PlacedBeam, PlacedLoad
from ..takedown.floor_loads import FloorLoads, summed_by_part
from ..takedown.slabs import overhang_notes, panels_of, slabs_by_level, uncarried, with_bare_bays_noted
from ..takedown.tributary import Tributary
from ..takedown.unit_weights import N_PER_M2, Load
from .floor_plans import FloorPlan, Loaded
from .framing import Framing
from .own_weights import slab_weights
from .typed_weights import spread_weight


def with_loads(
    framing: Framing, building: Building, secondary: Sequence[PlacedBeam], loose: Sequence[PlacedLoad]
) -> Framing:
    """``loose`` are the typed loads that stand on no joint."""
    assert building.layout is not None
    loaded, levels, known, problems = Loaded(), len(building.heights) + 1, dict[object, Tributary](), list[str]()
    slabs = slabs_by_level(building.layout.slabs, levels, loaded.notes)
    for level in range(levels):
        plan = FloorPlan(framing, level, secondary, loose, slabs[level] if building.has_slabs else None, known)
        try:
            if building.has_slabs:
                _from_slabs(plan, building, loaded)
            else:
                spread_weight(plan, building, loaded)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    by_kind = [Load(typed) + loaded.joints.get(k, Load()) for k, typed in enumerate(framing.loads)]
    return replace(
        framing,
        beams=[loaded.beams[beam] for beam in framing.beams],
        loads=[load.gravity for load in by_kind],
        loads_by_kind=tuple(by_kind),
        floors=tuple(loaded.floors),
        notes=framing.notes + loaded.notes,
    )


def _snow_in_the_push(plan: FloorPlan, loads: DesignLoads) -> float:
    """The 0.35·S on each mm² of a level's roofs, in a heavy-snow area (Order, 82)."""
    roofs = sum(piece.area for piece in plan.slabs or [] if piece.is_roof)
    if not (loads.heavy_snow and plan.level and roofs):
        return 0.0
    return HEAVY_SNOW_WITH_OTHERS * (loads.snow[plan.level - 1] / roofs if loads.snow else loads.snow_pressure)


def _from_slabs(plan: FloorPlan, building: Building, loaded: Loaded) -> None:
    """Everything brings its own weight, and the typed loads add to that."""
    slabs = plan.slabs or []
    shares = {piece: plan.floor.tributary.shares(piece.outline, piece.span) for piece in slabs}
    if lost := uncarried(shares):
        raise InputError(
            *(
                Message(
                    "{source}: nothing carries this slab, or part of it, on the floor above storey {level}. It must "
                    "reach a beam, and may hang out 5 m at most. Check its corners, add beams, or clear the part.",
                    source=piece.source,
                    level=plan.level,
                )
                for piece in lost
            )
        )
    snow, finish = _snow_in_the_push(plan, building.design_loads), building.design_loads.face_finish * N_PER_M2
    weights = [*slab_weights(slabs, snow), *plan.own_weights(finish), *plan.loose_loads()]
    carried = plan.floor.carry(weight.load for weight in weights)
    loaded.notes += [*plan.checked(carried), *overhang_notes(shares)]
    if plan.level and not slabs:
        loaded.notes.append(note("floor_without_slab", "", plan.level))
    elif plan.level and building.layout:
        voids = [row for row in building.layout.slabs if row.storey == plan.level - 1 and not row.mark]
        loaded.notes = with_bare_bays_noted(loaded.notes, plan.floor.tributary.enclosed, slabs, voids, plan.level)
    for girder, beside in plan.slabs_beside().items():
        beam = plan.girders[girder]
        loaded.beams[beam] = replace(
            plan.loaded(girder, carried.on_beams[girder], beam.w), slabs=beside, lacks_load=False
        )
    loaded.joints |= {plan.joints[at]: load for at, load in carried.on_props.items()}
    parts, centre = summed_by_part(weights + plan.placed_loads())
    enclosed, panels = plan.floor.tributary.enclosed_area, tuple(dict.fromkeys(panels_of(shares, plan.floor)))
    measured = tuple(weight for weight in weights if weight.takeoff)
    loaded.floors.append(
        FloorLoads(plan.level - 1, parts, centre, slabs, carried.secondary, enclosed, panels, measured)
    )
