"""The stages in a prestressed member's life, and the loads of each. N and mm."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from ....model.members.prestress import Stressed, has_cables, stressed_section
from ....model.structure.beam_moments import BeamMoments
from ....model.structure.structure import Basic, Member, X
from ....model.takedown.unit_weights import concrete_weight
from ....numerics import Array, Mask
from .combinations import Case
from .load_cases import Loading
from .member_forces import CaseForces


class When(StrEnum):
    FACTORY = "factory"
    TRANSFER = "transfer"
    SERVICE = "service"


@dataclass(frozen=True, eq=False)
class Stage:
    when: When
    cases: list[Case]
    present: Mask  # by case and member

    @cached_property
    def forces(self) -> CaseForces:
        return CaseForces.of(self.cases)


def stages_of(loading: Loading) -> dict[When, Stage]:
    long_term = loading.cases.long_term()
    service = Stage(When.SERVICE, long_term, np.ones((len(long_term), len(loading.structure.members)), dtype=bool))
    return {stage.when: stage for stage in (service, _at_transfer(loading), _in_the_factory(loading)) if stage}


def _at_transfer(loading: Loading) -> Stage:
    """The initial prestress, with the beams' own weight or the stated share of the dead load.

    Where the floors are stressed one by one, each has a case, on the frame that stands by then.
    """
    structure, secondary = loading.structure, loading.secondary
    share, no_loads = loading.building.design_loads.at_transfer, np.zeros(len(structure.joints))
    if share is None:
        w = _own_weights(structure.members)
        loads = Case("G0", loading.elastic.vertical(no_loads, w).basic, w, no_loads)
    else:
        loads = share * loading.dead
    if secondary is None or not secondary.by_floor:
        case = loads + loading.unloaded("X0", secondary.forces(at_transfer=True)) if secondary else loads
        return Stage(When.TRANSFER, [case], np.ones((1, len(loads.w)), dtype=bool))
    cases, present = [], []
    for storey, X0_so_far, loaded in secondary.stages(loads.joint_loads, loads.w, loads.uneven):
        present.append(built := structure.arrays.storey <= storey)
        so_far = replace(loads, basic=loaded, w=loads.w * built, uneven=loads.uneven * built[:, None])
        cases.append(so_far + loading.unloaded(f"X0({structure.storeys.floor_name(storey + 1)})", X0_so_far))
    return Stage(When.TRANSFER, cases, np.array(present))


def _in_the_factory(loading: Loading) -> Stage | None:
    """Each beam with factory cables as a simple beam under its own weight, with no slab [ours]."""
    members = loading.structure.members
    precast = np.array([has_cables(member, Stressed.FACTORY) for member in members])
    if not precast.any():
        return None
    w, basic = _own_weights(members) * precast, np.zeros((len(members), len(Basic)))
    for k, member in enumerate(members):
        if precast[k] and member.laid:
            hinges = member.laid.offset + np.array([0.0, member.planes[X].length])
            basic[k, [Basic.MX_START, Basic.MX_END]] = BeamMoments(0.0, 0.0, w[k], member.laid.length).M(hinges)
    return Stage(When.FACTORY, [replace(loading.unloaded("Gf", basic), w=w)], precast[None])


def _own_weights(members: list[Member]) -> Array:
    areas = [stressed_section(each, each.section).A if each.laid else 0.0 for each in members]
    return np.array([concrete_weight(each.section.Fc) * area if area else 0.0 for each, area in zip(members, areas)])
