"""All the checks of one building: each member's worst, what governs each check, and what was left open."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

from ..model.definition.building import Building
from ..model.definition.check_settings import CHECKS
from ..notes import Note, note
from ..solver.elastic import Elastic
from .checks.elastic.girders import Girders
from .checks.elastic.overturning import Reaction
from .checks.findings import THROUGH_DS, Finding, one_each
from .checks.through_ds.cutoffs import cutoff_warnings
from .first_stage import FirstStageChecks
from .verdict import Verdict

# A finding that lacks its input gives the open note of its check's name, but these rules have their own.
_OWN_NOTES = ("transfer_strength", "crack_width", "secondary_prestressed")


class Status(StrEnum):
    OK = "OK"
    NG = "NG"
    FD = "FD"  # missed, which raises Ds
    OPEN = "OPEN"
    NONE = "NONE"  # shown for a check that applies to no member


@dataclass(frozen=True, eq=False)
class Checks:
    asked: tuple[str, ...] = ()
    findings: list[Finding] = field(default_factory=list)  # one for each check and member
    reactions: list[Reaction] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    pushed: bool = True  # whether every push reached the state that joints and bond are read in
    girders: list[Girders] = field(default_factory=list)  # of each structure, for the report

    def of(self, check: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.check == check]

    def governing(self, check: str) -> Finding | None:
        """The finding with the largest ratio."""
        rated = [finding for finding in self.of(check) if finding.ratio is not None]
        return max(rated, key=lambda finding: finding.severity, default=None)

    def needs(self, check: str) -> list[str]:
        return list(dict.fromkeys(name for each in self.of(check) if each.needs for name in each.needs.split(", ")))

    def status(self, check: str) -> Status:
        if any(finding.ok is False for finding in self.of(check)):
            return Status.FD if check in THROUGH_DS else Status.NG
        return Status.OPEN if self.needs(check) or (check in THROUGH_DS and not self.pushed) else Status.OK

    def shown_status(self, check: str) -> Status:
        """The status as a reader sees it: nothing is claimed for a check that applies to no member."""
        status = self.status(check)
        return Status.NONE if status is Status.OK and not self.of(check) else status

    @cached_property
    def unmet(self) -> list[str]:
        return [check for check in self.asked if self.status(check) is Status.NG]

    @property
    def met(self) -> list[str]:
        """The checks that may be claimed, which one that applies to no member may not."""
        return [check for check in self.asked if self.shown_status(check) is Status.OK]


def check_building(building: Building, elastics: Iterable[Elastic], verdicts: list[Verdict]) -> Checks:
    """The checks that no reading of a rule changes. ``elastics`` holds the elastic analysis of each structure."""
    asked = tuple(check for check in CHECKS if check in building.rules.checks)
    findings, notes = list[Finding](), [*_unused_loads(building)]
    reactions, girders = list[Reaction](), list[Girders]()
    for elastic in elastics:
        pushes = [verdict for verdict in verdicts if verdict.history.structure.axis == elastic.structure.axis]
        if pushes and set(asked) - set(THROUGH_DS):
            checked = FirstStageChecks(building, elastic, pushes)
            checked.run()
            findings += checked.findings
            reactions += checked.reactions
            girders += checked.girders
            notes += checked.notes
    notes += [_open_note(finding) for finding in findings if finding.needs]
    return Checks(
        asked=asked,
        findings=sorted(one_each(findings), key=lambda finding: CHECKS.index(finding.check)),
        reactions=reactions,
        girders=girders,
        notes=list(dict.fromkeys(notes)),
        pushed=all(verdict.history.complete for verdict in verdicts),
    )


def with_joints_and_bond(checks: Checks, verdicts: list[Verdict]) -> Checks:
    """Every check that is asked for: those of ``check_building``, and those that the verdicts made for Ds."""
    findings = [finding for verdict in verdicts for finding in verdict.brittle.findings]
    notes = [each for verdict in verdicts for each in verdict.brittle.notes]
    notes += cutoff_warnings([each for verdict in verdicts for each in verdict.brittle.cutoffs])
    notes += [_open_note(finding) for finding in findings if finding.needs]
    return replace(
        checks,
        findings=sorted(one_each(findings) + checks.findings, key=lambda finding: CHECKS.index(finding.check)),
        notes=list(dict.fromkeys(notes + checks.notes)),
    )


def _open_note(finding: Finding) -> Note:
    return note(
        finding.rule if finding.rule in _OWN_NOTES else finding.check, finding.mark or finding.member, finding.needs
    )


def _unused_loads(building: Building) -> Iterator[Note]:
    if not {"allowable", "factored"} & set(building.rules.checks):
        on_supports = () if "overturning" in building.rules.checks else ("live", "snow", "wind")
        for name in (*on_supports, "at_transfer"):
            if getattr(building.design_loads, name):
                yield note("loads_unused", "", name)


def left_unchecked(building: Building) -> list[str]:
    """The checks that route 3b asks for, and this run does not make."""
    left = [check for check in CHECKS if check not in building.rules.checks]
    combined = bool({"allowable", "factored"} & set(building.rules.checks))
    left += [name for name in ("snow", "wind") if not (combined and getattr(building.design_loads, name))]
    return [*(["walls"] if building.walls_left_out else []), *left, "joint_yielding", "foundations", "others"]
