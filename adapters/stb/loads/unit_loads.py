"""Finishes, live loads and added loads: the file's where it has them, and else the user's or ours. N and mm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..geometry.conditions import arranged
from ..geometry.levels import NodesAndLevels
from ..plan import NEAR
from ..xml.document import Node

KN_PER_M2 = 1e-3  # in N/mm²


@dataclass(frozen=True)
class Load:
    """A weight, or a weight for each unit of area. A floor's live load is less when it is counted for earthquakes."""

    dead: float = 0.0
    live: float = 0.0
    seismic_live: float = 0.0
    seismic_only: float = 0.0  # a correction to the seismic weight, which no member carries

    @property
    def gravity(self) -> float:
        """What the members carry while the building is pushed."""
        return self.dead + self.seismic_live

    @property
    def seismic(self) -> float:
        return self.gravity + self.seismic_only

    def __add__(self, other: "Load") -> "Load":
        return Load(*(a + b for a, b in zip(vars(self).values(), vars(other).values())))

    def __mul__(self, factor: float) -> "Load":
        return Load(*(factor * each for each in vars(self).values()))


# In kN/m², by the name of the option that replaces each. The live loads are those of offices.
DEFAULT_LOADS = {"finish": 1.5, "face_finish": 0.5, "live_load": 1.8, "seismic_live_load": 0.8}
# Those that the user gives: one value for every floor, or one for each from the lowest up.
GivenLoads = Mapping[str, Sequence[float]]


# Article 85 of the Enforcement Order, for frames and for earthquakes, in kN/m². Version 2.0 numbers them from 1.
_LIVE_LOADS = {
    "HABITABLEROOMS": (1.3, 0.6),
    "OFFICES": (1.8, 0.8),
    "CLASSROOMS": (2.1, 1.1),
    "STORES": (2.4, 1.3),
    "MEETINGROOMS_FIXEDSEATING": (2.6, 1.6),
    "MEETINGROOMS_OTHERSEATS": (3.2, 2.1),
    "AUTOMOBILEGARAGES": (3.9, 2.0),
}
_LIVE_LOADS |= {str(number): loads for number, loads in enumerate(_LIVE_LOADS.values(), 1)}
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
        """On a slab's area, or on all the faces of another member. ``level`` is that of its first node."""
        for own in self._finishes[kind].get(member.id, []) if member.tag == f"stb{kind}" else ():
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
        """Where the file gives both a use and its own values, the larger."""
        for stated in self._live.get(slab.id, []):
            self.has_stated = True
            for_frames, for_earthquakes = _LIVE_LOADS.get(stated.word("type"), (0.0, 0.0))
            return Load(
                live=max(for_frames * KN_PER_M2, stated.number("liveload_frame")),
                seismic_live=max(for_earthquakes * KN_PER_M2, stated.number("liveload_seismic")),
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
