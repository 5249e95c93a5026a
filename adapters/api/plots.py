"""The report's plots as matplotlib figures."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from pushover_mn.errors import InputError
from pushover_mn.route3b.verdict import Verdict
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength
from pushover_mn.strength.shear_methods import DEFAULT_SHEAR

from ..inputs.sources import one_section
from ..locale.messages import catalogue
from ..report.canvas import chart, panel, styled
from ..report.column_figures import column_figure, contour_figure
from ..report.frame_drawings import hinge_figure, storey_shear_figure
from ..report.section_drawings import draw_section
from .run import Result
from .surfaces import mnq_surface


@styled()
def plot_section(section: Section, *, lang: str = "en") -> Figure:
    """The section to scale, with its +X face at the top."""
    figure = Figure((3.2, 3.2))
    draw_section(panel(figure, (0.1, 0.1, 3.0, 3.0)), one_section(section), catalogue(lang)["report"])
    return figure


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
    return column_figure(Strength(one_section(section).about(axis), method, shear, points), axis, lang)


def plot_contours(section: Section, axial: Sequence[float] | None = None) -> Figure:
    """Biaxial contours at these axial forces in kN; by default at five levels."""
    return contour_figure(one_section(section), None if axial is None else [1e3 * N for N in axial])


def plot_storey_shear(result: Result, direction: str | None = None, *, lang: str = "en") -> Figure:
    """Storey shear against drift, with Qu and Qun marked. The direction defaults to the first."""
    return storey_shear_figure(_verdict(result, direction), catalogue(lang)["report"])


def plot_hinges(result: Result, direction: str | None = None, frame: str | None = None, *, lang: str = "en") -> Figure:
    """A frame with its hinges numbered in order. The direction and the frame default to the first."""
    verdict = _verdict(result, direction)
    frames = enumerate(result._outcome.building.frames)
    names = {each.name: k for k, each in frames if each.axis == verdict.history.structure.axis}
    frame = frame or next(iter(names))
    if frame not in names:
        raise InputError(f"No frame '{frame}' lies along this direction. Use one of: {', '.join(names)}.")
    return hinge_figure(verdict, names[frame], frame, catalogue(lang)["report"])


def _verdict(result: Result, direction: str | None) -> Verdict:
    verdicts = {verdict.history.direction: verdict for verdict in result._outcome.verdicts}
    direction = direction or next(iter(verdicts))
    if direction not in verdicts:
        raise InputError(f"The direction '{direction}' was not run. Use one of: {', '.join(verdicts)}.")
    return verdicts[direction]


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
