"""The rows that a table of breakpoints needs where the shear cap cuts the M-N curve."""

import numpy as np

from .curve import Breakpoint, Curve

_CUTS = 1e-6  # of the peak moment: less is rounding
_SAME_PLACE = 1e-4  # of the range of N: a row so near a vertex is left to that vertex
_LOSS_WORTH_A_ROW = 0.005  # of the peak moment


def cap_cuts(Mu: Curve, Qsu: Curve, h0: float, vertices: list[Breakpoint], peak: float) -> list[Breakpoint]:
    """Q_in and Q_out where Qsu·h0/2 meets Mu, and Q_peak where the chords between lose much.

    Where the cap cuts more than once, the widest cut gets the rows. M is capped at every row regardless.
    """
    Mu = Mu.refined(Qsu.N)
    N, capped = Mu.N, Qsu.at(Mu.N) * h0 / 2
    excess = Mu.value - capped
    cut = np.flatnonzero(excess > _CUTS * peak)
    if not len(cut):
        return []
    stretches = np.split(cut, np.flatnonzero(np.diff(cut) > 1) + 1)
    widest = max(stretches, key=lambda stretch: np.ptp(N[stretch]))
    first, last = widest[0], widest[-1]

    taken, found = np.array([vertex.N for vertex in vertices]), {}
    for name, outside, inside in (("Q_in", first - 1, first), ("Q_out", last + 1, last)):
        if 0 <= outside < len(N):
            crossing = float(np.interp(0, excess[[outside, inside]], N[[outside, inside]]))
            if np.abs(taken - crossing).min() > _SAME_PLACE * np.ptp(N):
                found[name] = crossing

    rows = np.sort(np.append(taken, list(found.values())))
    limit = Qsu(rows) * h0 / 2
    chords = Curve.through(rows, np.clip(Mu.at(rows), -limit, limit))
    loss = capped[widest] - chords.at(N[widest])
    if loss.max() > _LOSS_WORTH_A_ROW * peak:
        found["Q_peak"] = float(N[widest[loss.argmax()]])
    return [Breakpoint(name, at, float(Mu.at(at))) for name, at in found.items()]
