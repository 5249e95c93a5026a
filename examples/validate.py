"""Rerun the laboratory comparisons, and rewrite the figures and plots of docs/validation.md.

python examples/validate.py DATA, where DATA holds the folder lab. PUSHOVER_MN_DATA serves where DATA is left out.
"""

import logging
import os
import re
import sys
from pathlib import Path

import pandas as pd
from laboratory_walls import wall_tests, with_calculated
from matplotlib.figure import Figure

import pushover_mn as pmn
from laboratory import composite_tests, deep_beam_tests, rc_tests, shear_column_tests

HERE = Path(__file__).parent
DOCS = HERE.parent / "docs"
PLOTTED = ["lower", "wakabayashi-minami"]
MODES = ["flexure", "flexure-shear", "shear"]


def markdown(header: list[str], rows: list[list[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows))


def statistics(header: list[str], groups: list[tuple[tuple[str, ...], pd.DataFrame]]) -> str:
    ratios = [(names, tests["measured"] / tests["calculated"]) for names, tests in groups]
    rows = [
        [*names, len(r), f"{r.mean():.3f}", f"{r.std() / r.mean():.3f}", f"{(r < 1).mean():.0%}"] for names, r in ratios
    ]
    return markdown([*header, "Tests", "Mean", "CoV", "Below 1"], rows)


def scatter(path: Path, panels: dict[str, tuple[pd.DataFrame, str]], series: str) -> None:
    figure = Figure((3.5 * len(panels), 3.7), layout="constrained")
    names = sorted({name for tests, _ in panels.values() for name in tests[series]})
    for axes, (title, (tests, unit)) in zip(figure.subplots(1, len(panels)), panels.items()):
        for name, rows in tests.groupby(series):
            k = names.index(name)
            axes.loglog(
                rows["calculated"], rows["measured"], "os^"[k], color=f"C{k}", markersize=3, alpha=0.6, label=name
            )
        both = tests[["calculated", "measured"]].to_numpy()
        ends = [0.7 * both.min(), 1.4 * both.max()]
        axes.plot(ends, ends, "k", linewidth=0.7)
        axes.set(title=title, xlabel=f"calculated ({unit})", ylabel=f"measured ({unit})", xlim=ends, ylim=ends)
        axes.legend(fontsize=8, frameon=False)
    figure.savefig(path, dpi=110)


def rc_section(lab: Path, images: Path) -> dict[str, str]:
    tests, left_out = rc_tests(lab)
    formulas = dict(list(tests.groupby("formula", sort=False)))
    groups = [
        ((formula, mode), rows if mode == "all" else rows[rows["observed"] == mode])
        for formula, rows in formulas.items()
        for mode in ("all", *MODES)
    ]
    called = [
        [
            formula,
            *(
                f"{(of['predicted'] == 'shear').sum()} of {len(of)}"
                for of in (rows[rows["observed"] == m] for m in MODES)
            ),
        ]
        for formula, rows in formulas.items()
    ]
    scatter(images / "validation-rc.png", {name: (formulas[name], "kN") for name in PLOTTED}, "observed")
    return {
        "rc": statistics(["Shear formula", "Observed failure"], groups),
        "rc-modes": markdown(["Called shear by", *(f"Observed {mode}" for mode in MODES)], called),
        "rc-left-out": markdown(["RC rows left out", "Rows"], [list(each) for each in left_out.items()]),
    }


def shear_section(lab: Path, images: Path) -> dict[str, str]:
    columns, beams = shear_column_tests(lab), deep_beam_tests(lab)
    tests = pd.concat([columns.assign(members="columns"), beams.assign(members="deep beams")])
    panels = {name: (tests[tests["formula"] == name], "kN") for name in PLOTTED}
    scatter(images / "validation-shear.png", panels, "members")
    missed = [
        [formula, f"{(early['predicted'] == 'flexure').sum()} of {len(early)}"]
        for formula, early in columns[columns["early"]].groupby("formula", sort=False)
    ]
    return {
        "shear": statistics(["Members", "Shear formula"], list(tests.groupby(["members", "formula"], sort=False))),
        "shear-missed": markdown(["Shear formula", "Early failures called flexural"], missed),
    }


def composite_section(lab: Path, images: Path) -> dict[str, str]:
    found = {kind: composite_tests(lab, kind) for kind in ("CFT", "SRC")}
    tests = pd.concat([tests for tests, _ in found.values()], ignore_index=True)
    panels = {name: (rows, "kN" if name == "eccentric" else "kN·m") for name, rows in tests.groupby("loading")}
    scatter(images / "validation-composite.png", panels, "section")
    left_out = [[kind, *each] for kind, (_, reasons) in found.items() for each in reasons.items()]
    return {
        "composite": statistics(["Section", "Loading"], list(tests.groupby(["section", "loading"]))),
        "composite-left-out": markdown(["Database", "Rows left out", "Rows"], left_out),
    }


def wall_section(lab: Path) -> dict[str, str]:
    tests = wall_tests(lab)
    groups = []
    for form in ("mean", "minimum"):
        rows = with_calculated(tests, form)
        groups += [((form, shape), of_shape) for shape, of_shape in [("all", rows), *rows.groupby("shape")]]
    misses_margin = tests["mean"] < 1.25 * tests["Qmu"]
    called = [[mode, f"{of.sum()} of {len(of)}"] for mode, of in misses_margin.groupby(tests["observed"])]
    return {
        "walls": statistics(["Form of Qsu", "Shape"], groups),
        "wall-modes": markdown(["Observed failure", "Mean Qsu under 1.25·Mu/a"], called),
    }


def frame_section(lab: Path, images: Path) -> dict[str, str]:
    measured = pd.read_csv(lab / "vecchio_emara_1992_curve.csv")
    peak, figure = measured["lateral_load_N"].max() / 1e3, Figure((6, 3.5), layout="constrained")
    axes = figure.add_subplot(xlabel="roof displacement (mm)", ylabel="lateral load (kN)")
    axes.plot(measured["roof_disp_mm"], measured["lateral_load_N"] / 1e3, "k.-", label="measured")
    rows: list[list[object]] = [["Measured", f"{peak:.0f}", ""]]
    variants = {
        "Hinges at the faces, with P-Δ": {},
        "Hinges at the faces, no P-Δ": {"analysis.p_delta": False},
        "Hinges at the nodes, no P-Δ": {"analysis.p_delta": False, "analysis.rigid_zones": False},
    }
    for name, changes in variants.items():
        roof = pmn.run(HERE / "vecchio_emara" / "frame.toml", changes=changes).curve.query("storey == 2")
        axes.plot(roof["displacement_mm"], roof["shear_kN"], label=name)
        rows.append([name, f"{roof['shear_kN'].max():.0f}", f"{peak / roof['shear_kN'].max():.2f}"])
    axes.legend(fontsize=8, frameon=False)
    figure.savefig(images / "validation-frame.png", dpi=110)
    return {"frame": markdown(["", "Peak (kN)", "Measured / computed"], rows)}


def with_tables(text: str, tables: dict[str, str]) -> str:
    """The page with each table between the comment that names it and the next end comment."""
    for name, table in tables.items():
        text = re.sub(rf"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", f"\n{table}\n\n", text, count=1, flags=re.DOTALL)
    return text


def main() -> None:
    lab = Path(sys.argv[1] if sys.argv[1:] else os.environ.get("PUSHOVER_MN_DATA", "."), "lab")
    if not lab.is_dir():
        sys.exit(f"{lab} is not a folder.\n{__doc__}")
    logging.getLogger("pushover_mn").setLevel(logging.ERROR)  # the page states the defaults once
    page, images = DOCS / "validation.md", DOCS / "images"
    text = page.read_text("utf-8")
    tables = rc_section(lab, images) | shear_section(lab, images) | composite_section(lab, images)
    text = with_tables(text, tables | wall_section(lab) | frame_section(lab, images))
    page.write_text(text, "utf-8")
    print(f"Rewrote {page}")


if __name__ == "__main__":
    main()
