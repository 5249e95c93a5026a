"""Finishes, live loads and added loads: the file's where it has them, and else the user's or ours. N and mm."""

from collections.abc import Mapping, Sequence

from pushover_mn.model.takedown.plan_lines import NEAR
from pushover_mn.model.takedown.unit_weights import KN_PER_M2, LIVE_LOADS, N_PER_M2, Load
from pushover_mn.sections.slab import LiveLoad

from ..geometry.conditions import arranged
from ..geometry.levels import NodesAndLevels
from ..xml.document import Node

# In kN/m², by the name of the option that replaces each. The live loads are those of offices.
DEFAULT_LOADS = {"finish": 1.5, "face_finish": 0.5, "live_load": 1.8, "seismic_live_load": 0.8}
# Those that the user gives: one value for every floor, or one for each from the lowest up.
GivenLoads = Mapping[str, Sequence[float]]


# The uses of the Order's table, in its order. Version 2.0 numbers them from 1.
_USES = "HABITABLEROOMS OFFICES CLASSROOMS STORES MEETINGROOMS_FIXEDSEATING MEETINGROOMS_OTHERSEATS AUTOMOBILEGARAGES"
_LIVE_LOADS = dict(zip(_USES.split(), LIVE_LOADS.values())) | dict(zip("1234567", LIVE_LOADS.values()))
# The share of a member's faces that each type of finish covers.
_FACES = {"2": 0.5, "ONESIDE": 0.5, "2SIDES": 0.5, "ONESIDE_HALFBOTTOM": 0.5, "3": 0.0, "NONE": 0.0}
_LOAD_CASES = {
    **dict.fromkeys(["DL", "DEADLOAD", "TL", "TOTALLOAD"], Load(dead=1)),
    **dict.fromkeys(["LLF", "LIVELOAD_FRAME"], Load(live=1)),
    **dict.fromkeys(["LLE", "LIVELOAD_SEISMIC"], Load(seismic_live=1)),
    **dict.fromkeys(["W", "WINDLOAD"], Load()),
}


class UnitLoads:
    def __init__(self, site: NodesAndLevels, given: GivenLoads) -> None:
        self.site, self._given, root = site, given, site.context.root
        self.assumed: set[str] = set()  # the defaults that were needed
        self.has_stated = False  # whether any finish or live load came from the file or the user
        self._cases = {each.id: each.word("kind") for each in root.find_all("calloadcase")}
        self._usual = root.find("calfinishrc")
        self._by_level = {
            site.level_of(each.text("id_story")): each.find("calfloorfinishrc")
            for each in root.find_all("calfloorfinish")
        }
        self._finishes = {
            kind: arranged(root, f"cal{kind}finishrc", f"cal{'girder' if kind == 'beam' else kind}finishrc")
            for kind in ("column", "girder", "beam", "wall", "slab")
        }
        self._live = arranged(root, "calslabliveload", "calliveload")
        self._added = {
            **{f"stb{kind}": arranged(root, f"cal{kind}areaload", "calareaload") for kind in ("slab", "wall")},
            **{f"stb{kind}": arranged(root, f"cal{kind}memberload", "calmemberload") for kind in ("girder", "beam")},
        }
        for each in root.find_all("calliveload|cal(column|girder|wall|slab|floor)?finishrc"):
            each.dismiss()  # a definition that no member takes weighs nothing

    def finish(self, member: Node, kind: str, level: int, is_cantilever: bool = False) -> float:
        """The finish on a slab's area, or on all of another member's faces. ``level`` is its first node's."""
        if member.tag == f"stb{kind}" and (own := next(iter(self._finishes[kind].get(member.id, [])), None)):
            self.has_stated = True
            return own.number("weight") * _FACES.get(own.word("type"), 1.0)
        for holder in (self._by_level.get(level, member.nothing), self._usual):
            for name in ("canti", kind) if is_cantilever else (kind,):
                if holder.peek(f"weight_{name}") or holder.peek(f"type_{name}"):
                    self.has_stated = True
                    return holder.number(f"weight_{name}") * _FACES.get(holder.word(f"type_{name}"), 1.0)
        return self._default(
            "finish" if kind == "slab" else "face_finish", level + 1 if kind in ("column", "wall") else level
        )

    def live(self, slab: Node, level: int) -> Load:
        """A slab's live load: the larger, where the file gives both a use and its own values."""
        for stated in self._live.get(slab.id, []):
            self.has_stated = True
            use = _LIVE_LOADS.get(stated.word("type"), LiveLoad())
            return Load(
                live=max(use.frame * N_PER_M2, stated.number("liveload_frame")),
                seismic_live=max(use.seismic * N_PER_M2, stated.number("liveload_seismic")),
            )
        return Load(live=self._default("live_load", level), seismic_live=self._default("seismic_live_load", level))

    def added(self, member: Node, extent: float) -> Load:
        """The sum of its even loads, over its area or length. Those of forms that are not known stay unread."""
        total = Load()
        for each in self._added.get(member.tag, {}).get(member.id, []):
            case, form = self.case(each), each.peek("type").upper()
            if case is None:
                continue
            if form in ("51", "UNIFORM", "4", "DISTRIBUTED_UNIFORM"):
                total += case * (each.number("P1") * extent)
            elif form in ("52", "TOTALWEIGHT"):
                total += case * each.number("P1")
            else:
                continue
            each.dismiss()
        return total

    def at_points(self, member: Node, length: float) -> list[tuple[float, Load]]:
        """A beam's concentrated loads, each with its distance from the start."""
        found = []
        for each in self._added.get(member.tag, {}).get(member.id, []):
            case, form = self.case(each), each.peek("type").upper()
            if case is None:
                continue
            if form in ("1", "CONCENTRATED"):
                forces = self._placed_forces(member, each, length)
            elif form in ("3", "CONCENTRATED_BYNUMBER"):
                count = each.count("P2")
                forces = [(length * k / (count + 1), each.number("P1")) for k in range(1, count + 1)]
            else:
                continue
            found += [(distance, case * force) for distance, force in forces]
            each.dismiss()
        return found

    def _placed_forces(self, member: Node, load: Node, length: float) -> list[tuple[float, float]]:
        """Each distance is taken from the start. A later one might be from the load before, if it then still fits."""
        pairs = (("P2", "P1"), ("P4", "P3"), ("P6", "P5"))
        forces = [(load.number(distance), load.number(force)) for distance, force in pairs if load.number(force)]
        distances = [distance for distance, _ in forces]
        is_ambiguous = len(distances) > 1 and sum(distances) <= length
        if is_ambiguous or not all(0 < each <= length + NEAR for each in distances):
            self.site.context.note("stb_load_places", member.name)
        return [(min(max(distance, 0.0), length), force) for distance, force in forces]

    def case(self, load: Node) -> Load | None:
        """One unit of its load case; None for a case that the import does not know how to count."""
        found = _LOAD_CASES.get(self._cases.get(load.peek("id_loadcase"), ""))
        if found is not None:
            load.text("id_loadcase")
        return found

    def _default(self, name: str, level: int) -> float:
        if values := self._given.get(name):
            self.has_stated = True
            return KN_PER_M2 * values[min(max(level - 1, 0), len(values) - 1)]
        if level > 0:
            self.assumed.add(name)
        return KN_PER_M2 * DEFAULT_LOADS[name]
