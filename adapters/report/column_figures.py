"""The figures of a column's page."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength

from ..locale.messages import catalogue
from .canvas import chart, panel, styled
from .section_drawings import draw_contours, draw_mn, draw_section


@styled()
def column_figure(strength: Strength, axis: str, lang: str, paths: Sequence[Array] = ()) -> Figure:
    figure, words = Figure((7.2, 3.7)), catalogue(lang)["report"]
    draw_section(panel(figure, (0.05, 1.5, 2.1, 2.1)), strength.section, words, axis)
    axes = chart(figure, (3.1, 0.5, 3.85, 2.95), "M (kN·m)", "N (kN)")
    axes.set_title(f"{strength.section.name}  {axis}", loc="left")
    draw_mn(axes, strength, words, paths)
    figure.legend(loc="upper left", bbox_to_anchor=(0.0, 0.39))
    return figure


@styled()
def contour_figure(section: Section, forces: Sequence[float] | None = None) -> Figure:
    figure = Figure((7.2, 2.9))
    axes = chart(figure, (1.6, 0.5, 3.4, 2.3), "Mx (kN·m)", "My (kN·m)")
    draw_contours(axes, section, forces)
    figure.legend(loc="upper left", bbox_to_anchor=(0.72, 0.95))
    return figure
