"""Array types and a root finder that solves many equations at once."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Index = NDArray[np.integer[Any]]
Words = NDArray[np.object_]
Key = TypeVar("Key")
Item = TypeVar("Item")

ON_LIMIT = 1e-9  # a value this near a limit meets it


def word(text: str) -> Words:
    """Text to fill an array with. Each cell then refers to it, where NumPy's own strings would copy it."""
    return np.array(text, dtype=object)


def grouped(pairs: Iterable[tuple[Key, Item]]) -> dict[Key, list[Item]]:
    """The items under each key, in order. A key that has none gives an empty list."""
    groups = defaultdict(list)
    for key, item in pairs:
        groups[key].append(item)
    return groups


def clipped(x: ArrayLike, low: ArrayLike, high: ArrayLike) -> Array:
    """``np.clip``, whose checks take several times as long as the work on a section's small arrays."""
    return np.asarray(np.minimum(np.maximum(x, low), high))


def find_root(f: Callable[[Array], Array], low: ArrayLike, high: ArrayLike, tolerance: float = 1e-9) -> Array:
    """Solve f(x) = 0 in each bracket by the Illinois method; NaN where a bracket holds no change of sign.

    The tolerance is a share of the range of f over the bracket, so it is free of units.
    SciPy's array solver takes longer to import, and for each iteration, than these solves take whole.
    """
    a, b = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    fa, fb = f(a), f(b)
    small = tolerance * np.abs(fa - fb)
    at_low = np.abs(fa) <= small
    b, fb = np.where(at_low, a, b), np.where(at_low, fa, fb)
    bracketed = (np.sign(fa) != np.sign(fb)) | (np.abs(fb) <= small)
    for _ in range(200):
        going = bracketed & (np.abs(fb) > small)
        if not going.any():
            break
        x = np.where(going, b - fb * (b - a) / np.where(going, fb - fa, 1.0), b)
        fx = f(x)
        crossed = np.sign(fx) != np.sign(fb)
        a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa / 2)
        b, fb = x, fx
    return np.where(bracketed & (np.abs(fb) <= small), b, np.nan)
