"""What ``import`` prints when it is done."""

import shlex
from pathlib import Path

import pandas as pd


def printed(folder: Path, written: list[Path]) -> str:
    """The files, each floor's weight, and the command that comes next."""
    lines = [f"Wrote {', '.join(path.name for path in written)} in {folder}."]
    if folder / "weights.csv" in written:
        table = pd.read_csv(folder / "weights.csv", dtype={"floor": str}).drop(columns="storey").iloc[::-1]
        table.columns = pd.Index([name.removesuffix("_kN").replace("_per_", "/") for name in table.columns])
        lines += ["", "Seismic weights in kN, and their centres in mm:", table.to_string(index=False, na_rep=""), ""]
    if (folder / "building.toml").exists():
        command = ["pushover-mn", "run", (folder / "building.toml").as_posix(), "-o", (folder / "results").as_posix()]
        lines.append(f"Next: {shlex.join(command)}")
    return "\n".join(lines)
