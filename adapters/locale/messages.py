"""Notes and report text in English and Japanese.

Each language has a folder of TOML files, one for each topic. Braces take values by position. Notes stand in [notes];
what each does to a verdict is for ``pushover_mn.notes`` to say.
"""

import logging
import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

from pushover_mn.errors import InputError, Message
from pushover_mn.notes import Note, Weight

from .headers_in_use import with_headers
from .translation import in_both, translated

LANGUAGES = ("en", "ja")
_MOST_LOGGED = 100  # lines; each case of a study may word a note with its own numbers
_MOST_UNFOLDED = 10  # lines of defaults and assumptions
_printed: set[str] = set()
_PLACE = re.compile(r", (?:row (\d+)|rows (\d+)-(\d+) of column ([A-Z]+))")  # in a table, after its file's name
log = logging.getLogger("pushover_mn")
_held: ContextVar[list[Note] | None] = ContextVar("held", default=None)
MOST_SUBJECTS = 8  # named in a line of the terminal or beside the verdict; the notes name them all


@cache
def catalogue(lang: str) -> dict[str, dict[str, str]]:
    if lang not in LANGUAGES:
        raise InputError("Unknown language '{lang}'. Use en or ja.", lang=lang)
    parts: dict[str, dict[str, str]] = {}
    topics = [file for file in (files(__package__) / lang).iterdir() if file.is_file()]
    for file in sorted(topics, key=lambda file: file.name):
        for part, texts in tomllib.loads(file.read_text(encoding="utf-8")).items():
            parts.setdefault(part, {}).update(texts)
    return parts


def render(notes: Iterable[Note], lang: str = "en", most_subjects: int | None = None) -> list[str]:
    """One line for each message, naming everything that it applies to."""
    subjects: dict[str, dict[str, None]] = {}
    for each in notes:
        values = [translated(value, lang) if isinstance(value, Message) else value for value in each.values]
        subjects.setdefault(catalogue(lang)["notes"][each.key].format(*values), {})[each.subject] = None
    lines = []
    for text, found in subjects.items():
        names = [name for name in found if name]
        if most_subjects and len(names) > most_subjects:
            names[most_subjects:] = [f"… (+{len(names) - most_subjects})"]
        lines.append(f"{', '.join(names)}: {text}" if names else text)
    return [_as_typed(line, lang) for line in lines]


def worded(message: str, lang: str) -> str:
    """An error as its reader sees it."""
    return message if lang == "en" else _as_typed(translated(message, lang), lang)


def as_problems(notes: list[Note]) -> list[str]:
    """Notes that explain an error, as messages to raise with it."""
    return [in_both(english, japanese) for english, japanese in zip(render(notes), render(notes, "ja"))]


def _as_typed(line: str, lang: str) -> str:
    """The line with its rows in the reader's language, and in Japanese its fields as the files head them."""
    words = catalogue(lang)["places"]
    line = _PLACE.sub(lambda found: words["row" if found[1] else "block"].format(*found.groups()), line)
    return line if lang == "en" else with_headers(line)


def show(notes: Iterable[Note]) -> list[str]:
    """Log the notes, which go to standard error unless the caller has set up logging, and return them in full."""
    notes = list(notes)
    held = _held.get()
    if held is None:
        lines = render(notes, most_subjects=MOST_SUBJECTS) if log.hasHandlers() else _not_yet_printed(notes)
        for line in lines[:_MOST_LOGGED]:
            log.warning("note: %s", line)
        if len(lines) > _MOST_LOGGED:
            log.warning("note: and %d more, which the result's notes hold.", len(lines) - _MOST_LOGGED)
    else:
        held += notes
    return render(notes)


def _not_yet_printed(notes: list[Note]) -> list[str]:
    """The lines for standard error: each only once in a process, so that a loop does not repeat them."""
    information = render([each for each in notes if each.weight is Weight.INFORMATION], most_subjects=MOST_SUBJECTS)
    if len(information) > _MOST_UNFOLDED:
        information = ["the result's notes list the defaults and assumptions, and logging.basicConfig() prints them."]
    warnings = render([each for each in notes if each.weight is not Weight.INFORMATION], most_subjects=MOST_SUBJECTS)
    lines = [line for line in warnings + information if line not in _printed]
    _printed.update(lines[:_MOST_LOGGED])
    return lines


@contextmanager
def held_notes() -> Iterator[list[Note]]:
    """A list that ``show`` adds to in place of logging, so that a command can give its answer first."""
    notes: list[Note] = []
    token = _held.set(notes)
    try:
        yield notes
    finally:
        _held.reset(token)
