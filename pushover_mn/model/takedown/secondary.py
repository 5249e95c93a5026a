"""Secondary beams (小梁). Each is a simple beam between the girders, columns or other beams that hold it. N and mm.

One that ends on another is carried by it. Two that cross deflect alike there. A cantilever hangs on the span behind it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...numerics import Array
from ...sections.beam import Beam
from ..definition.layout import Point
from .beam_grid import BeamGrid, Step
from .patches import Patch, as_arrays, summed
from .plan_lines import PlanLine
from .unit_weights import KINDS, Load

_STRIPS = 200  # of a span, in its deflection
_RUNS_ON = 0.1  # radians: the greatest kink across which a span takes a cantilever's moment
_ROUNDS = 3  # a cantilever may carry the span behind another, which in turn changes its moment


@dataclass(frozen=True, eq=False)
class FloorBeam:
    """A beam in plan. A secondary one passes its loads on, and any other keeps them."""

    line: PlanLine
    is_secondary: bool = False
    mark: Beam | None = None
    source: str = ""
    EI: float = 1.0  # it matters only where two secondary beams cross


@dataclass(eq=False)
class SecondarySpan:
    """``patches`` are its loads, from its line's start. They hold the reactions of the beams that rest on it."""

    beam: FloorBeam  # the least stiff of its pieces
    line: PlanLine
    places: dict[int, float]  # its nodes in order, each with its distance from the start
    patches: list[Patch]
    held: list[bool] = field(default_factory=lambda: [False, False])  # at its start and end; a cantilever has one
    hogging: list[Load] = field(default_factory=lambda: [Load(), Load()])  # from a cantilever beyond each end
    has_backspan: bool = False  # of a cantilever: another span takes its moment

    @property
    def free_ends(self) -> list[Point]:
        return [end for end, is_held in zip(self.line.ends, self.held) if not is_held]

    def forces(self, factors: Load, x: Array) -> tuple[Array, Array]:
        """M, sagging positive, and Q = −dM/dx just past each x, with these factors on the kinds of load.

        They are those of its own loads, without ``hogging``.
        """
        shapes, loads = as_arrays(self.patches)
        weights, L = loads @ factors.values, self.line.length
        V, W = (weights @ each for each in summed(shapes, np.append(x, L)))
        whole = weights @ shapes[:, 2:].sum(axis=1)
        reaction = W[-1] / L if all(self.held) else whole * self.held[0]
        at_start = W[-1] - reaction * L if self.held[0] else 0.0
        return at_start + reaction * x - W[:-1], V[:-1] - reaction

    def lever(self, side: int, x: Array | float) -> Array | float:
        """The reaction at one end under a unit load at x."""
        if not all(self.held):
            return float(self.held[side])
        return x / self.line.length if side else 1 - x / self.line.length

    def deflection(self, at: float, x: Array | float) -> Array:
        """The deflection at one place under a unit load at x."""
        L = self.line.length
        near, far = np.minimum(at, x), np.maximum(at, x)
        if all(self.held):
            return np.asarray(near * (L - far) * (L**2 - near**2 - (L - far) ** 2) / (6 * L * self.beam.EI))
        near, far = (near, far) if self.held[0] else (L - far, L - near)
        return np.asarray(near**2 * (3 * far - near) / (6 * self.beam.EI))

    def reaction(self, side: int) -> Array:
        shapes, loads = as_arrays(self.patches)
        start, stop, first, last = shapes.T
        levers = first * self.lever(side, (2 * start + stop) / 3) + last * self.lever(side, (start + 2 * stop) / 3)
        couple = np.subtract(self.hogging[side].values, self.hogging[1 - side].values) / self.line.length
        return np.asarray(levers @ loads + couple)

    def root_moment(self) -> Load:
        """The hogging moment at a cantilever's held end."""
        shapes, loads = as_arrays(self.patches)
        start, stop, first, last = shapes.T
        root = self.line.length * self.held[1]
        arms = first * abs((2 * start + stop) / 3 - root) + last * abs((start + 2 * stop) / 3 - root)
        return Load(*(arms @ loads).tolist())

    def sag(self, at: float) -> Array:
        shapes, loads = as_arrays(self.patches)
        L = self.line.length
        x = np.linspace(0, L, _STRIPS + 1)
        strips = np.diff(summed(shapes, x)[0], axis=1)
        lifts = at * (L - at) * np.array([2 * L - at, L + at]) / (6 * L * self.beam.EI)  # under a unit end moment
        rise = lifts @ [each.values for each in self.hogging]
        return np.asarray(strips @ self.deflection(at, (x[1:] + x[:-1]) / 2) @ loads - rise)


@dataclass(frozen=True)
class _Contact:
    """A node where one span bears on another: with its end on this ``side``, or with None where they cross."""

    node: int
    upper: SecondarySpan
    lower: SecondarySpan
    side: int | None


class SecondaryBeams:
    """``loads`` are by edge. ``on_nodes`` gets what reaches the girders and columns."""

    def __init__(self, grid: BeamGrid, beams: Sequence[FloorBeam], loads: dict[int, list[Patch]]) -> None:
        self._grid, self._beam_of = grid, [beams[edge.line] for edge in grid.edges]
        self._borne = grid.props | {
            node for edge, beam in zip(grid.edges, self._beam_of) if not beam.is_secondary for node in edge.nodes
        }
        self.spans = [self._span(steps, loads) for steps in self._chains()]
        contacts = self._contacts()
        self.unheld = self._unheld(contacts)
        contacts = [each for each in contacts if each.upper not in self.unheld and each.lower not in self.unheld]
        own, backspans = {span: span.patches for span in self.spans}, list(self._backspans())
        self._pass_on(contacts, own)
        for _ in range(_ROUNDS if backspans else 0):
            for cantilever, behind, side in backspans:
                cantilever.has_backspan, behind.hogging[side] = True, cantilever.root_moment()
            self._pass_on(contacts, own)

    @property
    def on_nodes(self) -> Iterator[tuple[int, Load]]:
        for span in (each for each in self.spans if each not in self.unheld):
            for side, node in _ends(span):
                if node in self._borne:
                    yield node, Load(*span.reaction(side).tolist())

    def _chains(self) -> Iterator[list[Step]]:
        """Edges in line are one span where they have one mark, or where no other beam passes to hold them."""
        grid, onward = self._grid, dict[Step, Step]()
        for steps in (steps for node, steps in grid.leaving.items() if node not in self._borne):
            pairs = [(a, b) for a in steps for b in steps if grid.are_opposite(a, b)]
            alike = [(a, b) for a, b in pairs if self._beam_of[a.edge].mark is self._beam_of[b.edge].mark]
            onward |= {Step(a.edge, not a.forwards): b for a, b in alike or pairs}
        seen: set[int] = set()
        for step in (Step(k, way) for way in (True, False) for k in range(len(grid.edges))):
            is_first = Step(step.edge, not step.forwards) not in onward
            if is_first and self._beam_of[step.edge].is_secondary and step.edge not in seen:
                chain = [step]
                while chain[-1] in onward:
                    chain.append(onward[chain[-1]])
                seen.update(each.edge for each in chain)
                yield chain

    def _span(self, steps: list[Step], loads: dict[int, list[Patch]]) -> SecondarySpan:
        grid, patches, offset = self._grid, [], 0.0
        nodes = [grid.ends(steps[0])[0], *(grid.ends(step)[1] for step in steps)]
        line = PlanLine(grid.places.points[nodes[0]], grid.places.points[nodes[-1]])
        for edge, forwards in steps:
            length = grid.edges[edge].length
            patches += [each.along(offset if forwards else offset + length, forwards) for each in loads.get(edge, ())]
            offset += length
        beam = min((self._beam_of[step.edge] for step in steps), key=lambda each: each.EI)
        return SecondarySpan(beam, line, {node: line.along(grid.places.points[node]) for node in nodes}, patches)

    def _contacts(self) -> list[_Contact]:
        """An end rests on the frame, else on a span that passes, else on the tip of a cantilever."""
        passing = defaultdict(list)
        for span in self.spans:
            for node in list(span.places)[1:-1]:
                passing[node].append(span)
        contacts = [_Contact(node, each, spans[0], None) for node, spans in passing.items() for each in spans[1:]]
        holders, waiting = {node: spans[0] for node, spans in passing.items()}, self.spans
        while waiting:
            for span in waiting:
                span.held = [node in self._borne or node in holders for _, node in _ends(span)]
                contacts += [_Contact(node, span, holders[node], side) for side, node in _ends(span) if node in holders]
            tips = {
                node: span for span in waiting for side, node in _ends(span) if span.held[1 - side] > span.held[side]
            }
            holders, waiting = holders | tips, [span for span in waiting if tips and not any(span.held)]
        return contacts

    def _unheld(self, contacts: list[_Contact]) -> list[SecondarySpan]:
        """The spans from which no load would reach the frame, and those that rest on them."""
        resting = [each for each in contacts if each.side is not None]
        grounded = {span for span in self.spans if any(node in self._borne for _, node in _ends(span))}
        while more := {each.upper for each in resting if each.lower in grounded} - grounded:
            grounded |= more
        while fallen := {each.upper for each in resting if each.lower not in grounded} & grounded:
            grounded -= fallen
        return [span for span in self.spans if span not in grounded]

    def _backspans(self) -> Iterator[tuple[SecondarySpan, SecondarySpan, int]]:
        """Each cantilever that runs on from a span between two supports, with that span and its side there."""
        standing = [span for span in self.spans if span not in self.unheld]
        for cantilever in (span for span in standing if not all(span.held)):
            root_side, root = _ends(cantilever)[cantilever.held[1]]
            for span in (each for each in standing if all(each.held)):
                for side, node in _ends(span):
                    if node == root and abs(_inward(span, side) + _inward(cantilever, root_side)) < _RUNS_ON:
                        yield cantilever, span, side

    def _pass_on(self, contacts: list[_Contact], own: dict[SecondarySpan, list[Patch]]) -> None:
        """Add each contact's force to ``own``. It is the reaction of an end, or else makes two deflections equal."""
        for span, patches in own.items():
            span.patches = list(patches)
        acting = defaultdict(list)  # on each span: a contact's number, its place, and 1 where it pushes down
        for k, each in enumerate(contacts):
            acting[each.lower].append((k, each.lower.places[each.node], 1.0))
            if each.side is None:
                acting[each.upper].append((k, each.upper.places[each.node], -1.0))
        matrix, known = np.zeros((len(contacts), len(contacts))), np.zeros((len(contacts), KINDS))
        for row, each in enumerate(contacts):
            if each.side is not None:
                matrix[row, row], known[row] = 1.0, each.upper.reaction(each.side)
                for k, x, sign in acting[each.upper]:
                    matrix[row, k] -= sign * each.upper.lever(each.side, x)
                continue
            for span, sense in ((each.upper, 1.0), (each.lower, -1.0)):
                known[row] += sense * span.sag(span.places[each.node])
                for k, x, sign in acting[span]:
                    matrix[row, k] -= sense * sign * span.deflection(span.places[each.node], x)
        scale = np.abs(matrix).max(axis=1, keepdims=True, initial=0.0)
        forces = np.linalg.lstsq(matrix / scale, known / scale, rcond=None)[0].tolist() if contacts else []
        for span, contacts_on_it in acting.items():
            span.patches += [Patch(x, x, sign, 0.0, Load(*forces[k])) for k, x, sign in contacts_on_it]


def _inward(span: SecondarySpan, side: int) -> complex:
    near, far = (complex(*span.line.ends[k]) for k in (side, 1 - side))
    return (far - near) / span.line.length


def _ends(span: SecondarySpan) -> tuple[tuple[int, int], tuple[int, int]]:
    nodes = list(span.places)
    return (0, nodes[0]), (1, nodes[-1])
