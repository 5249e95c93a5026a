"""Limits and cracks of a member, taken from the section's axes to an element's."""

from functools import lru_cache

import numpy as np

from pushover_mn.model.members.lone_members import Rigidity
from pushover_mn.model.members.small_column import Springs
from pushover_mn.model.structure.stiffness import cracking
from pushover_mn.sections import Section
from pushover_mn.strength.curves.curve import Envelope
from pushover_mn.strength.surfaces.fitted_sections import Fit
from pushover_mn.strength.surfaces.polytope import Facets

from ...inputs.schedules.sources import in_range
from ..commands import Units
from .links import Crack

_DEFAULT_LOSS, _LEAST_LOSS, _MOST_LOSS = 0.03, 0.005, 0.2


def checked_loss(loss: float | None) -> float:
    return in_range("loss", _DEFAULT_LOSS if loss is None else loss, _LEAST_LOSS, _MOST_LOSS)


def in_element(facets: Facets, face: str, units: Units, unit: float) -> Facets:
    """Limits in the local axes of an element where the section's +X face looks along ``face``.

    ``unit`` is the size in N and mm of the model's unit of moment or of shear, whichever is limited.
    """
    normals = np.column_stack([facets.normals[:, 0] * units.force / unit, facets.normals[:, 1:] @ FACES[face]])
    return Facets(normals + 0.0, facets.limits / unit, facets.scale / unit)


# The section's X and Y in the element's local (y, z), for each place that its +X face may look.
FACES = {
    "+y": np.array([[1.0, 0], [0, 1]]),
    "-y": np.array([[-1.0, 0], [0, -1]]),
    "+z": np.array([[0.0, 1], [-1, 0]]),
    "-z": np.array([[0.0, -1], [1, 0]]),
}


def cracks_of(
    section: Section, hinge: Envelope, N: float, K0: float, face: str, units: Units, beam: bool = False
) -> list[Crack]:
    """Springs that are rigid up to Mc, and by My have added the rotation (1/αy − 1)·My/K0.

    K0 is in the model's units, and N in newtons.
    """
    found = []
    for sign in (1, -1):
        My = float(hinge.branch(sign).at(N))
        if section.kind != "CFT" and My > 0.01 * hinge.peak:
            Mc, alpha = (float(value) for value in cracking(section.facing(sign), N, My, beam))
            rotation = (1 / alpha - 1) * My / units.moment / K0
            found.append(Crack(sign * complex(*FACES[face][0]), Mc / units.moment, (My - Mc) / units.moment / rotation))
    return found


@lru_cache(maxsize=512)
def springs_of(fit: Fit, rigidity: Rigidity, units: Units, lever: float) -> Springs:
    """Fitted sections in the model's units. ``lever`` is the unit of length for a hinge, and 1 for a shear cap."""
    return Springs.of(fit, rigidity, units.force, lever)
