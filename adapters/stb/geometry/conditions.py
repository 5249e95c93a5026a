"""What the file's calculation data places on members and nodes: pins, supports, and the seismic settings."""

from pushover_mn.model.definition.layout import Point, Support
from pushover_mn.model.definition.seismic import TC, design_period

from ..sections.materials import StbFile
from ..xml.document import Node

Arranged = dict[str, list[Node]]


def arranged(root: Node, arrangement: str, definition: str) -> Arranged:
    """The definitions that the ``...Arr`` elements of this name give to each member's or node's id."""
    defined = {each.id: each for each in root.find("caldata").find_all(definition)}
    found: Arranged = {}
    for each in root.find("caldata").find_all(f"{arrangement}arr"):
        lists = [child for child in each if not child.tag.endswith("calmemlist")]
        places = [name for child in lists if child.tag.endswith(("memlist", "nodelist")) for name in child.words()]
        names = [name for child in lists if not child.tag.endswith(("memlist", "nodelist")) for name in child.words()]
        for place in places:
            found.setdefault(place, []).extend(defined[name] for name in names if name in defined)
    return found


class Pins:
    """Version 2.0 has pins on the member, and 2.1 in the calculation data alone."""

    def __init__(self, context: StbFile) -> None:
        self.context = context
        self._of_columns = arranged(context.root, "calcolumncondition", "calcolumncondition")
        self._of_girders = arranged(context.root, "calgirdercondition", "calgirdercondition")

    def of_column(self, member: Node, end: str) -> bool:
        stated = member.word(f"condition_{end}") or "FIX"
        conditions = self._of_columns.get(member.id, [])
        return self._pinned(
            member, {each.word(f"{end}_{axis}") or stated for each in conditions for axis in "XY"} or {stated}
        )

    def of_girder(self, member: Node, end: str) -> bool:
        stated = member.word(f"condition_{end}") or "FIX"
        conditions = self._of_girders.get(member.id, []) if member.tag == "stbgirder" else []
        return self._pinned(member, {each.word(end, f"{end}_Y") or stated for each in conditions} or {stated})

    def _pinned(self, member: Node, words: set[str]) -> bool:
        if words not in ({"FIX"}, {"PIN"}):
            self.context.note("stb_partial_pins", member.name)
        return words != {"FIX"}


def restraint_of(context: StbFile, restriction: Node, at: Point) -> Support:
    """The nearest of the three supports that a layout has. An omitted direction is fixed."""
    sliding = {restriction.word(f"e_{axis}") or "FIX" for axis in "XY"}
    turning = {restriction.word(f"r_{axis}") or "FIX" for axis in "XY"}
    sinking, spring = restriction.word("e_Z") or "FIX", restriction.number("e_spring_Z")
    restriction.word("r_Z")  # a column's twist carries next to nothing
    if sinking == "SPRING" and spring > 0:
        found, is_exact = Support(at, "spring", spring), turning == {"FREE"}
    else:
        found = Support(at, "fixed" if turning == {"FIX"} else "pinned")
        is_exact = sinking == "FIX" and turning in ({"FIX"}, {"FREE"})
    if not is_exact or sliding != {"FIX"}:
        context.note("stb_supports", restriction.name, found.kind)
    return found


def seismic_keys(context: StbFile, height: float) -> dict[str, float]:
    """The [seismic] table. Of several directions, the most demanding."""
    root = context.root
    condition, directions = root.find("calseismiccondition"), root.find_all("calseismicdirection")
    soil = condition.text("soil")[-1:]
    if soil in ("1", "2", "3") and condition.peek("Tc") in ("0.4", "0.6", "0.8")[int(soil) - 1 : int(soil)]:
        condition.text("Tc")  # it says what the soil says
    keys = {
        "Z": condition.number("zone"),
        "soil": int(soil) if soil in ("1", "2", "3") else 0,
        "importance": condition.number("importance"),
        "C0": max((each.number("baseshear_coefficient2") for each in directions), default=0.0),
        "period": _period(context, directions, height, TC[int(soil)] if soil in ("1", "2", "3") else min(TC.values())),
    }
    return {name: value for name, value in keys.items() if value}


def _period(context: StbFile, directions: list[Node], height: float, Tc: float) -> float:
    """The period; zero for the law's own. A longer one raises Ai, but past Tc lowers Rt: then none serves for all."""
    by_law = design_period(height)
    periods = {each.number("natural_period") or by_law for each in directions} or {by_law}
    period = max(periods)
    if len(periods) > 1 and period > Tc:
        period = min(periods)
        context.note("stb_periods", "", period, max(periods))
    return 0.0 if period == by_law else period
