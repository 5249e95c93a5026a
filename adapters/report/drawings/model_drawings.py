"""The plans and elevations of a building as it was typed: each member's mark, and a cross on those at fault."""

from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from pushover_mn.model.definition.layout import Layout, Point
from pushover_mn.model.structure.structure import Role
from pushover_mn.model.takedown.floor_loads import FloorLoads

from ...results.names import Names
from ..graphics.drawing import RED, Drawing, Pen
from ..graphics.labels import AT_FAULT, rank_font, size_to_fit
from .elevations import Elevation
from .load_plans import LoadPlans
from .scene import ElevationLine, Piece, Scene


class ModelPlans(LoadPlans):
    def __init__(self, scene: Scene, layout: Layout, faulty: Container[Piece]) -> None:
        super().__init__(scene, layout)
        self.faulty = faulty

    def drawings(self, names: Names) -> Iterator[Drawing]:
        """From the roof down. A floor whose loads could not be placed has its members alone."""
        loaded = {floor.storey: floor for floor in self.scene.structure.floors}
        storeys = {piece.storey for piece in self.scene.pieces} | {k for k, floor in loaded.items() if floor.slabs}
        for storey in sorted(storeys, reverse=True):
            floor = loaded.get(storey) or FloorLoads(storey, {}, Point(0.0, 0.0), [], [], 0.0)
            title = names.floor(storey + 1)
            if storey >= 0:
                title = names.words["model_plan"].format(title, names.storey(storey))
            yield self._floor(floor, title)

    def _members(self, drawing: Drawing, floor: FloorLoads) -> None:
        self.members(drawing, floor.storey, lambda piece: AT_FAULT * (piece in self.faulty))
        for piece in self.scene.pieces if floor.storey < 0 else ():  # what stands on the foundation
            if piece.role is Role.COLUMN and piece.storey == 0:
                self._column(drawing, replace(piece, mark=""), "")
        for span in floor.secondary:
            if span.beam.mark:
                ends = self.placed(np.array(span.line.ends))
                self.label_along(drawing, ends, span.beam.mark.section.name, "", -(1.5 + self.text / 2))


class ModelElevation(Elevation):
    def __init__(self, scene: Scene, line: ElevationLine, faulty: Container[Piece]) -> None:
        super().__init__(scene, line)
        self.faulty = faulty

    def marked(self, title: str) -> Drawing:
        drawing = self.bare(title)
        for piece in self.pieces:
            fault = AT_FAULT * (piece in self.faulty)
            label = f"{piece.mark} {fault}".strip()
            font = rank_font(fault, size_to_fit(label, 0.45 * self.across * self.scene.typical_bay, self.text))
            x, y = self._on(piece, 0.5)
            if fault:
                drawing.line(Pen(RED, 1.6), self._places[piece])
            if piece.role is Role.COLUMN:
                drawing.text(replace(font, anchor="start"), (x + 2, y), label)
            else:
                drawing.text(font, (x, y + (piece.role is Role.BEAM) * (1.5 + font.size / 2)), label)
        return drawing
