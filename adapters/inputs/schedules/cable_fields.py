"""The beam schedule's fields for its cables: where they are stressed, how they are jacked, and their cover."""

import math
import re
from collections.abc import Iterator

import numpy as np

from pushover_mn.model.structure.cable_span import STATIONS, cable_depths, parabola
from pushover_mn.notes import Note, note
from pushover_mn.sections.beam import Beam
from pushover_mn.sections.cables import JackedEnd, Jacking, Stressing

from ...files.tables import Row
from . import notation

OF_THE_CABLES = ("stressed", "jacking", "jack", "tendon_friction", "tendon_wobble", "anchor_set")
LEAST_COVER = 50.0  # to a beam's tendons (Notification 1320, 12) [read]
PRETENSIONED_EFFECTIVE = 0.8  # [one source]
_STRAND_YIELD_RATIO = 0.85  # of the tensile strength, for every strand of JIS G 3536
_STRAND_SET = 6.0  # a bar's nut has none [recalled]
_LEAST_SET = 0.1  # one that is smaller was typed in metres

_IN_FACTORY = {"site": False, "factory": True, "現場": False, "工場": True, "現場緊張": False, "工場緊張": True}
_ENDS: dict[str, JackedEnd] = {
    "left": "left",
    "right": "right",
    "both": "both",
    "始端": "left",
    "左": "left",
    "左端": "left",
    "終端": "right",
    "右": "right",
    "右端": "right",
    "両端": "both",
    "両引き": "both",
}


def stressing(row: Row) -> Stressing | None:
    """None where the cables are all stressed on site, to the one ratio ``prestress``."""
    tendons = row.read("tendons", notation.parse_tendons)
    if tendons is None:
        return None
    in_factory = row.read("stressed", _parse_stressed) or (False,)
    bar = re.fullmatch(r"SBP[RD][0-9]+/([0-9]+)", tendons.grade)
    jacking = _jacking(row, anchor_set=0.0 if bar else _STRAND_SET)
    if jacking is None and not any(in_factory):
        return None
    effective = row.number("effective", 0.01, 1)
    if jacking is None:
        row.note("pretensioned", effective or PRETENSIONED_EFFECTIVE)
    fpu = float(bar[1]) if bar else tendons.fy / _STRAND_YIELD_RATIO
    return Stressing(in_factory, jacking, fpu, effective or PRETENSIONED_EFFECTIVE)


def _parse_stressed(text: str) -> tuple[bool, ...]:
    words = tuple(notation.choice(word, _IN_FACTORY) for word in re.split(r"[\s,;/、・]+", text.strip(" ,;")))
    return words if len(set(words)) > 1 else words[:1]


def _jacking(row: Row, anchor_set: float) -> Jacking | None:
    """The defaults are recalled."""
    end = row.read("jacking", lambda text: notation.choice(text, _ENDS))
    if end is None:
        return None

    def number(field: str, low: float, high: float, default: float, remedy: str = "") -> float:
        if field not in row:
            row.note("default", field, f"{default:g}")
        value = row.number(field, low, high, remedy=remedy)
        return default if value is None else value

    anchor_set = number("anchor_set", 0, 50, anchor_set, "in mm, such as 6")
    if 0 < anchor_set < _LEAST_SET:
        row.fault("anchor_set", "{value:g} mm is too small. Give it in mm, such as 6, or 0 for none.", value=anchor_set)
    return Jacking(
        end=end,
        jack=number("jack", 0.05, 1, 0.85),
        friction=number("tendon_friction", 0, 1, 0.25, "for each radian, such as 0.25"),
        wobble=number("tendon_wobble", 0, 0.05, 0.004, "for each metre, such as 0.004") / 1000,
        anchor_set=anchor_set,
    )


def check_cables(row: Row, beam: Beam) -> None:
    """Faults for cables that cannot be followed from one end of the whole beam to the other."""
    if beam.stressing is None:
        return
    sections, words = [each.section for each in (beam, beam.middle, beam.right) if each], beam.stressing.in_factory
    loads = [sum(tendon.area * tendon.fy for tendon in section.tendons) for section in sections]
    if not math.isclose(min(loads), max(loads), rel_tol=1e-6):
        field = "jacking" if beam.stressing.jacking else "stressed"
        row.fault(field, "needs the same tendons at both ends and at midspan. Give them alike, or clear this cell.")
    elif len(words) > 1 and any(len(section.tendons) != len(words) for section in sections):
        row.fault(
            "stressed",
            "has {count} words. Give one, or one for each depth at the ends and at midspan.",
            count=len(words),
        )
    elif all(words) and beam.section.kind == "PCaPC" and not (beam.Mu_top and beam.Mu_bottom):
        row.fault(
            "stressed",
            "leaves no steel across the joint, since factory cables and a PCaPC beam's bars stop at the face. "
            "Add site cables, as in 'site factory'; or use kind PC, where the bars run into the column.",
        )


def profile_notes(beam: Beam) -> Iterator[Note]:
    """Warnings of tendons that rise at midspan, as those measured from the wrong face do, or that leave their cover."""
    sections = [each.section for each in (beam, beam.middle or beam, beam.right or beam)]
    left, middle, right = (section.resultant_of(section.tendons)[1] for section in sections)
    if 0 < middle < min(left, right) - 1:
        yield note("tendons_rise_at_midspan", beam.section.name)
    if all(section.tendons for section in sections) and (cover := _least_cover(beam)) < LEAST_COVER - 1e-6:
        yield note("tendon_cover", beam.section.name, math.floor(cover), LEAST_COVER)


def _least_cover(beam: Beam) -> float:
    """The cover along the profile, above and below, to each cable's steel taken as one round bar."""
    tendon = beam.section.tendons[0]
    radius = math.sqrt(tendon.area / tendon.count / math.pi)
    left, right = beam.section.D, (beam.right or beam).section.D
    D = parabola(left, beam.middle.section.D if beam.middle else (left + right) / 2, right, STATIONS)
    depths = np.array([parabola(*each, STATIONS) for each in cable_depths(beam)])
    return float(np.minimum(depths, D - depths).min()) - radius
