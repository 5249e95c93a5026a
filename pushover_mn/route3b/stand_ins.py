"""Whether a failure rests on a stand-in: a cell that ends in ``?``, whose real value is still to be typed."""

from collections.abc import Iterable

from ..notes import Note
from ..solver.history import StopReason
from .check_summary import Checks
from .checks.findings import Finding
from .verdict import Verdict

PLACEHOLDER = "placeholder"
_HOOPS = {"hoops", "hoops_y", "hoop_grade"}
# These change no weight and no elastic force, so they bear on their own member's checks and on the push alone.
_BARS = _HOOPS | {"bars", "top_bars", "bottom_bars", "dt", "bar_grade", "vertical", "horizontal"}
_BENDING = {f"{term}_{member}" for term in ("long", "short") for member in ("beam", "column")}  # rules with no hoops


class StandIns:
    """The fields that hold a stand-in, by the mark of each row that is used."""

    def __init__(self, notes: Iterable[Note]) -> None:
        notes = list(notes)
        unused = {each.subject for each in notes if each.key == "unused_mark"}
        self._fields: dict[str, set[str]] = {}
        for each in notes:
            if each.key == PLACEHOLDER and (mark := each.subject.rpartition(" (")[0]) not in unused:
                self._fields.setdefault(mark, set()).add(str(each.values[0]))

    def could_mend(self, verdicts: list[Verdict], checks: Checks) -> bool:
        """Whether the real values could mend every failure."""
        if any(fields - _BARS for fields in self._fields.values()):
            return True
        failed = (each for check in checks.unmet for each in checks.of(check) if each.ok is False)
        return bool(self._fields) and all(map(self._bears_on, failed)) and all(map(self._bears_on_push, verdicts))

    def _of(self, mark: str) -> set[str]:
        """The fields of a mark, with those of the rows for its other places, such as G1-c."""
        return {
            field
            for name, fields in self._fields.items()
            if mark in (name, name.rpartition("-")[0]) or name == mark.rpartition("-")[0]
            for field in fields
        }

    def _bears_on(self, finding: Finding) -> bool:
        fields = self._of(finding.mark)
        return bool(fields - _HOOPS if finding.rule in _BENDING else fields)

    def _bears_on_push(self, verdict: Verdict) -> bool:
        """Any member's bars may change Qu and Ds, but none the elastic drift, nor what another member carries."""
        if "first_stage_drift" in verdict.unmet:
            return False
        if "gravity" in verdict.unmet or verdict.history.stop_reason is StopReason.GRAVITY:
            members = verdict.history.structure.members
            return all(self._of(members[k].mark) for k in verdict.overloaded_by_gravity)
        return True
