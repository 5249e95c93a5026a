"""Push small random buildings on both engines, every second one with P-Δ, and compare their curves.

python examples/cross_checks.py [how many] [first seed]
"""

import logging
import sys
import tempfile
from pathlib import Path

import pushover_mn as pmn
from designs import random_building

AGREEMENT = 0.01


def main(count: int = 100, first: int = 0) -> int:
    finished, largest = 0, 0.0
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(first, first + count):
            design = random_building(seed, most_storeys=4, most_bays=3).analysed(p_delta=seed % 2 == 1)
            summary = pmn.run(design.write(Path(scratch)), cross_check=True).summary
            (other,) = summary["cross_check"]["cases"]
            difference = other["largest_difference"] or 0.0
            print(f"{seed}: {other['stop_reason']}, {other['peak_base_shear_kN']:.0f} kN, {difference:.3%}", flush=True)
            finished += summary["complete"] and other["stop_reason"] == "max_drift"
            largest = max(largest, difference)
    print(
        f"{finished} of {count} reached their drift on both engines, whose base shears differ by {largest:.3%} at most."
    )
    return int(finished < count or largest > AGREEMENT)


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    sys.exit(main(*map(int, sys.argv[1:])))
