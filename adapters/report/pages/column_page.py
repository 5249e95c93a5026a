"""A column's page: its section, its M-N diagram, its breakpoints and its calculation sheets. N and mm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from pushover_mn.model.structure.section_strengths import SectionStrengths
from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.sections import Section
from pushover_mn.strength.column import Strength, in_order
from pushover_mn.strength.curves.curve import Breakpoint
from pushover_mn.strength.flexure.branch import neutral_axis

from ...files.numbers import KN_PER_TF
from ...inputs.schedules.sources import Schedule, along_axes, sections_of
from ...locale.messages import catalogue
from ..drawings.column_figures import CONTOURS, MN, SECTION_BOX, contour_chart, mn_chart
from ..drawings.section_drawings import draw_section
from ..graphics.chart import chart_drawing
from ..graphics.svg import svg
from ..rendering import rendered
from ..sheets.comparison_sheet import comparison_sheets
from ..sheets.flexure_sheet import flexure_sheets
from ..sheets.shear_sheet import shear_sheets
from ..sheets.sheet import Sheet, signs_shown

INSIDE_THE_RANGE = 0.99  # the sheets' formulas divide by zero at N_min and N_max themselves
SAMPLES = 7  # axial forces at which two planes' curves are compared


class PointForm(NamedTuple):
    """The options of ``curves`` that say which points its table lists, and how."""

    ring: int | None = None
    wide: bool = False
    tension_positive: bool = False
    units: str = "kN"

    @property
    def closed(self) -> bool:
        return bool(self.ring or self.wide)

    @property
    def converts(self) -> bool:
        return self.tension_positive or self.units == "tf"


class PointRow(NamedTuple):
    """A row of the page's table, in mm, kN and kN·m."""

    sign: str
    point: str
    xn: float
    N: float
    Mu: float
    Qsu: float
    M: float
    mode: str
    typed: tuple[float, float]  # N and Mu with the signs and units of the command's table


@dataclass(frozen=True)
class ColumnPage:
    axis: str
    member: str
    strength: Strength
    as_typed: Section
    figure: Markup
    contours: Markup | None
    form: PointForm | None  # None where the points are not for typing
    rows: list[PointRow]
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
    form: PointForm | None = None,
) -> ColumnPage:
    """The page of ``strength``, whose section is turned about ``axis``. Each path has a row (N, M) for each step.

    The shear sheets are worked at ``N`` and ``M_Q``: by default at the point of greatest Mu, and h0/2. ``member``
    names the column that these are from, and ``axes`` both axes where they share the page.
    """
    section, sides = strength.section, strength.listed(form.ring if form else None)
    if N is None:
        N = max(sides[1], key=lambda point: point.M).N
    N = round(min(max(N, INSIDE_THE_RANGE * strength.curve.N_min), INSIDE_THE_RANGE * strength.curve.N_max), -2)
    polygon = sides if form else strength.vertices  # as typed, or as a hinge yields on
    below, above = zip(*(strength.deviation(sign, points) for sign, points in polygon.items()))
    as_typed = section.about(axis)  # turning twice gives the section back
    drawing = chart_drawing(mn_chart(strength, axes or axis, catalogue(lang)["report"], paths, polygon), MN)
    draw_section(drawing, SECTION_BOX, as_typed)
    return ColumnPage(
        axis=axes or axis,
        member=member,
        strength=strength,
        as_typed=as_typed,
        figure=svg(drawing),
        contours=svg(chart_drawing(contour_chart(as_typed), CONTOURS)) if contours and "Y" in section.axes else None,
        form=form,
        rows=_rows(strength, sides, form or PointForm()),
        deviation=(100 * max(below), 100 * max(above)),
        sheets=[
            *flexure_sheets(section, strength.method, sides),
            *comparison_sheets(strength, N),
            *shear_sheets(strength, N, M_Q),
        ],
    )


def _rows(strength: Strength, sides: dict[int, list[Breakpoint]], form: PointForm) -> list[PointRow]:
    """The points in the order of the table. An open list shows a symmetric section's two signs as one."""
    symbols, rows = signs_shown(strength.section.symmetric and not form.closed), []
    unit = KN_PER_TF if form.units == "tf" else 1.0
    for sign, point in in_order(sides, form.closed):
        if sign in symbols:
            xn, at = neutral_axis(strength.section.facing(sign), strength.method, point.N), strength.at(point.N)
            N, Mu, M = point.N / 1e3, sign * point.M / 1e6, sign * float(strength.capped(point.N, point.M)) / 1e6
            typed = (-N if form.tension_positive else N) / unit, Mu / unit
            rows.append(PointRow(symbols[sign], point.name, xn, N, Mu, float(at.Qsu) / 1e3, M, str(at.mode), typed))
    return rows


def alike(one: Strength | SectionStrengths, other: Strength | SectionStrengths) -> bool:
    """Whether a square column's two axes can share a page."""
    N = np.linspace(one.exact.N_min, one.exact.N_max, SAMPLES)

    def sampled(plane: Strength | SectionStrengths) -> Array:
        cap = plane.cap.curve.at(N) if plane.cap else 0 * N
        sizes = [plane.section.b, plane.section.D, plane.section.h0 or 0]
        return np.concatenate([sizes, plane.exact.positive.at(N), plane.exact.negative.at(N), cap])

    return bool(np.allclose(sampled(one), sampled(other), rtol=1e-6, atol=1.0))


def columns_report(pages: Sequence[ColumnPage], notes: Iterable[Note] = (), lang: str = "en", title: str = "") -> str:
    """One HTML file of these pages, with the notes at its end. ``title`` is the project's name."""
    return rendered("schedule.html", lang, notes, columns=pages, title=title)


def schedule_report(
    schedule: Schedule,
    lang: str,
    title: str,
    *,
    method: str,
    shear: str,
    points: int | None,
    axis: str | None,
    **form: Any,
) -> str:
    """The sheet of ``curves``, which takes the same options."""
    sections, notes = sections_of(schedule)
    pages: list[ColumnPage] = []
    for section in sections:
        planes = {name: Strength(each, method, shear, points) for name, each in along_axes([section], axis, notes)}
        notes += [each for strength in planes.values() for each in strength.notes()]
        shared = ", ".join(planes) if len(planes) == 2 and alike(*planes.values()) else ""
        for k, name in enumerate("X" if shared else planes):
            pages.append(column_page(planes[name], name, lang, contours=not k, axes=shared, form=PointForm(**form)))
    return columns_report(pages, notes, lang, title)
