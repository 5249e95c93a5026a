"""What a beam's tendons do to it before anything restrains it. N and mm."""

from dataclasses import dataclass
from enum import Flag, auto
from typing import NamedTuple

import numpy as np

from ...numerics import Array
from ...sections import Section
from ...strength.slabs import NO_FLANGE, Gross, gross
from ..definition.building import Building
from ..structure.beam_moments import BeamMoments
from ..structure.cable_span import Cable, parabola
from ..structure.structure import END, START, MarkExtent, Member, X
from .beam_sections import END_SHARE

_GAUSS_PLACES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)  # in each stretch of one section


class Stressed(Flag):
    """Some of a beam's cables, by where they are stressed."""

    SITE = auto()
    FACTORY = auto()
    ALL = SITE | FACTORY


class Prestress(NamedTuple):
    P: Array
    M: Array  # the primary moment −P·e, sagging positive


@dataclass(frozen=True)
class Primary:
    """The primary moment −Pe·e along a member, sagging positive: a parabola between its hinges."""

    left: float
    right: float
    w: float  # the downward load that would curve a moment so: −8·Pe·f/L² for a sag f, which is the tendons' lift
    force: float  # the mean prestressing force


def acts_as_load(building: Building, members: list[Member]) -> bool:
    """Whether the secondary forces are applied: as stated, else where a check or the cables' fields ask."""
    if building.design_loads.prestress is not None:
        return building.design_loads.prestress
    described = any(member.laid and (member.laid.beam.is_draped or member.laid.cables) for member in members)
    by_floor = building.design_loads.stressing == "by_floor"
    return described or by_floor or bool({"allowable", "factored"} & set(building.rules.checks))


def has_tendons(member: Member) -> bool:
    return member.laid is not None and not member.elastic and any(each.tendons for each in _sections(member.laid))


def has_cables(member: Member, stressed: Stressed) -> bool:
    if not (member.laid and has_tendons(member)):
        return False
    return (
        any(_where(cable) in stressed for cable in member.laid.cables)
        if member.laid.cables
        else Stressed.SITE in stressed
    )


def _where(cable: Cable) -> Stressed:
    return Stressed.FACTORY if cable.in_factory else Stressed.SITE


def is_straight(laid: MarkExtent) -> bool:
    return laid.beam.middle is None


def _sections(laid: MarkExtent) -> list[Section]:
    """The sections at the member's start and end, and then at midspan where that has its own."""
    rows = [laid.mark_at(START), laid.mark_at(END), laid.beam.middle]
    return [row.section for row in rows if row]


def stressed_section(member: Member, section: Section) -> Gross:
    """The section that takes the prestress: a precast beam's without its slab, and any other with it [ours]."""
    laid = member.laid
    precast = laid is not None and (laid.beam.section.kind == "PCaPC" or any(each.in_factory for each in laid.cables))
    return gross(section, NO_FLANGE if precast else member.ends[START].flange)


def force_of(section: Section, *, at_transfer: bool) -> float:
    return section.Pe / section.details.effective if at_transfer else section.Pe


def moment_of_tendons(section: Section, rise: float = 0.0, *, at_transfer: bool) -> float:
    """−Pe·e about a centroid that lies ``rise`` above mid-depth."""
    effective = sum(tendon.area * tendon.prestress * (tendon.x - rise) for tendon in section.tendons)
    return effective / section.details.effective if at_transfer else effective


def primary(member: Member, *, at_transfer: bool = False, stressed: Stressed = Stressed.ALL) -> Primary:
    """The primary moment. The tendons run straight, or on a parabola where the midspan has its own section."""
    laid = member.laid
    assert laid is not None
    if laid.cables:
        length = member.planes[X].length
        P, M = along_cables(member, np.linspace(0.0, length, 3), at_transfer=at_transfer, stressed=stressed)
        return Primary(M[0], M[2], 8 * (M[1] - (M[0] + M[2]) / 2) / length**2, float(P.mean()))
    left, right, *middle = (
        moment_of_tendons(section, stressed_section(member, section).rise, at_transfer=at_transfer)
        for section in _sections(laid)
    )
    w = 8 * (middle[0] - (left + right) / 2) / laid.length**2 if middle else 0.0
    whole = BeamMoments(left, right, w, laid.length)
    start, end = (float(whole.M(x)) for x in (laid.offset, laid.offset + member.planes[X].length))
    forces = [force_of(section, at_transfer=at_transfer) for section in _sections(laid)]
    return Primary(start, end, w, sum(forces) / len(forces))


def along_cables(member: Member, x: Array, *, at_transfer: bool, stressed: Stressed) -> Prestress:
    """The prestress at x from the first hinge, of a member whose cables each have their own force."""
    laid = member.laid
    assert laid is not None and laid.span is not None
    start, end, *middle = (each.D / 2 - stressed_section(member, each).rise for each in _sections(laid))
    between_hinges, share = (laid.offset + x) / laid.length, laid.span.share_at(laid.offset + x)
    centroid = parabola(start, middle[0] if middle else (start + end) / 2, end, between_hinges)
    P, M = np.zeros((2, *x.shape))
    for cable in laid.cables:
        if _where(cable) in stressed:
            force = cable.force_at(share, at_transfer=at_transfer)
            P, M = P + force, M - force * (parabola(*cable.depths, between_hinges) - centroid)
    return Prestress(P, M)


def primary_moments(member: Member, x: Array) -> Array:
    """The long-term −Pe·e of all the tendons, at x from the first hinge; 0 in a member with none."""
    if not (member.laid and has_tendons(member)):
        return np.zeros(x.shape)
    if member.laid.cables:
        return along_cables(member, x, at_transfer=False, stressed=Stressed.ALL).M
    tendons = primary(member)
    return BeamMoments(tendons.left, tendons.right, tendons.w, member.planes[X].length).M(x)


def cables_at(member: Member, x: float) -> Stressed:
    """The cables that act at x from the member's first hinge. Those of the factory stop short of the faces."""
    laid = member.laid
    assert laid is not None and laid.span is not None
    return Stressed.SITE if min(laid.offset + x, laid.length - laid.offset - x) < laid.span.joint else Stressed.ALL


def free_deformation(member: Member, *, at_transfer: bool) -> tuple[float, Array]:
    """The mean force of the site cables, and the rotations that they give the hinges of the member as a simple beam."""
    bending = member.planes[X]
    if not (member.laid and member.laid.cables):
        tendons = primary(member, at_transfer=at_transfer)
        return tendons.force, bending.flexibility @ [tendons.left, tendons.right] + tendons.w * bending.load_rotations
    starts, lengths, EI = np.array([(part.start, part.stop - part.start, part.EI) for part in bending.parts]).T[
        ..., None
    ]
    x, dx = starts + lengths * (1 + _GAUSS_PLACES) / 2, lengths * _GAUSS_WEIGHTS / 2
    P, M = along_cables(member, x, at_transfer=at_transfer, stressed=Stressed.SITE)
    turn, share = M / EI * dx, x / bending.length
    return float((P * dx).sum()) / bending.length, np.array([(turn * (1 - share)).sum(), (turn * share).sum()])


def whole_force(laid: MarkExtent, shares: Array, *, at_transfer: bool) -> Array:
    """The force of all the cables, at shares of the way from one bearing to the next."""
    if laid.cables:
        return np.sum([cable.force_at(shares, at_transfer=at_transfer) for cable in laid.cables], axis=0)
    start, end, *middle = (force_of(section, at_transfer=at_transfer) for section in _sections(laid))
    forces = np.where(shares <= 0.5, start, end)
    return np.where(np.abs(shares - 0.5) < 0.5 - END_SHARE, middle[0], forces) if middle else forces
