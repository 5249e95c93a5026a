"""Levels with no slab, whose joints sway each by itself and take the level's lateral force by their weights [ours]."""

from dataclasses import replace

import numpy as np

from ..numerics import Array
from .framing.framing import Framing
from .structure.structure import END
from .takedown.patches import moment_of


def loosened(framing: Framing, level: int) -> Framing | None:
    """The framing with no rigid floor at a level; or None where its joints might not stand without one."""
    here = [k for k, joint in enumerate(framing.joints) if joint.level == level]
    if not all(_stands_alone(framing, k) for k in here if framing.is_upright(k)):
        return None
    weights = _on_the_columns(framing, level, here)
    if np.count_nonzero(weights) < 2:
        return None
    joints = list(framing.joints)
    for k, share in zip(here, (weights / weights.sum()).tolist()):
        joints[k] = replace(joints[k], tied=False, share=share)
    return replace(framing, joints=joints)


def _stands_alone(framing: Framing, joint: int) -> bool:
    """Whether it is the top of a column with no pin, which meets a beam there or goes on."""
    below = next((column for column, side in framing.columns_at[joint] if side == END), None)
    if below is None or any(below.pinned):
        return False
    return framing.can_pass_freely(below) or bool(framing.beams_at[joint] and framing.joints[joint].tied)


def _on_the_columns(framing: Framing, level: int, here: list[int]) -> Array:
    """The weight on each of a level's joints. What lies between the columns reaches them by the lever rule."""
    place = {joint: k for k, joint in enumerate(here)}
    weights, levers = np.array([framing.loads[k] for k in here]), np.zeros((len(here), len(here)))
    for beam in (each for each in framing.beams if each.storey == level - 1):
        ends, length = [place[joint] for joint in beam.joints], framing.distance(beam)
        far = moment_of(beam.patches) / length if beam.patches else beam.w * length / 2
        weights[ends] += beam.w * length - far, far
        levers[np.ix_(ends, ends)] += np.array([[1.0, -1.0], [-1.0, 1.0]]) / length
    between = np.array([not framing.is_upright(k) for k in here])
    weights -= levers[:, between] @ np.linalg.pinv(levers[np.ix_(between, between)]) @ weights[between]
    return np.where(between, 0.0, np.maximum(weights, 0.0))
