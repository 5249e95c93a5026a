"""The direction of a push in plan."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Array

_DEGREES = {"+X": 0.0, "-X": 180.0, "+Y": 90.0, "-Y": 270.0}
AXIS_DIRECTIONS = tuple(_DEGREES)


@dataclass(frozen=True)
class Direction:
    label: str  # as the user wrote it: "+X", "-X", "+Y", "-Y", or degrees from +X towards +Y, such as "45"

    @property
    def axis(self) -> str | None:
        """The axis in the label, "X" or "Y". A direction in degrees has none, even at 90."""
        return self.label.lstrip("+-") if self.label in _DEGREES else None

    @property
    def degrees(self) -> float:
        """The angle from +X towards +Y, from 0 up to 360."""
        return _DEGREES[self.label] if self.axis else float(self.label) % 360

    @property
    def vector(self) -> Array:
        """The unit vector, x and y."""
        angle = math.radians(self.degrees if self.axis else float(self.label))
        return np.array([math.cos(angle), math.sin(angle)]).round(15) + 0.0  # which turns −0.0 into 0.0
