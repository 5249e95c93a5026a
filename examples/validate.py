"""Rerun the laboratory comparisons, and rewrite the figures and plots of docs/validation.md.

python examples/validate.py DATA, where DATA holds the folders lab and buildings.
PUSHOVER_MN_DATA serves where DATA is left out.
"""

import logging
import os
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from laboratory_frames import SIMDESIGN, joint_ratios, joint_tests, portal_tests, roof_curve
from laboratory_walls import wall_tests, with_calculated
from matplotlib.figure import Figure

import pushover_mn as pmn
from laboratory import composite_tests, deep_beam_tests, rc_tests, round_column_tests, shear_column_tests

HERE = Path(__file__).parent
DOCS = HERE.parent / "docs"
PLOTTED = ["lower", "wakabayashi-minami"]
MODES = ["flexure", "flexure-shear", "shear"]


def markdown(header: list[str], rows: list[list[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows))


def statistics(header: list[str], groups: list[tuple[tuple[str, ...], pd.DataFrame]], with_least: bool = False) -> str:
    rows = []
    for names, tests in groups:
        r = tests["measured"] / tests["calculated"]
        row = [*names, len(r), f"{r.mean():.3f}", f"{r.std() / r.mean():.3f}", f"{(r < 1).mean():.0%}"]
        rows.append(row + [f"{r.min():.2f}"] * with_least)
    return markdown([*header, "Tests", "Mean", "CoV", "Below 1"] + ["Least"] * with_least, rows)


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


def subsets(tests: pd.DataFrame, queries: dict[str, str]) -> list[tuple[tuple[str, ...], pd.DataFrame]]:
    return [((name,), tests.query(query) if query else tests) for name, query in queries.items()]


def round_section(lab: Path) -> dict[str, str]:
    every = round_column_tests(lab, PLOTTED)
    tests, plastic = (every[every["formula"] == name] for name in PLOTTED)
    groups = subsets(tests, {"All": ""} | {f"Failed in {mode}": f"observed == '{mode}'" for mode in MODES})
    groups += subsets(plastic, {"Failed in shear, by wakabayashi-minami alone": "observed == 'shear'"})
    groups += subsets(tests, {"Fc under 45": "Fc < 45", "Fc 45 and over": "Fc >= 45"})
    predicted = (tests["predicted"][tests["observed"] == mode] for mode in MODES)
    called = [f"{(of == 'shear').sum()} of {len(of)}" for of in predicted]
    return {
        "round": statistics(["Round columns"], groups),
        "round-modes": markdown(["Called shear by", *(f"Observed {mode}" for mode in MODES)], [["lower", *called]]),
    }


def strong_concrete_section(lab: Path) -> dict[str, str]:
    tests = pd.concat([rc_tests(lab, ["lower"])[0], round_column_tests(lab, ["lower"])]).query("predicted == 'flexure'")
    rows = []
    for strong in (False, True):
        for high in (False, True):
            chosen = tests[((tests["Fc"] > 60) == strong) & ((tests["axial"] > 0.3) == high)]
            rows.append((("over 60" if strong else "up to 60", "over 0.3" if high else "up to 0.3"), chosen))
    return {"strong": statistics(["Fc", "N/(A·Fc)"], rows, with_least=True)}


def joint_section(lab: Path) -> dict[str, str]:
    tests = joint_tests(lab)
    shapes = {f"Of those, {shape}": f"shape_assumed == '{shape}'" for shape in ("exterior", "cross")}
    groups = subsets(
        tests.query("flags.isna()"), {"Centred beams": ""} | shapes | {"Of those, Fc ≥ 60": "Fc_MPa >= 60"}
    )
    groups += subsets(tests, {"Beams off centre": "flags == 'beam off centre'"})
    return {"joints": statistics(["Joints"], groups)}


def portal_section(lab: Path) -> dict[str, str]:
    tests = portal_tests(lab)
    groups = subsets(tests, {"The push's peak": "", "The same, where N/(b·D·Fc) < 0.05": "axial < 0.05"})
    groups.append((("The push's shear at 1/100",), tests.assign(calculated=tests["at_1_in_100"])))
    return {"portals": statistics(["Measured peak over"], groups, with_least=True)}


def tested_building_section(buildings: Path) -> dict[str, str]:
    pavia, e_defense = (pmn.run(buildings / name / "building.toml") for name in ("pavia-2002", "e-defense-2015"))
    measured = pd.read_csv(buildings / "pavia-2002" / "measured.csv")
    computed = np.interp(measured["roof_mm"], *roof_curve(pavia, "+X"))
    shears = {"Measured (kN)": measured["plus_kN"], "Computed (kN)": computed}
    observed = [
        ("Pavia, outer joints of the first floor", "Failed", pavia, ("C1:X1/Y1", "C1:X4/Y1")),
        ("Pavia, outer joints of the second floor", "Damaged", pavia, ("C2:X1/Y1", "C2:X4/Y1")),
        ("Pavia, inner joints of the first floor", "Uncracked", pavia, ("C1:X2/Y1", "C1:X3/Y1")),
        ("E-Defense, an inner joint above storey 4", "Yielded", e_defense, ("C4:X2/Y1",)),
    ]
    joints = [
        [name, seen, ", ".join(f"{ratio:.2f}" for ratio in joint_ratios(result, *columns))]
        for name, seen, result, columns in observed
    ]
    return {
        "pavia": markdown(
            ["Roof displacement (mm)", *map(str, measured["roof_mm"])],
            [[name, *(f"{Q:.0f}" for Q in values)] for name, values in shears.items()],
        ),
        "tested-joints": markdown(["Joint", "In the test", "The check's demand / strength"], joints),
    }


def simdesign_section(buildings: Path) -> dict[str, str]:
    rows = []
    for push in SIMDESIGN:
        peak, *ratios = push.compare(buildings).values()
        rows.append([f"{push.name}, along {push.axis}", f"{peak:.0f}", *(f"{ratio:.2f}" for ratio in ratios)])
    header = ["Frame", "Our peak (kN)", "Theirs / ours", "The same, with no hardening", "Our sway / theirs"]
    return {"simdesign": markdown([*header, "Our Qu / our peak"], rows)}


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
    tables |= round_section(lab) | strong_concrete_section(lab) | wall_section(lab) | joint_section(lab)
    tables |= portal_section(lab) | frame_section(lab, images)
    tables |= tested_building_section(lab.parent / "buildings") | simdesign_section(lab.parent / "buildings")
    page.write_text(with_tables(text, tables), "utf-8")
    print(f"Rewrote {page}")


if __name__ == "__main__":
    main()
