"""Each level of a framing as a floor of the takedown, with the loads that the layout types on it. N and mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError, Message
from ...notes import Note, note
from ...sections.details import Slab
from ..definition.layout import PlacedBeam, PlacedLoad
from ..definition.plan_points import SNAP
from ..structure.structure import END, START
from ..takedown.floor_loads import FloorLoads, Weight
from ..takedown.patches import Patch, total_of
from ..takedown.plan_lines import PlanLine
from ..takedown.polygons import bounds_of, value
from ..takedown.secondary import FloorBeam
from ..takedown.sharing import Carried, Floor, LineLoad
from ..takedown.slabs import SlabPiece, pieces_at
from ..takedown.tributary import Tributary
from ..takedown.unit_weights import GRAVITY, Load
from .framing import BeamLine, Framing
from .own_weights import beam_weights, column_weights, wall_weights

_OFF_THE_EDGE = 300.0  # mm: cladding may hang this far outside its slab
_LEAST_FLANGE = 400.0  # mm from a beam's face: a narrower ledge is only weight
_USUAL_EI = 1e14  # N·mm², of a secondary beam whose section is not given
_SAMPLES = (0.15, 0.4, 0.6, 0.85)  # along a beam, where the slab beside it is looked for


@dataclass
class Loaded:
    """What the takedown gives, floor after floor."""

    beams: dict[BeamLine, BeamLine] = field(default_factory=dict)  # each with its loads
    joints: dict[int, Load] = field(default_factory=dict)  # to add to the typed loads
    floors: list[FloorLoads] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


class FloorPlan:
    """``loose`` are the loads that stand on no joint. ``slabs`` is None for a building with no slab schedule."""

    def __init__(
        self,
        framing: Framing,
        level: int,
        secondary: Sequence[PlacedBeam],
        loose: Sequence[PlacedLoad],
        slabs: list[SlabPiece] | None,
        known: dict[object, Tributary],
    ) -> None:
        self.framing, self.level, self.slabs = framing, level, slabs
        self.joints = {joint.at: k for k, joint in enumerate(framing.joints) if joint.level == level}
        self.girders = {
            FloorBeam(self._line(beam), mark=None if beam.is_edge_bar else beam.mark): beam
            for beam in framing.beams
            if beam.storey == level - 1
        }
        self._rows = {_floor_beam(row): row for row in secondary if row.storey == level - 1}
        self._loose = [row for row in loose if row.storey == level - 1]
        self.props = [at for at, joint in self.joints.items() if framing.is_borne(joint)]
        self.floor = Floor([*self.girders, *self._rows], self.props, known)

    def _line(self, beam: BeamLine) -> PlanLine:
        return PlanLine(*(self.framing.joints[joint].at for joint in beam.joints))

    def own_weights(self, finish: float) -> list[Weight]:
        """The weights of the beams, columns and walls, with this finish on their faces."""
        framing, side = self.framing, END if self.level else START
        met = {at: each for at, k in self.joints.items() for each, end in framing.columns_at[k] if end == side}
        return [
            *beam_weights(self.floor, met, self.slabs, finish),
            *column_weights(framing, self.level, self.slabs or [], finish),
            *wall_weights(framing.decisions, self.level, finish),
        ]

    def loose_loads(self) -> list[Weight]:
        """The typed loads that the takedown must place: those on no joint, and those on secondary beams."""
        loads = [LineLoad(row.at, row.to or row.at, Load(row.force)) for row in self._loose]
        loads += [LineLoad(*b.line.ends, Load(row.load * b.line.length)) for b, row in self._rows.items() if row.load]
        return [Weight("load", load) for load in loads]

    def placed_loads(self) -> list[Weight]:
        """The typed loads that the framing has already, on its joints and along its beams."""
        loads = [LineLoad(at, at, Load(self.framing.loads[k])) for at, k in self.joints.items()]
        loads += [LineLoad(*each.line.ends, Load(beam.w * each.line.length)) for each, beam in self.girders.items()]
        return [Weight("load", load) for load in loads if load.whole.dead]

    def loaded(self, girder: FloorBeam, patches: list[Patch], w: float) -> BeamLine:
        """A girder with these loads and an even one."""
        length = girder.line.length
        even = [Patch.even(0.0, length, Load(w * length))] if w and patches else []
        return replace(self.girders[girder], w=w + total_of(patches, GRAVITY) / length, patches=(*patches, *even))

    def checked(self, carried: Carried) -> list[Note]:
        """Notes on the secondary beams. Raises InputError where one, or a load, rests on nothing."""
        if problems := [
            *self._loads_in_the_air(),
            *(f"{beam.source}: {words}" for beam, words in self.floor.faults(carried)),
        ]:
            raise InputError(*dict.fromkeys(problems))
        alone = (span for span in carried.secondary if not (all(span.held) or span.has_backspan))
        return [note("secondary_cantilever", span.beam.source) for span in alone]

    def _loads_in_the_air(self) -> Iterator[str]:
        slabs = [bounds_of(piece.outline, _OFF_THE_EDGE) for piece in self.slabs or []] if self._loose else []
        reach = SNAP if self.slabs is None else _OFF_THE_EDGE
        for row in self._loose:
            line = PlanLine(row.at, row.to or row.at)
            for at in (line.start, line.middle, line.end):
                on_slab = any(all(value(bound, complex(*at)) >= 0 for bound in bounds) for bounds in slabs)
                if not (on_slab or self.floor.gap(at) <= reach):
                    yield (
                        Message(
                            "{source}, from: no beam or column of storey {level} is at {x:.0f}/{y:.0f}",
                            source=row.source,
                            level=self.level,
                            x=at.x,
                            y=at.y,
                        )
                        + (". Put the load on a member's centre line." if self.slabs is None else ", nor any slab.")
                    )
                    break

    def slabs_beside(self) -> dict[FloorBeam, tuple[Slab, ...]]:
        """The slab on each side of each girder that has one: of several, the one with the most bars."""
        slabs, found = self.slabs or [], dict[FloorBeam, tuple[Slab, ...]]()
        sides = [(girder, beam.mark.section, turn) for girder, beam in self.girders.items() for turn in (1j, -1j)]
        runs = [
            (complex(*girder.line.start), complex(*girder.line.end) - complex(*girder.line.start))
            for girder, *_ in sides
        ]
        points = (
            start + run * (share + turn * (section.b / 2 + _LEAST_FLANGE) / abs(run))
            for (_, section, turn), (start, run) in zip(sides, runs)
            for share in _SAMPLES
        )
        numbers = pieces_at(slabs, points).reshape(-1, len(_SAMPLES)).tolist()
        for (girder, section, turn), (start, run), met in zip(sides, runs, numbers):
            marks = [slabs[k].mark for k in set(met) if k >= 0 and 0 < slabs[k].mark.t < section.D]
            found.setdefault(girder, ())
            if marks:
                mark = max(marks, key=lambda each: (sum(layer.area * layer.fy for layer in each.layers), each.t))
                ahead = max(
                    self.floor.grid.distance_ahead(start + run * s, turn * run / abs(run)) for s in _SAMPLES[1:3]
                )
                gap = None if ahead > 1e9 else max(round(ahead - section.b), _LEAST_FLANGE)
                is_long = mark.long_layers and self._is_longer_side(start, run, turn, section.b)
                found[girder] += (Slab(mark.t, 1, gap, mark.long_layers if is_long else mark.layers),)
        return found

    def _is_longer_side(self, start: complex, run: complex, turn: complex, b: float) -> bool:
        """Whether the panels at both ends of a girder are longer along it than across, between any beams."""
        along, ahead = run / abs(run), self.floor.grid.distance_ahead
        points = [start + run * share + turn * along * b for share in (_SAMPLES[0], _SAMPLES[-1])]
        return all(ahead(at, along) + ahead(at, -along) > b + ahead(at, turn * along) + SNAP for at in points)


def _floor_beam(row: PlacedBeam) -> FloorBeam:
    section = (row.mark.middle or row.mark).section if row.mark else None
    EI = section.Ec * section.outline.inertia[0] if section else _USUAL_EI
    return FloorBeam(PlanLine(row.start, row.end), True, row.mark, row.source, EI)
