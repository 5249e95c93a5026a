"""Storey shear against drift, with Qu and Qun."""

import numpy as np

from pushover_mn.model.definition.seismic import carried
from pushover_mn.numerics import Array
from pushover_mn.route3b.verdict import Verdict
from pushover_mn.solver.history import History

from ..graphics.chart import Arrangement, Chart, Series, Tag
from ..graphics.drawing import INK, PAGE_WIDTH, RED, Box, Marker, Pen, Place, Symbol
from ..rendering import Words

CURVES = Arrangement((PAGE_WIDTH, 184), Box(56, 31, 380, 137), legend=(444, 172))
MOST_LABELS = 10
_BOTTOM_TO_TOP = np.array([[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98]])  # red, green and blue


def storey_colour(storey: int, count: int) -> str:
    stops, share = np.linspace(0, 1, len(_BOTTOM_TO_TOP)), storey / max(count - 1, 1)
    return "#" + "".join(f"{round(np.interp(share, stops, channel)):02x}" for channel in _BOTTOM_TO_TOP.T)


def storey_curves(history: History) -> list[Array]:
    """Each storey's curve, with a row for each step: the drift in % and the shear in kN."""
    shares = carried(history.structure.pattern)
    return [np.column_stack([100 * history.drifts[:, k], share * history.load / 1e3]) for k, share in enumerate(shares)]


def required_at(curve: Array, Qun: float) -> Place:
    """The place of Qun: on the curve where that reaches it, and above the curve's end where it does not."""
    drift, shear = curve.T
    return float(np.interp(Qun / 1e3, np.maximum.accumulate(shear), drift)), Qun / 1e3


def storey_chart(verdict: Verdict, title: str, words: Words) -> Chart:
    chart, curves = Chart(title, words["drift_percent"], words["storey_shear"]), storey_curves(verdict.history)
    storeys = verdict.history.structure.storeys
    count = storeys.ordinary.stop  # a penthouse has no force of its own in the push
    labelled = set(np.linspace(0, count - 1, min(count, MOST_LABELS)).round().astype(int).tolist())
    for k in reversed(range(count)):
        label = words["storey_n"].format(storeys.names[k]) if k in labelled else ""
        chart.series.append(Series(label, [curves[k]], Pen(storey_colour(k, count), 1)))
    read, required = [], []
    for k, (storey, curve) in enumerate(zip(verdict.storeys, curves)):
        if storey.capacity:
            read.append((100 * storey.capacity.drift, storey.capacity.Qu / 1e3))
        if storey.requirement:
            required.append(required_at(curve, storey.requirement.Qun))
            if not storey.ok and k in labelled:  # its bar may then stand clear of its curve
                chart.tags.append(Tag(required[-1], storeys.names[k], RED))
    if read:
        chart.series.append(Series("Qu", [np.array(read)], symbol=Symbol(Marker.CIRCLE, Pen(INK, 0.5, INK), 1.7)))
    if required:
        chart.series.append(Series("Qun", [np.array(required)], symbol=Symbol(Marker.BAR, Pen(RED, 1.6))))
    return chart
