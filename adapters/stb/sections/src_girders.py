"""The strengths and stiffness that a row of the beam schedule states for an SRC girder. N and mm."""

from pushover_mn.errors import InputError
from pushover_mn.sections import Section, SteelShape
from pushover_mn.strength.src_girder import src_girder

from ...inputs.schedules import notation
from ..xml.document import Node
from .girders import section_of
from .materials import Cells, StbFile, Unsupported
from .sizes import PLACES, at_place, in_order
from .steel import placed_shapes, steel_cells


def with_steel(context: StbFile, section: Node, mark: str, rows: list[Cells], clear_span: float) -> list[Cells]:
    """The rows of its start, middle and end. Steel that cannot be described is left out, and the verdict is open."""
    placed = in_order(section, "secsteelbeamsrcshape", "secsteelbeam(straight|taper)") or placed_shapes(section)
    try:
        if not placed:
            raise Unsupported
        steels = [steel_cells(context, at_place(placed, place), mark, at_end=place == "END") for place in PLACES]
        stated = [_stated(section_of(row), _shape(steel), clear_span) for row, steel in zip(rows, steels)]
    except (Unsupported, InputError):
        context.note("stb_steel_left_out", mark)
        return rows
    names = dict.fromkeys(f"{steel['steel']} {steel['steel_grade']}".strip() for steel in steels)
    context.note("stb_src_girder", mark, " / ".join(names), clear_span)
    return [row | cells | {"kind": "SRC"} for row, cells in zip(rows, stated)]


def _shape(steel: Cells) -> SteelShape:
    size = notation.parse_shape(steel["steel"])
    _, fy = notation.parse_steel_grade(steel["steel_grade"] or "SN400", max(size.tw, size.tf))
    return SteelShape(size.form, size.H, size.B, size.tw, size.tf, fy)


def _stated(concrete: Section, shape: SteelShape, clear_span: float) -> Cells:
    if shape.depth >= concrete.D or shape.width >= concrete.b:
        raise Unsupported
    girder = src_girder(concrete, shape, clear_span)
    strengths = {"Mu_top": girder.Mu_top / 1e6, "Mu_bottom": girder.Mu_bottom / 1e6, "Qsu": girder.Qsu / 1e3}
    return {name: f"{value:.1f}" for name, value in strengths.items()} | {"stiffness_factor": f"{girder.stiffness:.3f}"}
