"""How a beam's cables are stressed, and the force that friction and anchor set leave along one. N and mm."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics import Array
from .section import Section

JackedEnd = Literal["left", "right", "both"]
_LEAST_FRICTION = 1e-12  # for each mm, so that two jacks on a frictionless cable meet at its middle
_BISECTIONS = 40


@dataclass(frozen=True)
class Jacking:
    end: JackedEnd  # left is the ``from`` end of the layout's row
    jack: float  # the share of the yield load at the jack
    friction: float  # μ, for each radian
    wobble: float  # λ, for each mm
    anchor_set: float


@dataclass(frozen=True)
class Stressing:
    """How the cables of a beam are stressed, where some are jacked or stressed in the factory."""

    in_factory: tuple[bool, ...]  # one for all the cables, or one for each depth
    jacking: Jacking | None
    fpu: float  # the tendons' tensile strength
    pretensioned_effective: float

    @property
    def is_pretensioned(self) -> bool:
        """Whether it has factory cables that no jack pulls through a duct."""
        return any(self.in_factory) and self.jacking is None


def without_factory_cables(section: Section, in_factory: Sequence[bool]) -> Section:
    """The section at a column's face. A PC beam with no site cables is RC there."""
    tendons = tuple(tendon for tendon, stops in zip(section.tendons, itertools.cycle(in_factory)) if not stops)
    return replace(section, kind="RC" if section.kind == "PC" and not tendons else section.kind, tendons=tendons)


class Anchored(NamedTuple):
    force: Array  # P′ at each place
    elongations: tuple[float, float]  # to expect at the jack at the first place and at the last, before the set


def anchored_force(x: Array, angle: Array, P0: float, EA: float, jacking: Jacking) -> Anchored:
    """P′ along a cable that has turned through ``angle`` at each x. Friction leaves P0·exp(−g), g = μ·α + λ·x.

    Two jacks pull together, so each holds the cable up to where their friction curves cross [ours].
    """
    g = jacking.friction * angle + (jacking.wobble + _LEAST_FRICTION) * x
    reach = g[-1] * {"left": 1.0, "both": 0.5, "right": 0.0}[jacking.end]  # of the first jack, in g
    cut, slip = float(np.interp(reach, g, x)), jacking.anchor_set * EA
    first, first_pull = _from_one_jack(np.minimum(x, cut), np.minimum(g, reach), P0, slip)
    last, last_pull = _from_one_jack(np.minimum(x[-1] - x, x[-1] - cut), g[-1] - np.maximum(g, reach), P0, slip)
    force = last if jacking.end == "right" else np.where(g <= reach, first, last)
    return Anchored(force, (first_pull / EA, last_pull / EA))


def _from_one_jack(x: Array, g: Array, P0: float, slip: float) -> tuple[Array, float]:
    """P′ = min(P, c·exp(g)), with c such that ∫(P − P′)dx is the set times EA; and ∫P dx."""
    lengths = np.abs(np.diff(x))

    def integral(force: Array) -> float:
        return float(lengths @ (force[1:] + force[:-1]) / 2)

    pulled, reversed_friction = P0 * np.exp(-g), np.exp(g)
    pull = integral(pulled)
    if not slip or not pull:
        return pulled, pull
    if pull <= slip:
        raise InputError("the set takes all of the cable's force. Give a smaller anchor_set, in mm, or jack one end.")
    low, high = 0.0, P0
    for _ in range(_BISECTIONS):
        c = (low + high) / 2
        low, high = (c, high) if pull - integral(np.minimum(pulled, c * reversed_friction)) > slip else (low, c)
    return np.minimum(pulled, high * reversed_friction), pull
