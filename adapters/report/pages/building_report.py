"""A building's report: one HTML file that needs no network."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from pushover_mn.model.definition import seismic
from pushover_mn.model.definition.building import Building
from pushover_mn.model.definition.direction import Direction
from pushover_mn.model.definition.layout import Point
from pushover_mn.model.structure.structure import Role

from ...locale.messages import MOST_SUBJECTS, catalogue, render
from ...results import wording
from ...results.analysis import Outcome
from ...results.checks import not_checked
from ...results.names import Names
from ..drawings.cross_check import CROSS_CHECK, cross_check_chart
from ..drawings.elevations import Elevation, with_legend, worth_drawing
from ..drawings.load_plans import LoadPlans
from ..drawings.plans import Centres, Plans, plan_legend
from ..drawings.pushes import DrawnPush, pushes_of, worst_ranks
from ..drawings.scene import Scene
from ..drawings.storey_curves import CURVES, storey_chart
from ..drawings.viewer_data import viewer_data
from ..graphics.chart import chart_drawing
from ..graphics.drawing import PAGE_WIDTH, Drawing
from ..graphics.svg import svg
from ..rendering import Words, rendered
from ..tables.check_tables import check_parts, joint_rows, reaction_rows
from ..tables.governing import governing_ratios
from ..tables.input_tables import beam_ends, beam_sections, settings_of
from ..tables.materials import rules_to_confirm
from ..tables.member_tables import every_check, margin_rows, rank_rows
from ..tables.shortfalls import shortfalls
from ..tables.wall_tables import wall_decisions, wall_pages, wall_rows
from ..tables.weight_tables import Weights, weights_of
from ..tables.working import working_of
from .building_columns import building_columns
from .girder_pages import girder_pages


class PushPart(NamedTuple):
    push: DrawnPush
    state: str  # ok, ng or open
    findings: list[str]
    curves: Markup | None


def building_report(outcome: Outcome, lang: str = "en") -> str:
    outcome, names = wording.as_drawn(outcome, lang), wording.names_of(outcome, lang)
    pushes, words = pushes_of(outcome.building, outcome.verdicts), names.words
    scenes = list(dict.fromkeys(push.scene for push in pushes))
    return rendered(
        "building.html",
        lang,
        outcome.notes,
        names,
        viewer=viewer_data(pushes, words),
        plan_legend=svg(plan_legend(words, any(scene.has_walls for scene in scenes))),
        plans=[plan for scene in scenes for plan in _plans(scene, pushes, words)],
        elevations=[each for scene in scenes for each in _elevations(scene, pushes, words)],
        **shared_parts(outcome, pushes, names, lang),
    )


def shared_parts(outcome: Outcome, pushes: list[DrawnPush], names: Names, lang: str) -> dict[str, Any]:
    """The tables, sheets and drawings that both the report and the calculation show."""
    building, words, conclusion = outcome.building, names.words, outcome.conclusion
    scenes, checks = list(dict.fromkeys(push.scene for push in pushes)), every_check(pushes)
    ratios = governing_ratios(pushes, outcome.checks, building.rules, words)
    walls = any(scene.has_walls for scene in scenes)
    shear_walls = wall_rows(pushes)
    return dict(  # noqa: C408
        building=building,
        engine=outcome.engine,
        verdict=conclusion.verdict,
        headline=wording.headline(outcome, lang),
        directions_pushed=", ".join(push.name for push in pushes),
        open_lines=wording.open_lines(outcome, lang),
        reading_lines=wording.reading_lines(outcome, lang),
        accepted_lines=wording.accepted_lines(outcome, lang),
        warnings=render(conclusion.warnings, lang, MOST_SUBJECTS),
        not_checked=not_checked(building, lang),
        ratios=ratios,
        shortfalls=shortfalls(pushes, ratios, outcome.models, names),
        T=seismic.period(building),
        Rt=seismic.building_Rt(building),
        directions=[_direction(outcome, push, lang) for push in pushes],
        cross_checks=_cross_checks(outcome, pushes, lang),
        differences={key: each.share for key, each in outcome.differences.items() if each},
        has_walls=walls,
        scenes=scenes,
        floors=_floors(building, pushes),
        loads=_loads(building, scenes[0], names),
        hinge_legend=svg(with_legend(Drawing(PAGE_WIDTH, 0, words["legend"]), words, walls)),
        column_ranks=rank_rows(checks, Role.COLUMN),
        beam_ranks=rank_rows(checks, Role.BEAM),
        margins=margin_rows(checks),
        wall_decisions=wall_decisions(pushes),
        wall_rows=shear_walls,
        wall_pages=wall_pages(shear_walls, building),
        wall_rules=catalogue(lang)["wall_rules"],
        check_parts=check_parts(outcome.checks, words),
        joints=joint_rows(pushes, building.rules.strict),
        girders=girder_pages(outcome.checks, words),
        reactions=reaction_rows(outcome.checks),
        columns=building_columns(pushes, building.analysis, lang),
        beam_sections=beam_sections(building),
        beam_ends=beam_ends(scenes),
        settings=settings_of(building),
        recalled=rules_to_confirm([scene.structure for scene in scenes], catalogue(lang)["recalled"]),
        working=working_of(building, pushes, names),
    )


def _cross_checks(outcome: Outcome, pushes: Sequence[DrawnPush], lang: str) -> list[Markup]:
    text = catalogue(lang)
    charts = (cross_check_chart(outcome, push, text["report"], text["terms"]) for push in pushes if outcome.cross_check)
    return [svg(chart_drawing(chart, CROSS_CHECK)) for chart in charts]


def _direction(outcome: Outcome, push: DrawnPush, lang: str) -> PushPart:
    verdict, words = push.verdict, catalogue(lang)["report"]
    curves = chart_drawing(storey_chart(verdict, push.name, words), CURVES)
    return PushPart(
        push=push,
        state=wording.case_state(outcome, verdict),
        findings=wording.findings(verdict, lang),
        curves=svg(curves) if len(verdict.history.states) > 1 else None,
    )


def _elevations(scene: Scene, pushes: Sequence[DrawnPush], words: Words) -> Iterator[Markup]:
    """The elevations of each line under each push along it. One across every push is drawn under the first."""
    own = [push for push in pushes if push.scene is scene]
    for line in scene.elevations:
        elevation = Elevation(scene, line)
        for push in [push for push in own if worth_drawing(push, line)] or own[:1]:
            yield svg(elevation.drawing(push, words))


def _centres(pushes: Sequence[DrawnPush], storey: int) -> Centres:
    """The centre of rigidity is the same along X and along Y, so a push along either serves."""
    for push in sorted(pushes, key=lambda push: Direction(push.direction).axis is None):
        if found := push.verdict.first_stage.eccentricity:
            return Centres(Point(*found.mass_centre[storey]), Point(*found.rigidity_centre[storey]))
    return Centres()


def _plans(scene: Scene, pushes: Sequence[DrawnPush], words: Words) -> Iterator[Markup]:
    plans, own = Plans(scene), [push for push in pushes if push.scene is scene]
    ranks, axis = worst_ranks(own), scene.structure.axis
    for storey in sorted({piece.storey for piece in scene.pieces}):
        title = words["foundation"] if storey < 0 else words["storey_n"].format(scene.structure.storeys.names[storey])
        title = words["frames_along"].format(title, axis) if axis else title
        centres = _centres(own, storey) if storey >= 0 and scene.to_scale else Centres()
        yield svg(plans.drawing(storey, title, ranks, centres))


class LoadsPart(NamedTuple):
    weights: Weights
    legend: Markup
    plans: list[Markup]


def _loads(building: Building, scene: Scene, names: Names) -> LoadsPart | None:
    if not (building.layout and building.has_slabs):
        return None
    plans = LoadPlans(scene, building.layout)
    return LoadsPart(
        weights=weights_of(scene.structure.floors),
        legend=svg(plans.legend(names, PAGE_WIDTH)),
        plans=[svg(drawing) for drawing in plans.drawings(names)],
    )


class Floor(NamedTuple):
    storey: int
    height: float
    weight: float
    carried: float  # its own weight and all above it
    centre: Point | None  # of its own weight
    centres: Centres


def _floors(building: Building, pushes: Sequence[DrawnPush]) -> list[Floor]:
    structure, weights = pushes[0].scene.structure, building.seismic_weights
    centres = structure.mass_centres.tolist() if structure.in_space else building.mass_centres
    return [
        Floor(k, height, weight, sum(weights[k:]), Point(*centres[k]) if centres else None, _centres(pushes, k))
        for k, (height, weight) in enumerate(zip(building.heights, weights))
    ]
