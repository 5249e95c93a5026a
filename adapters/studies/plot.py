"""A study's plot: Qu/Qun against each value that was varied."""

import io

import pandas as pd
from matplotlib.figure import Figure

from ..report.graphics.drawing import BLUE, GREY, INK, ORANGE, RED
from ..report.graphics.matplotlib_style import styled

_COLOURS = {"whole": BLUE, "partial": ORANGE, "storey": RED, "none": GREY}
_MOST_PANELS = 6


@styled()
def study_png(table: pd.DataFrame, varied: list[str]) -> bytes:
    names, done = varied[:_MOST_PANELS] or ["case"], table[table["status"] == "done"]
    across = min(len(names), 3)
    figure = Figure((1.9 + 3.2 * across, 3.2 * -(-len(names) // across)), layout="constrained")
    legend = {}
    for k, name in enumerate(names):
        axes = figure.add_subplot(-(-len(names) // across), across, k + 1, xlabel=name, ylabel="least Qu/Qun")
        x = done[name]
        if not pd.api.types.is_numeric_dtype(x) or pd.api.types.is_bool_dtype(x) or x.isna().any():
            codes, labels = pd.factorize(x.map(lambda value: "as in the file" if pd.isna(value) else str(value)))
            x = pd.Series(codes, done.index)
            axes.set_xticks(range(len(labels)), labels, rotation=30, ha="right")
        for (kind, sheared), rows in done.groupby([done["mechanism"], done["shear_failures"] > 0]):
            label = f"mechanism: {kind}" + ", shear failure" * bool(sheared)
            marker = "x" if sheared else "o"
            (legend[label],) = axes.plot(
                x[rows.index], rows["Qu_over_Qun"], marker, color=_COLOURS[str(kind)], markersize=4
            )
        axes.axhline(1, color=INK, linewidth=0.8, linestyle="--")
        axes.margins(0.08)
    figure.legend(
        legend.values(), legend.keys(), loc="outside right center", title=f"{len(done)} of {len(table)} cases ran"
    )
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=130)
    return buffer.getvalue()
