"""Draws the manual's figures: ``python examples/figures.py docs/images``.

The M-N curve and the storey curves are the product's own plots. The two others are diagrams of its terms.
"""

import io
import sys
import tempfile
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

import pushover_mn as pmn
from pushover_mn_adapters.api.example import write_example

WORKED_EXAMPLE = Path(__file__).parent / "worked" / "frame.toml"
INK, CONCRETE, BLUE, RED = "#222222", "#e6e8eb", "#1f5fa8", "#c0392b"
WING, SPANDREL, HANGING, WALL = "#f6d9a8", "#c5dfc0", "#c6daf0", "#f3efe4"
DPI, COLOURS = 130, 64
TEXT = {"fontsize": 8, "color": INK, "ha": "center", "va": "center"}


def mn_curve() -> Figure:
    """The first column of the starter project, with its breakpoints and its shear cap."""
    with tempfile.TemporaryDirectory() as folder:
        write_example(Path(folder))
        return pmn.plot_mn(pmn.read_schedule(Path(folder) / "columns.csv")["1C1"])


def storey_curves() -> Figure:
    """The worked example's push, with Qu and Qun."""
    return pmn.plot_storey_shear(pmn.run(WORKED_EXAMPLE))


def faces_and_hinges() -> Figure:
    """One bay in elevation, with its faces, hinges and rigid zones."""
    figure = Figure((6.4, 3.3))
    axes = blank_axes(figure, (0, 0, 1, 1), x=(-1700, 8900), y=(-1200, 4200))
    span, height, D = 6000, 3400, 800
    face, rigid = D / 2, D / 2 - D / 4
    frame(axes, span, height, D)
    for x, inwards in ((0, 1), (span, -1)):
        for y, upwards in ((0, 1), (height, -1)):
            axes.plot([x + inwards * rigid, x, x], [y, y, y + upwards * rigid], color=BLUE, linewidth=4)
            axes.plot([x + inwards * face, x], [y, y + upwards * face], "o", color=RED, markersize=5)
    dimension(axes, (-800, face), (-800, height - face), "clear height h0")
    dimension(axes, (-1350, 0), (-1350, height), "storey height")
    dimension(axes, (face, -650), (span - face, -650), "clear length, between the faces")
    dimension(axes, (0, -1000), (span, -1000), "span")
    label(axes, "Hinge, at the face of the\ndeepest member at the joint", (span - face, height), (3700, 2300), RED)
    label(axes, "Rigid zone, which ends\nD/4 inside the face", (span, height - rigid / 2), (7700, 2500), BLUE)
    label(axes, "Column's face", (face, 1200), (1900, 1200))
    label(axes, "Centre line", (span, 1200), (7500, 1200))
    return figure


def wall_parts() -> Figure:
    """A shear wall with a small opening, beside a wall whose large opening leaves three kinds of part."""
    figure = Figure((7.2, 2.7))
    span, height, D = 6000, 3600, 700
    face = D / 2
    left, right = (blank_axes(figure, (x, 0, 0.5, 1), x=(-1100, 6700), y=(-1100, 4700)) for x in (0, 0.5))
    for axes, title in ((left, "r0 ≤ 0.4: a shear wall"), (right, "r0 > 0.4: parts on the frame")):
        frame(axes, span, height, D)
        axes.text(span / 2, 4400, title, TEXT | {"fontsize": 9})
    box(left, face, face, span - face, height - face, WALL)
    box(left, 2200, 1300, 4000, 2500, "white")
    dimension(left, (2200, 2800), (4000, 2800), "l0")
    dimension(left, (4350, 1300), (4350, 2500), "h0")
    dimension(left, (0, -750), (span, -750), "l")
    dimension(left, (-750, 0), (-750, height), "h")
    left.text(3100, 1900, "opening", TEXT)
    x0, x1, y0, y1 = 1200, 4800, 1200, 2650
    parts = [
        ("wing wall", WING, (face, face, x0, height - face)),
        ("wing wall", WING, (x1, face, span - face, height - face)),
        ("spandrel wall", SPANDREL, (x0, face, x1, y0)),
        ("hanging wall", HANGING, (x0, y1, x1, height - face)),
        ("opening", "white", (x0, y0, x1, y1)),
    ]
    for name, colour, (xa, ya, xb, yb) in parts:
        box(right, xa, ya, xb, yb, colour)
        right.text((xa + xb) / 2, (ya + yb) / 2, name, TEXT, rotation=90 if colour == WING else 0)
    dimension(right, (-750, y0), (-750, y1), "")
    right.text(-1020, (y0 + y1) / 2, "the column's clear height", TEXT, rotation=90)
    return figure


Point = tuple[float, float]


def blank_axes(figure: Figure, place: tuple[float, float, float, float], x: Point, y: Point) -> Axes:
    axes = figure.add_axes(place, xlim=x, ylim=y, aspect="equal")
    axes.set_axis_off()
    return axes


def box(axes: Axes, left: float, bottom: float, right: float, top: float, colour: str) -> None:
    axes.add_patch(Rectangle((left, bottom), right - left, top - bottom, facecolor=colour, edgecolor=INK, lw=0.6))


def frame(axes: Axes, span: float, height: float, D: float) -> None:
    """Two columns and two beams of depth D, with their centre lines."""
    for y in (0, height):
        box(axes, 0, y - D / 2, span, y + D / 2, CONCRETE)
    for x in (0, span):
        box(axes, x - D / 2, -D / 2, x + D / 2, height + D / 2, CONCRETE)
    axes.plot([0, span, span, 0, 0], [0, 0, height, height, 0], color="grey", linewidth=0.6, linestyle="-.")


def dimension(axes: Axes, start: Point, end: Point, text: str) -> None:
    arrow = {"arrowstyle": "<->", "linewidth": 0.6, "color": INK, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", start, end, arrowprops=arrow)
    (x0, y0), (x1, y1) = start, end
    ground = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text((x0 + x1) / 2, (y0 + y1) / 2, text, TEXT, rotation=90 if x0 == x1 else 0, bbox=ground)


def label(axes: Axes, text: str, target: Point, place: Point, colour: str = INK) -> None:
    line = {"arrowstyle": "-", "linewidth": 0.6, "color": colour}
    axes.annotate(text, target, place, arrowprops=line, **(TEXT | {"color": colour}))


def save(figure: Figure, path: Path) -> None:
    """Saves it with a small palette, which keeps the file to about a third."""
    full = io.BytesIO()
    figure.savefig(full, format="png", dpi=DPI, facecolor="white")
    Image.open(full).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for draw in (mn_curve, storey_curves, faces_and_hinges, wall_parts):
        path = folder / f"{draw.__name__.replace('_', '-')}.png"
        save(draw(), path)
        print(path)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "figures"))
