"""Check the beam-column elements of the user's own OpenSeesPy model against our strengths, step by step."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pushover_mn.errors import InputError
from pushover_mn.model.limits import REACHED, Limit
from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.solver.history import EVENT_NAMES
from pushover_mn.strength.ratios import Ratios

from ..inputs.sources import in_range, one_section
from ..locale.messages import show
from ..opensees.commands import Units
from .columns import added_columns

# The section's X and Y in the element's local (y, z), for each place that its +X face may look.
_FACES = {"+y": ((1, 0), (0, 1)), "-y": ((-1, 0), (0, -1)), "+z": ((0, 1), (-1, 0)), "-z": ((0, -1), (1, 0))}
_COLUMNS = ["step", "element", "section", "end", "N_kN", "Mx_kNm", "My_kNm", "Qx_kN", "Qy_kN"]


@dataclass(frozen=True, eq=False)
class _Watched:
    element: int
    axes: Array
    limits: list[Limit]  # of a column that add_column placed


def _reached(limits: list[Limit], forces: Array) -> set[str]:
    N, M, _, Q, _ = forces.tolist()
    return {
        EVENT_NAMES[limit.kind]
        for limit in limits
        if limit.a[0] * N + limit.a[1] * M + limit.a[2] * Q - limit.value >= -REACHED * limit.scale
    }


class Monitor:
    """Reads forces and changes nothing. ``threshold`` is the ratio of force to strength that makes an event."""

    def __init__(self, ops: Any, *, units: str, shear: str = "wakabayashi-minami", threshold: float = 1.0) -> None:
        self._ops, self._units, self._shear = ops, Units.named(units), shear
        self._threshold = in_range("threshold", threshold, 0.01, 10)
        self._groups: dict[Section, tuple[Ratios, list[_Watched]]] = {}
        self._rows: list[tuple[Any, ...]] = []
        self._events: dict[tuple[int, str, str], dict[str, Any]] = {}
        self._step = 0

    def watch(self, element: int, section: Section, *, axis: str = "X", face: str | None = None) -> None:
        """Check this element from now on. Where the section has no h0, the element's length serves.

        ``face`` is the local direction that the section's + face along ``axis`` looks: "+y", "-y", "+z" or "-z".
        In 2D it defaults to where ``add_column`` put it; else to the side towards +x, or the top of a level element.
        In 3D it must be given.
        """
        element, section = int(element), one_section(section).about(axis)
        if element not in self._ops.getEleTags():
            raise InputError(f"Element {element} is not in the model. Define it before watching it.")
        start, finish = (self._ops.nodeCoord(node) for node in self._ops.eleNodes(element)[:2])
        self._local_forces(element)
        name, limits = added_columns.get(element, ("", []))
        limits = limits if name == section.name else []
        if face is None and len(start) == 2:
            face = "+y" if not limits and (start[1] - finish[1] or finish[0] - start[0]) > 0 else "-y"
        allowed = list(_FACES)[: 2 if len(start) == 2 else 4]
        if face not in allowed:
            raise InputError(f"Element {element}: give face, the local direction of the + face: {', '.join(allowed)}.")
        length = math.dist(start, finish) * self._units.length
        section = replace(section, h0=section.h0 or in_range("The element's length", length, 50, 100_000, "mm"))
        if section not in self._groups:
            self._groups[section] = Ratios(section, self._shear), []
            show(self._groups[section][0].notes())
        axes = np.array(_FACES[face], dtype=float) * [[1], [1 if axis == "X" else -1]]  # swapping X and Y is a mirror
        self._groups[section][1].append(_Watched(element, axes, limits))

    def step(self) -> list[dict[str, Any]]:
        """Call once after each converged step. Returns the events that are new in it."""
        self._step += 1
        new = []
        for section, (ratios, watched) in self._groups.items():
            forces = np.vstack([self._end_forces(each, ratios) for each in watched])
            bending, shear = ratios.bending(forces), ratios.shear(forces)
            ends = [(each, end) for each in watched for end in "ij"]
            values = (forces / [1e3, 1e6, 1e6, 1e3, 1e3]).tolist()
            for (each, end), state, row, M, Q in zip(ends, forces, values, bending.tolist(), shear.tolist()):
                element, reached = each.element, _reached(each.limits, state)
                self._rows.append((self._step, element, section.name, end, *row, M, Q))
                for name, ratio in {"yield": M, "shear": Q, "axial": M}.items():
                    passed = ratio >= self._threshold and math.isinf(M) == (name == "axial")
                    if (passed or name in reached) and (element, end, name) not in self._events:
                        event = dict(zip(_COLUMNS[:4], self._rows[-1])) | {"event": name, "ratio": ratio}
                        new.append(self._events.setdefault((element, end, name), event))
        return new

    @property
    def events(self) -> pd.DataFrame:
        """The first yield, shear and axial event of each element end."""
        return pd.DataFrame(list(self._events.values()), columns=[*_COLUMNS[:4], "event", "ratio"])

    @property
    def table(self) -> pd.DataFrame:
        """The forces and ratios of each element end at each step, in kN and kN·m."""
        return pd.DataFrame(self._rows, columns=[*_COLUMNS, "bending_ratio", "shear_ratio"])

    def _local_forces(self, element: int) -> Array:
        """For each end: P, Vy, Vz, T, My, Mz."""
        forces = np.array(self._ops.eleResponse(element, "localForce"), dtype=float)
        if len(forces) == 12:
            return forces.reshape(2, 6)
        if len(forces) != 6 or len(self._ops.nodeCoord(self._ops.eleNodes(element)[0])) != 2:
            raise InputError(f"Element {element} gives no local end forces. Watch a beam-column element.")
        return np.insert(forces.reshape(2, 3), [2, 2, 2], 0.0, axis=1)

    def _end_forces(self, watched: _Watched, ratios: Ratios) -> Array:
        local = self._local_forces(watched.element) * [[1], [-1]]
        # The moments that compress the local +y and +z faces, and the shears that go with them.
        M = np.column_stack([-local[:, 5], local[:, 4]]) @ watched.axes.T * self._units.moment
        Q = -local[:, 1:3] @ watched.axes.T * self._units.force
        if "Y" not in ratios.along and np.abs(M[:, 1]).max() > 1e-4 * ratios.X.exact.peak:
            raise InputError(
                f"Element {watched.element} bends along Y, but {ratios.section.name} gives its steel by depth alone. "
                "Add offsets, or check face."
            )
        return np.column_stack([local[:, 0] * self._units.force, M, Q])
