"""Matplotlib in the report's style."""

import contextlib
import warnings
from collections.abc import Iterator
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import MaxNLocator

_JAPANESE_FONTS = ("Yu Gothic", "Meiryo", "Hiragino Sans", "Noto Sans CJK JP", "IPAexGothic", "MS Gothic")


@cache
def _settings() -> dict[Any, Any]:
    installed = {font.name for font in fontManager.ttflist}
    return {
        "font.family": ["DejaVu Sans", *[name for name in _JAPANESE_FONTS if name in installed][:1]],
        "font.size": 8,
        "text.parse_math": False,  # a name with dollar signs stays text
        "text.usetex": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 9,
        "axes.titley": 1.0,  # a fixed place spares measuring every tick label
        "legend.frameon": False,
        "legend.fontsize": 7.5,
    }


@contextlib.contextmanager
def styled() -> Iterator[None]:
    with mpl.rc_context(_settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def chart(figure: Figure, box: tuple[float, float, float, float], x: str, y: str) -> Axes:
    """Axes at (left, bottom, width, height) in inches. Fixed places are much quicker than a layout engine."""
    width, height = figure.get_size_inches()
    axes = figure.add_axes((box[0] / width, box[1] / height, box[2] / width, box[3] / height), xlabel=x, ylabel=y)
    axes.xaxis.set_label_coords(0.5, -0.3 / box[3])
    axes.yaxis.set_label_coords(-0.58 / box[2], 0.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.grid(color="#e6e8eb", linewidth=0.5)
    axes.set_axisbelow(True)
    return axes
