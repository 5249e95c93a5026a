"""What ``import`` prints when it is done."""

import shlex
import unicodedata
from pathlib import Path

import pandas as pd

from ...locale.messages import catalogue


def printed(folder: Path, written: list[Path], lang: str) -> str:
    """The files, each floor's weight, and the command that comes next."""
    words = catalogue(lang)["import"]
    lines = [words["wrote"].format(", ".join(path.name for path in written), folder)]
    if folder / "weights.csv" in written:
        table = pd.read_csv(folder / "weights.csv", dtype={"floor": str}).drop(columns="storey").iloc[::-1]
        columns = [[words[name], *table[name].fillna("").map(str)] for name in table.columns]
        lines += ["", words["weights"], *map(" ".join, zip(*map(_aligned, columns))), ""]
    if (folder / "building.toml").exists():
        command = ["pushover-mn", "run", (folder / "building.toml").as_posix(), "-o", (folder / "results").as_posix()]
        lines.append(words["next"].format(shlex.join(command if lang == "en" else [*command, "--lang", lang])))
    return "\n".join(lines)


def _aligned(cells: list[str]) -> list[str]:
    """The cells, aligned to the right. A Japanese character is as wide as two others."""
    widths = [sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in cell) for cell in cells]
    return [" " * (max(widths) - width) + cell for cell, width in zip(cells, widths)]
