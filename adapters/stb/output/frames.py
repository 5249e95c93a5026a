"""The plane frames of ``frame.toml``: one on each line of columns, along X and along Y."""

import bisect
import itertools
import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

from pushover_mn.errors import InputError
from pushover_mn.model.takedown.plan_lines import NEAR, meet
from pushover_mn.model.takedown.spans import even_load
from pushover_mn.notes import Note, note
from pushover_mn.strength.shear.code_formulas import CRACKING_STRESS

from ...files import size_limits
from ..geometry.members import Girder, StbColumn, girder_index
from ..geometry.modelled import ModelledMembers
from ..loads.carried import TakenDown
from ..loads.weights import PartWeight

X, Y = 0, 1
_MOST_SKEW = 4.5  # degrees by which a column may be turned off the axes
_OFF_FLOOR = 300.0  # mm: a girder further from its floor changes the columns' clear height too much
_LEAST_SHORTER = 1.0  # mm


@dataclass
class PlaneFrame:
    name: str
    along: int
    position: float
    lines: list[float]
    columns: list[dict[int, StbColumn]] = field(default_factory=list)  # for each storey, by line
    spans: list[dict[tuple[int, int], list[Girder]]] = field(default_factory=list)  # for each floor, by its two lines

    @property
    def members(self) -> list[StbColumn | Girder]:
        girders = [girder for floor in self.spans for span in floor.values() for girder in span]
        return [*(column for storey in self.columns for column in storey.values()), *girders]


class PlaneFrames:
    def __init__(self, survey: ModelledMembers) -> None:
        self.survey, self.notes, self.left_out = survey, list[Note](), survey.left_out.copy()
        self._girders = [survey.modelled_on(level) for level in range(survey.site.top + 1)]
        self._indexes = [girder_index(girders) for girders in self._girders]
        self.frames = [frame for along in (X, Y) for frame in self._frames(along) if frame.columns[0]]
        self._axes = survey.site.axis_names()
        names = [self._axis_name(frame) for frame in self.frames]
        if len(set(names)) == len(names):
            self.frames = [replace(frame, name=name) for frame, name in zip(self.frames, names)]
        self._count_the_rest()

    def keys(self, weights: list[list[PartWeight]]) -> list[dict[str, object]]:
        """The [[frames]] tables. The frames along either axis carry the whole weight."""
        tables = []
        for along in (X, Y):
            frames = [frame for frame in self.frames if frame.along == along]
            taken = TakenDown(self.survey, weights, {member for frame in frames for member in frame.members})
            on_girders = self._even_loads(taken)
            tables += [self._table(frame, taken.columns, on_girders) for frame in frames]
            self._note_cantilevers(taken.root_moments)
        return tables

    def _even_loads(self, taken: TakenDown) -> dict[Girder, float]:
        """The whole load on each girder. What it is given beyond its real load comes off its columns."""
        found: dict[Girder, float] = defaultdict(float)
        for run, patches in taken.girders.items():
            under = self.survey.members.columns_under(run.first.level)
            props = [each for end in run.line.ends for each in [c for c in under.near(end) if c.mark][:1]]
            faces = [each.reach(run.line) for each in props] if len(props) == 2 else [0.0, 0.0]
            real, force, end_reaction = even_load(patches, run.line.length, faces)
            if force > real and len(props) == 2:
                self.notes.append(note("stb_loads_raised", run.first.mark or ""))
                for column, reaction in zip(props, (real - end_reaction, end_reaction)):
                    taken.columns[column] += reaction - force / 2
            elif force > real:
                self.notes.append(note("stb_point_loads", run.first.mark or ""))
                force = real
            found |= {piece: force * piece.line.length / run.line.length for piece in run.pieces}
        return found

    def _note_cantilevers(self, root_moments: dict[Girder, float]) -> None:
        """A cantilever that stays uncracked is far from its strength, and hardly bends its column."""
        for girder, moment in root_moments.items():
            if girder.mark and girder.level > 0:
                Fc, size = float(self.survey.schedules.beams[girder.mark]["Fc"]), girder.size
                if moment > CRACKING_STRESS * math.sqrt(Fc) * size.b * size.D**2 / 6:
                    self.notes.append(note("stb_cantilevers", girder.node.name))

    def _frames(self, along: int) -> list[PlaneFrame]:
        columns = [column for storey in self.survey.columns for column in storey]
        positions = _lines([column.at[1 - along] for column in columns])
        if len(positions) > size_limits.FRAMES // 2:
            raise InputError(
                "has {count} lines of columns, over the limit of {frames}.",
                count=len(positions),
                frames=size_limits.FRAMES // 2,
            )
        frames = []
        for number, position in enumerate(positions, 1):
            here = [column for column in columns if 0 <= column.at[1 - along] - position <= NEAR]
            frame = PlaneFrame(f"{'YX'[along]}{number}", along, position, _lines([each.at[along] for each in here]))
            for storey in range(self.survey.site.top):
                frame.columns.append(self._standing(frame, [each for each in here if each.storey == storey]))
                frame.spans.append(self._spans(frame, storey))
            frames.append(frame)
        return frames

    def _standing(self, frame: PlaneFrame, columns: list[StbColumn]) -> dict[int, StbColumn]:
        """A column on a girder across this frame has nothing under it in this plane."""
        found = {}
        for column in columns:
            line = bisect.bisect_right(frame.lines, column.at[frame.along]) - 1
            if not frame.columns or line in frame.columns[-1] or any(a < line < b for a, b in frame.spans[-1]):
                found[line] = column
            else:
                self.notes.append(note("stb_columns_on_girders", column.node.name, "XY"[frame.along]))
        return found

    def _spans(self, frame: PlaneFrame, storey: int) -> dict[tuple[int, int], list[Girder]]:
        """A girder counts where it runs from column to column."""
        along, spans = frame.along, {}
        girders = [girder for girder in self._girders[storey + 1] if _lies_in(frame, girder)]
        for left, right in itertools.pairwise(sorted(frame.columns[storey])):
            low, high = frame.lines[left], frame.lines[right]
            span = sorted((g for g in girders if low < g.line.middle[along] < high), key=lambda g: g.line.start[along])
            if span and sum(each.line.length for each in span) >= high - low - 2 * NEAR:
                spans[left, right] = span
        return spans

    def _table(
        self, frame: PlaneFrame, on_columns: dict[StbColumn, float], on_girders: dict[Girder, float]
    ) -> dict[str, object]:
        lines = range(len(frame.lines))
        beams = [[""] * (len(lines) - 1) for _ in frame.spans]
        beam_loads = [[0.0] * (len(lines) - 1) for _ in frame.spans]
        for storey, spans in enumerate(frame.spans):
            for (left, right), span in spans.items():
                mark = max(span, key=lambda girder: girder.line.length).mark or ""
                load = sum(on_girders[girder] for girder in span) / (frame.lines[right] - frame.lines[left])
                beams[storey][left:right] = [mark] * (right - left)
                beam_loads[storey][left:right] = [round(load, 2)] * (right - left)
                if len({girder.mark for girder in span}) > 1 or any(
                    a.pins[1] or b.pins[0] for a, b in itertools.pairwise(span)
                ):
                    self.notes.append(note("stb_girders_joined", mark))
        pins = self._pins(frame)
        return {
            "name": frame.name,
            "axis": "XY"[frame.along],
            "position": round(frame.position, 1),
            "spans": [round(b - a, 1) for a, b in itertools.pairwise(frame.lines)],
            "columns": [[storey[k].mark if k in storey else "" for k in lines] for storey in frame.columns],
            "beams": beams,
            **({"pins": pins} if pins else {}),
            "h0": [[self._clear_height(frame, storey, k) for k in lines] for storey in range(len(frame.columns))],
            "node_loads": [[round(on_columns[s[k]] / 1e3, 1) if k in s else 0.0 for k in lines] for s in frame.columns],
            "beam_loads": beam_loads,
        }

    def _clear_height(self, frame: PlaneFrame, storey: int, line: int) -> float:
        """The clear height, if shorter than in the plane frame, which centres each girder on its level; else 0."""
        column = frame.columns[storey].get(line)
        if column is None:
            return 0.0
        floor, ceiling = self.survey.site.heights[storey : storey + 2]
        under, over = (self._girder_ends(frame, level, column) for level in (storey, storey + 1))
        real = min((end.soffit for end in over), default=ceiling) - max((end.top for end in under), default=floor)
        in_frame = [over, under] if storey else [over]  # it has no foundation girders
        centred = ceiling - floor - sum(max((end.size.D for end in ends), default=0.0) for ends in in_frame) / 2
        return round(max(real, NEAR), 1) if real < centred - _LEAST_SHORTER else 0.0

    def _girder_ends(self, frame: PlaneFrame, level: int, column: StbColumn) -> list[Girder]:
        """The girders of this plane that meet the column, each with the size that it has there."""
        found = []
        for girder in self._indexes[level].near(column.at):
            if _lies_in(frame, girder):
                side = 0 if meet(girder.line.start, column.at) else 1
                sizes, place = self.survey.members.beam_sizes(girder.section), girder.ends[side]
                size = max(sizes, key=lambda each: each.D) if place is None else sizes[place]
                found.append(replace(girder, size=size))
        return found

    def _pins(self, frame: PlaneFrame) -> list[str]:
        pins = set()
        for storey, (columns, spans) in enumerate(zip(frame.columns, frame.spans), 1):
            for line, column in columns.items():
                ends = zip(("bottom", "top"), (column.pins[0] or self._stands_on_a_pin(column), column.pins[1]))
                pins |= {f"C{storey}-{line + 1} {end}" for end, is_pinned in ends if is_pinned}
            for (left, right), span in spans.items():
                ends = zip((f"{left + 1} left", f"{right} right"), (span[0].pins[0], span[-1].pins[1]))
                pins |= {f"G{storey}-{end}" for end, is_pinned in ends if is_pinned}
        return sorted(pins)

    def _stands_on_a_pin(self, column: StbColumn) -> bool:
        """A plane frame's base is fixed, which stands for its foundation girders where it has them."""
        restraint = self.survey.restraints.get(column.at)
        if column.storey or restraint is None or restraint.kind == "fixed":
            return False
        if restraint.kind == "spring":
            self.notes.append(note("stb_supports", column.node.name, "rigid"))
        return not self._indexes[0].near(column.at)

    def _count_the_rest(self) -> None:
        survey, used = self.survey, {member for frame in self.frames for member in frame.members}
        for girder in self._girders[0]:
            self.left_out.add("foundations", girder.node)
        for level, girders in enumerate(self._girders[1:], 1):
            index, columns = self._indexes[level], survey.members.columns_under(level)
            for girder in girders:
                (x0, y0), (x1, y1) = girder.line.ends
                if girder in used:
                    if abs(girder.top - survey.site.heights[level]) > _OFF_FLOOR:
                        self.notes.append(note("stb_girder_levels", girder.mark or ""))
                elif any(not columns.near(end) and len(index.near(end)) == 1 for end in girder.line.ends):
                    self.left_out.add("secondary_members", girder.node)  # a cantilever
                else:
                    self.left_out.add(
                        "skew_members" if min(abs(x1 - x0), abs(y1 - y0)) > NEAR else "girders", girder.node
                    )
        for column in (column for storey in survey.columns for column in storey):
            if abs(column.skew) > _MOST_SKEW and not column.size.round:
                self.notes.append(note("stb_columns_turned", column.node.name))
        for member in survey.context.root.find_all("wall"):
            self.left_out.add("walls", member)

    def _axis_name(self, frame: PlaneFrame) -> str:
        for name, points in self._axes:
            if len(points) > 1 and all(abs(at[1 - frame.along] - frame.position) <= NEAR for at in points):
                return name or frame.name
        return frame.name


def _lies_in(frame: PlaneFrame, girder: Girder) -> bool:
    return all(abs(end[1 - frame.along] - frame.position) <= NEAR for end in girder.line.ends)


def _lines(values: list[float]) -> list[float]:
    """The least of each cluster of coordinates."""
    found: list[float] = []
    for value in sorted(set(values)):
        if not found or value - found[-1] > NEAR:
            found.append(value)
    return found
