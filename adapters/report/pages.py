"""The HTML pages: a frame's report, and the column pages of a schedule."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pushover_mn import __version__
from pushover_mn.model.ends import End
from pushover_mn.notes import Note
from pushover_mn.numerics import Array
from pushover_mn.route3b.members import MemberCheck
from pushover_mn.route3b.ranks import RANKS
from pushover_mn.route3b.verdict import Verdict
from pushover_mn.strength.column import Strength
from pushover_mn.strength.flexure import neutral_axis

from ..inputs.sources import Schedule, along_axes, sections_of
from ..locale.messages import catalogue, render
from ..results.analysis import Outcome
from ..results.summary import findings, verdict_key, warnings_of
from .canvas import svg
from .column_figures import column_figure, contour_figure
from .comparison_sheet import comparison_sheets
from .flexure_sheet import flexure_sheets
from .frame_drawings import hinge_figure, storey_shear_figure
from .shear_sheet import shear_sheets
from .steps import Sheet


@dataclass(frozen=True)
class _ColumnPage:
    axis: str
    strength: Strength
    figure: Markup
    contours: Markup | None
    rows: list[dict[str, Any]]
    deviation: tuple[float, float]
    sheets: list[Sheet]


def frame_report(outcome: Outcome, summary: dict[str, Any], lang: str) -> str:
    building, words = outcome.building, catalogue(lang)["report"]
    cases = []
    for verdict, case in zip(outcome.verdicts, summary["cases"]):
        frames = [(k, f.name) for k, f in enumerate(building.frames) if f.axis == verdict.history.structure.axis]
        drawn = {
            "findings": findings(case, lang),
            "curve": Markup(svg(storey_shear_figure(verdict, words))),
            "hinges": [Markup(svg(hinge_figure(verdict, k, name, words))) for k, name in frames],
            "members": _worst_of_each_mark(verdict),
        }
        cases.append(case | drawn)
    members = [member for verdict in outcome.verdicts for member in verdict.history.structure.members]
    beams = [beam for frame in building.frames for row in frame.beams for beam in row if beam]
    beam_sections = {each.section.name: each.section for b in beams for each in (b, b.right, b.middle) if each}
    return _rendered(
        "frame.html",
        lang,
        outcome.notes,
        building=building,
        summary=summary,
        banner=verdict_key(summary),
        warnings=warnings_of(outcome, lang),
        cases=cases,
        precast=any(end.section.kind == "PCaPC" for member in members for end in member.ends),
        columns=_frame_columns(outcome, lang),
        beams=list(beam_sections.values()),
        beam_ends=list(dict.fromkeys(end for member in members if not member.is_column for end in member.ends)),
        settings={name: asdict(getattr(building, name)) for name in ("seismic", "analysis", "rules")},
    )


def schedule_report(
    schedule: Schedule, points: int | None, lang: str, method: str, shear: str, axis: str | None
) -> str:
    sections, notes = sections_of(schedule)
    pages, drawn = [], set[str]()
    for name, section in along_axes(sections, axis, notes):
        strength = Strength(section, method, shear, points)
        notes += strength.notes()
        pages.append(_column_page(strength, name, lang, drawn, round(0.2 * section.concrete_area * section.Fc, -2)))
    return _rendered("schedule.html", lang, notes, columns=pages)


def _worst_of_each_mark(verdict: Verdict) -> list[MemberCheck]:
    """For each storey and mark, the member of the worst rank, and of those the one with the least shear margin."""
    marks: dict[tuple[int, bool, str], list[MemberCheck]] = {}
    for check in verdict.members:
        member = check.member
        marks.setdefault((-member.storey, member.is_column, member.ends[0].section.name), []).append(check)

    def badness(check: MemberCheck) -> tuple[bool, int, float]:
        return check.friction > 1, RANKS.index(check.own_rank), -math.inf if math.isnan(check.margin) else -check.margin

    return [max(marks[key], key=badness) for key in sorted(marks)]


def _frame_columns(outcome: Outcome, lang: str) -> list[_ColumnPage]:
    """A page for each mark, axis and clear height. Its shear sheet is for the column with the least shear margin."""
    analysis = outcome.building.analysis
    paths: dict[tuple[str, End], list[Array]] = {}
    checks: dict[End, list[MemberCheck]] = {}
    for verdict in outcome.verdicts:
        history = verdict.history
        for k, member in enumerate(history.structure.members):
            if member.is_column:
                found = paths.setdefault((history.structure.axis, member.ends[0]), [])
                found += [history.forces[:, 2 * k + side, :2] for side in (0, 1) if history.states]
                checks.setdefault(member.ends[0], []).extend(verdict.members[k : k + 1])
    pages, drawn = [], set[str]()
    for (axis, end), found in paths.items():
        worst = min(checks[end], key=lambda c: (math.inf if math.isnan(c.margin) else c.margin, -c.Q), default=None)
        N = min(max(worst.N if worst else 0.0, 0.99 * end.hinge.N_min), 0.99 * end.hinge.N_max)
        strength = Strength(end.section, analysis.method, analysis.shear, analysis.points)
        pages.append(_column_page(strength, axis, lang, drawn, round(N, -2), worst.M_Q if worst else None, found))
    return pages


def _column_page(
    strength: Strength,
    axis: str,
    lang: str,
    drawn: set[str],
    N: float,
    M_Q: float | None = None,
    paths: Sequence[Array] = (),
) -> _ColumnPage:
    section = strength.section
    contours = None
    if "Y" in section.axes and section.name not in drawn:
        drawn.add(section.name)
        contours = Markup(svg(contour_figure(section.about(axis))))  # turning twice gives the section as it was typed
    rows = [
        {
            "sign": "±" if section.symmetric else "+" if sign > 0 else "−",
            "point": point.name,
            "xn": neutral_axis(section.facing(sign), strength.method, point.N),
            "N": point.N / 1e3,
            "Mu": sign * point.M / 1e6,
            "Qsu": float(strength.Qsu(point.N)) / 1e3,
            "M": sign * float(strength.capped(point.N, point.M)) / 1e6,
            "mode": str(strength.mode(point.N)),
        }
        for sign in ((1,) if section.symmetric else (1, -1))
        for point in strength.breakpoints(sign)
    ]
    below, above = zip(*(strength.deviation(sign, strength.vertices[sign]) for sign in (1, -1)))
    sheets = flexure_sheets(section, strength.method) + comparison_sheets(strength, N) + shear_sheets(strength, N, M_Q)
    figure = Markup(svg(column_figure(strength, axis, lang, paths)))
    return _ColumnPage(axis, strength, figure, contours, rows, (100 * max(below), 100 * max(above)), sheets)


def _number(value: float | None, decimals: int = 0, floor: bool = False) -> str:
    """``floor`` is for a ratio that must reach 1, so that 0.999 never shows as 1.00."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    shown = math.floor(value * 10**decimals + 1e-9) / 10**decimals if floor else round(value, decimals)
    return f"{shown + 0.0:,.{decimals}f}".replace("-", "−")


def _one_over(drift: float | None) -> str:
    return f"1/{math.floor(1 / abs(drift) + 1e-6)}" if drift and math.isfinite(drift) else "–"


def _rendered(template: str, lang: str, notes: list[Note], **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {"num": _number, "one_over": _one_over}
    text = catalogue(lang)
    environment.globals |= {"w": text["report"], "recalled": list(text["recalled"].values()), "lang": lang}
    return environment.get_template(template).render(version=__version__, notes=render(notes, lang), **values)
