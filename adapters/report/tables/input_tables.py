"""The input, as the report repeats it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from pushover_mn.model.definition.building import Building
from pushover_mn.model.structure.section_strengths import SectionStrengths
from pushover_mn.model.structure.structure import Role, X
from pushover_mn.sections import Section

from ..drawings.scene import Scene

_FORCES = {"loads": ("live", "seismic_live", "snow", "wind"), "checks": ("bearing", "uplift")}


def settings_of(building: Building) -> dict[str, dict[str, object]]:
    """The settings by the table of the file, and in its units."""
    tables: dict[str, Any] = {"seismic": building.seismic, "analysis": building.analysis, "verdict": building.rules}
    settings = {name: asdict(table) for name, table in tables.items()}
    if not building.in_space:
        del settings["analysis"]["twist"]
    if building.rules.checks:
        settings |= {"loads": asdict(building.design_loads), "checks": asdict(building.check_settings)}
        for table, keys in _FORCES.items():
            settings[table] |= {key: _in_kN(settings[table][key]) for key in keys if settings[table][key]}
    return settings


def _in_kN(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _in_kN(each) for key, each in value.items()}
    return tuple(map(_in_kN, value)) if isinstance(value, tuple) else value / 1e3


def beam_sections(building: Building) -> list[Section]:
    beams = [beam for frame in building.frames for row in frame.beams for beam in row]
    beams += [placed.mark for placed in building.layout.beams] if building.layout else []
    parts = (part for beam in beams if beam for part in (beam, beam.right, beam.middle) if part)
    return list({part.section.name: part.section for part in parts}.values())


class BeamEnd(NamedTuple):
    strengths: SectionStrengths
    part: str  # end or span, or whole_length where one section serves all along
    member: str  # the first that has it


def beam_ends(scenes: Sequence[Scene]) -> list[BeamEnd]:
    """Each section once for each clear span, and for each slab or wall that changes its strength."""
    members = (member for scene in scenes for member in scene.structure.members)
    distinct: dict[tuple[str, int, int], BeamEnd] = {}
    for beam in (member for member in members if member.role is Role.BEAM and not member.elastic):
        plane = beam.planes[X]
        for end in (part.end for part in plane.parts):
            where = "whole_length" if len(plane.parts) == 1 else "end" if end in plane.ends else "span"
            key = (end.section.name, round(end.section.h0 or 0), round(end.Mu_hogging))
            distinct.setdefault(key, BeamEnd(end, where, beam.name))
    return [distinct[key] for key in sorted(distinct)]
