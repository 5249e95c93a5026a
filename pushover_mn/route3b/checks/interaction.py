"""The strength to set against a force: that of its sign, or that of two planes together."""

import numpy as np
from numpy.typing import ArrayLike

from ...numerics import Array
from ...strength.curves.curve import Envelope
from .findings import ratio_of

PLANE_NAMES = ("x", "y")


def strength_against(curve: Envelope, N: Array | float, M: Array) -> Array:
    """The strength of the sign of each moment."""
    return np.where(M >= 0, curve.positive.at(N), curve.negative.at(N))


def resultant(terms: dict[str, Array], force: str, strength: str, exponent: float) -> tuple[Array, Array]:
    """The planes' forces as one, and the strength along it. ``terms`` holds each name with x and, in space, with y."""
    planes = [name for name in PLANE_NAMES if force + name in terms]
    ratio = sum(ratio_of(terms[force + name], terms[strength + name]) ** exponent for name in planes) ** (1 / exponent)
    size = np.sqrt(sum(terms[force + name] ** 2 for name in planes))
    return size, np.where(ratio > 0, size / np.where(ratio > 0, ratio, 1.0), terms[strength + planes[0]])


def with_other_plane(
    own: ArrayLike, strength: ArrayLike, other: ArrayLike, other_strength: ArrayLike
) -> tuple[Array, Array]:
    """The demand on one plane's strength that has the ratio of both on an ellipse, and the other's force in it.

    That is added to the plane which is used more, so that this is the one shown.
    """
    added = np.where(ratio_of(own, strength) >= ratio_of(other, other_strength), other, 0.0)
    return np.hypot(own, np.multiply(ratio_of(added, other_strength), strength)), added
