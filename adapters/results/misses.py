"""The checks that a building misses, for its headline."""

from pushover_mn.route3b.checks.findings import THROUGH_DS

from .analysis import Outcome


def missed_for_Ds(outcome: Outcome) -> dict[str, int]:
    """The checks that only raise Ds and are missed, each with the number of members that miss it in any push."""
    verdicts = outcome.verdicts
    names = {check: {each.member for each in outcome.checks.of(check) if each.ok is False} for check in THROUGH_DS}
    names["margin"] = {each.member.name for verdict in verdicts for each in verdict.members if not each.shear.met}
    names["wall_margin"] = {each.member.name for verdict in verdicts for each in verdict.walls if not each.meets_margin}
    return {check: len(members) for check, members in names.items() if members}


def misses(outcome: Outcome, words: dict[str, str]) -> str:
    """The sentences on the checks that fail the verdict, and on those that only raise Ds."""
    comma, verdicts = words["unchecked_comma"], outcome.verdicts
    unmet = dict.fromkeys(name for verdict in verdicts for name in verdict.unmet if name != "incomplete")
    failed = [words[f"failed_{name}"] for name in unmet] + [words[f"met_{check}"] for check in outcome.checks.unmet]
    sentences = words["not_met"].format(comma.join(failed)) if failed else ""
    if missed := [words[f"missed_{check}"].format(count) for check, count in missed_for_Ds(outcome).items()]:
        needs = (storey.requirement for verdict in verdicts for storey in verdict.storeys if storey.requirement)
        raised = sorted(need.Ds for need in needs if "D" in (need.ductility.group, need.ductility.wall_group))
        Ds = "–".join(dict.fromkeys(f"{each:.2f}" for each in raised[:1] + raised[-1:]))
        sentences += words["missed_for_Ds" if Ds else "missed"].format(comma.join(missed), Ds)
    return sentences
