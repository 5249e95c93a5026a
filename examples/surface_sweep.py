"""The table of ``surface`` against ``check``: PYTHONPATH=tests python examples/surface_sweep.py [count]."""

import logging
import sys

import numpy as np
import pandas as pd

import pushover_mn as pmn

FORCES = ["N_kN", "Mx_kNm", "My_kNm"]
WORKING = (0.7, 0.6)  # of the least and the greatest N


def interpolated(table):
    """Each point of one column's table, and the midpoints along meridians, along contours and across cells."""
    grid = table[FORCES].to_numpy().reshape(table["angle"].nunique(), -1, 3)
    if table["angle"].max() > 90:  # the last cell closes the turn
        grid = np.concatenate([grid, grid[:1]])
    rising, falling = (grid[1:, 1:] + grid[:-1, :-1]) / 2, (grid[1:, :-1] + grid[:-1, 1:]) / 2
    parts = [
        grid,
        (grid[:, 1:] + grid[:, :-1]) / 2,
        (grid[1:] + grid[:-1]) / 2,
        rising,
        falling,
        (rising + falling) / 2,
    ]
    return pd.DataFrame(np.concatenate([part.reshape(-1, 3) for part in parts]), columns=FORCES)


def measured(row, angles=9, points=15):
    """The largest ratio from ``check``, the largest loss that it finds in the working range, and the stated loss."""
    section = pmn.section(**row)
    table = pmn.surface(section, angles=angles, points=points).round(3)  # as a file holds it
    forces = interpolated(table).assign(column=section.name)
    ratio = pmn.check(section, forces, shear="none")["bending_ratio"]
    working = forces["N_kN"].between(WORKING[0] * table["N_kN"].min(), WORKING[1] * table["N_kN"].max())
    return {"ratio": ratio.max(), "loss_pct": 100 * (1 - ratio[working].min()), "stated_pct": table["loss_pct"][0]}


def main(count):
    from random_sections import KINDS, random_row

    logging.disable(logging.WARNING)
    families = [(kind, True) for kind in KINDS] + [("PC", False), ("PCaPC", False)]
    found = pd.DataFrame(
        {"kind": kind, "symmetric": symmetric} | measured(random_row(kind, seed, symmetric))
        for kind, symmetric in families
        for seed in range(count)
    )
    found["understated"] = found["loss_pct"] > found["stated_pct"]
    print(found.groupby(["kind", "symmetric"]).max().to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
