"""The springs on single freedoms. Those of the supports yield at their strengths, and then flow with no hardening."""

import numpy as np

from ...numerics import Array
from ..equations import Equations


class Springs:
    """Trial states are reached from the committed one, as the members' are."""

    def __init__(self, equations: Equations) -> None:
        self._stiffness, self._least, self._most = equations.springs, *equations.spring_bounds
        self._committed = self._trial = np.zeros(equations.size)

    def resist(self, increment: Array) -> Array:
        """The forces on the freedoms after they have moved."""
        self._trial = self._committed + self._stiffness * increment
        return np.clip(self._trial, self._least, self._most)

    def tangents(self, least_stiffness: float) -> Array:
        flowing = (self._trial < self._least) | (self._trial > self._most)
        return np.where(flowing, least_stiffness, 1.0) * self._stiffness

    def commit(self) -> None:
        self._committed = np.clip(self._trial, self._least, self._most)
