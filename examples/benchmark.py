"""Time us and the peers side by side, and print the table of docs/speed.md. Needs the "test" extra, and Linux or macOS.

python examples/benchmark.py [sections] [frame] [study] [help] [growth]
"""

import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

import pushover_mn as pmn
from peers import peer_section, push_fibre_frame
from pushover_mn_adapters.inputs.frame_file import building_of, read_project
from pushover_mn_adapters.results.analysis import analyse

COMMAND = str(Path(sys.executable).with_name("pushover-mn"))
PC = {
    "name": "PC", "kind": "PC", "b": 800, "D": 1200, "Fc": 50, "h0": 3600, "bars": "8-D25", "dt": 70,
    "bars_per_face": "2x4", "bar_grade": "SD390", "hoops": "4-D13@100", "tendons": "8C-SBPR930/1080-φ32",
    "tendon_depths": "200 450 750 1000", "tendon_offsets": "200 600",
}  # fmt: skip
RC = {"kind": "RC", "b": 800, "D": 800, "Fc": 36, "h0": 2800, "bars": "16-D25", "dt": 70, "hoops": "4-D13@100"}
KINDS = [
    PC,
    PC | {"kind": "PCaPC", "tendon_depths": "600 800 1000 1000"},
    RC,
    RC | {"shape": "circle"},
    RC | {"kind": "SRC", "steel": "H-400x200x8x13"},
    {"kind": "CFT", "h0": 2800, "steel": "□-600x600x22"},
]
# Runs a command from a small parent, whose own memory would otherwise count in the child's peak.
MEASURE = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL); "
    "print(code, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def timed(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def command(*words: object, repeats: int = 3) -> tuple[float, float]:
    """The least seconds, and the peak MB of its largest process."""
    runs = [subprocess.check_output([sys.executable, "-c", MEASURE, *map(str, words)]).split() for _ in range(repeats)]
    if any(int(run[0]) > 1 for run in runs):
        sys.exit(f"This failed: {' '.join(map(str, words))}")
    return min(float(run[1]) for run in runs), int(runs[-1][2]) / (2**20 if sys.platform == "darwin" else 2**10)


def row(work: str, ours: str, peer: str, ratio: str) -> None:
    print(f"| {work} | {ours} | {peer} | {ratio} |", flush=True)


def capacity(folder: Path, count: int, repeats: int) -> tuple[float, float]:
    rows = [KINDS[k % len(KINDS)] | {"name": f"C{k}", "Fc": 36 + k / count * 24} for k in range(count)]
    pd.DataFrame(rows).to_csv(folder / "many.csv", index=False)
    forces = ",".join(f"{N:.0f}" for N in np.linspace(-2000, 16000, 100))
    words = ["capacity", folder / "many.csv", f"--axial={forces}", "--axis", "X", "-o", folder / "out.csv"]
    return command(COMMAND, *words, repeats=repeats)


def tall_frame(folder: Path, frames: int = 1) -> Path:
    """30 storeys of 6 bays, with PC columns and RC beams in three sizes."""
    columns = [
        {"name": f"C{k}", "kind": "PC", "b": D, "D": D, "Fc": 60, "bars": f"6-D35:80; 6-D35:{D - 80}",
         "bar_grade": "SD390", "hoops": "6-S16@100", "tendons": "8C-SBPR930/1080-φ32",
         "tendon_depths": f"250 {D - 250}"}
        for k, D in enumerate((1200, 1100, 1000))
    ]  # fmt: skip
    beams = [
        {"name": f"G{k}", "kind": "RC", "b": 650, "D": 900, "Fc": 48, "top_bars": f"{n}-D35",
         "bottom_bars": f"{n - 1}-D35", "dt": 80, "bar_grade": "SD390", "hoops": "4-S13@100"}
        for k, n in enumerate((8, 7, 5))
    ]  # fmt: skip
    pd.DataFrame(columns).to_csv(folder / "columns.csv", index=False)
    pd.DataFrame(beams).to_csv(folder / "beams.csv", index=False)
    grid = {
        key: [[f"{mark}{s // 10}"] * n for s in range(30)] for key, mark, n in (("columns", "C", 7), ("beams", "G", 6))
    }
    keys = {
        "format": 1,
        "columns": "columns.csv",
        "beams": "beams.csv",
        "heights": [3500] * 30,
        "weights": [2700 * frames] * 30,
    }
    keys["frames"] = [
        {"name": f"F{k}", "spans": [7000 + 100 * k] * 6, "node_loads": [[225, *[450] * 5, 225]] * 30} | grid
        for k in range(frames)
    ]
    (folder / "frame.toml").write_text(tomli_w.dumps(keys | {"analysis": {"directions": ["+X"]}}), "utf-8")
    return folder / "frame.toml"


def sections(folder: Path) -> None:
    section = pmn.section(**PC)
    peer = peer_section(section, "fiber").section_calculator
    peer.calculate_bending_strength(0, 0)  # its first solve builds the mesh
    solve = timed(lambda: [peer.calculate_bending_strength(0, -N) for N in np.linspace(0, 1.6e7, 10)], 3) / 10
    whole = capacity(folder, 1000, 3)[0]
    each = whole / 200_000  # both signs at each force
    ours = f"{whole:.2f} s, or {1e6 * each:.1f} µs a moment"
    row(
        "`capacity`, 1,000 mixed columns × 100 forces",
        ours,
        f"{1e3 * solve:.1f} ms a moment",
        f"{solve / each:,.0f} times faster",
    )
    forces = np.linspace(-7000, 49000, 100)
    pairs = {
        "One 100-point M-N curve": (
            lambda: pmn.capacity(replace(section), forces, axis="X", shear="none"),
            lambda: peer.calculate_nm_interaction_domain(num=100),
        ),
        "One 48-angle biaxial contour": (
            lambda: pmn.contour(replace(section), 9000),
            lambda: peer.calculate_mm_interaction_domain(-9e6, num_theta=48),
        ),
    }
    for work, (mine, theirs) in pairs.items():
        a, b = timed(mine, 200), timed(theirs, 5)
        row(work, f"{1e3 * a:.2f} ms", f"{1e3 * b:.0f} ms", f"{b / a:,.0f} times faster")


def frame(folder: Path) -> None:
    path, ops = tall_frame(folder), pmn.load_opensees()
    building = building_of(read_project(path))
    history = analyse(building, isolated=False).verdicts[0].history
    trial, _ = push_fibre_frame(ops, building, 30.0)
    steps, shear = push_fibre_frame(ops, building, 30.0 * trial / 200)
    peer = timed(lambda: push_fibre_frame(ops, building, 30.0 * trial / 200), 3)
    ours = timed(lambda: analyse(building, isolated=False), 3)
    results = (
        f"({len(history.states) - 1} steps, {history.load[-1] / 1e3:,.0f} kN)",
        f"({steps} steps, {shear / 1e3:,.0f} kN)",
    )
    row(
        "30 storeys × 6 bays, analysis",
        f"{ours:.2f} s {results[0]}",
        f"{peer:.2f} s {results[1]}",
        f"{ours / peer:.2f} of its time",
    )
    whole, memory = command(COMMAND, "run", path, "-o", folder / "results")
    row(
        "The same, the whole command",
        f"{whole:.2f} s, {memory:.0f} MB",
        f"{peer:.2f} s",
        f"{whole / peer:.2f} of its time",
    )


def study(folder: Path) -> None:
    command(COMMAND, "example", folder / "demo", repeats=1)
    keys = {
        "frame": "frame.toml",
        "random": {"samples": 200, "seed": 1, "values": {"columns.*.Fc": {"uniform": [42, 60]}}},
    }
    (folder / "demo/many.toml").write_text(tomli_w.dumps(keys), "utf-8")
    words = [COMMAND, "study", folder / "demo/many.toml", "--workers"]
    # A new folder each time, or the finished cases would be reused.
    runs = [[command(*words, n, "-o", folder / f"study{k}-{n}", repeats=1)[0] for n in (1, 2)] for k in range(3)]
    one, two = np.min(runs, axis=0)
    row("A 200-case study, two workers", f"{two:.0f} s", f"{one:.0f} s on one", f"{one / two:.2f} times faster")


def help_(_: Path) -> None:
    ours, numpy = (
        command(COMMAND, "--help", repeats=15)[0],
        command(sys.executable, "-c", "import numpy", repeats=15)[0],
    )
    row(
        "`pushover-mn --help`",
        f"{1e3 * ours:.0f} ms",
        f"{1e3 * numpy:.0f} ms to import numpy",
        f"{ours / numpy:.2f} of its time",
    )


def growth(folder: Path) -> None:
    jobs = {
        "`capacity`, 10,000 columns against 1,000": [capacity(folder, count, 1) for count in (10_000, 1000)],
        "`run`, ten tied frames against one": [
            command(COMMAND, "run", tall_frame(folder, count), "-o", folder / "results", repeats=1) for count in (10, 1)
        ],
    }
    for work, (large, small) in jobs.items():
        ratio = f"{large[0] / small[0]:.1f} times the time, {large[1] / small[1]:.1f} times the memory"
        row(work, *(f"{seconds:.1f} s, {memory:.0f} MB" for seconds, memory in (large, small)), ratio)


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    parts = {"sections": sections, "frame": frame, "study": study, "help": help_, "growth": growth}
    print(f"{os.cpu_count()} cores\n\n| Work | Ours | Beside | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
