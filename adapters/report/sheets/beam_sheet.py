"""The calculation sheets of a beam's Mu, with its slab."""

import math
from collections.abc import Iterable

from pushover_mn.model.structure.section_strengths import SectionStrengths
from pushover_mn.numerics import grouped
from pushover_mn.sections.beam import Beam
from pushover_mn.strength.beam import beam_moment, beam_moment_by
from pushover_mn.strength.curves.curve import Breakpoint
from pushover_mn.strength.flexure.branch import branch
from pushover_mn.strength.slabs import slab_share

from .flexure_sheet import web_lines
from .sheet import Sheet


def moment_sheets(ends: Iterable[tuple[SectionStrengths, str]]) -> list[Sheet]:
    """For each mark, both signs of the end with the most slab. A Mu that is typed, or has a wall in it, has none."""
    sheets = []
    for alike in grouped((end.section.name, (end, member)) for end, member in ends if not end.flanks).values():
        end, member = max(alike, key=lambda each: round(each[0].Mu_hogging))
        untyped = Beam(end.section)
        for sign, face, Mu in ((-1, "top_in_tension", end.Mu_hogging), (1, "bottom_in_tension", end.Mu_sagging)):
            if (end.section.bars or end.section.tendons) and math.isclose(
                beam_moment(untyped, end.section, sign, end.flange), Mu
            ):
                method = beam_moment_by(untyped, end.section, sign)
                sheet = Sheet(f"sheet_beam_{method}", (end.section.name, member, face))
                (_by_bars if method == "bars" else _by_section)(sheet, end, sign, Mu)
                sheets.append(sheet)
    return sheets


def _slab_bars(sheet: Sheet, end: SectionStrengths) -> range:
    """The lines of the slab's layers of bars, and their numbers."""
    layers = grouped((layer.depth, layer.force) for layer in end.flange.bars)
    for k, (depth, forces) in enumerate(layers.items(), 1):
        sheet.define(f"Ts{k}", "", sum(forces), "kN")
        sheet.terms[f"ds{k}"] = depth
    return range(1, len(layers) + 1)


def _by_bars(sheet: Sheet, end: SectionStrengths, sign: int, Mu: float) -> None:
    side = end.section.facing(sign)
    at, d = side.tension_bars(beam=True)
    slab = "".join(f" + 0.9·{{Ts{k}}}·({{D}} − {{ds{k}}})" for k in (_slab_bars(sheet, end) if sign < 0 else ()))
    sheet.add("Mu", "0.9·{at}·{sigma_y}·{d}" + slab, Mu, "kN·m", at=at, sigma_y=side.bars[0].fy, d=d, D=side.D)


def _by_section(sheet: Sheet, end: SectionStrengths, sign: int, Mu: float) -> None:
    section, flange, side = end.section, end.flange, end.section.facing(sign)
    N, Ms = slab_share(branch(side), section, flange, sign)
    web_lines(sheet, side, Breakpoint("Nw", N, Mu - Ms))
    sheet.terms |= {"D": section.D, "Fc": section.Fc, "Nw": N, "B": flange.width, "Mw": Mu - Ms}
    if not N:
        sheet.add("Mu", "{Mw}", Mu, "kN·m")
        return
    if sign < 0:
        layers = _slab_bars(sheet, end)
        moments = " + ".join(f"{{Ts{k}}}·({{D}} / 2 − {{ds{k}}})" for k in layers)
        forces = " + ".join(f"{{Ts{k}}}" for k in layers)
        sheet.define("Ms", f"({moments})·{{Nw}} / ({forces})", Ms, "kN·m")
    else:
        sheet.define("Ms", "−{Nw}·({D} + {Nw} / (0.85·{Fc}·{B})) / 2", Ms, "kN·m")
    sheet.add("Mu", "{Mw} + {Ms}", Mu, "kN·m")
