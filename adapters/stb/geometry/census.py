"""The file's members against the model's: each is modelled, carried as weight, or named as left out."""

from collections import Counter
from collections.abc import Collection

from pushover_mn.notes import Note, note

from ..xml.document import Node
from .modelled import LeftOut

_COUNTED = ("column", "post", "girder", "beam", "wall", "brace")
_ONLY_WEIGHT = ("secondary_members", "foundations")  # the kinds of [left_out] that leave nothing open


def census(root: Node, modelled: Collection[Node], as_weight: Collection[Node], left_out: LeftOut) -> list[Note]:
    """A count for each kind of member. One that nothing accounts for is named, and added to ``left_out``."""
    lost = {member for kind, members in left_out.members.items() if kind not in _ONLY_WEIGHT for member in members}
    notes = []
    for kind in _COUNTED:
        members, fates = root.find_all(kind), Counter[str]()
        for member in members:
            if member not in lost and member not in modelled and member not in as_weight:
                lost.add(member)
                left_out.add("other", member)
                notes.append(note("stb_member_left_out", member.name))
            fates["lost" if member in lost else "modelled" if member in modelled else "weight"] += 1
        if members:
            counts = len(members), fates["modelled"], fates["weight"], fates["lost"]
            notes.append(note("stb_count", "", *counts, f"Stb{kind.title()}"))
    return notes
