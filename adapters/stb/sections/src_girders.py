"""The strengths and stiffness that a row of the beam schedule states for an SRC girder. N and mm."""

from dataclasses import replace

import numpy as np

from pushover_mn.errors import InputError
from pushover_mn.sections import Section, SteelShape
from pushover_mn.strength.flexure.branch import branch
from pushover_mn.strength.shear.caps import code_terms
from pushover_mn.strength.shear.composite import steel_part

from ...inputs.schedules import notation
from ..xml.document import Node
from .girders import section_of
from .materials import Cells, StbFile, Unsupported
from .sizes import PLACES, at_place, in_order
from .steel import placed_shapes, steel_cells

_MOST_PW = 0.006  # the share of stirrups that counts against splitting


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
    return [row | cells for row, cells in zip(rows, stated)]


def _shape(steel: Cells) -> SteelShape:
    size = notation.parse_shape(steel["steel"])
    _, fy = notation.parse_steel_grade(steel["steel_grade"] or "SN400", max(size.tw, size.tf))
    return SteelShape(size.form, size.H, size.B, size.tw, size.tf, fy)


def _stated(concrete: Section, shape: SteelShape, clear_span: float) -> Cells:
    if shape.depth >= concrete.D or shape.width >= concrete.b:
        raise Unsupported
    whole = replace(concrete, kind="SRC", shape=shape)
    sagging, hogging = (float(branch(whole.facing(sign)).at(0.0)) for sign in (1, -1))
    Qsu = _concrete_shear(concrete, shape, clear_span) + float(steel_part(shape, clear_span).curve.at(0.0))
    steel_inertia = sum(plate.inertia[0] for plate in shape.plates)
    stiffness = 1 + (shape.E / concrete.Ec - 1) * steel_inertia / concrete.outline.inertia[0]
    return {
        "Mu_top": f"{hogging / 1e6:.1f}",
        "Mu_bottom": f"{sagging / 1e6:.1f}",
        "Qsu": f"{Qsu / 1e3:.1f}",
        "stiffness_factor": f"{stiffness:.3f}",
    }


def _concrete_shear(concrete: Section, shape: SteelShape, clear_span: float) -> float:
    """The lesser of Arakawa's mean strength and the AIJ's for splitting beside the flanges (recalled)."""
    terms = code_terms(concrete, clear_span, "arakawa-mean", beam=True)
    Fs = min(0.15 * concrete.Fc, 2.25 + 0.045 * concrete.Fc)
    beside_flange = 1 - shape.width / concrete.b
    j = 7 / 8 * terms.d
    splitting = concrete.b * j * (beside_flange * Fs + min(terms.pw, _MOST_PW) * terms.fwy)
    return min(float(terms.strength(np.zeros(()))), splitting)
