"""The data of the 3D view, as JSON for templates/viewer.js. Lengths in mm, forces in kN and moments in kN·m."""

import base64
import math
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from pushover_mn.model.structure.section_strengths import SectionStrengths
from pushover_mn.model.structure.structure import SIDES, MultiBayWall, Role, X
from pushover_mn.numerics import Array, Index
from pushover_mn.solver.history import History

from ...results.names import Names
from ..graphics.chart import thinned
from ..rendering import Words
from .column_figures import moments_and_forces
from .pushes import DrawnPush
from .scene import Corner, ElevationLine, Piece, Scene
from .storey_curves import required_at, storey_colour, storey_curves

Json = dict[str, Any]

MOST_FRAMES = 60  # steps that the slider stops at
OUTLINE_TOLERANCE = 0.002  # of an M-N curve's size
WALL_POINTS = 100
SMALL_FORCES = 2000.0  # a building with none larger keeps a decimal
_WORDS = (
    *("curves", "drift_percent", "storey_shear", "storey_n", "foundation", "step", "step_readout", "no_steps"),
    *("bending_along", "in_plane", "magnified", "play", "pause"),
)
_END_NAMES = {Role.COLUMN: ("bottom", "top"), Role.WALL: ("bottom", "top"), Role.BEAM: ("left", "right")}


def viewer_data(pushes: Sequence[DrawnPush], words: Words) -> Json:
    """The scenes and pushes. Plane frames have a scene for each axis, and a building in space has one."""
    scenes = list(dict.fromkeys(push.scene for push in pushes))
    ends = {role.value: [words[f"end_{name}"] for name in names] for role, names in _END_NAMES.items()}
    names = Names(scenes[0].structure.storeys, words)
    return {
        "words": {key: words[key] for key in _WORDS} | {"ends": ends},
        "storeys": names.storeys.names,
        "scenes": [scene_data(scene, names) for scene in scenes],
        "pushes": [_push(push) | {"scene": scenes.index(push.scene)} for push in pushes],
        "first": min(range(len(pushes)), key=lambda k: pushes[k].reserve),
    }


def scene_data(scene: Scene, names: Names) -> Json:
    corners: dict[Corner, int] = {}
    outlines: dict[SectionStrengths | MultiBayWall, int] = {}
    places = {piece: k for k, piece in enumerate(scene.pieces)}
    members = [
        {"label": names.member(each.name, each.mark)} | _member(scene, each, corners, outlines) for each in scene.pieces
    ]
    return {
        "members": members,
        "points": [[round(corner.x), round(corner.y), round(corner.z), corner.floor] for corner in corners],
        "outlines": [_outline(each) for each in outlines],
        "centres": scene.structure.mass_centres.round().tolist(),
        "grid": [_grid_line(scene, line) for line in scene.grid],
        "lines": [
            {"name": line.name, "members": [places[piece] for piece in pieces]}
            for line, pieces in scene.elevations.items()
        ],
    }


def _member(
    scene: Scene, piece: Piece, corners: dict[Corner, int], outlines: dict[SectionStrengths | MultiBayWall, int]
) -> Json:
    """A piece, with its corners and outlines numbered as met. ``row`` is its place among a push's forces and ranks."""
    found = {
        "name": piece.name,
        "mark": piece.mark,
        "kind": piece.role.value,
        "storey": piece.storey + 1,
        "points": [corners.setdefault(corner, len(corners)) for corner in piece.corners],
        "width": round(math.sqrt(piece.b * piece.D)),
        "row": piece.member,
    }
    if piece.member is None:
        return found
    member = scene.structure.members[piece.member]
    if piece.role is Role.BEAM:
        return found | {
            "strengths": [_rounded([end.Mu_sagging / 1e6, -end.Mu_hogging / 1e6], 1) for end in member.ends]
        }
    if piece.role is Role.WALL:
        run = next(run for run in scene.structure.wall_runs if piece.member in run.panels)
        return found | {"outlines": {"X": outlines.setdefault(run, len(outlines))}}
    planes = zip(scene.structure.axis or "XY", member.planes)
    return found | {"outlines": {axis: outlines.setdefault(plane.ends[0], len(outlines)) for axis, plane in planes}}


def _outline(of: SectionStrengths | MultiBayWall) -> list[list[float]]:
    envelope = of.exact if isinstance(of, SectionStrengths) else of.section.envelope(WALL_POINTS)
    positive, negative = envelope.positive, envelope.negative
    ring = np.vstack(
        [moments_and_forces(positive.N, positive.value), moments_and_forces(negative.N, -negative.value)[::-1]]
    )
    size = np.ptp(ring, axis=0)
    return _rounded(thinned(ring / size, OUTLINE_TOLERANCE) * size, 1)


def _grid_line(scene: Scene, line: ElevationLine) -> Json:
    stations = line.stations(scene.plan)
    start, stop = (_rounded(line.origin + station * line.along, 0) for station in (stations.min(), stations.max()))
    return {"name": line.name, "from": start, "to": stop}


def _push(push: DrawnPush) -> Json:
    verdict, history = push.verdict, push.verdict.history
    qu_step = min(math.ceil(verdict.reading.position), len(history.states) - 1) if verdict.reading else None
    steps = _steps_shown(len(history.states), qu_step)
    storeys = [
        {
            "curve": _rounded(curve[steps], 4),
            "Qun": required_at(curve, storey.requirement.Qun) if storey.requirement else None,
            "colour": storey_colour(k, history.structure.storeys.ordinary.stop),
        }
        for k, (storey, curve) in enumerate(zip(verdict.storeys, storey_curves(history)))
    ]
    return {
        "direction": history.direction,
        "steps": steps.tolist(),
        "qu": None if qu_step is None else steps.tolist().index(qu_step),
        "storeys": storeys,
        "motions": _rounded(_motions(history)[steps], 6),
        "ranks": [push.ranks.get(k, "") for k in range(len(history.structure.members))],
        "hinges": {k: [[each.along, each.kind, each.step] for each in hinges] for k, hinges in push.hinges.items()},
        "worst": push.member_of_interest,
        **_packed_forces(history, steps),
    }


def _steps_shown(count: int, qu_step: int | None) -> Index:
    steps = np.linspace(0, count - 1, min(count, MOST_FRAMES)).round().astype(int)
    return steps if qu_step is None else np.union1d(steps, [qu_step])


def _motions(history: History) -> Array:
    """U, V and θ by step and floor, in the building's axes. Plane frames along Y are analysed as if along X."""
    U, V, twist = np.moveaxis(history.floors, -1, 0)
    U, V = U.round(2), V.round(2)
    return np.stack([V, U, twist] if history.structure.axis == "Y" else [U, V, twist], axis=-1)


def _packed_forces(history: History, steps: Index) -> Json:
    """The forces by member, end, series (N and the moment in each plane) and step, as changes, which deflate well."""
    N, M = history.forces.N[steps] / 1e3, history.forces.M[steps] / 1e6
    basic = history.basic[steps]
    for run in history.structure.wall_runs:  # a wall's strength is that of its bays and columns together
        N[:, run.panels] = run.N(basic)[:, None] / 1e3
        for side in SIDES:
            M[:, run.panels, X, side] = run.M(basic, side)[:, None] / 1e6
    series = np.concatenate([np.broadcast_to(N[..., None, None], (*N.shape, 1, 2)), M], axis=-2)
    step, member, kind, end = range(4)
    values = series.transpose(member, end, kind, step)
    quantum = 1.0 if np.abs(values).max(initial=0) > SMALL_FORCES else 0.1
    changes = np.diff(np.rint(values / quantum).astype("<i4"), prepend=0).astype("<i4")
    return {"quantum": quantum, "packed": base64.b64encode(zlib.compress(changes.tobytes(), 3)).decode()}


def _rounded(values: Array | list[float], decimals: int) -> Any:
    return (np.round(values, decimals) + 0.0).tolist()
