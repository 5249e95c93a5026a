"""Time us and the peers side by side, and print the table of docs/speed.md. Needs the "test" extra, and Linux or macOS.

python examples/benchmark.py [sections] [building] [tall] [wide] [frame] [study] [help] [growth]
"""

import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w
from threadpoolctl import threadpool_limits

import pushover_mn as pmn
from designs import regular_building
from peers import peer_section, push_fibre_building, push_fibre_frame
from pushover_mn.model.assembly import assemble
from pushover_mn.solver.prepared import prepare
from pushover_mn_adapters.inputs.building.frame_file import building_of, read_project
from pushover_mn_adapters.results.analysis import analyse
from pushover_mn_adapters.results.engines import Watch, native_history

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
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(code, used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss)"
)


@dataclass(frozen=True)
class Cost:
    seconds: float  # of CPU, in all its processes
    elapsed: float
    memory: float  # the peak MB of its largest process

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.memory:,.0f} MB"


@dataclass(frozen=True)
class Pushed:
    seconds: float
    steps: int
    peak: float  # the base shear

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.steps} steps, {self.peak / 1e3:,.0f} kN)"


def timed(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def command(*words: object, repeats: int = 3) -> Cost:
    costs = []
    for _ in range(repeats):
        printed = subprocess.check_output([sys.executable, "-c", MEASURE, *map(str, words)])
        code, seconds, elapsed, memory = map(float, printed.split())
        if code not in (0, 1):
            sys.exit(f"This failed: {' '.join(map(str, words))}")
        costs.append(Cost(seconds, elapsed, memory / (2**20 if sys.platform == "darwin" else 2**10)))
    return min(costs, key=lambda cost: cost.seconds)


def analysed(path: Path, repeats: int = 3) -> Pushed:
    """The model, the push, the verdict and the checks. Each repeat has a new process, so that nothing is cached."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        return min(pool.map(_analysed_once, [path] * repeats), key=lambda pushed: pushed.seconds)


def _analysed_once(path: Path) -> Pushed:
    building, start = building_of(read_project(path)), time.process_time()
    history = analyse(building, isolated=False).verdicts[0].history
    if not history.complete:
        raise RuntimeError(f"The push stopped early: {history.stop_reason}")
    return Pushed(time.process_time() - start, len(history.states) - 1, history.load.max())


def by_peer(work: Callable[[], tuple[int, float]], repeats: int = 3) -> Pushed:
    results = []
    seconds = timed(lambda: results.append(work()), repeats)
    return Pushed(seconds, *results[0])


def beside(work: str, ours: Cost | Pushed, peer: Pushed) -> None:
    row(work, str(ours), str(peer), f"{ours.seconds / peer.seconds:.3f} of its time")


def row(work: str, ours: str, peer: str, ratio: str) -> None:
    print(f"| {work} | {ours} | {peer} | {ratio} |", flush=True)


def capacity(folder: Path, count: int, repeats: int) -> Cost:
    rows = [KINDS[k % len(KINDS)] | {"name": f"C{k}", "Fc": 36 + k / count * 24} for k in range(count)]
    pd.DataFrame(rows).to_csv(folder / "many.csv", index=False)
    forces = ",".join(f"{N:.0f}" for N in np.linspace(-2000, 16000, 100))
    words = ["capacity", folder / "many.csv", f"--axial={forces}", "--axis", "X", "-o", folder / "out.csv"]
    return command(COMMAND, *words, repeats=repeats)


def tall_frame(folder: Path, frames: int = 1, engine: str = "opensees") -> Path:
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
    keys["analysis"] = {"directions": ["+X"], "engine": engine}
    (folder / "frame.toml").write_text(tomli_w.dumps(keys), "utf-8")
    return folder / "frame.toml"


def sections(folder: Path) -> None:
    section = pmn.section(**PC)
    peer = peer_section(section, "fiber").section_calculator
    peer.calculate_bending_strength(0, 0)  # its first solve builds the mesh
    solve = timed(lambda: [peer.calculate_bending_strength(0, -N) for N in np.linspace(0, 1.6e7, 10)], 3) / 10
    whole = capacity(folder, 1000, 3).seconds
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


def building(folder: Path) -> None:
    path, ops = regular_building(10, 6, 3).write(folder), pmn.load_opensees()
    structure = assemble(building_of(read_project(path)))
    peer = by_peer(lambda: push_fibre_building(ops, structure))
    beside("10 storeys of 6 × 3 bays, analysis", analysed(path), peer)
    whole = command(COMMAND, "run", path, "-o", folder / "results", "--no-report")
    beside("The same, the whole command without the report", whole, peer)


def tall(folder: Path) -> None:
    path = regular_building(30, 6, 6).analysed(directions=["+X", "-X", "+Y", "-Y"]).write(folder)
    whole = command(COMMAND, "run", path, "-o", folder / "results", repeats=1)
    row("30 storeys of 6 × 6 bays, four directions with the report", str(whole), "", "")


def wide(folder: Path) -> None:
    """With its three sizes of member scattered, so that few hinges form together."""
    design, rng = regular_building(10, 12, 12), np.random.default_rng(0)
    layout = [each | {"mark": f"{each['mark'][0]}{rng.integers(3)}"} for each in design.layout]
    path = replace(design, layout=layout, direction=45).analysed(p_delta=True).write(folder)
    model = prepare(building_of(read_project(path)))
    push = timed(lambda: native_history(model, "45", Watch()), 1)
    row("10 storeys of 12 × 12 bays at 45° with P-Δ, the push alone", f"{push:.1f} s", "", "")
    row("The same, analysis", str(analysed(path, repeats=1)), "", "")


def frame(folder: Path) -> None:
    path, ops = tall_frame(folder), pmn.load_opensees()
    frames = building_of(read_project(path))
    trial, _ = push_fibre_frame(ops, frames, 30.0)
    peer = by_peer(lambda: push_fibre_frame(ops, frames, 30.0 * trial / 200))
    beside("A plane frame of 30 storeys × 6 bays, analysis in OpenSees", analysed(path), peer)
    beside("The same, the whole command", command(COMMAND, "run", path, "-o", folder / "results"), peer)
    beside("The same, analysis by the native engine", analysed(tall_frame(folder, engine="native")), peer)


def study(folder: Path) -> None:
    command(COMMAND, "example", folder / "demo", repeats=1)
    keys = {
        "frame": "frame.toml",
        "random": {"samples": 200, "seed": 1, "values": {"columns.*.Fc": {"uniform": [42, 60]}}},
    }
    (folder / "demo/many.toml").write_text(tomli_w.dumps(keys), "utf-8")
    words = [COMMAND, "study", folder / "demo/many.toml", "--workers"]
    # A new folder each time, or the finished cases would be reused.
    runs = [[command(*words, n, "-o", folder / f"study{k}-{n}", repeats=1).elapsed for n in (1, 2)] for k in range(3)]
    one, two = np.min(runs, axis=0)
    row("A 200-case study, two workers", f"{two:.0f} s", f"{one:.0f} s on one", f"{one / two:.2f} times faster")


def help_(_: Path) -> None:
    ours, numpy = (
        command(COMMAND, "--help", repeats=15).seconds,
        command(sys.executable, "-c", "import numpy", repeats=15).seconds,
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
        ratio = (
            f"{large.seconds / small.seconds:.1f} times the time, {large.memory / small.memory:.1f} times the memory"
        )
        row(work, str(large), str(small), ratio)


if __name__ == "__main__":
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)
    threadpool_limits(1)
    work = (sections, building, tall, wide, frame, study, help_, growth)
    parts = {part.__name__.rstrip("_"): part for part in work}
    print(f"{os.cpu_count()} cores\n\n| Work | Ours | Beside | Ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
