"""The report's plots as matplotlib figures."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from pushover_mn.errors import InputError
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR

from ..inputs.schedules.sources import one_section
from ..locale.messages import catalogue
from ..report.drawings import column_figures, storey_curves
from ..report.drawings.elevations import Elevation, with_legend, worth_drawing
from ..report.drawings.pushes import DrawnPush, pushes_of
from ..report.drawings.section_drawings import draw_section
from ..report.graphics.drawing import Box, Drawing
from ..report.graphics.figures import chart_figure, figure_of
from ..report.graphics.matplotlib_style import chart, styled
from .run import Result
from .surfaces import mnq_surface

SECTION_SIZE = 230  # points


def plot_section(section: Section, *, lang: str = "en") -> Figure:
    """The section to scale, with X to the right and Y upwards. It holds no words, so ``lang`` changes nothing."""
    drawing = Drawing(SECTION_SIZE, SECTION_SIZE)
    draw_section(drawing, Box(0, 0, SECTION_SIZE, SECTION_SIZE), one_section(section))
    return figure_of(drawing)


def plot_mn(
    section: Section,
    *,
    method: str = "multilayer",
    points: int | None = None,
    axis: str = "X",
    shear: str = DEFAULT_SHEAR,
    lang: str = "en",
) -> Figure:
    """The section beside its exact curve, breakpoints and shear cap."""
    strength, words = Strength(one_section(section).about(axis), method, shear, points), catalogue(lang)["report"]
    drawing = Drawing(*column_figures.MN.size)
    draw_section(drawing, column_figures.SECTION_BOX, section)
    curves = column_figures.mn_chart(strength, axis, words, (), strength.vertices)
    return chart_figure(curves, column_figures.MN, beside=drawing)


def plot_contours(section: Section, axial: Sequence[float] | None = None) -> Figure:
    """Biaxial contours at these axial forces in kN; by default at five levels."""
    forces = None if axial is None else [1e3 * N for N in axial]
    return chart_figure(column_figures.contour_chart(one_section(section), forces), column_figures.CONTOURS)


def plot_storey_shear(result: Result, direction: str | None = None, *, lang: str = "en") -> Figure:
    """Storey shear against drift, with Qu and Qun marked. The direction defaults to the first."""
    push = _push(result, direction)
    curves = storey_curves.storey_chart(push.verdict, push.name, catalogue(lang)["report"])
    return chart_figure(curves, storey_curves.CURVES)


def plot_hinges(result: Result, direction: str | None = None, frame: str | None = None, *, lang: str = "en") -> Figure:
    """A frame or a grid line, with its ranks and its hinges in order. The default is the first along the push."""
    push, words = _push(result, direction), catalogue(lang)["report"]
    along_first = sorted(push.scene.elevations, key=lambda line: not worth_drawing(push, line))
    lines = {line.name: line for line in along_first}
    if frame and frame not in lines:
        raise InputError(
            "No frame '{frame}' lies along this direction. Use one of: {lines}.", frame=frame, lines=", ".join(lines)
        )
    elevation = Elevation(push.scene, lines[frame] if frame else along_first[0])
    return figure_of(with_legend(elevation.drawing(push, words), words, push.scene.has_walls))


def _push(result: Result, direction: str | None) -> DrawnPush:
    outcome = result._outcome
    pushes = {push.direction: push for push in pushes_of(outcome.building, outcome.verdicts)}
    direction = direction or next(iter(pushes))
    if direction not in pushes:
        raise InputError(
            "The direction '{direction}' was not run. Use one of: {pushes}.",
            direction=direction,
            pushes=", ".join(pushes),
        )
    return pushes[direction]


@styled()
def plot_mnq(mu_t: float, mu_w: float, D1: float, *, b1: float = 1.0) -> Figure:
    """The shear paper's m-n-q surface, beside its m-q sections."""
    figure, table = Figure((7.2, 3.4)), mnq_surface(mu_t, mu_w, D1, b1=b1)
    n, m, q = (table[name].to_numpy().reshape(table["eta"].nunique(), -1) for name in "nmq")
    solid: Any = figure.add_axes((0.09, 0.06, 0.41, 0.92), projection="3d", xlabel="q", ylabel="m", zlabel="n")
    solid.plot_surface(q, m, n, cmap="Blues", edgecolor="#44444466", linewidth=0.2, rcount=20, ccount=20)
    solid.view_init(18, 40)
    solid.locator_params(nbins=4)
    axes = chart(figure, (4.3, 0.5, 1.9, 2.6), "q", "m")
    axes.set_title(f"μt = {mu_t:g}, μw = {mu_w:g}, D1 = {D1:g}", loc="left")
    for level in (-mu_t, 0, 0.1 * b1, 0.25 * b1, 0.5 * b1):
        cut = mnq_surface(mu_t, mu_w, D1, n=level, b1=b1)
        axes.plot(cut["q"], cut["m"], linewidth=1, label=f"n = {level:.2f}")
    figure.legend(*axes.get_legend_handles_labels(), loc="upper left", bbox_to_anchor=(0.86, 0.93))
    return figure
