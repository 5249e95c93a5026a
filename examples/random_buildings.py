"""Push random irregular buildings with the native engine: every second one with P-Δ, and every third with walls.

python examples/random_buildings.py [how many] [first seed]
"""

import logging
import sys
import tempfile
import time
from pathlib import Path

from threadpoolctl import threadpool_limits

from designs import Design, random_building
from pushover_mn import InputError
from pushover_mn.solver.history import History
from pushover_mn.solver.prepared import axis_of, prepare
from pushover_mn.solver.pushover import push_over
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project

SHEARS = ("lower", "arakawa-mean", "lower", "arakawa-min", "none")


def native_history(path: Path) -> History:
    """The push of a frame or building file in its first direction."""
    building = building_of(read_project(path))
    direction = building.analysis.directions[0]
    return push_over(prepare(building, axis_of(building, direction)), direction)


def design_of(seed: int) -> Design:
    design, shear = random_building(seed), SHEARS[seed % len(SHEARS)]
    if shear.startswith("arakawa") and any("steel" in column for column in design.columns):
        shear = "lower"  # Arakawa's formulas are not for SRC and CFT
    design = design.analysed(p_delta=seed % 2 == 1, shear=shear)
    return design.with_walls(seed) if seed % 3 == 2 else design


def main(count: int = 1000, first: int = 0) -> int:
    finished = past_peak = 0
    excess = 0.0
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(first, first + count):
            try:
                history = native_history(design_of(seed).write(Path(scratch)))
            except InputError as error:
                print(f"{seed}: refused: {error}", flush=True)
                continue
            print(f"{seed}: {history.stop_reason}, {history.load.max() / 1e3:.0f} kN {history.detail}", flush=True)
            finished += history.complete
            past_peak += history.load[-1] < 0.999 * history.load.max()
            excess = max(excess, history.largest_excess())
    print(f"{finished} of {count} reached their drift, {past_peak} of them past their peak.")
    print(f"No strength was passed by more than {excess:.0e} of itself. {time.process_time():.0f} s of CPU.")
    return int(finished < count)


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    threadpool_limits(1)
    sys.exit(main(*map(int, sys.argv[1:])))
