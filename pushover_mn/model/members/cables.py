"""The cables of each row of beams, span by span, and the sections that their force gives. N and mm."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...errors import InputError
from ...sections import Section
from ...sections.beam import Beam
from ...sections.cables import JackedEnd, Jacking, anchored_force, without_factory_cables
from ..framing.framing import BeamLine, Framing, same_mark
from ..structure.cable_span import STATIONS, Cable, CableSpan, cable_depths, shared_out
from ..structure.structure import END
from .beam_sections import END_SHARE

JOINT_DEPTHS = 0.5  # factory cables count from this many beam depths inside each face [ours]
_TURNED: dict[JackedEnd, JackedEnd] = {"left": "right", "right": "left", "both": "both"}

Stretch = tuple[tuple[float, float], Beam, float]  # as ``sections_along`` gives them


def cable_spans(framing: Framing, extents: dict[BeamLine, tuple[float, float]]) -> dict[BeamLine, CableSpan]:
    """The span of each line that has tendons. ``extents`` are those of ``mark_extents``."""
    found: dict[BeamLine, CableSpan] = {}

    def runs_on(beam: BeamLine, other: BeamLine) -> bool:
        return same_mark(beam, other) and (beam.source == other.source or not framing.is_borne(beam.joints[END]))

    for row, lines in enumerate(framing.chains(runs_on)):
        mark, flipped = lines[0].mark, lines[0].flipped
        if not any(each.section.tendons for each in (mark, mark.middle, mark.right) if each):
            continue
        stops = [k for k, line in enumerate(lines[:-1], 1) if framing.is_borne(line.joints[END])]
        spans = [lines[first:last] for first, last in itertools.pairwise([0, *stops, len(lines)])]
        lengths = tuple(round(sum(map(framing.distance, span)), 6) for span in spans)
        places = np.cumsum([0.0, *lengths])
        try:
            cables = _cables_by_span(mark, flipped, lengths)
        except InputError as error:
            raise InputError(
                "{described}: {error}", described=lines[0].described(mark.section.name), error=error
            ) from None
        for span, ends, own in zip(spans, itertools.pairwise(places[-1] - places if flipped else places), cables):
            before, between_hinges = extents[span[0]]
            joint = min(JOINT_DEPTHS * mark.section.D, END_SHARE / 2 * between_hinges)
            has_joint = any(cable.in_factory for cable in own)
            found |= dict.fromkeys(span, CableSpan(row, ends, sum(lengths), -before, joint if has_joint else 0.0, own))
    return found


@lru_cache(maxsize=256)  # most rows of a building are alike
def _cables_by_span(mark: Beam, flipped: bool, lengths: tuple[float, ...]) -> list[tuple[Cable, ...]]:
    """A site cable runs through all the spans, and a factory cable ends with each."""
    stressing = mark.stressing
    if stressing is None:
        return [()] * len(lengths)
    tendon, effective, jacking = mark.section.tendons[0], mark.section.details.effective, stressing.jacking
    profiles = cable_depths(mark)
    area, by_cable = sum(each.area for each in mark.section.tendons) / len(profiles), []
    for depths, in_factory in zip(profiles, shared_out(stressing.in_factory, len(profiles))):
        cable = Cable(
            area=area,
            depths=depths[::-1] if flipped else depths,
            force=np.full(len(STATIONS), area * tendon.prestress / effective),
            effective=stressing.pretensioned_effective if in_factory and not jacking else effective,
            in_factory=in_factory,
        )
        if jacking is None:
            by_cable.append([cable] * len(lengths))
            continue
        runs = [(length,) for length in lengths] if in_factory else [lengths]
        by_cable.append([each for run in runs for each in _jacked(cable, run, tendon.fy, tendon.E, jacking, flipped)])
    return list(zip(*by_cable))


def _jacked(
    cable: Cable, lengths: Sequence[float], fy: float, E: float, jacking: Jacking, flipped: bool
) -> list[Cable]:
    """The cable in each span. A parabola of sag f turns 8·f/L, and at a support by the change of its slope."""
    start, middle, end = cable.depths
    sag, L = middle - (start + end) / 2, np.array(lengths)
    turns = 8 * abs(sag) / L
    kinks = np.abs((end - start + 4 * sag) / L[1:] - (end - start - 4 * sag) / L[:-1])
    angle = np.append(0.0, np.cumsum(turns[:-1] + kinks))[:, None] + np.outer(turns, STATIONS)
    x = (np.cumsum(L) - L)[:, None] + np.outer(L, STATIONS)
    jacking = replace(jacking, end=_TURNED[jacking.end]) if flipped else jacking
    force, elongations = anchored_force(
        x.ravel(), angle.ravel(), jacking.jack * fy * cable.area, E * cable.area, jacking
    )
    cable = replace(cable, elongations=elongations[::-1] if flipped else elongations)
    return [replace(cable, force=each) for each in force.reshape(x.shape)]


def with_cable_forces(stretches: Iterable[Stretch], span: CableSpan | None, length: float) -> Iterator[Stretch]:
    """A mark's stretches, each with the force at its own hinge or at midspan. ``length`` is between the hinges.

    Factory cables stop at the faces, so the stretch beside each face is without them.
    """
    if span is None or not span.cables:
        yield from stretches
        return
    joint, in_factory = span.joint / length, [cable.in_factory for cable in span.cables]
    for (start, stop), mark, factor in stretches:
        share = float(span.share_at(0.0 if start == 0 else length if stop == 1 else length / 2))
        body = replace(mark, section=_section_at(mark.section, span.cables, share))
        face = replace(mark, section=without_factory_cables(body.section, in_factory)) if joint else body
        if joint and start == 0:
            yield from [((0.0, joint), face, factor), ((joint, stop), body, factor)]
        elif joint and stop == 1:
            yield from [((start, 1 - joint), body, factor), ((1 - joint, 1.0), face, factor)]
        else:
            yield (start, stop), body, factor


@lru_cache(maxsize=1024)
def _section_at(section: Section, cables: tuple[Cable, ...], share: float) -> Section:
    """The section with each depth's effective stress at a share of the span."""
    stresses = np.array([cable.force_at(share, at_transfer=False) / cable.area for cable in cables])
    by_depth = stresses.reshape(len(section.tendons), -1).mean(axis=1).round(3).tolist()
    return replace(section, tendons=tuple(replace(each, prestress=own) for each, own in zip(section.tendons, by_depth)))
