"""The two engines' curves of one push."""

import numpy as np

from pushover_mn.numerics import Array
from pushover_mn.solver.history import History

from ...results.analysis import Outcome
from ...results.engines import ENGINES
from ..graphics.chart import Arrangement, Chart, Series
from ..graphics.drawing import HALF_WIDTH, INK, ORANGE, RED, Box, Marker, Pen, Symbol
from ..rendering import Words
from .pushes import DrawnPush

CROSS_CHECK = Arrangement((HALF_WIDTH, 190), Box(54, 32, 190, 140), legend=(150, 62))


def cross_check_chart(outcome: Outcome, push: DrawnPush, words: Words, terms: Words) -> Chart:
    """The base shear against the largest storey drift, with a ring where the two differ most."""
    other_engine = next(engine for engine in ENGINES if engine != outcome.engine)
    own, other = _curve(push.verdict.history), _curve(outcome.cross_check[push.direction])
    chart = Chart(push.name, words["largest_drift"], words["base_shear"])
    chart.series.append(Series(terms[outcome.engine], [own], Pen(ORANGE, 2)))
    chart.series.append(Series(terms[other_engine], [other], Pen(INK, 0.8, dashed=True)))
    if difference := outcome.differences.get(push.direction):
        drift = 100 * difference.drift
        place = drift, float(np.interp(drift, *own.T))
        chart.series.append(Series("", [np.array([place])], symbol=Symbol(Marker.CIRCLE, Pen(RED), 3.5)))
        chart.title = words["differs_by"].format(push.name, 100 * difference.share)
    return chart


def _curve(history: History) -> Array:
    return np.column_stack([100 * np.abs(history.drifts).max(axis=1), history.load / 1e3])
