"""The sheet of each mark of prestressed girder."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from pushover_mn.model.members.prestress import whole_force
from pushover_mn.model.structure.cable_span import Cable
from pushover_mn.numerics import ON_LIMIT
from pushover_mn.route3b.check_summary import Checks
from pushover_mn.route3b.checks.elastic.girders import Girder
from pushover_mn.route3b.checks.forces.stages import When

from ..drawings.girders import girder_drawings, spans_of
from ..graphics.svg import svg
from ..rendering import Words, number


class CableRow(NamedTuple):
    cable: Cable  # in the row's first span
    depths: tuple[float, ...]  # from the row's from end
    least: float  # its force once anchored, along the row
    most: float


class StressRow(NamedTuple):
    """The edge stresses of one stage that come nearest to their limits."""

    when: When
    lowest: float
    least: float | None  # none where the section may crack
    highest: float
    most: float

    @property
    def ok(self) -> bool:
        return (self.least is None or self.lowest >= self.least - ON_LIMIT) and self.highest <= self.most + ON_LIMIT


class GirderPage(NamedTuple):
    girder: Girder
    drawings: list[Markup]
    stresses: list[StressRow]
    cables: list[CableRow]
    advice: str


def girder_pages(checks: Checks, words: Words) -> list[GirderPage]:
    return [
        GirderPage(
            girder,
            list(map(svg, girder_drawings(girder, words))),
            list(_stresses(girder)),
            list(_cables(girder)),
            _advice(girder, words) + (words["girder_may_crack"] if _may_crack(girder) else ""),
        )
        for of_structure in checks.girders
        for girder in of_structure
    ]


def _may_crack(girder: Girder) -> bool:
    return any(math.isinf(line.least) for line in girder.lines)


def _stresses(girder: Girder) -> Iterator[StressRow]:
    for when in When:
        if lines := [line for line in girder.lines if line.when is when]:
            pulled = min(lines, key=lambda line: (line.lowest.min() - line.least, line.lowest.min()))
            pressed = max(lines, key=lambda line: line.highest.max() - line.most)
            least = pulled.least if math.isfinite(pulled.least) else None
            yield StressRow(when, float(pulled.lowest.min()), least, float(pressed.highest.max()), pressed.most)


def _cables(girder: Girder) -> Iterator[CableRow]:
    spans = list(spans_of(girder))
    for along in zip(*(span.cables for span in spans)):
        first, forces = along[0], np.concatenate([cable.force for cable in along])
        depths = first.depths if spans[0].ends[0] < spans[0].ends[1] else first.depths[::-1]
        yield CableRow(first, depths, float(forces.min()), float(forces.max()))


def _advice(girder: Girder, words: Words) -> str:
    """The range is rounded inwards, so that both of its ends pass."""
    if girder.passes or girder.factors is None:
        return words["girder_passes" if girder.passes else "girder_no_force"]
    assert girder.worst.laid is not None
    now = float(whole_force(girder.worst.laid, np.array([0.5]), at_transfer=False)[0]) / 1e3
    low, high = girder.factors
    forces = number(math.ceil(low * now)), number(high * now, floor=True)
    return words["girder_range"].format(
        *forces, number(now), number(math.ceil(1e3 * low) / 1e3, 3), number(high, 3, floor=True)
    )
