"""The steel of an SRC or CFT section as cells of a schedule."""

from ..xml.document import Node
from .materials import Cells, StbFile, Unsupported

# For each kind of shape, its prefix in a schedule and its sizes in the schedule's order.
_FORMS = {
    "stbsecrollh": ("H", "A B t1 t2"),
    "stbsecbuildh": ("BH", "A B t1 t2"),
    "stbsecrollbox": ("□", "A B t"),
    "stbsecbuildbox": ("B□", "A B t1 t2"),
    "stbsecpipe": ("○", "D t"),
}
_SHAPE = ("shape", "shape_X", "shape_H", "start_shape")


def placed_shapes(section: Node) -> list[Node]:
    """The elements that put a shape into the section, each with the place (``pos``) of its holder."""
    return [
        child.inheriting(holder) for holder in section.descendants() for child in holder if any(map(child.peek, _SHAPE))
    ]


def steel_cells(context: StbFile, placed: Node, mark: str, at_end: bool = False) -> Cells:
    """The steel's cells. A cross or a T gives only its first H: the rest stays unread, and is reported so."""
    shape = context.steels.get(placed.text("end_shape", *_SHAPE) if at_end else placed.text(*_SHAPE))
    if shape is None or shape.tag not in _FORMS:
        raise Unsupported
    prefix, sizes = _FORMS[shape.tag]
    grade = placed.text("strength_main", "strength", "strength_main_X", "strength_main_H")
    if placed.text("strength_web") not in ("", grade):
        context.note("stb_web_grade", mark, placed.text("strength_web"), grade)
    return {"steel": f"{prefix}-{'x'.join(f'{shape.number(name):g}' for name in sizes.split())}", "steel_grade": grade}


def column_steel(context: StbFile, section: Node, placed: Node, mark: str, is_turned: bool) -> Cells:
    cells = steel_cells(context, placed, mark)
    prefix, _, sizes = cells["steel"].partition("-")
    is_reference = section.word("isReferenceDirection") != "FALSE"
    if "H" in prefix or ("□" in prefix and len(set(sizes.split("x")[:2])) > 1):
        # "H" is taken to be the letter as it stands in plan, with its web along X. A tube's side A lies along Y.
        along_x = placed.word("direction_type") != "I" if "H" in prefix else not is_reference
        cells["steel_axis"] = "strong" if along_x != is_turned else "weak"
        context.note("stb_steel_axis", mark, cells["steel_axis"])
    if encased := placed.word("encase_type"):
        cells["filled"] = "no" if encased == "ENCASED" else "yes"
    return cells
