"""The elastic forces of each load that the checks combine. N and mm."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model import seismic
from ...model.building import Building
from ...model.prestress import stressed_section
from ...model.structure import Basic, Member, X
from ...notes import Note, note
from ...numerics import Array
from ...solver.elastic import Elastic
from ...solver.secondary import Secondary
from .combinations import Case, LoadCases
from .walls import storeys_led_by_walls, with_least_column_shears

CONCRETE_WEIGHT = 24e-6  # N/mm³, with its steel
DIAGONAL_STOREYS, DIAGONAL_HEIGHT = 4, 20_000.0  # diagonal loading applies from this many, or above this [recalled]


class Loading:
    """One structure under the first-stage loads. ``directions`` are those that it is pushed in."""

    def __init__(self, building: Building, elastic: Elastic, directions: Iterable[str]) -> None:
        self.building, self.elastic, self.structure = building, elastic, elastic.structure
        self.directions = self.lines_of_action(directions)
        self._led_by_walls: set[int] = set()  # storeys
        self._secondary = Secondary(self.structure) if self.structure.locked_in is not None else None

    def lines_of_action(self, directions: Iterable[str]) -> list[str]:
        """One of each pair of opposite directions, since every case acts both ways."""
        lines: list[str] = []
        for direction in directions:
            if all(abs(self.structure.vector(direction) @ self.structure.vector(line)) < 1 - 1e-6 for line in lines):
                lines.append("+" + direction[1] if direction[-1] in "XY" else direction)
        return lines

    @cached_property
    def cases(self) -> LoadCases:
        given = self.building.design_loads
        GP, P = self.gravity, None
        if given.live:
            P = self._like_gravity("P", given.live)
            GP = (self.dead + P).named("G+P")
        axes = [axis for axis in given.wind if self.structure.axis in (None, axis)]
        return LoadCases(
            GP=GP,
            P=P,
            X=self._prestress("X", at_transfer=False),
            S=self._like_gravity("S", given.snow) if any(given.snow) else None,
            heavy_snow=given.heavy_snow,
            W=[self._lateral("W", f"+{axis}", np.array(given.wind[axis])) for axis in axes],
            K=[self.earthquake(line) for line in self.lines_of_action([*self.directions, *self.diagonals])],
        )

    @cached_property
    def gravity(self) -> Case:
        return self._vertical("G+P", self.structure.joint_loads, self.structure.arrays.w)

    @cached_property
    def dead(self) -> Case:
        """All of the gravity load, where the live load in it is not known."""
        given = self.building.design_loads
        live = given.seismic_live or given.live
        return (self.gravity + -1 * self._like_gravity("P", live) if live else self.gravity).named("G")

    def at_transfer(self) -> Case:
        """The initial prestress, with the beams' own weight or the stated share of the dead load."""
        share = self.building.design_loads.at_transfer
        if share is None:
            areas = [stressed_section(each, each.section).A if each.laid else 0.0 for each in self.structure.members]
            case = self._vertical("G0", np.zeros(len(self.structure.joints)), CONCRETE_WEIGHT * np.array(areas))
        else:
            case = share * self.dead
        secondary = self._prestress("X0", at_transfer=True)
        return case + secondary if secondary else case

    def earthquake(self, direction: str) -> Case:
        """At C0 = 0.2. Where walls lead, each other column takes at least 0.25·Ci times the weight that it carries."""
        structure, shears = self.structure, seismic.storey_shears(self.building, seismic.FIRST_STAGE_C0)
        case = self._lateral("K", direction, seismic.floor_forces(shears))
        led = storeys_led_by_walls(structure, case.basic, direction, shears) if structure.wall_runs else []
        if not led:
            return case
        self._led_by_walls.update(led)
        Ci, storey = shears / seismic.carried(self.building.weights), structure.arrays.storey
        least = self.building.check_settings.column_share * Ci[storey] * self.gravity.basic[:, Basic.N]
        return replace(
            case, basic=with_least_column_shears(structure, case.basic, direction, least * np.isin(storey, led))
        )

    @cached_property
    def _corner_columns(self) -> list[Member]:
        """Those that carry a fifth of the weight call for diagonal loading (Notification 594, 2(3)) [recalled]."""
        structure, arrays = self.structure, self.structure.arrays
        if len(structure.heights) < DIAGONAL_STOREYS and structure.heights.sum() <= DIAGONAL_HEIGHT:
            return []
        N = self.gravity.basic[:, Basic.N] * (arrays.storey == 0)
        least = self.building.check_settings.corner_share * float(N @ arrays.count)
        return [structure.members[k] for k in np.flatnonzero(arrays.is_column & (least <= N) & (N > 0))]

    @property
    def diagonals(self) -> list[str]:
        headings = [np.degrees(column.heading) for column in self._corner_columns if self.structure.in_space]
        return self.lines_of_action(f"{(heading + turn) % 180:g}" for heading in headings for turn in (45, 135))

    def notes(self) -> list[Note]:
        share = self.building.check_settings.corner_share
        notes = [] if self.building.design_loads.live else [note("gravity_as_given")]
        if self._led_by_walls:
            storeys = ", ".join(str(storey + 1) for storey in sorted(self._led_by_walls))
            notes.append(note("column_share_raised", "", storeys, self.building.check_settings.column_share))
        if self.diagonals:
            return [*notes, note("diagonal_loading", "", share, ", ".join(self.diagonals))]
        return notes + [note("diagonal_unchecked", column.name, share) for column in self._corner_columns]

    def _prestress(self, name: str, *, at_transfer: bool) -> Case | None:
        return self._unloaded(name, self._secondary.forces(at_transfer=at_transfer)) if self._secondary else None

    def _lateral(self, symbol: str, direction: str, floor_forces: Array) -> Case:
        name = symbol + direction[1].lower() if direction[-1] in "XY" else f"{symbol}({direction}°)"
        return self._unloaded(name, self.elastic.lateral(direction, floor_forces).basic)

    def _unloaded(self, name: str, basic: Array) -> Case:
        return Case(name, basic, np.zeros(len(basic)), np.zeros(len(self.structure.joints)))

    def _vertical(self, name: str, joint_loads: Array, w: Array) -> Case:
        return Case(name, self.elastic.vertical(joint_loads, w).basic, w, joint_loads)

    def _like_gravity(self, name: str, by_floor: tuple[float, ...]) -> Case:
        """Each floor's load, spread as its gravity load is. Frames that carry part of the weight get that part."""
        structure, arrays = self.structure, self.structure.arrays
        joint_levels, beam_levels = np.array([joint.level for joint in structure.joints]), arrays.storey + 1
        on_beams = arrays.count * arrays.w * (arrays.length[:, X] + arrays.zones[:, X].sum(axis=1))
        levels = len(by_floor) + 1
        totals = np.bincount(joint_levels, structure.joint_loads, levels) + np.bincount(beam_levels, on_beams, levels)
        shares = np.append(0.0, np.array(by_floor) / np.maximum(totals[1:], self.building.weights))
        return self._vertical(name, shares[joint_levels] * structure.joint_loads, shares[beam_levels] * arrays.w)
