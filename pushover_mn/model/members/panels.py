"""Shear walls as members: a panel between the boundary columns, which are pinned in its plane. N and mm."""

import math
from dataclasses import replace

import numpy as np

from ...numerics import grouped
from ...sections import Section
from ...sections.geometry import distance_to_face
from ...sections.materials import POISSON_CONCRETE
from ...sections.wall import Wall
from ...strength.curves.curve import Curve, Envelope
from ...strength.curves.fitting import fit_loss
from ...strength.walls.openings import reductions
from ...strength.walls.shear_wall import BoundaryColumn, WallSection, run_of, shares_of_run
from ..definition.building import Analysis
from ..framing.framing import Framing, WallLine, is_parallel, linked
from ..structure.member_plane import MemberPlane, Part, Span
from ..structure.section_strengths import SectionStrengths
from ..structure.structure import START, Member, MultiBayWall, Panel, Role, X

_HINGE_LOSS = 0.003  # of the panel's peak moment
_TRACE_OF_BARS = 1e-4  # the ratio for a wall that is given none, so that its hinge has a strength
_TRACE_FY = 295.0


def panels(framing: Framing, members: list[Member], analysis: Analysis) -> tuple[list[Member], list[MultiBayWall]]:
    """The panels, numbered on from ``members``, and the multi-bay walls that they make."""
    on_foot = {member.joints[START]: k for k, member in enumerate(members) if member.is_column}
    found: list[Member] = []
    runs = []
    for lines in _runs(framing):
        first = len(members) + len(found)
        for line in lines:
            columns = on_foot.get(line.joints[START]), on_foot.get(line.far_joints[START])
            found.append(_panel(framing, line, columns, members, len(members) + len(found), analysis))
        runs.append(_run(list(range(first, first + len(lines))), [*members, *found]))
    return found, runs


def _runs(framing: Framing) -> list[list[WallLine]]:
    """Bays of one storey that follow each other in one plane."""
    starting = grouped((wall.joints, wall) for wall in framing.walls)
    onward = ((wall, other) for wall in framing.walls for other in starting[wall.far_joints])
    following = {wall: other for wall, other in onward if is_parallel(other.heading, wall.heading)}
    return list(linked(framing.walls, following))


def _panel(
    framing: Framing,
    line: WallLine,
    columns: tuple[int | None, int | None],
    members: list[Member],
    index: int,
    analysis: Analysis,
) -> Member:
    wall, height = line.mark, framing.distance(line)
    length = math.dist(framing.joints[line.joints[START]].at, framing.joints[line.far_joints[START]].at)
    left, right = (None if k is None else _boundary(members[k], line.heading) for k in columns)
    section = _wall_section(wall, length, height, left, right, analysis.overstrength)
    web, G = section.clear_length, wall.Ec / (2 * (1 + POISSON_CONCRETE))
    hinge = _hinge(section)
    outline = Section(wall.name, "RC", wall.t, web, wall.Fc, wall.Ec, given=wall.given)
    bending = MemberPlane(
        zones=(0.0, 0.0),
        length=height,
        parts=(Part(0.0, height, SectionStrengths(outline, hinge, hinge, None, None), wall.Ec * wall.t * web**3 / 12),),
        span=Span((index,), height, line.clear_height, line.clear_height, single=False),
        shear_flexibility=height / (G * section.shear_area),
    )
    member, EA = line.member(Role.WALL, wall.name, bending), wall.Ec * wall.t * web
    return replace(member, far_joints=line.far_joints, axial_stiffness=EA / height, panel=Panel(section, columns))


def _boundary(column: Member, heading: float) -> BoundaryColumn:
    """A column as a wall's edge. ``at`` is its bars and tendons, and at·fy all its strength in tension."""
    section = column.section
    Dc = 2 * distance_to_face(section.b, section.D, heading - column.heading, section.round)
    steel = section.continuous_bars + section.tendons
    at = sum(each.area for each in steel) or (section.shape.area if section.shape else 0.0)
    Ty = sum(each.area * each.fy for each in steel) + (section.shape.area * section.shape.fy if section.shape else 0.0)
    return BoundaryColumn(bc=section.outline.area / Dc, Dc=Dc, at=at, fy=Ty / at)


def _wall_section(
    wall: Wall,
    length: float,
    height: float,
    left: BoundaryColumn | None,
    right: BoundaryColumn | None,
    overstrength: float,
) -> WallSection:
    """A bay's section with its columns. The vertical bars that an opening cuts are left out [recalled]."""
    openings = reductions(wall.openings, length, height)
    half_depths = sum(column.Dc / 2 for column in (left, right) if column)
    uncut = max(1 - openings.width_ratio * length / (length - half_depths), 0.0)
    vertical, horizontal = wall.vertical, wall.horizontal
    factor = overstrength if vertical and vertical.overstrength_allowed else 1.0
    return WallSection(
        D=length + half_depths,
        t=wall.t,
        Fc=wall.Fc,
        pv=max(wall.pv, _TRACE_OF_BARS),
        fyv=(vertical.fy if vertical else _TRACE_FY) * factor * max(uncut, 0.01),
        ph=wall.ph,
        fyh=horizontal.fy if horizontal else 0.0,
        left=left,
        right=right,
        r1=openings.r1,
        r2=openings.r2,
    )


def _hinge(section: WallSection) -> Envelope:
    """M-N polygon of the panel's hinge: the web alone, or the whole wall if it has no columns."""
    web = replace(section, D=section.clear_length, left=None, right=None)
    N = np.union1d(np.linspace(web.N_min, web.N_max, 201), np.linspace(web.N_min, 0, 11))
    Mu = web.plastic_moment(N) if section.left or section.right else web.Mu(N)
    carrying = Mu > 1e-9 * Mu.max()
    N, Mu = N[carrying], Mu[carrying]
    pulled_apart = N[0] - Mu[0] * (N[1] - N[0]) / (Mu[1] - Mu[0])  # the formula runs out a little before N_min
    curve = Curve.through([max(pulled_apart, web.N_min), *N, web.N_max], [0.0, *Mu, 0.0])
    polygon = fit_loss(curve.refined([0.0]), _HINGE_LOSS * min(float(Mu.max()), 5 * float(curve.at(0.0))))
    return Envelope(polygon, polygon)


def _run(indices: list[int], members: list[Member]) -> MultiBayWall:
    bays = [panel for k in indices if (panel := members[k].panel)]
    section = run_of([bay.section for bay in bays])
    levers, start = {}, -section.length / 2
    for k, bay in zip(indices, bays):
        levers[k] = start + bay.section.length / 2
        places = (start, start + bay.section.length)
        levers.update({column: x for column, x in zip(bay.columns, places) if column is not None})
        start += bay.section.length
    return MultiBayWall(
        section=section,
        panels=np.array(indices),
        shares=shares_of_run([bay.section for bay in bays]),
        members=np.array(list(levers)),
        levers=np.array(list(levers.values())),
        height=members[indices[0]].planes[X].length,
    )
