"""The shortfalls on the first page of an NG: what to change first, where, and by how much."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pushover_mn.model.definition.direction import Direction
from pushover_mn.model.structure.structure import Member
from pushover_mn.route3b.check_summary import Status
from pushover_mn.route3b.ranking.members import MemberCheck
from pushover_mn.route3b.verdict import StoreyVerdict
from pushover_mn.solver.history import EventName, StopReason

from ...results.directions import Models
from ...results.names import Names
from ..drawings.pushes import DrawnPush
from ..rendering import Words, number, one_over
from .governing import Governing, Where
from .member_tables import ALIKE


@dataclass(frozen=True)
class Shortfall:
    where: Where
    reasons: list[str]
    amount: str = ""


def shortfalls(
    pushes: Sequence[DrawnPush], ratios: Sequence[Governing], models: Models, names: Names
) -> list[Shortfall]:
    """The shortfalls in the order to deal with them: a stopped push, gravity, strength, then the rest."""
    words, weakest_first = names.words, sorted(pushes, key=lambda push: push.reserve)
    of_each_axis = {Direction(push.direction).axis or abs(float(push.direction)): push for push in weakest_first[::-1]}
    found = [*_stops(pushes, words), *_under_gravity(pushes, models, names)]
    for push in sorted(of_each_axis.values(), key=lambda push: push.reserve):
        if "strength" in push.verdict.unmet:
            found.append(_strength(push, names))
    found += [_early_shear(push, names) for push in weakest_first if "code_shear" in push.verdict.unmet][:1]
    others = (each for each in ratios if each.status is Status.NG and each.check != "strength")
    return found + [_over_its_limit(each, words) for each in others]


def percent(share: float) -> str:
    """A percentage, rounded up so that a shortfall never shows as none."""
    return f"{number(math.ceil(1000 * share - 1e-9) / 10 if math.isfinite(share) else share, 1)} %"


def _stops(pushes: Sequence[DrawnPush], words: Words) -> Iterator[Shortfall]:
    stopped = [push for push in pushes if not push.verdict.history.complete]
    for reason in dict.fromkeys(push.verdict.history.stop_reason for push in stopped):
        alike = [push for push in stopped if push.verdict.history.stop_reason == reason]
        history, names = alike[0].verdict.history, ", ".join(push.name for push in alike)
        reasons = [
            words[f"stop_{reason}"],
            words["advice_gravity" if reason is StopReason.GRAVITY else "advice_stopped"],
        ]
        if not history.states:
            yield Shortfall(Where(names), reasons)
        elif reason is StopReason.GRAVITY:
            crushed = next((event.member for event in history.events if event.name is EventName.AXIAL), None)
            where = Where(names) if crushed is None else Where.of(names, history.structure.members[crushed])
            amount = words["carries"].format(math.floor(100 * history.states[-1].gravity))
            yield Shortfall(where, reasons, amount)
        else:
            drifts = abs(history.drifts[-1])
            amount = words["reached"].format(one_over(drifts.max()), one_over(history.structure.analysis.max_drift))
            yield Shortfall(Where(names, int(drifts.argmax())), reasons, amount)


def _under_gravity(pushes: Sequence[DrawnPush], models: Models, names: Names) -> Iterator[Shortfall]:
    """The failure under gravity. It is the same in every push of a structure, so one push tells it."""
    words = names.words
    for push in {push.scene: push for push in pushes if "gravity" in push.verdict.unmet}.values():
        members, failing = push.scene.structure.members, push.verdict.failing_under_gravity
        excess = models[push.scene.structure.axis].gravity_excess()
        worst = max(failing, key=lambda k: round(float(excess[k]), ALIKE))
        reasons = [
            words["unmet_gravity"].format(names.members([members[k].name for k in failing])),
            words["advice_gravity"],
        ]
        amount = words["over_strength"].format(percent(excess[worst])) if excess[worst] > 0 else ""
        yield Shortfall(Where.of("", members[worst]), reasons, amount)


def _strength(push: DrawnPush, names: Names) -> Shortfall:
    """The reasons for Qu < Qun: a brittle failure first, then a lack of strength, then what raises Qun."""
    words, verdict, k = names.words, push.verdict, push.verdict.governing_storey
    storey = verdict.storeys[k]
    assert storey.capacity and storey.requirement
    Qu, Qun = storey.capacity.Qu, storey.requirement.Qun
    brittle, raising = list(_brittle(push, names)), [*_raising_Ds(storey, names), *_raising_Fes(storey, words)]
    too_weak = storey.fails_at_best or not raising
    leads = brittle + (list(_first_hinge(push, k, names)) if too_weak and not brittle else []) + raising
    if verdict.for_Ds and verdict.for_Ds.ok and not verdict.history.structure.analysis.pattern:
        leads = [(None, words["advice_supports"]), *brittle, *raising]
    short = [number for number, each in enumerate(verdict.storeys) if not each.ok]
    reasons = [words["unmet_strength"].format(names.several(short)), *(reason for _, reason in leads)]
    amount = words["short_of_Qun"].format((Qun - Qu) / 1e3, percent(1 - Qu / Qun), Qu / 1e3, Qun / 1e3)
    first = next((member for member, _ in leads if member), None)
    return Shortfall(Where(push.name, k, first.name, first.mark) if first else Where(push.name, k), reasons, amount)


Lead = tuple[Member | None, str]


def _brittle(push: DrawnPush, names: Names) -> Iterator[Lead]:
    reading = push.verdict.reading
    if reading and reading.member is not None and reading.is_brittle:
        member = push.scene.structure.members[reading.member]
        yield member, names.words[f"advice_{reading.reason}"].format(names.member(member.name))


def _raising_Ds(storey: StoreyVerdict, names: Names) -> Iterator[Lead]:
    """The members that raise Ds. None does where the file gives Ds."""
    if not storey.requirement or storey.requirement.Ds != storey.requirement.ductility.Ds:
        return
    found, words, advice = storey.requirement.ductility, names.words, names.words["advice_Ds"]
    if found.wall_group not in (None, "A") and (wall := found.worst_wall) and wall.reason:
        cause = words[f"reason_{wall.reason}"]
        yield wall.member, advice.format(found.Ds, names.member(wall.member.name), wall.rank, cause)
    if found.group != "A" and (worst := found.worst) and worst.own.reason:
        cause = _rank_cause(worst, words)
        yield worst.member, advice.format(found.Ds, names.member(worst.member.name), worst.own.name, cause)


def _rank_cause(check: MemberCheck, words: Words) -> str:
    """The cause of a rank, such as "h0/D 2.17"."""
    reason = check.own.reason
    value = check.shear.ratio if reason == "margin" else check.own.quantities.get(reason)
    shown = "" if value is None else " " + number(value, 3 if reason in ("tau", "sigma0") else 2, reason == "margin")
    return words[f"reason_{reason}"] + shown


def _raising_Fes(storey: StoreyVerdict, words: Words) -> Iterator[Lead]:
    if storey.Fes > 1 and storey.Fs > 1:
        yield None, words["advice_Fs"].format(storey.Fs, storey.Rs)
    if storey.Fes > 1 and storey.Fe > 1 and storey.Re is not None:
        yield None, words["advice_Fe"].format(storey.Fe, storey.Re)


def _first_hinge(push: DrawnPush, storey: int, names: Names) -> Iterator[Lead]:
    words, members = names.words, push.scene.structure.members
    yielded = [members[k] for k, hinges in push.hinges.items() if hinges[0].position <= push.read_at]
    first = next((member for member in yielded if member.storey == storey), yielded[0] if yielded else None)
    yield first, words["advice_bending"].format(names.member(first.name)) if first else words["advice_stiffness"]


def _early_shear(push: DrawnPush, names: Names) -> Shortfall:
    words, early = names.words, push.verdict.code_shear
    assert early
    member = early.check.member
    reasons = [words["advice_code_shear"].format(names.member(member.name))]
    return Shortfall(Where.of(push.name, member), reasons, words["short_by"].format(percent(1 - early.reserve)))


def _over_its_limit(ratio: Governing, words: Words) -> Shortfall:
    reason = words["over_limit"].format(words[f"check_{ratio.check}"], ratio.values)
    advice = [words[key]] if (key := f"advice_{ratio.check}") in words else []
    return Shortfall(ratio.where, [reason, *advice], words["over_by"].format(percent((ratio.ratio or 1) - 1)))
