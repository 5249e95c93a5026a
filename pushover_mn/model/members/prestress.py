"""What a beam's tendons do to it before anything restrains it. N and mm."""

from dataclasses import dataclass

from ...sections import Section
from ...strength.slabs import NO_FLANGE, Gross, gross
from ..definition.building import Building
from ..structure.beam_moments import BeamMoments
from ..structure.structure import END, START, MarkExtent, Member, X


@dataclass(frozen=True)
class Primary:
    """The primary moment −Pe·e along a member, sagging positive: a parabola between its hinges."""

    left: float
    right: float
    w: float  # the downward load that would curve a moment so: −8·Pe·f/L² for a sag f, which is the tendons' lift
    force: float  # the mean prestressing force


def acts_as_load(building: Building, members: list[Member]) -> bool:
    """Whether the secondary forces are applied: as stated, else where a check needs them or a tendon is draped."""
    if building.design_loads.prestress is not None:
        return building.design_loads.prestress
    draped = any(member.laid and member.laid.beam.is_draped for member in members)
    return draped or bool({"allowable", "factored"} & set(building.rules.checks))


def has_tendons(member: Member) -> bool:
    return member.laid is not None and not member.elastic and any(each.tendons for each in _sections(member.laid))


def is_straight(laid: MarkExtent) -> bool:
    return laid.beam.middle is None


def _sections(laid: MarkExtent) -> list[Section]:
    """The sections at the member's start and end, and then at midspan where that has its own."""
    rows = [laid.mark_at(START), laid.mark_at(END), laid.beam.middle]
    return [row.section for row in rows if row]


def stressed_section(member: Member, section: Section) -> Gross:
    """The section that takes the prestress: a precast beam's without its slab, and any other with it [ours]."""
    precast = member.laid is not None and member.laid.beam.section.kind == "PCaPC"
    return gross(section, NO_FLANGE if precast else member.ends[START].flange)


def force_of(section: Section, *, at_transfer: bool) -> float:
    return section.Pe / section.details.effective if at_transfer else section.Pe


def moment_of_tendons(section: Section, rise: float = 0.0, *, at_transfer: bool) -> float:
    """−Pe·e about a centroid that lies ``rise`` above mid-depth."""
    effective = sum(tendon.area * tendon.prestress * (tendon.x - rise) for tendon in section.tendons)
    return effective / section.details.effective if at_transfer else effective


def primary(member: Member, *, at_transfer: bool = False) -> Primary:
    """The primary moment. The tendons run straight, or on a parabola where the midspan has its own section."""
    laid = member.laid
    assert laid is not None
    left, right, *middle = (
        moment_of_tendons(section, stressed_section(member, section).rise, at_transfer=at_transfer)
        for section in _sections(laid)
    )
    w = 8 * (middle[0] - (left + right) / 2) / laid.length**2 if middle else 0.0
    whole = BeamMoments(left, right, w, laid.length)
    start, end = (float(whole.M(x)) for x in (laid.offset, laid.offset + member.planes[X].length))
    forces = [force_of(section, at_transfer=at_transfer) for section in _sections(laid)]
    return Primary(start, end, w, sum(forces) / len(forces))
