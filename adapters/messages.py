"""Notes and report text in English and Japanese."""

import logging
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from pushover_mn.errors import InputError
from pushover_mn.notes import Note

LANGUAGES = ("en", "ja")
log = logging.getLogger("pushover_mn")


@cache
def catalogue(lang: str) -> dict[str, dict[str, str]]:
    if lang not in LANGUAGES:
        raise InputError(f"Unknown language '{lang}'. Use en or ja.")
    return tomllib.loads((files(__package__) / "locale" / f"{lang}.toml").read_text(encoding="utf-8"))


def render(notes: Iterable[Note], lang: str = "en", most_subjects: int | None = None) -> list[str]:
    """One line for each message, naming everything that it applies to."""
    subjects: dict[str, dict[str, None]] = {}
    for each in notes:
        subjects.setdefault(catalogue(lang)["notes"][each.key].format(*each.values), {})[each.subject] = None
    lines = []
    for text, found in subjects.items():
        names = [name for name in found if name]
        if most_subjects and len(names) > most_subjects:
            names[most_subjects:] = [f"… (+{len(names) - most_subjects})"]
        lines.append(f"{', '.join(names)}: {text}" if names else text)
    return lines


def show(notes: Iterable[Note]) -> list[str]:
    """Log the notes, which go to standard error unless the caller has set up logging, and return them in full."""
    notes = list(notes)
    for line in render(notes, most_subjects=8):
        log.warning("note: %s", line)
    return render(notes)
