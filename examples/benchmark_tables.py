"""Time ``capacity`` beside another release, and the writing of a large CSV. Needs Linux or macOS.

python examples/benchmark_tables.py [OTHER ...], where OTHER is the command of the release to compare with.
"""

import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from pushover_mn_adapters.files.output import csv_bytes

OURS = [sys.executable, "-m", "pushover_mn_adapters"]
REPEATS = 7


def column(number: int) -> dict[str, object]:
    """A rectangular column of its own size and steel. Every other one is prestressed."""
    pick = random.Random(number)
    b, D = pick.randrange(600, 1001, 50), pick.randrange(700, 1301, 50)
    row = {"name": f"C{number}", "kind": "RC", "b": b, "D": D, "Fc": pick.randint(30, 60), "dt": 70}
    row["h0"] = pick.randrange(2400, 3700, 50)
    row["bars"] = f"{pick.choice([12, 16, 20])}-D{pick.choice([25, 29, 32])}"
    row["hoops"] = f"{pick.randint(2, 5)}-D13@100"
    if number % 2:
        row |= {"kind": "PC", "tendons": "8C-SBPR930/1080-φ32", "tendon_offsets": f"200 {b - 200}"}
        row["tendon_depths"] = f"200 {D // 2 - 100} {D // 2 + 100} {D - 200}"
    return row


def processor_seconds(command: list[str], folder: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def capacity(commands: list[list[str]]) -> None:
    forces = ",".join(f"{N:.0f}" for N in np.linspace(-2000, 16000, 100))
    words = ["capacity", "columns.csv", f"--axial={forces}", "--axis", "X", "-o", "out.csv"]
    with tempfile.TemporaryDirectory() as folder:
        pd.DataFrame(map(column, range(1000))).to_csv(Path(folder, "columns.csv"), index=False)
        turns = [[processor_seconds([*command, *words], folder) for command in commands] for _ in range(REPEATS)]
    for command, times in zip(commands, zip(*turns)):
        print(f"capacity, 1,000 columns × 100 forces: {statistics.median(times):.2f} s by {' '.join(command)}")


def forces_file(members: int = 4000, steps: int = 200) -> None:
    """A table like the forces.csv of a tall building."""
    count, normal = 2 * members * steps, np.random.default_rng(0).normal
    labels = {
        "direction": np.repeat(["+X", "-X"], count // 2),
        "step": np.repeat(np.arange(steps), 2 * members),
        "member": np.resize(np.repeat([f"C{k}:X1/Y2" for k in range(members)], 2), count),
        "section": np.resize(["1C1", "1C1", "2G1", "2G1"], count),
        "end": np.resize(["bottom", "top"], count),
    }
    names = ("N_kN", "M_kNm", "Q_kN", "Mx_kNm", "My_kNm", "Qx_kN", "Qy_kN")
    table = pd.DataFrame(labels | {name: normal(0, 3000, count) for name in names})
    for name, write in (("us", csv_bytes), ("pandas", lambda table: table.round(3).to_csv(index=False))):
        start = time.process_time()
        write(table)
        print(f"CSV of {count:,} rows × {table.shape[1]} columns: {time.process_time() - start:.1f} s by {name}")


if __name__ == "__main__":
    capacity([OURS, sys.argv[1:]] if sys.argv[1:] else [OURS])
    forces_file()
