"""A column's page: its section, its M-N diagram, its breakpoints and its calculation sheets. N and mm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.strength.column import Strength
from pushover_mn.strength.flexure.branch import neutral_axis

from ...inputs.schedules.sources import Schedule, along_axes, sections_of
from ...locale.messages import catalogue
from ..drawings.column_figures import CONTOURS, column_drawing, contour_chart
from ..graphics.chart import chart_drawing
from ..graphics.svg import svg
from ..rendering import rendered
from ..sheets.comparison_sheet import comparison_sheets
from ..sheets.flexure_sheet import flexure_sheets
from ..sheets.shear_sheet import shear_sheets
from ..sheets.sheet import Sheet, signs_shown

TYPICAL_AXIAL_RATIO = 0.2  # N/(A·Fc) of the sheets, where no analysis gives N
INSIDE_THE_RANGE = 0.99  # the sheets' formulas divide by zero at N_min and N_max themselves


@dataclass(frozen=True)
class ColumnPage:
    axis: str
    member: str
    strength: Strength
    figure: Markup
    contours: Markup | None
    rows: list[tuple[str, str, list[float], str]]
    deviation: tuple[float, float]  # the most that the polygon lies below and above the curve, in % of the peak
    sheets: list[Sheet]


def column_page(
    strength: Strength,
    axis: str = "X",
    lang: str = "en",
    *,
    paths: Sequence[Array] = (),
    N: float | None = None,
    M_Q: float | None = None,
    contours: bool = True,
    axes: str = "",
    member: str = "",
) -> ColumnPage:
    """The page of ``strength``, whose section is turned about ``axis``. Each path has a row (N, M) for each step.

    The shear sheets are worked at ``N`` and ``M_Q``: by default 0.2·A·Fc and h0/2. ``member`` names the column that
    these are from, and ``axes`` both axes where they share the page.
    """
    section = strength.section
    if N is None:
        N = TYPICAL_AXIAL_RATIO * section.concrete_area * section.Fc
    N = round(min(max(N, INSIDE_THE_RANGE * strength.curve.N_min), INSIDE_THE_RANGE * strength.curve.N_max), -2)
    below, above = zip(*(strength.deviation(sign, strength.vertices[sign]) for sign in (1, -1)))
    as_typed = section.about(axis)  # turning twice gives the section back
    return ColumnPage(
        axis=axes or axis,
        member=member,
        strength=strength,
        figure=svg(column_drawing(strength, axis, catalogue(lang)["report"], paths)),
        contours=svg(chart_drawing(contour_chart(as_typed), CONTOURS)) if contours and "Y" in section.axes else None,
        rows=_rows(strength),
        deviation=(100 * max(below), 100 * max(above)),
        sheets=[
            *flexure_sheets(section, strength.method),
            *comparison_sheets(strength, N),
            *shear_sheets(strength, N, M_Q),
        ],
    )


def columns_report(pages: Sequence[ColumnPage], notes: Iterable[Note] = (), lang: str = "en") -> str:
    """One HTML file of these pages, with the notes at its end."""
    return rendered("schedule.html", lang, notes, columns=pages)


def schedule_report(
    schedule: Schedule, points: int | None, lang: str, method: str, shear: str, axis: str | None
) -> str:
    sections, notes = sections_of(schedule)
    pages: list[ColumnPage] = []
    for name, section in along_axes(sections, axis, notes):
        strength = Strength(section, method, shear, points)
        notes += strength.notes()
        first_of_its_mark = not pages or pages[-1].strength.section.name != section.name
        pages.append(column_page(strength, name, lang, contours=first_of_its_mark))
    return columns_report(pages, notes, lang)


def _rows(strength: Strength) -> list[tuple[str, str, list[float], str]]:
    """The table: each breakpoint's sign and name, its xn, N, Mu, Qsu and M in mm, kN and kN·m, and its mode."""
    rows = []
    for sign, symbol in signs_shown(strength.section.symmetric).items():
        for point in strength.breakpoints(sign):
            xn, at = neutral_axis(strength.section.facing(sign), strength.method, point.N), strength.at(point.N)
            M = float(strength.capped(point.N, point.M))
            values = [xn, point.N / 1e3, sign * point.M / 1e6, float(at.Qsu) / 1e3, sign * M / 1e6]
            rows.append((symbol, point.name, values, str(at.mode)))
    return rows
