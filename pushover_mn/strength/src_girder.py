"""The strengths and stiffness of an SRC girder, as the sum of its reinforced concrete and its steel. N and mm."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..sections import Section, SteelShape
from .flexure.branch import branch
from .shear.caps import code_terms
from .shear.code_formulas import J_OVER_D
from .shear.composite import steel_part

_MOST_PW = 0.006  # the share of stirrups that counts against splitting


class SrcGirder(NamedTuple):
    Mu_top: float
    Mu_bottom: float
    Qsu: float
    stiffness: float  # factor on the concrete's EI


def src_girder(concrete: Section, shape: SteelShape, clear_span: float) -> SrcGirder:
    whole = replace(concrete, kind="SRC", shape=shape)
    sagging, hogging = (float(branch(whole.facing(sign)).at(0.0)) for sign in (1, -1))
    Qsu = _concrete_shear(concrete, shape, clear_span) + float(steel_part(shape, clear_span).curve.at(0.0))
    steel_inertia = sum(plate.inertia[0] for plate in shape.plates)
    stiffness = 1 + (shape.E / concrete.Ec - 1) * steel_inertia / concrete.outline.inertia[0]
    return SrcGirder(Mu_top=hogging, Mu_bottom=sagging, Qsu=Qsu, stiffness=stiffness)


def _concrete_shear(concrete: Section, shape: SteelShape, clear_span: float) -> float:
    """The lesser of Arakawa's mean strength and the AIJ's for splitting beside the flanges (recalled)."""
    terms = code_terms(concrete, clear_span, "arakawa-mean", beam=True)
    Fs = min(0.15 * concrete.Fc, 2.25 + 0.045 * concrete.Fc)
    beside_flange = 1 - shape.width / concrete.b
    splitting = concrete.b * J_OVER_D * terms.d * (beside_flange * Fs + min(terms.pw, _MOST_PW) * terms.fwy)
    return min(float(terms.strength(np.zeros(()))), splitting)
