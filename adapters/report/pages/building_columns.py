"""A building's column pages: one for each mark and axis, worked for the column with the least shear margin."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pushover_mn.model.definition.building import Analysis
from pushover_mn.model.structure.section_strengths import SectionStrengths
from pushover_mn.model.structure.structure import END, START, X
from pushover_mn.numerics import Array
from pushover_mn.route3b.ranking.members import MemberCheck
from pushover_mn.strength.column import Strength

from ...locale.messages import catalogue
from ...results.names import Names
from ..drawings.pushes import DrawnPush
from ..tables.member_tables import PushedMember, shear_usage
from .column_page import ColumnPage, alike, column_page


class _Plane(NamedTuple):
    """One plane of one column under one push."""

    push: DrawnPush
    member: int
    plane: int
    check: MemberCheck | None  # None where the push stopped early
    bent: bool  # the push bends it more than it does the column's other plane

    @property
    def end(self) -> SectionStrengths:
        return self.push.scene.structure.members[self.member].planes[self.plane].ends[START]

    @property
    def axis(self) -> str:
        return self.push.scene.structure.axis or "XY"[self.plane]

    @property
    def N(self) -> Array:
        return self.push.verdict.history.forces.N[:, self.member]

    @property
    def paths(self) -> list[Array]:
        M = self.push.verdict.history.forces.M
        return [np.column_stack([self.N, M[:, self.member, self.plane, side]]) for side in (START, END)]


def building_columns(pushes: Sequence[DrawnPush], analysis: Analysis, lang: str) -> list[ColumnPage]:
    pages = []
    for axes in _planes_by_mark(pushes).values():
        groups = _shown([axes[axis] for axis in sorted(axes)])
        if len(groups) == 2 and alike(*(_worst(group).end for group in groups)):
            groups = [groups[0] + groups[1]]
        pages += [_page(group, analysis, lang, contours=group is groups[0]) for group in groups]
    return pages


def _planes_by_mark(pushes: Sequence[DrawnPush]) -> dict[str, dict[str, list[_Plane]]]:
    """The planes by mark and axis, from the lowest storey up. A column does not bend in the plane of its shear wall."""
    marks: dict[str, dict[str, list[_Plane]]] = {}
    for push in pushes:
        structure, checks = push.scene.structure, {check.index: check for check in push.verdict.members}
        cosines = np.abs(structure.arrays.axes @ structure.vector(push.direction)).tolist()
        for k in sorted(np.flatnonzero(structure.arrays.is_column).tolist(), key=lambda k: structure.members[k].storey):
            member = structure.members[k]
            bending = [plane for plane, each in enumerate(member.planes) if not each.in_wall] or [X]
            most = max(cosines[k][plane] for plane in range(len(member.planes)))
            for plane in bending:
                found = _Plane(push, k, plane, checks.get(k), bent=cosines[k][plane] >= most - 1e-6)
                marks.setdefault(member.mark, {}).setdefault(found.axis, []).append(found)
    return marks


def _shown(groups: list[list[_Plane]]) -> list[list[_Plane]]:
    """The planes that a push bends, and of those the ones with no wing wall, since the page is of the bare section."""
    groups = [bent for group in groups if (bent := [each for each in group if each.bent])] or groups
    return [[each for each in group if not each.end.flanks] or group for group in groups]


def _worst(planes: list[_Plane]) -> _Plane:
    def badness(each: _Plane) -> tuple[float, float]:
        return (shear_usage(PushedMember(each.push, each.check)), round(each.check.Q)) if each.check else (0.0, 0.0)

    return max(planes, key=badness)


def _page(planes: list[_Plane], analysis: Analysis, lang: str, contours: bool) -> ColumnPage:
    """The page, with the paths of the worst column and of the two with the greatest and the least N."""
    worst, pushed = _worst(planes), [each for each in planes if each.push.verdict.history.states]
    shown = [worst, max(pushed, key=lambda p: p.N.max()), min(pushed, key=lambda p: p.N.min())] if pushed else []
    names = Names(worst.push.scene.structure.storeys, catalogue(lang)["report"])
    member = f"{names.place(worst.check.member.name)} ({worst.push.name})" if worst.check else ""
    if worst.end.flanks:
        member = catalogue(lang)["report"]["with_flanks"].format(member or "–")
    return column_page(
        Strength(worst.end.section, analysis.method, analysis.shear, analysis.points),
        worst.axis,
        lang,
        paths=[path for each in shown for path in each.paths],
        N=worst.check.N if worst.check else None,
        M_Q=worst.check.shear.M_Q if worst.check else None,
        contours=contours,
        axes=", ".join(sorted({each.axis for each in planes})),
        member=member,
    )
