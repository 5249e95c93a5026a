"""``building.toml`` and ``frame.toml`` as text that is easy to edit."""

from collections.abc import Mapping
from typing import Any

from pushover_mn.notes import Note, Weight

from ...inputs.building.toml_files import toml_lines
from ...locale.messages import render

_SEISMIC_HINTS = {"Z": 1.0, "soil": 2}


def toml_text(keys: Mapping[str, Any], left_out: Mapping[str, int], notes: list[Note], lang: str) -> str:
    """A key whose value is a table, or a list of tables, comes after the notes."""

    def weighing(weight: Weight) -> list[Note]:
        return [each for each in notes if each.weight == weight]

    open_items: dict[str, list[Note]] = {}
    for each in weighing(Weight.OPEN):
        open_items.setdefault(each.key.removeprefix("stb_"), []).append(each)
    tables = {name: value for name, value in keys.items() if isinstance(value, dict)}
    text = [
        "# Lists run from the bottom storey up. Lengths are in mm, weights and node loads in kN, beam loads in kN/m.",
        *toml_lines({name: value for name, value in keys.items() if name not in tables and name != "frames"}),
        "",
        "# What the import assumed. The report repeats these lines: delete each as you settle it.",
        *toml_lines({"warnings": render(weighing(Weight.WARNING), lang)}),
        *toml_lines({"remarks": render(weighing(Weight.INFORMATION), lang)}),
        "",
        "# What could change the answer. The verdict is OPEN until each is deleted, or named in [verdict] accept.",
        "[open]",
        *toml_lines({name: " ".join(render(found, lang)) for name, found in open_items.items()}),
        "",
        "[left_out]",
        *toml_lines(left_out),
    ]
    for name, table in tables.items():
        hints = _SEISMIC_HINTS.items() if name == "seismic" else ()
        text += [
            "",
            f"[{name}]",
            *toml_lines(table),
            *(f"# {key} = {value}" for key, value in hints if key not in table),
        ]
    for frame in keys.get("frames", ()):
        text += ["", "[[frames]]", *toml_lines(frame)]
    return "\n".join(text) + "\n"
