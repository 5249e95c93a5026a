"""A building's calculation (構造計算書) as a PDF, in the order of the Regulation, article 1-3, table 3(1)."""

import datetime
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from pushover_mn import __version__
from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.structure import ALONG, START
from pushover_mn.model.takedown.unit_weights import GRAVITY
from pushover_mn.route3b.check_summary import Checks
from pushover_mn.route3b.checks.elastic.overturning import Supports
from pushover_mn.route3b.checks.findings import Finding
from pushover_mn.route3b.checks.forces.combinations import Case
from pushover_mn.route3b.checks.forces.load_cases import Loading
from pushover_mn.solver.elastic import Elastic
from pushover_mn.solver.history import at

from ...locale.messages import catalogue
from ...results import wording
from ...results.analysis import Outcome
from ...results.names import Names
from ..drawings.elevations import worth_drawing
from ..drawings.frames import Frame, FrameForces, Label, frame_legend, frames_of
from ..drawings.hinges import hinges_of
from ..drawings.pushes import DrawnPush, pushes_of
from ..drawings.scene import Piece, scene_of
from ..drawings.section_drawings import section_tile
from ..graphics.drawing import GREEN, INK, ORANGE, RED, SLATE
from ..graphics.svg import svg
from ..pdf import pdf_of
from ..rendering import Words, direction_name, number, ratio_shown, rendered
from ..sheets.beam_sheet import moment_sheets
from ..tables.check_tables import every_row
from ..tables.input_tables import beam_ends
from ..tables.materials import concrete_table, placed_loads, scheduled, steel_table
from ..tables.weight_tables import takeoff_tables
from ..tables.working import Table
from .building_report import shared_parts
from .model_page import Model, marked_plans

_VERDICT_COLOURS = {"OK": GREEN, "NG": RED, "OPEN": ORANGE}
_LONGEST_HEADER = 36  # characters of the project's name


class Diagrams(NamedTuple):
    title: str
    drawings: list[Markup]


class _Frames:
    """The frames of one elastic model, under its load cases."""

    def __init__(self, building: Building, elastic: Elastic, pushes: Sequence[DrawnPush], words: Words) -> None:
        self.structure, self.words, self.scene = elastic.structure, words, scene_of(building, elastic.structure)
        self.frames, self.supports = (
            frames_of(self.scene, every_wall=False),
            Supports(self.structure, building.check_settings),
        )
        directions = [push.direction for push in pushes if push.scene.structure.axis == self.structure.axis]
        self.loading = Loading(building, elastic, directions)

    def _along(self, frame: Frame, direction: str) -> bool:
        return not self.structure.in_space or abs(float(frame.line.along @ self.structure.vector(direction))) >= ALONG

    def marks(self) -> Iterator[Markup]:
        return (svg(frame.labelled("", lambda piece: [(piece.mark, INK)])) for frame in frames_of(self.scene))

    def ratios(self, checks: Checks) -> Iterator[Markup]:
        allowable, factored = ({each.member: each for each in checks.of(name)} for name in ("allowable", "factored"))

        def labels(piece: Piece) -> list[Label]:
            found = ((allowable.get(piece.name), "{}"), (factored.get(piece.name), "[{}]"))
            return [_ratio_label(finding, form) for finding, form in found if finding]

        return (svg(frame.labelled("", labels)) for frame in self.frames if allowable or factored)

    def load_cases(self) -> Iterator[Diagrams]:
        """A lateral case along an axis is drawn on the frames that run that way."""
        cases = self.loading.cases
        for case in filter(None, (cases.GP, cases.X, cases.S, *cases.W, *cases.K)):
            forces, direction = _forces(self.supports, case), {"x": "+X", "y": "+Y"}.get(case.name[-1])
            frames = [frame for frame in self.frames if not direction or self._along(frame, direction)]
            title = f"{self.words[f'case_{case.name[0]}']} {case.name}"
            yield Diagrams(title, [svg(frame.forces(case.name, forces)) for frame in frames])

    def shares(self, names: Names) -> Iterator[list[str]]:
        """The storey shear that the columns and the walls take, in the elastic analysis."""
        structure, arrays = self.structure, self.structure.arrays
        forces = seismic.floor_forces(seismic.storey_shears(self.loading.building, seismic.FIRST_STAGE_C0))
        for direction in self.loading.directions:
            Q = structure.forces(self.loading.elastic.lateral(direction, forces).basic, gravity=0.0).Q[:, :, START]
            along = (Q * (arrays.axes @ structure.vector(direction))).sum(axis=1) * arrays.count / 1e3
            for k in reversed(range(len(structure.heights))):
                parts = [float(along[role & (arrays.storey == k)].sum()) for role in (arrays.is_column, arrays.is_wall)]
                shares = (number(100 * each / sum(parts) if sum(parts) else None, 1) for each in parts)
                yield [direction_name(direction), names.storey(k), *map(number, (*parts, sum(parts))), *shares]


def _pushed(pushes: Sequence[DrawnPush], building: Building, words: Words, for_Ds: bool) -> Iterator[Diagrams]:
    """The forces and hinges at the end of each push for Ds, with the ranks; or where Qu is read."""
    for push in pushes:
        judged = (push.verdict.for_Ds or push.verdict) if for_Ds else push.verdict
        history, structure = judged.history, judged.history.structure
        if not judged.reading or (for_Ds and not history.complete):
            continue
        position = len(history.states) - 1 if for_Ds else judged.reading.position
        loads = structure.arrays.w, structure.joint_loads, np.array(GRAVITY.values)
        forces = _forces(Supports(structure, building.check_settings), Case("", at(history.basic, position), *loads))
        hinges, drawings = hinges_of(history), []
        for frame in (each for each in frames_of(push.scene, every_wall=False) if worth_drawing(push, each.line)):
            drawing = frame.forces(f"{push.name}  {'Ds' if for_Ds else 'Qu'}", forces)
            frame.add_hinges(drawing, hinges, position, judged.reading.position)
            frame.add_ranks(drawing, push.ranks if for_Ds else {})
            drawings.append(svg(drawing))
        yield Diagrams(words["direction"].format(push.name), drawings)


def _forces(supports: Supports, case: Case) -> FrameForces:
    reactions = {joint: each.force for joint, each in zip(supports.held, supports.reactions(case))}
    return FrameForces(supports.structure, case, reactions)


def _ratio_label(finding: Finding, form: str) -> Label:
    if finding.ok is None:
        return form.format("?"), ORANGE
    return form.format(ratio_shown(finding.ratio)), RED if not finding.ok else SLATE if "[" in form else INK


def calculation_html(outcome: Outcome, lang: str) -> str:
    outcome, names = wording.as_drawn(outcome, lang), wording.names_of(outcome, lang)
    building, words, checks, text = outcome.building, names.words, outcome.checks, catalogue(lang)
    pushes = pushes_of(building, outcome.verdicts)
    framed = [_Frames(building, model.elastic, pushes, words) for model in outcome.models.values()]
    framed = [each for each in framed if each.loading.directions]
    scenes, structures = [each.scene for each in framed], [each.structure for each in framed]
    schedule = scheduled(structures)
    sections = [each.section for each in schedule]
    titles = [f"{each.section.name} {text['terms'].get(each.part, '')}".strip() for each in schedule]
    share_heads = [words["push"], words["storey"], "Qc (kN)", "Qw (kN)", "ΣQ (kN)", "Qc/ΣQ (%)", "Qw/ΣQ (%)"]
    return rendered(
        "calculation.html",
        lang,
        outcome.notes,
        names,
        **shared_parts(outcome, pushes, names, lang),
        documents=text["documents"],
        items=text["checklist"],
        concrete=concrete_table(sections, structures, words),
        steel=steel_table(sections, building, words),
        marked_plans=[marked_plans(Model("", (), building), scene, names) for scene in scenes],
        frame_legend=svg(frame_legend(words, any(scene.has_walls for scene in scenes))),
        marked_frames=[each for frames in framed for each in frames.marks()],
        schedule=[
            (each, title, svg(section_tile(each.section, title, each.is_beam))) for each, title in zip(schedule, titles)
        ],
        takeoffs=takeoff_tables(structures[0].floors, names),
        beam_sheets=moment_sheets((end, member) for end, part, member in beam_ends(scenes) if part != "span"),
        placed_loads=placed_loads(building, names),
        load_cases=[each for frames in framed for each in frames.load_cases()],
        shares=Table(share_heads, [row for frames in framed for row in frames.shares(names)]),
        ratio_frames=[each for frames in framed for each in frames.ratios(checks)],
        every_finding={check: every_row(checks.of(check), words) for check in checks.asked},
        at_Ds=list(_pushed(pushes, building, words, for_Ds=True)),
        at_Qu=list(_pushed(pushes, building, words, for_Ds=False)),
    )


def calculation_pdf(outcome: Outcome, lang: str = "en", designer: str = "") -> bytes:
    words, verdict = catalogue(lang)["report"], outcome.conclusion.verdict
    project = outcome.building.title.strip() or words["untitled"]
    cover = {
        "project_name": project,
        "designer": designer,
        "date": datetime.date.today().isoformat(),
        "program": f"pushover_mn {__version__}",
    }
    front = {
        "lang": lang,
        "title": words["calc_title"],
        "subtitle": words["calc_subtitle"],
        "contents": words["contents"],
        "project": project,
        "header": project if len(project) <= _LONGEST_HEADER else project[: _LONGEST_HEADER - 1] + "…",
        "cover": [[words[f"cover_{key}"], value] for key, value in cover.items()],
        "verdict": {"text": wording.headline(outcome, lang), "colour": _VERDICT_COLOURS[verdict]},
        "cautions": [words["cover_caution"], words["conformance"]],
    }
    return pdf_of(calculation_html(outcome, lang), front)
