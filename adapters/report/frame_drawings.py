"""Storey shear against drift, and a frame with its hinges."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from pushover_mn.model.seismic import carried
from pushover_mn.model.structure import Member, Structure
from pushover_mn.route3b.verdict import Verdict

from .canvas import BLUE, GREY, INK, RED, chart, panel, styled

_STOREY: dict[str, Any] = {"ha": "right", "va": "center", "color": GREY, "size": 7}
_LEGEND: dict[str, Any] = {"ncols": 2, "fontsize": 6.5, "handletextpad": 0.1, "columnspacing": 1.5}
_MOST_NUMBERS = 130
_LEGEND_MARKS = {"yield": ("o", BLUE), "shear": ("X", RED), "axial": ("^", RED)}


@styled()
def storey_shear_figure(verdict: Verdict, words: Mapping[str, str]) -> Figure:
    history, figure = verdict.history, Figure((7.2, 3.0))
    axes = chart(figure, (0.8, 0.5, 4.7, 2.25), words["drift_percent"], words["storey_shear"])
    axes.set_title(history.direction, loc="left")
    shears = np.outer(history.load, carried(history.structure.pattern)) / 1e3
    count = len(verdict.storeys)
    colours = colormaps["viridis"](np.linspace(0, 0.85, count))
    labelled = set(np.linspace(0, count - 1, min(count, 10)).round().astype(int).tolist())
    required, read = [], []
    for k, storey in enumerate(verdict.storeys):
        drift, label = 100 * history.drifts[:, k], words["storey_n"].format(k + 1) if k in labelled else None
        axes.plot(drift, shears[:, k], color=colours[k], linewidth=1, label=label)
        if len(drift):  # Qun stands on the curve where that reaches it, and above the curve's end where it does not
            required.append((np.interp(storey.Qun / 1e3, np.maximum.accumulate(shears[:, k]), drift), storey.Qun / 1e3))
            read.append((100 * storey.drift_at_qu, storey.Qu / 1e3))
    if read:
        axes.plot(*zip(*read), "o", color=INK, markersize=3.5, label="Qu")
        axes.plot(*zip(*required), "_", color=RED, markersize=11, markeredgewidth=1.6, label="Qun")
    for number, (storey, place) in enumerate(zip(verdict.storeys, required), 1):
        if storey.Qun > storey.Qu and number - 1 in labelled:  # a bar may then stand clear of its curve
            axes.annotate(str(number), place, (8, 0), textcoords="offset points", va="center", color=RED, size=7)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles[::-1], labels[::-1], loc="upper left", bbox_to_anchor=(0.79, 0.93))
    return figure


@styled()
def hinge_figure(verdict: Verdict, frame: int, name: str, words: Mapping[str, str]) -> Figure:
    """Hinges are numbered in order over all the tied frames. Where there are many, the first ones alone are."""
    history, structure = verdict.history, verdict.history.structure
    members = [member for member in structure.members if member.frame == frame]
    lines = np.array([[(structure.joints[j].x, structure.joints[j].z) for j in m.joints] for m in members]).reshape(
        -1, 2, 2
    )
    bays = max(len(np.unique(lines[..., 0])) - 1, 1)
    width, height = min(max(0.95 * bays, 2.9), 6.5), min(max(0.55 * len(structure.heights), 1.4), 7.6)
    figure = Figure((width + 0.55, height + 1.0))
    axes = panel(figure, (0.4, 0.65, width, height))
    axes.set_title(f"{name}  {history.direction}", loc="left", pad=11)
    axes.add_collection(LineCollection(list(lines), color=GREY, linewidth=1))
    events = [(n, e) for n, e in enumerate((e for e in history.events if e.name != "crack"), 1)]
    events = [(n, e) for n, e in events if structure.members[e.member].frame == frame]
    pins = [_place(structure, member, side, "pin") for member in members for side in (0, 1) if member.pinned[side]]
    if pins:
        axes.plot(*zip(*pins), "s", color=GREY, markerfacecolor="white", markersize=4, label=words["pins"])
    read = verdict.reading.position if verdict.reading else np.inf
    for kind, (marker, colour) in _LEGEND_MARKS.items():
        for before in (True, False):
            chosen = [e for _, e in events if e.name == kind and (e.position <= read) == before]
            if chosen:
                places = [_place(structure, structure.members[e.member], e.end % 2, kind) for e in chosen]
                label = words["before_qu" if before else "after_qu"].format(words[f"event_{kind}"])
                fill = colour if before else "white"
                axes.plot(*zip(*places), marker, color=colour, markerfacecolor=fill, markersize=4.5, label=label)
    for n, event in events if len(events) <= _MOST_NUMBERS else events[:30]:
        member = structure.members[event.member]
        offset = (4, 0) if member.is_column else (0, 3)
        align = {"va": "center"} if member.is_column else {"ha": "center", "va": "bottom"}
        place = _place(structure, member, event.end % 2, event.name)
        axes.annotate(str(n), place, offset, textcoords="offset points", size=6, **align)  # type: ignore[arg-type]
    tops = np.cumsum(structure.heights)
    for k in range(0, len(tops), 1 + len(tops) // 40):
        axes.text(
            -0.02, tops[k] - structure.heights[k] / 2, str(k + 1), transform=axes.get_yaxis_transform(), **_STOREY
        )
    axes.axhline(0, color=INK, linewidth=1.5)
    axes.autoscale()
    axes.margins(0.06, 0.04)
    axes.set_axis_off()
    if events or pins:
        figure.legend(loc="upper left", bbox_to_anchor=(0.2 / (width + 0.55), 0.7 / (height + 1.0)), **_LEGEND)
    return figure


def _place(structure: Structure, member: Member, side: int, kind: str) -> tuple[float, float]:
    inward = 0.5 if kind in ("shear", "axial") and member.is_column else 0.22 if member.is_column else 0.14
    inward += {"axial": 0.14, "shear": 0.0 if member.is_column else 0.18}.get(kind, 0) * (-1 if member.is_column else 1)
    near, far = (structure.joints[member.joints[k]] for k in (side, 1 - side))
    return near.x + inward * (far.x - near.x), near.z + inward * (far.z - near.z)
