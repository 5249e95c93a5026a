"""The end forces of a beam-column element, in its local axes and the model's units."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pushover_mn.errors import InputError, Message
from pushover_mn.numerics import Array

_IN_ANOTHER_ORDER = ("GradientInelasticBeamColumn", "ForceBeamColumnCBDI")  # in space
_MISREAD = "Element {}: its localForce is not the end forces in OpenSees' usual order. Use forceBeamColumn for it."


@dataclass(frozen=True, eq=False)
class LocalForces:
    N: Array  # by end; compression is positive
    M: Array  # by end, the moments that compress the +y and the +z face
    Q: Array  # by end, the shears that go with them


def local_forces(ops: Any, element: int) -> LocalForces:
    ops.eleForce(element)  # some elements renew their local forces only when asked for the global ones
    forces = np.array(ops.eleResponse(element, "localForce"), dtype=float)
    if len(forces) == 12:
        P, Vy, Vz, _, My, Mz = forces.reshape(2, 6).T
    elif len(forces) == 6 and len(ops.nodeCoord(ops.eleNodes(element)[0])) == 2:
        P, Vy, Mz = forces.reshape(2, 3).T
        Vz = My = np.zeros(2)
    else:
        raise InputError("Element {element} gives no local end forces. Watch a beam-column element.", element=element)
    if len(forces) == 12 and ops.eleType(element).startswith(_IN_ANOTHER_ORDER):
        raise InputError(Message(_MISREAD, element))
    inward = np.array([1.0, -1.0])  # the forces on an element's two ends oppose each other
    return LocalForces(
        N=P * inward,
        M=np.column_stack([-Mz * inward, My * inward]),
        Q=np.column_stack([-Vy * inward, -Vz * inward]),
    )


def refuse_unbalanced(ops: Any, elements: Iterable[int]) -> None:
    """Refuse an element with no load of its own whose two ends differ in axial force or shear."""
    for element in set(elements) - {tag for pattern in ops.getPatterns() for tag in ops.getEleLoadTags(pattern)}:
        forces = local_forces(ops, element)
        start, finish = np.column_stack([forces.N, forces.Q])
        if np.abs(start - finish).max() > 0.1 * np.abs([start, finish]).max() + 1e-6:
            raise InputError(Message(_MISREAD, element))
