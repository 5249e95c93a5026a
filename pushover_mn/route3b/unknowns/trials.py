"""A judgement, settled by trying the building again with what its input leaves unknown."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, TypeVar

from ...model.definition.building import Building
from ...notes import Note
from ..check_summary import Checks
from ..checks.through_ds import cutoffs
from ..conclusion import NG, Conclusion, conclude, unused_acceptances
from ..readings import OncePerReading, Readings
from ..verdict import Verdict
from . import blank_slabs, blanks, column_ends, light_beams, slit_bounds


@dataclass(frozen=True, eq=False)
class Judgement:
    """A building's verdict in each direction, with its checks and notes, under one set of readings."""

    building: Building
    verdicts: list[Verdict]
    checks: Checks
    notes: list[Note]
    deciding: frozenset[str] = frozenset()  # the keys of the notes on blanks that may be why it fails

    @cached_property
    def conclusion(self) -> Conclusion:
        return conclude(self.verdicts, self.checks, self.notes, self.building.rules.accept, self.deciding)

    @property
    def is_met(self) -> bool:
        return self.conclusion.complete and self.conclusion.is_met


Judged = TypeVar("Judged", bound=Judgement)
Analyse = Callable[[Building], Callable[[Readings], Judged]]  # the pushes of a building, ready to judge


class Trials(Generic[Judged]):
    """The building and its variants, each pushed at most once.

    ``analyse`` serves those whose results may be reported, and ``try_out`` those that only answer a question.
    """

    def __init__(self, building: Building, analyse: Analyse[Judged], try_out: Analyse[Judged]) -> None:
        self.building, self._analyse, self._try_out = building, analyse, try_out
        self._as_typed = analyse(building)
        self._variants: dict[object, OncePerReading[Judged]] = {}

    def settled(self, readings: Readings) -> Judged:
        """The judgement with each unknown either shown to be harmless, or left open."""
        as_typed = self._as_typed(readings)
        judged = replace(as_typed, notes=self._with_column_ends_settled(as_typed, readings))
        if as_typed.conclusion.verdict == NG:
            opened = {key: blanks.OPENED[key] for key in self._mending_blanks(as_typed, readings)}
            judged = replace(judged, notes=_with_keys(judged.notes, opened), deciding=frozenset(opened.values()))
        elif self._could_fail_with_slabs(as_typed, readings):
            judged = replace(judged, notes=_with_keys(judged.notes, {blank_slabs.BLANK: "slab_blank"}))
        if as_typed.is_met and self._fails_with_own_weights(as_typed, readings):
            judged = replace(judged, notes=_with_keys(judged.notes, {light_beams.LIGHT: light_beams.DECIDES}))
        if as_typed.is_met:
            judged = self._worse_with_walls_cut_free(judged, as_typed, readings)
        return replace(judged, notes=judged.notes + unused_acceptances(self.building.rules.accept, judged.notes))

    def _with_column_ends_settled(self, judged: Judged, readings: Readings) -> list[Note]:
        """The notes, without that on columns whose head and foot differ if the stronger end passes too."""
        differ = any(each.key == column_ends.ENDS_DIFFER for each in judged.notes)
        if differ and judged.is_met and self._holds_with_heavy_slabs(judged, readings, stronger_ends=True):
            return column_ends.settled(judged.notes)
        return judged.notes

    def _mending_blanks(self, judged: Judged, readings: Readings) -> set[str]:
        """The keys of the notes on blanks with which, filled in one after another, a building that fails would pass."""
        notes = [each for each in judged.notes if each not in judged.conclusion.accepted]
        keys, hopeful = set[str](), Readings(readings.strict, long_cutoffs=True)
        if any(each.key == cutoffs.MISSED for each in notes):
            keys, judged = {cutoffs.MISSED}, self._as_typed(hopeful)
        fillable, marks = blanks.fillable(notes, judged.verdicts, judged.checks), blank_slabs.blank_marks(notes)
        if fillable and not judged.is_met:
            keys, judged = keys | {each.key for each in fillable}, self._filled(fillable)(hopeful)
            if judged.is_met and self._filled(fillable)(readings).is_met:
                keys.discard(cutoffs.MISSED)  # the other blanks are enough
        if marks and not judged.is_met and blank_slabs.might_mend(judged.verdicts, judged.checks):
            keys, judged = keys | {blank_slabs.BLANK}, self._filled(fillable, marks)(hopeful)
        readings.bearing |= hopeful.bearing
        return keys if judged.is_met else set()

    def _could_fail_with_slabs(self, judged: Judged, readings: Readings) -> bool:
        """Whether the checks are met, but not with every slab that the blank rows could stand for."""
        if not (blank_slabs.blank_marks(judged.notes) and judged.is_met):
            return False
        has_room = blank_slabs.has_room_for_any_slab(judged.verdicts, judged.checks)
        return not has_room and not self._holds_with_heavy_slabs(judged, readings, stronger_ends=False)

    def _holds_with_heavy_slabs(self, judged: Judged, readings: Readings, *, stronger_ends: bool) -> bool:
        marks = blank_slabs.blank_marks(judged.notes)
        heavy = self._filled(marks=marks, slab=blank_slabs.HEAVY, stronger_ends=stronger_ends)(readings)
        return heavy.conclusion.is_met and blank_slabs.holds_between(judged.verdicts, heavy.verdicts)

    def _fails_with_own_weights(self, judged: Judged, readings: Readings) -> bool:
        """Whether plane frames whose beams are typed lighter than they are fail once those carry themselves."""
        is_light = any(each.key == light_beams.LIGHT for each in judged.notes)
        return is_light and not self._with_own_weights(readings).is_met

    @cached_property
    def _with_own_weights(self) -> OncePerReading[Judged]:
        return OncePerReading(self._try_out(light_beams.with_own_weights(self.building)))

    def _worse_with_walls_cut_free(self, judged: Judged, as_typed: Judged, readings: Readings) -> Judged:
        """The judgement with partly slit walls whole, unless the building fails with them cut free."""
        if not any(each.key == slit_bounds.PARTLY_SLIT for each in as_typed.conclusion.open):
            return judged
        marks = slit_bounds.partly_slit_marks(verdict.history.structure for verdict in judged.verdicts)
        if marks not in self._variants:
            self._variants[marks] = OncePerReading(self._analyse(slit_bounds.cut_free(self.building, marks)))
        cut_free = self._variants[marks](readings)
        if cut_free.conclusion.verdict == NG:
            return replace(cut_free, notes=cut_free.notes + slit_bounds.cut_free_governs(judged.notes))
        if cut_free.is_met and set(cut_free.conclusion.open) <= set(as_typed.conclusion.open):
            return replace(judged, notes=slit_bounds.both_pass(judged.notes))
        return judged

    def _filled(
        self,
        notes: frozenset[Note] = frozenset(),
        marks: frozenset[str] = frozenset(),
        slab: blank_slabs.TrialSlab = blank_slabs.USUAL,
        stronger_ends: bool = False,
    ) -> OncePerReading[Judged]:
        """The building with the blanks of these notes filled in, and this slab beside the beams of these marks."""
        key = (notes, marks, slab, stronger_ends)
        if key not in self._variants:
            filled = blank_slabs.with_slabs(blanks.filled(self.building, notes), marks, slab)
            filled = column_ends.with_stronger_ends(filled) if stronger_ends else filled
            self._variants[key] = OncePerReading(self._try_out(filled))
        return self._variants[key]


def _with_keys(notes: list[Note], new_keys: dict[str, str]) -> list[Note]:
    return [replace(each, key=new_keys[each.key]) if each.key in new_keys else each for each in notes]
