"""Fibre analysis of a pin-ended column with second-order effects (Wakabayashi, Minami and Iwai §4.1). N and mm.

The deflection is a half sine wave, so equilibrium at mid-height settles the path. Two equations of moment bind the
three numbers of the strain plane there, which leaves a curve. It is followed by its own length, since neither the load
nor any one strain always grows along it: a load may at first relieve the fibre that the prestress compresses most.
"""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from ...errors import AnalysisError, InputError
from ...numerics import Array
from ...sections import Section
from .fibres import FibreSection

EPS_PEAK = 0.0026
EPS_CU = 0.005
# The paper's imperfection, e/D = 0.005 at 22.5°. No load stands nearer the axes, so buckling about either is found.
LEAST_EX_D = 0.005 * math.cos(math.pi / 8)
LEAST_EY_B = 0.005 * math.sin(math.pi / 8)
_PLAIN_ECCENTRICITY = 0.4  # of the side: beyond it too few fibres of plain concrete are compressed

_STEPS_TO_EPS_CU = 80
_MOST_TRIALS = 5000
_ITERATIONS = 30
_CONVERGED = 1e-10  # of eps_peak
_PRESTRESS_STAGES = 10
_STEP_AT_PEAK = 0.001  # of the strains there
# A path that ends before eps_cu has shown its peak only if the load has since fallen by this share.
_CLEAR_FALL = 0.002


@dataclass(frozen=True, eq=False)
class Path:
    """The load and the mid-height deflections until the extreme fibre reaches ε_cu."""

    load: Array
    dx: Array  # the growth of the lever arm along X
    dy: Array
    strain: Array  # of the extreme fibre
    ex: float  # as analysed
    ey: float


@dataclass(frozen=True, eq=False)
class _State:
    plane: Array  # as FibreSection takes it
    load: float
    strain: float  # of the extreme fibre
    onward: Array  # the unit tangent of the path
    rising: bool  # whether the load grows along it
    buckled_modes: int  # none before the peak, and one after it


class _Column:
    def __init__(self, fibres: FibreSection, ex: float, ey: float, length: float) -> None:
        self.fibres = fibres
        # The load's lever arms over the half sides are eccentricity + bow × the plane's two curvatures.
        self.eccentricity = np.array([ex, ey]) / fibres.half_sides
        self.bow = (length / math.pi / fibres.half_sides) ** 2
        self.in_plane = "Y" not in fibres.section.axes

    def _unbalance(self, plane: Array, forces: Array, tangent: Array) -> tuple[Array, Array]:
        """The two moments that the load leaves out of balance at this plane, and their gradients."""
        load, moments, curvatures = float(forces[0]), forces[1:], plane[1:]
        levers = self.eccentricity + self.bow * curvatures
        unbalance = moments - load * levers
        gradients = tangent[1:] - np.outer(levers, tangent[0])
        gradients[:, 1:] -= np.diag(load * self.bow)
        if self.in_plane:  # the equation along Y becomes: no curvature
            unbalance[1], gradients[1] = plane[2], (0, 0, 1)
        return unbalance, gradients

    def _state(self, plane: Array) -> _State:
        forces, tangent = self.fibres.forces(plane)
        _, gradients = self._unbalance(plane, forces, tangent)
        onward = np.cross(*gradients)  # at the start it points to a rising load, and it reverses only at a bifurcation
        return _State(
            plane,
            load=float(forces[0]),
            strain=self.fibres.extreme_strain(plane),
            onward=onward / np.linalg.norm(onward),
            rising=bool(tangent[0] @ onward > 0),
            buckled_modes=self._buckled_modes(float(forces[0]), tangent),
        )

    def _buckled_modes(self, load: float, tangent: Array) -> int:
        stiffness = tangent - np.diag([0, *(load * self.bow)])
        if self.in_plane:
            stiffness = stiffness[:2, :2]
        return int((np.linalg.eigvalsh(stiffness) < 0).sum())

    def _converged(self, change: Array) -> bool:
        return bool(np.abs(change).max() < _CONVERGED * self.fibres.eps_peak)

    def unloaded(self) -> _State | None:
        """The state under the prestress alone, which is put on in stages because it may crack the section."""
        plane = np.zeros(3)
        if self.fibres.section.Pe:
            for share in np.linspace(0, 1, _PRESTRESS_STAGES + 1)[1:]:
                for _ in range(_ITERATIONS):
                    forces, tangent = self.fibres.forces(plane, share)
                    change = np.linalg.solve(tangent, -forces)
                    plane = plane + change
                    if self._converged(change):
                        break
                else:
                    return None
        return replace(self._state(plane), load=0.0)

    def advance(self, last: _State, step: float) -> _State | None:
        """The state this far along the path; None where none is found, or only one on another branch."""
        found = self._on_plane_ahead(last.plane, last.onward, step)
        if found is None:
            # Steel that yields, or a section that cracks at once, puts a corner in the path. Aim along its far side.
            beyond = self._state(last.plane + step * last.onward).onward
            found = self._on_plane_ahead(last.plane, beyond, step)
        return found

    def _on_plane_ahead(self, start: Array, direction: Array, step: float) -> _State | None:
        """Newton's method, at right angles to ``direction`` and a step along it."""
        plane = start + step * direction
        for _ in range(_ITERATIONS):
            unbalance, gradients = self._unbalance(plane, *self.fibres.forces(plane))
            try:
                change = np.linalg.solve(np.vstack([direction, gradients]), np.append(0, -unbalance))
            except np.linalg.LinAlgError:
                return None
            plane = plane + change
            if self._converged(change):
                found = self._state(plane)
                # Beyond the buckling load lies a straight, unstable branch, and a long step can land on it. Passing
                # one buckling mode reverses the tangent. A square or round column passes two at once, which does not.
                same_branch = found.onward @ direction > 0 and found.buckled_modes < 2
                near = np.linalg.norm(plane - start) < 4 * step
                return found if same_branch and near and found.load > 0 else None
        return None


def _steps_over_the_peak(last: _State, found: _State, peak: float) -> bool:
    """Whether the highest load so far lies within this step, and the step is too long to show it."""
    turns = last.rising and not found.rising and max(last.load, found.load) >= peak
    return turns and bool(np.linalg.norm(found.plane - last.plane) > _STEP_AT_PEAK * np.linalg.norm(last.plane))


def _follow(column: _Column, start: _State, eps_cu: float) -> list[_State]:
    """The states from the start until eps_cu, or until no further one is found."""
    strain_step = eps_cu / _STEPS_TO_EPS_CU
    states, step, peak = [start], strain_step / 256, 0.0
    for _ in range(_MOST_TRIALS):
        last = states[-1]
        if step < 1e-7 * strain_step:
            break
        found = column.advance(last, step)
        if found is None or _steps_over_the_peak(last, found, peak):
            step /= 4
        elif abs(found.strain - eps_cu) < 1e-7 * eps_cu:
            return [*states, replace(found, strain=eps_cu)]
        elif found.strain > eps_cu:
            step *= (eps_cu - last.strain) / (found.strain - last.strain)
        else:
            states.append(found)
            peak = max(peak, found.load)
            # Steps grow until one strains the extreme fibre by strain_step, or is 20 times that long.
            moved = max(abs(found.strain - last.strain), step / 20)
            step *= min(1.5, strain_step / moved)
    return states


def _path(fibres: FibreSection, ex: float, ey: float, length: float, eps_cu: float) -> Path:
    name, column = fibres.section.name, _Column(fibres, ex, ey, length)
    start = column.unloaded()
    if start is None or start.strain >= eps_cu:
        raise AnalysisError(
            "{name}: the section fails under its prestress alone. Check tendon_depths and prestress.", name=name
        )
    states = _follow(column, start, eps_cu)
    load, strain = np.array([state.load for state in states]), np.array([state.strain for state in states])
    if strain[-1] < eps_cu and not load[-1] < (1 - _CLEAR_FALL) * load.max():
        raise AnalysisError(
            "{name}: the fibre analysis lost its path at {load:.1f} kN, before a clear peak, so the failure load is "
            "not known. Try a slightly different eccentricity, or another method.",
            name=name,
            load=load[-1] / 1000.0,
        )
    dx, dy = (np.array([state.plane[1:] for state in states]) * column.bow * fibres.half_sides).T
    return Path(load, dx, dy, strain, ex, ey)


def _eccentricities(given: float, least: float, symmetric: bool) -> list[float]:
    """The eccentricities to try, no less than the imperfection. That has no side, so asymmetry takes both."""
    if given:
        return [math.copysign(max(abs(given), least), given)]
    return [least] if symmetric else [least, -least]


def load_path(
    section: Section,
    ex: float,
    ey: float,
    length: float,
    concrete_factor: float = 1.0,
    eps_peak: float = EPS_PEAK,
    eps_cu: float = EPS_CU,
) -> Path:
    """The path past the peak load. One that is lost before the peak raises AnalysisError."""
    if ey:
        section.about("Y")  # refuses a section that is known along X alone
    is_plain = not (section.bars or section.tendons or section.shape)
    if is_plain and max(abs(ex) / section.D, abs(ey) / section.b) >= _PLAIN_ECCENTRICITY:
        raise InputError(
            "{name}: the load is too near the edge of plain concrete for fibre. Use bresler.", name=section.name
        )
    fibres = FibreSection(section, concrete_factor * section.Fc, eps_peak)
    along_x = _eccentricities(ex, LEAST_EX_D * section.D, section.symmetric)
    along_y = _eccentricities(ey, LEAST_EY_B * section.b, not section.lopsided) if "Y" in section.axes else [0.0]
    paths = [_path(fibres, x, y, length, eps_cu) for x, y in itertools.product(along_x, along_y)]
    return min(paths, key=lambda path: path.load.max())
