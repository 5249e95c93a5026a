"""The plan of a floor's loads: its slabs, its secondary beams, and the mean load along each girder."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pushover_mn.model.definition.layout import Layout
from pushover_mn.model.structure.structure import Role
from pushover_mn.model.takedown.floor_loads import FloorLoads
from pushover_mn.model.takedown.polygons import centroid
from pushover_mn.model.takedown.slabs import SlabPiece, pieces_at
from pushover_mn.numerics import Array, grouped

from ...results.names import Names
from ..graphics.drawing import BLUE, ORANGE, SLATE, Drawing, Font, Marker, Pen, Symbol
from ..graphics.labels import size_to_fit
from .plans import MASS, Plans
from .scene import Scene

_TINTS = ("#dbe9fb", "#e0f1dc", "#fdf0cf", "#ece2f7", "#fbe1dd", "#d7f1f1", "#e9e9e9")
_SECONDARY = Pen(BLUE, 0.7, dashed=True)
_LINE_LOAD = Pen(ORANGE, 2.2)
_POINT_LOAD = Symbol(Marker.TRIANGLE, Pen(ORANGE, 0.5, ORANGE), 2.6)


class LoadPlans(Plans):
    def __init__(self, scene: Scene, layout: Layout) -> None:
        pieces = [piece for floor in scene.structure.floors for piece in floor.slabs]
        super().__init__(scene, [(corner.real, corner.imag) for piece in pieces for corner in piece.outline])
        self.layout, marks = layout, dict.fromkeys(piece.mark for piece in pieces)
        self.tints = {mark: _TINTS[k % len(_TINTS)] for k, mark in enumerate(marks)}

    def legend(self, names: Names, width: float, more: Iterable[tuple[Symbol, str]] = ()) -> Drawing:
        entries = [(Symbol(Marker.SQUARE, Pen(SLATE, 0.3, tint), 4), mark.name) for mark, tint in self.tints.items()]
        entries.append((Symbol(Marker.LINE, _SECONDARY), names.words["part_secondary"]))
        entries += [
            (Symbol(Marker.LINE, _LINE_LOAD), names.words["line_load"]),
            (_POINT_LOAD, names.words["point_load"]),
        ]
        entries += [(MASS, names.words["mass_centre"]), *more]
        rows = 1 + len(entries) // 7
        drawing = Drawing(width, 14 * rows, names.words["legend"])
        drawing.legend(entries, (0, 14 * rows - 2), width)
        return drawing

    def drawings(self, names: Names) -> Iterator[Drawing]:
        for floor in self.scene.structure.floors:
            if floor.slabs or any(piece.storey == floor.storey for piece in self.scene.pieces):
                yield self._floor(floor, names.floor(floor.storey + 1))

    def _floor(self, floor: FloorLoads, title: str) -> Drawing:
        drawing = Drawing(self.width, self.height, title)
        for slab in floor.slabs:
            tint = self.tints[slab.mark]
            drawing.polygon(Pen(tint, 0.3, tint), [self._at(corner).tolist() for corner in slab.outline])
        self.lay_out(drawing, title)
        for span in floor.secondary:
            start, end = self.placed(np.array(span.line.ends))
            gap = (end - start) * min((3 + self.text) / (span.line.length * self.scale), 0.25)  # for the girder's label
            drawing.line(_SECONDARY, [(start + gap).tolist(), (end - gap).tolist()])
        for load in (each for each in self.layout.loads if each.storey == floor.storey):
            if load.to:
                drawing.line(_LINE_LOAD, self.placed(np.array([load.at, load.to])).tolist())
            else:
                drawing.symbol(_POINT_LOAD, self.placed(load.at).tolist())
        self._members(drawing, floor)
        for pieces in grouped((slab.source, slab) for slab in floor.slabs).values():
            self._name(drawing, max(pieces, key=lambda each: each.area))
        if 0 <= floor.storey < len(self.scene.structure.mass_centres):
            drawing.symbol(MASS, self.placed(self.scene.structure.mass_centres[floor.storey]).tolist())
        return drawing

    def _members(self, drawing: Drawing, floor: FloorLoads) -> None:
        for piece in self.scene.pieces:
            if piece.role is Role.BEAM and piece.storey == floor.storey and piece.member is not None:
                self._beam(drawing, replace(piece, mark=f"{self.scene.structure.members[piece.member].w:.1f}"), "")
            elif piece.role is Role.COLUMN and piece.storey == max(floor.storey, 0):
                self._column(drawing, replace(piece, mark=""), "")

    def _at(self, point: complex) -> Array:
        return self.placed(np.array([point.real, point.imag]))

    def _name(self, drawing: Drawing, slab: SlabPiece) -> None:
        """A slab's mark, towards one corner, since beams and the mass centre often lie at its middle."""
        centre, (left, bottom, right, top) = centroid(slab.outline), slab.box
        inset = self.scene.typical_bay / 4
        # On a balcony it keeps clear of the labels of the beam and the column beside it.
        up = inset if right - left < 2 * inset else 2 * inset
        along = 3 * inset if top - bottom < 2 * inset else inset
        at = complex(min(left + along, centre.real), min(bottom + up, centre.imag))
        at = at if pieces_at([slab], [at])[0] == 0 else centre
        size = size_to_fit(slab.mark.name, (right - left) * self.scale, self.text)
        drawing.text(Font(size, SLATE, bold=True), self._at(at).tolist(), slab.mark.name)
