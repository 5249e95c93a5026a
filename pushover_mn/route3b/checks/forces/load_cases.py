"""The elastic forces of each load that the checks combine. N and mm."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....model.definition import seismic
from ....model.definition.building import Building
from ....model.definition.direction import Direction
from ....model.structure.structure import START, Basic, Member, X
from ....model.takedown.unit_weights import GRAVITY, Load
from ....notes import Note, note
from ....numerics import Array
from ....solver.elastic import Elastic
from ....solver.secondary import secondary_of
from .beam_runs import Overhangs
from .column_share import storeys_led_by_walls, with_least_column_shears
from .combinations import Case, LoadCases
from .live_reduction import live_relief

DIAGONAL_STOREYS, DIAGONAL_HEIGHT = 4, 20_000.0  # diagonal loading applies from this many, or above this [recalled]
_SAME_LOAD = 0.005  # a floor's gravity load is its seismic weight, within this share


class Loading:
    """One structure under the first-stage loads. ``directions`` are those that it is pushed in."""

    def __init__(self, building: Building, elastic: Elastic, directions: Iterable[str]) -> None:
        self.building, self.elastic, self.structure = building, elastic, elastic.structure
        self.directions = self.lines_of_action(directions)
        self._joint_levels = np.array([joint.level for joint in self.structure.joints])
        self._led_by_walls: set[int] = set()  # storeys
        self.secondary = secondary_of(self.structure, building)

    def lines_of_action(self, directions: Iterable[str]) -> list[str]:
        """One of each pair of opposite directions, since every case acts both ways."""
        lines: list[str] = []
        for direction in directions:
            if all(abs(self.structure.vector(direction) @ self.structure.vector(line)) < 1 - 1e-6 for line in lines):
                lines.append(f"+{axis}" if (axis := Direction(direction).axis) else direction)
        return lines

    @cached_property
    def cases(self) -> LoadCases:
        given = self.building.design_loads
        GP, P = self.gravity, None
        if self.building.has_slabs:
            P = self.of_kinds("P", Load(live=1.0))
            if given.reduce_live:
                relief = live_relief(self.structure, self.of_kinds("P", Load(reducible=1.0)).basic)
                GP, P = (replace(case, basic=case.basic - relief) for case in (GP, P))
        elif given.live:
            P = self._like_gravity("P", given.live)
            GP = (self.dead + P).named("G+P")
        axes = [axis for axis in given.wind if self.structure.axis in (None, axis)]
        lines = self.lines_of_action([*self.directions, *self.diagonals])
        return LoadCases(
            GP=GP,
            P=P,
            X=self.unloaded("X", self.secondary.forces()) if self.secondary else None,
            S=self._snow() if any(given.snow) else None,
            heavy_snow=given.heavy_snow,
            W=[self._lateral("W", f"+{axis}", np.array(given.wind[axis])) for axis in axes],
            K=[*map(self.earthquake, lines), *self._on_penthouses(lines), *self._vertical_earthquake(GP)],
        )

    @cached_property
    def gravity(self) -> Case:
        """G + P: the push's gravity load, without its snow."""
        if any(floor.total.snow for floor in self.structure.floors):
            return self.of_kinds("G+P", replace(GRAVITY, snow=0.0))
        return self._vertical("G+P", self.structure.joint_loads, self.structure.arrays.w, np.array(GRAVITY.values))

    @cached_property
    def overturning_cases(self) -> LoadCases | None:
        """Load cases with each floor's gravity load limited to its seismic weight: no more is sure to hold it down.

        None where G + P is no more than that. The Order, article 82, lowers P against overturning by wind [read].
        """
        if self.building.has_slabs:
            return replace(self.cases, GP=self.of_kinds("G+Pk", Load(dead=1.0, seismic_live=1.0)))
        given, weights = self.building.design_loads, np.array(self.building.weights)
        excess = np.maximum(self._floor_totals - weights, 0.0)
        if given.seismic_live in ((), given.live) and (excess <= _SAME_LOAD * weights).all():
            return None
        return replace(self.cases, GP=(self.gravity + -1 * self._like_gravity("P", excess)).named("G+Pk"))

    @cached_property
    def dead(self) -> Case:
        """G, which is all of the gravity load where the live load in it is not known."""
        if self.building.has_slabs:
            return self.of_kinds("G", Load(dead=1.0))
        given = self.building.design_loads
        live = given.seismic_live or given.live
        return (self.gravity + -1 * self._like_gravity("P", live) if live else self.gravity).named("G")

    def without_cables_of(self, mark: str) -> "Loading":
        """The same loads, with the secondary forces of the other marks alone."""
        other = copy.copy(self)
        if self.secondary:
            other.secondary = self.secondary.without(mark)
            other.cases = replace(self.cases, X=self.unloaded("X", other.secondary.forces()))
        return other

    def earthquake(self, direction: str) -> Case:
        """K at C0 = 0.2. Where walls lead, each other column takes at least 0.25·Ci times the weight on it."""
        structure, shears = self.structure, seismic.storey_shears(self.building, seismic.FIRST_STAGE_C0)
        case = self._lateral("K", direction, seismic.floor_forces(shears))
        led = storeys_led_by_walls(structure, case.basic, direction, shears) if structure.wall_runs else []
        if not led:
            return case
        self._led_by_walls.update(led)
        Ci, storey = shears / seismic.carried(self.building.seismic_weights), structure.arrays.storey
        least = self.building.check_settings.column_share * Ci[storey] * self.gravity.basic[:, Basic.N]
        return replace(
            case, basic=with_least_column_shears(structure, case.basic, direction, least * np.isin(storey, led))
        )

    def _snow(self) -> Case:
        given = self.building.design_loads
        if given.snow_depth_cm:
            return self.of_kinds("S", Load(roof=given.snow_pressure))
        return self._like_gravity("S", given.snow)

    def _on_penthouses(self, lines: list[str]) -> list[Case]:
        """The penthouses' own forces, which the frame under them carries too."""
        forces = seismic.penthouse_forces(self.building)
        return [self._lateral("Kp", line, forces) for line in lines] if forces.any() else []

    def _vertical_earthquake(self, GP: Case) -> list[Case]:
        """The vertical load of Z [recalled] times what a cantilever over 2 m [confirmed] carries (594, 2(3))."""
        arrays, settings = self.structure.arrays, self.building.check_settings
        overhangs = Overhangs(self.structure)
        shaken = overhangs.longer_than(settings.long_cantilever)
        if not shaken.any():
            return []
        hanging = np.zeros(len(self.structure.joints), dtype=bool)
        hanging[list(set(arrays.joints[shaken].ravel().tolist()) - overhangs.held)] = True
        N = GP.basic[:, Basic.N] * arrays.count * arrays.is_column
        of_columns = np.bincount(arrays.joints[:, START], np.maximum(N, 0.0), len(hanging))
        on_joints = GP.joint_loads + of_columns
        k = settings.vertical_coefficient * self.building.seismic.Z
        return [self._vertical("Kz", k * hanging * on_joints, k * shaken * GP.w, k * shaken[:, None] * GP.uneven)]

    @cached_property
    def _corner_columns(self) -> list[Member]:
        """Columns with a fifth of the weight: they call for diagonal loading (Notification 594, 2(3)) [recalled]."""
        structure, arrays = self.structure, self.structure.arrays
        if len(structure.storeys.ordinary) < DIAGONAL_STOREYS and structure.height <= DIAGONAL_HEIGHT:
            return []
        N = self.gravity.basic[:, Basic.N] * (arrays.storey == structure.storeys.basements)
        least = self.building.check_settings.corner_share * float(N @ arrays.count)
        return [structure.members[k] for k in np.flatnonzero(arrays.is_column & (least <= N) & (N > 0))]

    @property
    def diagonals(self) -> list[str]:
        headings = [np.degrees(column.heading) for column in self._corner_columns if self.structure.in_space]
        return self.lines_of_action(f"{(heading + turn) % 180:g}" for heading in headings for turn in (45, 135))

    def notes(self) -> list[Note]:
        share = self.building.check_settings.corner_share
        notes = self._gravity_notes()
        if self._led_by_walls:
            storeys = ", ".join(str(storey + 1) for storey in sorted(self._led_by_walls))
            notes.append(note("column_share_raised", "", storeys, self.building.check_settings.column_share))
        if self.diagonals:
            return [*notes, note("diagonal_loading", "", share, ", ".join(self.diagonals))]
        return notes + [note("diagonal_unchecked", column.name, share) for column in self._corner_columns]

    def _gravity_notes(self) -> list[Note]:
        given = self.building.design_loads
        if self.building.has_slabs and given.reduce_live:
            return [note("live_reduced")]
        if given.seismic_live or self.building.has_slabs:
            return []
        if (self._floor_totals <= (1 + _SAME_LOAD) * np.array(self.building.weights)).any():
            return [note("gravity_is_seismic")]
        return [] if given.live else [note("gravity_as_given")]

    def _lateral(self, symbol: str, direction: str, floor_forces: Array) -> Case:
        name = symbol + axis.lower() if (axis := Direction(direction).axis) else f"{symbol}({direction}°)"
        return self.unloaded(name, self.elastic.lateral(direction, floor_forces).basic)

    def unloaded(self, name: str, basic: Array) -> Case:
        return Case(name, basic, np.zeros(len(basic)), np.zeros(len(self.structure.joints)))

    def _vertical(self, name: str, joint_loads: Array, w: Array, uneven: Array) -> Case:
        return Case(name, self.elastic.vertical(joint_loads, w, uneven).basic, w, joint_loads, uneven)

    def of_kinds(self, name: str, factors: Load) -> Case:
        """A case of the takedown's loads, with a factor on each kind. It needs a building with slabs."""
        structure = self.structure
        joint_loads = np.array([load @ factors for load in structure.joint_loads_by_kind])
        return self._vertical(name, joint_loads, structure.uneven.w @ factors.values, np.array(factors.values))

    @cached_property
    def _floor_totals(self) -> Array:
        """The gravity load on each floor."""
        arrays, levels = self.structure.arrays, len(self.structure.heights) + 1
        on_beams = arrays.count * arrays.w * (arrays.length[:, X] + arrays.zones[:, X].sum(axis=1))
        on_joints = np.bincount(self._joint_levels, self.structure.joint_loads, levels)
        return np.asarray(on_joints + np.bincount(arrays.storey + 1, on_beams, levels), dtype=float)[1:]

    def _like_gravity(self, name: str, by_floor: ArrayLike) -> Case:
        """A case of the given load on each floor, spread as its gravity load is."""
        structure, totals = self.structure, self._floor_totals
        shares = np.append(0.0, np.divide(by_floor, totals, out=np.zeros(len(totals)), where=totals > 0))
        on_beams, on_joints = shares[structure.arrays.storey + 1], shares[self._joint_levels] * structure.joint_loads
        return self._vertical(name, on_joints, on_beams * structure.arrays.w, np.outer(on_beams, GRAVITY.values))
