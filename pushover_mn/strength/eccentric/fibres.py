"""A section as fibres, for the analysis of slender columns. N and mm; compression is positive.

The concrete is net of the steel, takes no tension, and follows a parabola to its strength and then a plateau.
Steel is elastic-perfectly-plastic. No material unloads.

A *plane* of strain is three numbers: the strain at the centre, and what bending adds to it at the +X and +Y faces.
The *forces* that go with it are N, and the moments over D/2 and b/2. So all three have one unit, and one size.
"""

import math
from typing import NamedTuple

import numpy as np

from ...numerics import Array
from ...sections import Section

_CELLS = 12  # across the section
_LEAST_MODULUS = 1e-7  # of the concrete's first. It keeps the tangent invertible, and changes no stress.


class _Fibres(NamedTuple):
    x: Array
    y: Array
    area: Array


def _joined(groups: list[_Fibres]) -> _Fibres:
    return _Fibres(*(np.concatenate(values) for values in zip(*groups)))


class FibreSection:
    def __init__(self, section: Section, fc: float, eps_peak: float) -> None:
        self.section, self.fc, self.eps_peak = section, fc, eps_peak
        self.half_sides = np.array([section.D, section.b]) / 2
        cell = math.sqrt(section.b * section.D) / _CELLS
        bars = section.steel_arrays
        steel = _Fibres(bars.x, bars.y if "Y" in section.axes else np.zeros_like(bars.y), bars.area)
        concrete = [steel._replace(area=-steel.area)]
        for sign, figure in section.concrete:
            x, y, area = figure.mesh(cell)
            concrete.append(_Fibres(x, y, sign * area))
        fy, E, prestrain = bars.fy.tolist(), bars.E.tolist(), bars.prestrain.tolist()
        if shape := section.shape:
            plates = _joined([_Fibres(*plate.mesh(cell)) for plate in shape.plates])
            steel, count = _joined([steel, plates]), len(plates.area)
            fy, E, prestrain = fy + [shape.fy] * count, E + [shape.E] * count, prestrain + [0.0] * count
        self._fy, self._E, self._prestrain = np.array(fy), np.array(E), np.array(prestrain)
        fibres = _joined([*concrete, steel])
        self._first_steel = len(fibres.area) - len(steel.area)
        self._levers = np.column_stack([np.ones_like(fibres.x), 2 * fibres.x / section.D, 2 * fibres.y / section.b])
        self._weights = self._levers.T * fibres.area

    def forces(self, plane: Array, prestress: float = 1.0) -> tuple[Array, Array]:
        """The forces at this plane and their tangent, with this share of the tendons' prestrain."""
        strain = self._levers @ plane
        concrete, steel = strain[: self._first_steel], strain[self._first_steel :]
        u = np.clip(concrete / self.eps_peak, 0, 1)
        elastic = self._E * (steel - prestress * self._prestrain)
        stress = np.concatenate([self.fc * u * (2 - u), np.clip(elastic, -self._fy, self._fy)])
        E0 = 2 * self.fc / self.eps_peak
        modulus = np.concatenate(
            [np.where(concrete >= 0, E0 * (1 - u), 0.0), np.where(np.abs(elastic) < self._fy, self._E, 0.0)]
        )
        return self._weights @ stress, (self._weights * (modulus + _LEAST_MODULUS * E0)) @ self._levers

    def extreme_strain(self, plane: Array) -> float:
        centre, along_x, along_y = plane.tolist()
        return float(centre + (math.hypot(along_x, along_y) if self.section.round else abs(along_x) + abs(along_y)))
