"""Fibre analysis of a pin-ended column with second-order effects (Wakabayashi, Minami and Iwai §4.1). N and mm.

The deflection is a half sine wave, so equilibrium at mid-height settles the path. The concrete is net of the steel,
takes no tension, and follows a parabola to Fc and then a plateau. No material unloads.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import AnalysisError
from ..numerics import Array
from ..sections import Section
from ..sections.geometry import Rectangle

EPS_PEAK = 0.0026
EPS_CU = 0.005
_MOST_STEPS = 3000
# The paper's imperfection, e/D = 0.005 at 22.5°. No load stands nearer the axes, so buckling about either is found.
LEAST_ECCENTRICITY = 0.005 * np.array([math.cos(math.pi / 8), math.sin(math.pi / 8)])


@dataclass(frozen=True, eq=False)
class Path:
    """The load and the mid-height deflections until the extreme fibre reaches ε_cu."""

    load: Array
    deflection: Array  # (steps, 2): the growth of the lever arms along X and Y
    strain: Array  # of the extreme fibre
    eccentricity: Array  # as analysed


@dataclass(frozen=True, eq=False)
class _State:
    plane: Array  # the strain at the centre, and the two curvatures
    load: float
    strain: float


class _Column:
    """The unknowns are the curvatures times half the side. Moments are over half the side."""

    def __init__(self, section: Section, e: Array, length: float, fc: float, eps_peak: float) -> None:
        self.outline, self.fc, self.eps_peak = section.outline, fc, eps_peak
        self.half = np.array([section.D, section.b]) / 2
        self.e, self.bow = e / self.half, (length / math.pi / self.half) ** 2
        size = math.sqrt(section.b * section.D) / 12
        group = section.continuous_bars + section.tendons
        known = "Y" in section.axes
        # Columns: x, y, area, fy, E, prestrain (tension positive).
        steel = np.array([(s.x, (s.y or 0) * known, s.area, s.fy, s.E, 0) for s in group]).reshape(-1, 6)
        concrete = [np.column_stack(figure.mesh(size)) * [1, 1, sign] for sign, figure in section.concrete]
        concrete.append(steel[:, :3] * [1, 1, -1])
        for row, t in zip(steel[len(section.continuous_bars) :], section.tendons):
            row[5] = t.prestress / t.E + section.decompression_strain(t.x, t.y or 0)
        if shape := section.shape:
            points = np.vstack([np.column_stack(plate.mesh(size)) for plate in shape.plates])
            steel = np.vstack([steel, np.hstack([points, np.tile([shape.fy, shape.E, 0], (len(points), 1))])])
        fibres = np.vstack([*concrete, steel[:, :3]])
        self.count, self.area = len(fibres) - len(steel), fibres[:, 2]
        self.levers = np.column_stack([np.ones(len(fibres)), fibres[:, :2] / self.half])
        self.fy, self.E, self.prestrain = steel[:, 3:].T
        self.free = [0, 1] if known else [0]

    def _section(self, plane: Array) -> tuple[Array, Array]:
        """(P, Mx, My) and the tangent, for the strain at the centre and the two curvatures."""
        strain = self.levers @ plane
        u = np.clip(strain[: self.count] / self.eps_peak, 0, 1)
        elastic = self.E * (strain[self.count :] - self.prestrain)
        stress = np.append(self.fc * u * (2 - u), np.clip(elastic, -self.fy, self.fy))
        E0 = 2 * self.fc / self.eps_peak
        modulus = np.append(E0 * (1 - u) * (strain[: self.count] >= 0), self.E * (np.abs(elastic) < self.fy))
        weighted = self.levers.T * self.area
        return weighted @ stress, (weighted * (modulus + 1e-7 * E0)) @ self.levers

    def _extreme(self, plane: Array) -> tuple[float, Array]:
        """The extreme fibre's strain, and its gradient."""
        k = plane[1:] / self.half
        size = float(np.hypot(*k))
        if size == 0:
            return float(plane[0]), np.array([1.0, 0, 0])
        corner = np.sign(k) if isinstance(self.outline, Rectangle) else k / size
        return float(plane[0] + corner @ plane[1:]), np.append(1.0, corner)

    def solve(self, plane: Array, strain: float | None = None, load: float = 0.0) -> _State | None:
        """Equilibrium at this extreme strain, or else at this load; None where none is found, or it is unstable."""
        rows = [0, *(k + 1 for k in self.free)]
        plane = plane.copy()
        for _ in range(30):
            forces, K = self._section(plane)
            P, lever = forces[0], self.e + self.bow * plane[1:]
            residual = np.append(P - load, forces[1:] - P * lever)
            J = K - np.outer(np.append(0, lever), K[0]) - P * np.diag(np.append(0, self.bow))
            if strain is not None:
                reached, J[0] = self._extreme(plane)
                residual[0] = reached - strain
            J = J[np.ix_(rows, rows)]
            change = np.linalg.solve(J, -residual[rows])
            plane[rows] += change
            if np.abs(change).max() < 1e-10 * self.eps_peak:
                # The determinant changes sign where the path would cross a bifurcation to another branch.
                reached = self._extreme(plane)[0] if strain is None else strain
                return _State(plane, float(P), reached) if np.linalg.det(J) > 0 else None
        return None

    def advance(self, states: list[_State], strain: float) -> _State | None:
        """The next state. A load may at first relieve the fibre that the prestress compresses; the load then leads."""
        last, step = states[-1], strain - states[-1].strain
        guess = last.plane + np.array([step, 0, 0])
        if len(states) > 1 and last.strain - states[-2].strain > step / 10:
            guess = last.plane + (last.plane - states[-2].plane) * step / (last.strain - states[-2].strain)
        found = self.solve(guess, strain)
        if self.prestrain.any() and (found is None or np.abs(found.plane - last.plane).max() > 20 * step):
            found = self.solve(last.plane, load=last.load + step * self.fc / self.eps_peak * self.outline.area)
            return found if found and found.strain < strain else None
        return found if found and found.load > 0 else None


def load_path(
    section: Section,
    ex: float,
    ey: float,
    length: float,
    concrete_factor: float = 1.0,
    eps_peak: float = EPS_PEAK,
    eps_cu: float = EPS_CU,
) -> Path:
    """Follow the column by raising the strain of its extreme fibre, which passes the peak load."""
    e = np.array([ex, ey], dtype=float)
    e = np.where(e < 0, -1, 1) * np.maximum(np.abs(e), LEAST_ECCENTRICITY * [section.D, section.b])
    e[1] *= "Y" in section.axes
    column = _Column(section, e, length, concrete_factor * section.Fc, eps_peak)
    start = column.solve(np.zeros(3)) if section.Pe else _State(np.zeros(3), 0.0, 0.0)
    if start is None:
        raise AnalysisError(f"{section.name}: the section is not in equilibrium under its prestress alone.")
    states, longest = [start], eps_cu / 80
    step, peak = longest / 256, 0.0
    while states[-1].strain < eps_cu and step > 1e-7 * longest and len(states) < _MOST_STEPS:
        found = column.advance(states, min(states[-1].strain + step, eps_cu))
        # Where the load turns down, approach the turn in short steps, to catch a sharp peak.
        if found is None or (found.load < states[-1].load == peak and step > longest / 16):
            step /= 4
        else:
            states.append(found)
            step, peak = min(1.5 * step, longest), max(peak, found.load)
    if states[-1].strain < eps_cu and states[-1].load == peak:
        raise AnalysisError(
            f"{section.name}: the fibre analysis lost equilibrium before a peak, at {peak / 1e3:.1f} kN."
        )
    planes, loads, strains = (
        np.array([getattr(state, name) for state in states]) for name in ("plane", "load", "strain")
    )
    return Path(loads, planes[:, 1:] * column.bow * column.half, strains, e)
