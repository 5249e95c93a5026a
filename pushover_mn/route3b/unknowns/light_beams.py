"""Beams of plane frames whose typed load is less than their own weight. N and mm.

The load is used as typed, since the rest may lie in ``node_loads``. A pass is tried with the weight too.
"""

from dataclasses import replace

from ...model.definition.building import Building, Frame
from ...model.takedown.unit_weights import weight_per_length
from ...notes import Note, note
from ...sections.beam import Beam

LIGHT, DECIDES = "beam_load_light", "beam_load_decides"
_ROUNDING = 0.02  # a load may fall short by this share


def light_load_notes(building: Building) -> list[Note]:
    """A note on each such mark, with its least load and its own weight."""
    if not building.design_loads.own_weight:
        return []
    least: dict[tuple[str, float], float] = {}
    for frame in building.frames:
        for beams, loads in zip(frame.beams, frame.beam_loads or ()):
            for beam, w in zip(beams, loads):
                if beam and w < (1 - _ROUNDING) * _own_weight(beam):
                    mark = beam.section.name, _own_weight(beam)
                    least[mark] = min(w, least.get(mark, w))
    return [note(LIGHT, name, w, own) for (name, own), w in least.items()]


def with_own_weights(building: Building) -> Building:
    return replace(building, frames=tuple(map(_raised, building.frames)))


def _raised(frame: Frame) -> Frame:
    if not frame.beam_loads:
        return frame
    rows = zip(frame.beams, frame.beam_loads)
    loads = (tuple(max(w, _own_weight(beam)) if beam else w for beam, w in zip(*row)) for row in rows)
    return replace(frame, beam_loads=tuple(loads))


def _own_weight(beam: Beam) -> float:
    return weight_per_length((beam.middle or beam).section)
