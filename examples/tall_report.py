"""The report of thirty storeys of 6 × 6 bays, with five marks in each storey: its size, and the time to make it.

python examples/tall_report.py FOLDER
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import pushover_mn as pmn
from designs import Design, Row, regular_building

STOREYS, BAYS, SPAN = 30, 6, 7000.0


def mark_of(row: Row) -> str:
    """Inner, edge and corner columns, and the beams along X and along Y."""
    start = row["from"]
    if row["member"] == "column":
        return f"{row['storey']}C{1 + sum(at in (0, BAYS * SPAN) for at in (start.real, start.imag))}"
    return f"{row['storey'] + 1}G{1 if start.imag == row['to'].imag else 2}"


def with_marks_by_storey(design: Design) -> Design:
    """The columns are oblong, so that each has a page for X and another for Y."""
    sections = {each["name"]: each for each in design.columns + design.beams}
    schedules: dict[str, dict[str, Row]] = {"column": {}, "beam": {}}
    for row in design.layout:
        schedules[row["member"]][mark_of(row)] = sections[row["mark"]] | {"name": mark_of(row)}
    columns = [each | {"b": each["b"] + 50} for each in schedules["column"].values()]
    layout = [row | {"mark": mark_of(row)} for row in design.layout]
    return replace(design, columns=columns, beams=list(schedules["beam"].values()), layout=layout)


def seconds_to_write(result: pmn.Result, folder: Path, report: bool) -> float:
    started = time.process_time()
    result.write(folder, report=report)
    return time.process_time() - started


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    design = with_marks_by_storey(regular_building(STOREYS, BAYS, BAYS, SPAN))
    result = pmn.run(design.analysed(directions=["+X", "-X", "+Y", "-Y"]).write(folder))
    seconds_to_write(result, folder / "results", report=False)  # the tables are made once and kept
    tables, both = (seconds_to_write(result, folder / "results", report) for report in (False, True))
    print(f"report.html: {(folder / 'results/report.html').stat().st_size / 1e6:.1f} MB, {both - tables:.1f} s of CPU")
