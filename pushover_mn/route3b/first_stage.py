"""The checks that need no push: allowable stresses, factored loads, overturning, detailing and deflection. N and mm."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..model.definition import seismic
from ..model.definition.building import Building
from ..model.structure.structure import X
from ..model.takedown.unit_weights import GRAVITY
from ..notes import Note, note
from ..solver.elastic import Elastic
from ..solver.history import at
from ..strength.allowable.members import Term
from .checks.detailing import detailing
from .checks.elastic.cable_limits import least_Fci
from .checks.elastic.deflection import Deflections, secondary_deflections
from .checks.elastic.factored import factored_trials
from .checks.elastic.girders import Girders
from .checks.elastic.overturning import Reaction, Supports, support_findings
from .checks.elastic.prestressed import Prestressed, prestressing_of
from .checks.elastic.reinforced import Reinforced
from .checks.elastic.secondary_beams import secondary_findings, secondary_spans
from .checks.elastic.slab_deflection import slab_deflection_notes
from .checks.elastic.walls import wall_trials
from .checks.findings import Finding, MissingInput, RuleResults, worst_findings
from .checks.forces.combinations import Case
from .checks.forces.load_cases import Loading
from .checks.forces.member_forces import CaseForces, Stretches, beam_stretches, column_groups, is_prestressed
from .checks.forces.stages import When, stages_of
from .stations import Stations
from .verdict import Verdict

BUILDING = "building"  # stands for the member in a finding about the whole


class FirstStageChecks:
    """The checks that the building asks for, on one structure. ``verdicts`` are those of its pushes."""

    def __init__(self, building: Building, elastic: Elastic, verdicts: list[Verdict]) -> None:
        self.building, self.structure, self.verdicts = building, elastic.structure, verdicts
        self.settings = building.check_settings
        self.loading = Loading(building, elastic, [verdict.history.direction for verdict in verdicts])
        stations = Stations(self.structure)
        self.beams, self.columns = beam_stretches(stations), column_groups(stations)
        self.pc_beams = [group for group in self.beams if is_prestressed(group.section)]
        self.pc_columns = [group for group in self.columns if is_prestressed(group.sections[X])]
        self.prestressed = [group.section for group in self.pc_beams] + [group.sections[X] for group in self.pc_columns]
        self.findings, self.reactions, self.notes = list[Finding](), list[Reaction](), list[Note]()
        self.girders: list[Girders] = []

    def run(self) -> None:
        asked, members = self.building.rules.checks, self.structure.members
        if "allowable" in asked:
            self.findings.extend(worst_findings("allowable", self._allowable(), members))
            self.findings.extend(secondary_findings(self.building, self.structure))
        if "factored" in asked and self.prestressed:
            self.findings.extend(worst_findings("factored", self._factored(), members))
        if "allowable" in asked or "factored" in asked:
            self.notes.extend(self.loading.notes())
        if "overturning" in asked:
            self._overturning()
        if "detailing" in asked:
            findings, notes = detailing(self.structure, secondary_spans(self.building, self.structure))
            self.findings.extend(findings)
            self.notes.extend(notes)
        if "deflection" in asked:
            self.findings.extend(Deflections(self.loading).findings())
            self.findings.extend(secondary_deflections(secondary_spans(self.building, self.structure)))
            self.notes.extend(slab_deflection_notes(self.structure.floors))

    def _allowable(self) -> Iterator[RuleResults | MissingInput]:
        cases, settings = self.loading.cases, self.settings
        stages = stages_of(self.loading) if self.prestressed else {}
        at_transfer = stages[When.TRANSFER].cases if stages else []  # short-term, for the others [ours]
        long_term, short_term = CaseForces.of(cases.long_term()), CaseForces.of(cases.short_term() + at_transfer)
        for_shear = CaseForces.of(cases.short_term(settings.seismic_shear_factor) + at_transfer)
        yield self._unloaded("long_beam", self.beams)
        beams = [group for group in self.beams if group not in self.pc_beams]
        columns = [group for group in self.columns if group not in self.pc_columns]
        yield from Reinforced(Term.LONG, long_term, long_term, settings).trials(beams, columns)
        yield from Reinforced(Term.SHORT, short_term, for_shear, settings).trials(beams, columns)
        yield from wall_trials(self.structure, Term.LONG, long_term, long_term, settings)
        yield from wall_trials(self.structure, Term.SHORT, short_term, for_shear, settings)
        for stage in stages.values():
            yield from Prestressed(self.structure, stage, settings).trials(self.beams, self.columns)
        if stages:
            self.girders.append(Girders(self.loading, stages, self.pc_beams))
            self.notes.extend(self._prestress_defaults())

    def _prestress_defaults(self) -> Iterator[Note]:
        if self.building.design_loads.at_transfer is None:
            yield note("transfer_own_weight")
        groups = [(each.section, each) for each in self.pc_beams] + [
            (each.sections[X], each) for each in self.pc_columns
        ]
        for section, group in groups:
            if section.details.prestressing is None:
                yield note("prestressing_default", section.name, prestressing_of(section))
            if section.details.Fci is None:
                yield note(
                    "default", section.name, "Fci", f"{least_Fci(self.structure.members[group.members[0]]):g} N/mm²"
                )

    def _factored(self) -> Iterator[RuleResults | MissingInput]:
        if self.loading.cases.P is None:
            self.notes.append(note("live_unknown"))
        yield self._unloaded("factored_beam", self.pc_beams)
        yield from factored_trials(CaseForces.of(self.loading.cases.factored()), self.pc_beams, self.pc_columns)

    def _unloaded(self, rule: str, groups: list[Stretches]) -> MissingInput:
        """The beams that are given no load, which would pass without even their own weight."""
        beams = {k for group in groups for k in group.members.tolist() if self.structure.members[k].lacks_load}
        needs = "load" if self.structure.in_space else "beam_loads"
        return MissingInput(rule, np.array(sorted(beams), dtype=int), needs)

    def _overturning(self) -> None:
        """The reactions of a slender building at C0 = 0.3; of any other at 0.2, against the strengths it states."""
        supports, cases, settings = Supports(self.structure, self.settings), self.loading.cases, self.settings
        lines, lighter = list(self.loading.directions), self.loading.overturning_cases
        if len(lines) > 1 and supports.slenderness(supports.narrowest_direction()) > settings.slenderness:
            lines = self.loading.lines_of_action([*lines, supports.narrowest_direction()])
        self._add_reactions(supports, cases.long_term(), required=False)
        for line in lines:
            required = supports.slenderness(line) > settings.slenderness
            factor = round(settings.overturning_C0 / seismic.FIRST_STAGE_C0, 6) if required else 1.0
            K = self.loading.earthquake(line)
            for each in filter(None, (cases, lighter)):
                self._add_reactions(supports, each.with_earthquake(K, factor), required)
        self._add_reactions(supports, cases.with_snow() + cases.with_wind(), required=False)
        if lighter:
            self._add_reactions(supports, lighter.with_wind(), required=False)
        self._warn_of_supports(supports)
        if not any(finding.check == "overturning" for finding in self.findings):
            self.findings.append(self._not_slender(supports, max(lines, key=supports.slenderness)))

    def _add_reactions(self, supports: Supports, cases: list[Case], required: bool) -> None:
        for case in cases:
            reactions = supports.reactions(case)
            self.reactions.extend(reactions)
            self.findings.extend(support_findings(reactions, required=required))

    def _warn_of_supports(self, supports: Supports) -> None:
        """The reactions at Qu, and a note on each support that is held down with no stated strength.

        One that is pulled only once Qun is passed cannot change the verdict, and gets no warning.
        """
        up_to_Qun, at_Qu = [*self.reactions], list[Reaction]()
        for verdict in self.verdicts:
            if verdict.reading:
                load, read = verdict.history.load, verdict.reading.position
                passed = np.argmax(load >= at(load, read) / max(verdict.least_reserve, 1.0))
                up_to_Qun += self._reactions_in_push(supports, verdict, min(float(passed), read))
                at_Qu += self._reactions_in_push(supports, verdict, read)
        self.reactions.extend(at_Qu)
        early, late = (
            dict.fromkeys(each.support for each in found if each.is_pull and each.uplift is None)
            for found in (up_to_Qun, at_Qu)
        )
        self.notes.extend(note("support_pulled" if each in early else "pulled_past_Qun", each) for each in early | late)

    def _reactions_in_push(self, supports: Supports, verdict: Verdict, position: float) -> Iterable[Reaction]:
        name, basic = f"Qu({verdict.history.direction})", at(verdict.history.basic, position)
        w, joint_loads = self.structure.arrays.w, self.structure.joint_loads
        return supports.reactions(Case(name, basic, w, joint_loads, np.array(GRAVITY.values)))

    def _not_slender(self, supports: Supports, direction: str) -> Finding:
        height, ratio = self.structure.height, supports.slenderness(direction)
        return Finding(
            check="overturning",
            rule="slenderness",
            member=BUILDING,
            case=direction,
            demand=ratio,
            strength=self.settings.slenderness,
            terms={"H": height, "B": height / ratio},
        )
