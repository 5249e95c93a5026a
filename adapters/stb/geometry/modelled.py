"""Which columns and girders are modelled: those of concrete that reach the ground through others that are."""

import statistics
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from pushover_mn.errors import InputError, Message
from pushover_mn.model.definition.layout import Point, Support
from pushover_mn.model.definition.plan_points import SNAP
from pushover_mn.model.takedown.plan_lines import NEAR, Index, PlanLine, meet, rounded

from ...locale.messages import render
from ..sections.marks import END, START, ImportedSchedules
from ..xml.document import Node
from .conditions import arranged, restraint_of
from .frame_beams import frame_beams
from .girder_lines import GirderLine, continuations, runs_of
from .levels import NodesAndLevels
from .members import Girder, StbColumn, StbMembers, column_index, girder_index, material

_AT_FLOOR = 500.0  # mm: girders whose tops lie this near a level set its line
_UNEVEN_BASE = 300.0  # mm
_CONCRETE = ("RC", "SRC", "CFT")
_NEVER_MODELLED = {
    "braces": "brace",
    "isolators": "isolatingdevice",
    "dampers": "dampingdevice|framedampingdevice",
    "secondary_members": "beam|parapet",
    "foundations": "footing|stripfooting|pile|foundationcolumn",
}


@dataclass
class LeftOut:
    """The members that one file leaves out, by the kinds of its [left_out] table."""

    members: dict[str, dict[Node, None]] = field(default_factory=dict)

    def add(self, kind: str, member: Node) -> None:
        self.members.setdefault(kind, {})[member] = None

    def remove(self, kind: str, placed: set[Node]) -> None:
        self.members[kind] = {member: None for member in self.members.get(kind, {}) if member not in placed}

    def counts(self) -> dict[str, int]:
        return {kind: len(members) for kind, members in self.members.items() if members}

    def copy(self) -> "LeftOut":
        return LeftOut({kind: dict(members) for kind, members in self.members.items()})


class ModelledMembers:
    def __init__(self, schedules: ImportedSchedules) -> None:
        self.schedules, self.context, root = schedules, schedules.context, schedules.context.root
        self.site = NodesAndLevels(self.context)
        self.members = StbMembers(self.site)
        self.left_out = LeftOut()
        self.columns: list[list[StbColumn]] = []  # the modelled ones, by storey
        self.runs: list[list[GirderLine]] = []  # the modelled girders by level, each run with one mark
        self.footings = [self.site.place(each.text("id_node"), each) for each in root.find_all("footing|pile")]
        self.restraints = self._restraints()
        for kind, pattern in _NEVER_MODELLED.items():
            for member in root.find_all(pattern):
                self.left_out.add(kind, member)
        for story in root.find_all("story"):
            if story.word("kind") == "ISOLATION" and "isolators" not in self.left_out.members:
                self.left_out.add("isolators", story)

    def girders_on(self, level: int) -> list[Girder]:
        return [each for each in self.members.girders if each.level == level]

    def modelled_on(self, level: int) -> list[Girder]:
        return [each for each in self.girders_on(level) if each.is_modelled]

    def is_below_base(self, member: Node) -> bool:
        """Whether it belongs to the foundations, or to a basement that is left out."""
        ends = self.site.ends(member)
        return min(end.level for end in ends) < 0 or (
            member in self.members.strays and max(end.z for end in ends) <= self.site.heights[0] + _UNEVEN_BASE
        )

    def posts_on_girders(self) -> set[Point]:
        """The places of the lowest storey's posts that have no footing or restraint under them."""
        held = Index([*(each.at for each in self.footings), *self.restraints], lambda at: at)
        girders = girder_index([each for each in self.girders_on(0) if not each.is_secondary])
        posts = (each.at for each in self.members.columns_under(0).items if each.node.tag == "stbpost")
        return {at for at in posts if girders.near(at) and not held.near(at)}

    def settle(self, walls: Mapping[int, list[PlanLine]]) -> None:
        """Storey by storey from the ground. Foundation girders take their marks last, so that no other mark moves.

        ``walls`` are the lines of the structural walls that stand on each level or reach it.
        """
        for level in range(self.site.top + 1):
            for beam in frame_beams(self.members, level, walls.get(level, [])):
                beam.is_in_frame = True
        for storey in range(self.site.top):
            self.columns.append(self._standing(storey))
            if not self.columns[storey]:
                raise InputError(
                    Message(
                        "storey {storey} has no RC, SRC or CFT column that can be imported and stands on another, so "
                        "there is no frame. Steel frames and box-wall storeys are out of scope.",
                        storey=storey + 1,
                    ),
                    *render(each for each in self.context.notes if each.key in ("stb_unsupported", "stb_refused")),
                )
            self._keep_supported(storey + 1)
        self._keep_supported(0)
        self._settle_frame_beams()
        upper = [self._marked(level) for level in range(1, self.site.top + 1)]
        self.runs = [self._marked(0), *upper]
        self._count_the_rest()
        for level in range(1, self.site.top + 1):
            if not self.runs[level] and len(self.columns[level - 1]) > 1:
                self.context.note("stb_no_girders", self.site.stories[level].name)
        self._note_uneven_base()
        if "steel_members" in self.left_out.members:
            self.context.note("stb_steel_weight")

    def _settle_frame_beams(self) -> None:
        """One that could not be modelled only carries load after all."""
        for beam in self.members.girders:
            beam.is_in_frame &= beam.is_modelled
            if beam.is_in_frame:
                self.context.note("stb_frame_beam", beam.node.name)
        still_secondary = {each.node for each in self.members.girders if each.is_secondary}
        self.left_out.remove("secondary_members", {each.node for each in self.members.girders} - still_secondary)

    def schedule_girders_alone(self) -> None:
        for girder in self.members.girders:
            if _can_be_modelled(self, girder):
                concrete = self.context.concrete(girder.node, girder.section, self.site.story(girder.level))
                self.schedules.girder(girder.section, concrete, (START, END), girder.line.length)

    def floor_lines(self) -> list[float]:
        """The height of each level's line in the model. No girder part-way up the columns may shorten a storey."""
        lines = [self._base_line(), *(self._floor_line(level) for level in range(1, self.site.top + 1))]
        return [round(line, 1) for line in lines]

    def _base_line(self) -> float:
        feet = max(self.site.heights[0], min(column.bottom for column in self.columns[0]))
        return min(self._usual_axis(self.modelled_on(0), self.site.heights[0]), feet)

    def _floor_line(self, level: int) -> float:
        height = self.site.heights[level]
        heads = min(height, max(column.top for column in self.columns[level - 1]))
        girders = [each for each in self.modelled_on(level) if each.top >= heads - _AT_FLOOR]
        return self._usual_axis(girders, height)

    @staticmethod
    def _usual_axis(girders: list[Girder], height: float) -> float:
        usual = [each for each in girders if abs(each.top - height) <= _AT_FLOOR] or girders
        return statistics.median_high([each.axis for each in usual] or [height])

    def _is_above_the_feet(self, girder: Girder) -> bool:
        """Whether the lowest columns go on under it, as under a landing's girder. It is then no foundation girder."""
        feet = [each.bottom for each in self.members.columns_under(0).near(girder.line)]
        return girder.soffit > min(feet, default=self.site.heights[0]) + NEAR

    def _restraints(self) -> dict[Point, Support]:
        found = {}
        for node_id, restrictions in arranged(self.context.root, "calnoderestriction", "calnoderestriction").items():
            for restriction in restrictions:
                place = self.site.place(node_id, restriction)
                if place.level > 0:
                    self.context.note("stb_raised_supports", restriction.name)
                if place.level == 0:
                    found[place.at] = restraint_of(self.context, restriction, place.at)
                else:
                    restriction.dismiss()
        return found

    def _standing(self, storey: int) -> list[StbColumn]:
        under = {each.at for each in self.columns[-1]} if storey else set()
        girders = girder_index(self.modelled_on(storey))
        found: dict[Point, StbColumn] = {}
        for column in self.members.columns_under(storey + 1).items:
            if material(column.node) not in _CONCRETE or not column.section or column.at in found:
                continue
            if storey == 0 or column.at in under or girders.near(column.at, SNAP):
                concrete = self.context.concrete(column.node, column.section, self.site.story(storey + 1))
                column.mark = self.schedules.column(column.section, concrete, column.quarters)
                if column.mark:
                    found[column.at] = column
        return list(found.values())

    def _keep_supported(self, level: int) -> None:
        """A level's girders become modelled, unless they rest on something left out or on nothing."""
        columns = self.members.columns_under(level)
        props = {each.at for each in columns.items if each.mark}
        if level == 0:
            props |= {each.at for each in self.footings if each.level <= 0} | self.restraints.keys()
        held = Index(props, lambda at: at)
        main = girder_index([each for each in self.girders_on(level) if not each.is_secondary])
        usable = [each for each in main.items if _can_be_modelled(self, each)]
        if level == 0:
            usable = [each for each in usable if not self._is_above_the_feet(each)]
        kept = self._without_repeats(usable, level)

        def neighbours(girder: Girder, end: Point) -> list[Girder]:
            return [each for each in main.near(end) if each is not girder]

        def is_sound(girder: Girder) -> bool:
            for end, is_pinned in zip(girder.line.ends, girder.pins[::-1]):
                if held.near(end):
                    continue
                if columns.near(end):
                    return False
                if not kept & set(neighbours(girder, end)) and (neighbours(girder, end) or is_pinned):
                    return False
            return True

        while unsound := {each for each in kept if not is_sound(each)}:
            kept -= unsound
        waiting = [each for each in kept if held.near(each.line)]
        while waiting:
            girder = waiting.pop()
            if not girder.is_modelled:
                girder.is_modelled = True
                waiting += kept & set(main.near(girder.line))
        _close_gaps(self.modelled_on(level), [], held)
        others = [each for each in self.girders_on(level) if not each.is_modelled]
        posts = (each.at for each in self.members.columns if each.storey == level - 1)
        _close_gaps(others, self.modelled_on(level), Index([*held.items, *posts], lambda at: at))

    def _without_repeats(self, girders: list[Girder], level: int) -> set[Girder]:
        """A floor takes one girder in a place: of two, such as a landing's, the one nearer the floor."""
        index, kept = girder_index(girders), set[Girder]()
        for girder in sorted(girders, key=lambda each: abs(each.top - self.site.heights[level])):
            if not any(each in kept and girder.line.overlap(each.line) > NEAR for each in index.near(girder.line)):
                kept.add(girder)
        return kept

    def _marked(self, level: int) -> list[GirderLine]:
        """The pieces of one span that have one section are one girder, whose section's ends are the span's."""
        girders, columns = self.modelled_on(level), column_index(self.columns[max(level - 1, 0)])
        story = self.site.story(level)

        def concrete(girder: Girder) -> tuple[float, str]:
            return self.context.concrete(girder.node, girder.section, story)

        def in_one_span(one: Girder, other: Girder) -> bool:
            return not columns.near(one.line.end)

        def alike(one: Girder, other: Girder) -> bool:
            same = one.section == other.section and concrete(one) == concrete(other) and abs(one.top - other.top) < NEAR
            return same and in_one_span(one, other) and not (one.pins[1] or other.pins[0])

        spans = {piece: span.line for span in runs_of(girders, in_one_span) for piece in span.pieces}
        onward = continuations(girders)
        continuing = {other for others in onward.values() for other in others}
        runs = runs_of(girders, alike)
        for run in runs:
            left, right = run.pieces[0].ends[0], run.pieces[-1].ends[1]
            if left is None or right is None:  # an end is inner where another girder goes on from it
                self.context.note("stb_outer_inner", run.first.section.name)
                left = (END if run.first in continuing else START) if left is None else left
                right = (END if onward[run.pieces[-1]] else START) if right is None else right
            span = spans[run.first]
            clear = span.length - sum(each.reach(span) for end in span.ends for each in columns.near(end))
            mark = self.schedules.girder(run.first.section, concrete(run.first), (left, right), max(round(clear), NEAR))
            for piece in run.pieces:
                piece.mark = mark
        self._note_divided(runs)
        return runs

    def _note_divided(self, runs: list[GirderLine]) -> None:
        """A girder that passes over a column gives each of its spans the whole section's start, centre and end."""
        varying = [run for run in runs if "midspan" in self.schedules.beams[run.first.mark or ""]]
        spans = Counter(member for run in varying for member in dict.fromkeys(piece.node for piece in run.pieces))
        for member, count in spans.items():
            if count > 1:
                self.context.note("stb_divided_girder", member.name)

    def _count_the_rest(self) -> None:
        members = self.members
        for column in members.columns:
            if not column.mark and column.storey >= 0:
                self._leave_out(column.node, "columns")
        for girder in members.girders:
            if not girder.mark and not girder.is_secondary and girder.level >= 0:
                self._leave_out(girder.node, "girders")
        for member in members.strays:
            if not self.is_below_base(member) and member.tag != "stbbeam":
                self._leave_out(member, "skew_members")
            member.dismiss()
        for storey in sorted({each.storey for each in members.columns if each.storey < 0}):
            self.left_out.add("basements", next(each.node for each in members.columns if each.storey == storey))
        modelled = {each.node for each in members.columns if each.mark} | {
            each.node for each in members.girders if each.mark
        }
        for member in self.context.root.find_all("|".join(["column|post|girder", *_NEVER_MODELLED.values()])):
            if member not in modelled:
                member.dismiss()

    def _leave_out(self, member: Node, kind: str) -> None:
        if material(member) == "S":
            self.left_out.add("secondary_members" if member.tag == "stbpost" else "steel_members", member)
        else:
            self.left_out.add(kind, member)
            self.context.note("stb_member_left_out", member.name)

    def _note_uneven_base(self) -> None:
        girders = girder_index(self.modelled_on(0))
        for column in self.columns[0]:
            foot = column.bottom + column.node.number("offset_bottom_Z")
            if abs(foot - self.site.heights[0]) > _UNEVEN_BASE and not girders.near(column.at):
                self.context.note("stb_uneven_base", column.node.name)


def _can_be_modelled(survey: ModelledMembers, girder: Girder) -> bool:
    if girder.is_secondary or material(girder.node) not in _CONCRETE:
        return False
    return all(size.is_possible for size in survey.members.beam_sizes(girder.section))


def _close_gaps(girders: list[Girder], fixed: list[Girder], props: Index[Point]) -> None:
    """An end that all but meets a column, another end or another girder moves onto it."""
    index, staying = girder_index(fixed + girders), {end for girder in fixed for end in girder.line.ends}
    counts = Counter(end for girder in girders for end in girder.line.ends)

    def on_prop(end: Point) -> Point:
        if near := props.near(end):
            return near[0] if end not in near else end
        ends = [each for other in index.near(end) for each in other.line.ends if meet(each, end)]
        return max(ends, key=lambda each: (each in staying, counts[each], each), default=end)

    def on_girder(girder: Girder, end: Point) -> Point:
        passing = [each.line for each in index.near(end) if each is not girder and each.line.passes(end)]
        return rounded(passing[0].at(passing[0].along(end))) if passing and not props.near(end) else end

    moved = [PlanLine(*map(on_prop, girder.line.ends)) for girder in girders]
    for girder, line in zip(girders, moved):
        girder.line = line
    for girder in girders:
        girder.line = PlanLine(*(on_girder(girder, end) for end in girder.line.ends))
