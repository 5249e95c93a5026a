"""A section to scale, its M-N diagram and its biaxial contours, drawn on given axes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import patches
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection

from pushover_mn.numerics import Array
from pushover_mn.sections import Section, Steel
from pushover_mn.sections.geometry import Figure, Ring
from pushover_mn.strength import kagami
from pushover_mn.strength.biaxial import Surface
from pushover_mn.strength.column import Strength
from pushover_mn.strength.flexure import named_points

from .canvas import BLUE, GREEN, GREY, INK, ORANGE, RED

Words = Mapping[str, str]


def draw_section(axes: Axes, section: Section, words: Words, axis: str = "X") -> None:
    """The + face is at the top. Steel known by depth alone is spread evenly across the width."""
    shape, b, D = section.shape, section.b, section.D
    _fill(axes, [section.outline], "#eceae4", INK)
    if shape:
        _fill(axes, [] if shape.filled else [shape.core], "white", "none")
        _fill(axes, shape.plates, "#57606a", "#57606a")
    for group, colour in ((section.bars, "white" if section.kind == "PCaPC" else INK), (section.tendons, RED)):
        circles = [patches.Circle((y, x), radius) for x, y, radius in _circles(section, group)]
        edge = INK if colour == "white" else colour
        axes.add_collection(PatchCollection(circles, facecolor=colour, edgecolor=edge, linewidth=0.5))
    gap = 0.03 * max(b, D)
    axes.text(0, D / 2 + gap, words["face"].format(axis), ha="center", va="bottom")
    axes.text(0, -D / 2 - gap, f"φ{D:g}" if section.round else f"{b:g}", ha="center", va="top")
    if not section.round:
        axes.text(b / 2 + gap, 0, f"{D:g}", ha="left", va="center", rotation=90)
    axes.set(xlim=(-b / 2 - gap, b / 2 + 4 * gap), ylim=(-D / 2 - 4 * gap, D / 2 + 4 * gap), aspect="equal")
    axes.set_axis_off()


def _fill(axes: Axes, figures: Sequence[Figure], face: str, edge: str) -> None:
    drawn: list[patches.Patch] = [
        patches.Wedge((0, 0), f.D / 2, 0, 360, width=(f.D - f.inner) / 2 if f.inner else None)
        if isinstance(f, Ring)
        else patches.Rectangle((f.y - f.b / 2, f.x - f.D / 2), f.b, f.D)
        for f in figures
    ]
    axes.add_collection(PatchCollection(drawn, facecolor=face, edgecolor=edge, linewidth=0.6))


def _circles(section: Section, group: tuple[Steel, ...]) -> list[tuple[float, float, float]]:
    found = [(s.x, s.y, math.sqrt(s.area / math.pi)) for s in group if s.y is not None]
    for x in {s.x for s in group if s.y is None}:
        layer = [s for s in group if s.y is None and s.x == x for _ in range(s.count)]
        cover = section.D / 2 - max(abs(s.x) for s in group)
        half = math.sqrt(section.D**2 / 4 - x**2) if section.round else section.b / 2
        places = np.linspace(-1, 1, len(layer)) * max(half - cover, half / 2) * (len(layer) > 1)
        found += [(x, y, math.sqrt(s.area / s.count / math.pi)) for s, y in zip(layer, places.tolist())]
    return found


def draw_mn(axes: Axes, strength: Strength, words: Words, paths: Sequence[Array] = ()) -> None:
    """``paths`` holds the (N, M) of column ends, step by step."""
    section = strength.section

    def both(signed: Mapping[int, Sequence[Array]], **style: Any) -> None:
        (N1, M1), (N2, M2) = signed[1], signed[-1]
        axes.plot(np.r_[M1, np.nan, -M2] / 1e6, np.r_[N1, np.nan, N2] / 1e3, **style)

    exact = {sign: (strength.exact.branch(sign).N, strength.exact.branch(sign).value) for sign in (1, -1)}
    both(exact, color=INK, linewidth=1.2, label=words["exact"])
    polygon = {sign: tuple(np.array([(p.N, p.M) for p in strength.vertices[sign]]).T) for sign in (1, -1)}
    label = words["fitted"].format(strength.points) if strength.points else words["named_polygon"]
    both(polygon, color=BLUE, linewidth=0.8, marker="o" if strength.points else "", markersize=2.2, label=label)
    named = {sign: named_points(section.facing(sign), strength.method) for sign in (1, -1)}
    marks = {sign: tuple(np.array([(p.N, p.M) for p in points]).T) for sign, points in named.items()}
    both(marks, color=INK, linestyle="", marker="D", markersize=3.5, label=words["named"])
    for point in named[1]:
        axes.annotate(
            point.name, (point.M / 1e6, point.N / 1e3), (5, 0), textcoords="offset points", va="center", size=7
        )
    if strength.cap:
        cap = strength.cap.curve.N, strength.cap.curve.value * (section.h0 or 0) / 2
        both({1: cap, -1: cap}, color=RED, linewidth=1, linestyle="--", label=words["cap"])
    if kagami.covers(section):
        curves = {sign: kagami.branch(section.facing(sign)) for sign in (1, -1)}
        both({s: (c.N, c.value) for s, c in curves.items()}, color=ORANGE, linewidth=1.2, label=words["kagami"])
    if len(paths):
        lines = [path[:, ::-1] / [1e6, 1e3] for path in paths]
        axes.add_collection(LineCollection(lines, color=GREEN, linewidth=0.7, alpha=0.7, label=words["paths"]))
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.axvline(0, color=GREY, linewidth=0.5)
    reach = float(np.clip(1.05 * axes.dataLim.x1 * 1e6 / strength.exact.peak, 1.3, 3)) * strength.exact.peak / 1e6
    axes.set_xlim(-reach, reach)


def draw_contours(axes: Axes, section: Section, forces: Sequence[float] | None = None) -> None:
    """``forces`` are in N; by default five shares of N_max, chosen so that the contours do not overlap."""
    surface = Surface(section)
    levels = np.array([0, 0.15, 0.4, 0.7, 0.92]) * surface.N_max if forces is None else np.array(forces)
    for N, Mx, My in zip(levels, *surface.contour(levels[:, None], 72)):
        axes.plot(
            np.r_[Mx, Mx[0]] / 1e6,
            np.r_[My, My[0]] / 1e6,
            "--" if 0.5 * surface.N_max < N else "-",
            linewidth=1,
            label=f"N = {N / 1e3:,.0f} kN",
        )
    axes.set_aspect("equal", adjustable="datalim")
