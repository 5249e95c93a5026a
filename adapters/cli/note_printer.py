"""What a command says beside its answer: warnings in full, and defaults in one line."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import click

from pushover_mn.notes import Note, Weight

from ..locale.messages import MOST_SUBJECTS, catalogue, render, worded

_MOST_LINES = 30
# How a schedule was read. Where no file keeps the notes, only these are folded.
_DEFAULTS = ("default", "defaults", "default_Ec", "tendons_read", "row_spacing", "slab_bar_depth")


@dataclass
class NotePrinter:
    lang: str = "en"
    verbose: bool = False
    quiet: bool = False
    notes_file: Path | None = None  # set by a command whose files keep every note
    has_warned: bool = False  # set by a command whose answer holds its warnings
    renamed: Callable[[list[Note]], list[Note]] = list  # set by a command that knows the drawings' names

    def say(self, key: str, *values: object) -> None:
        click.echo(self.words(key, *values))

    def echo(self, message: str, err: bool = False) -> None:
        click.echo(worded(message, self.lang), err=err)

    def tell(self, notes: list[Note]) -> None:
        """Print the notes on standard error."""
        notes, lines = self.renamed(notes), []
        information = [each for each in notes if each.weight is Weight.INFORMATION]
        if not (self.has_warned and _one_stream()):
            warnings = [each for each in notes if each.weight is not Weight.INFORMATION]
            lines += [self.words("warning", line) for line in self._lines(warnings)]
        if not self.quiet:
            lines += [self.words("note", line) for line in self._information(information)]
        for line in lines:
            click.echo(line, err=True)

    def _information(self, notes: list[Note]) -> list[str]:
        if self.verbose or not notes:
            return self._lines(notes)
        if self.notes_file:
            return [self.words("folded_into_file", len(render(notes)), self.notes_file)]
        defaults = [each for each in notes if each.key in _DEFAULTS]
        lines = self._lines([each for each in notes if each.key not in _DEFAULTS])
        if fields := _fields_of(defaults):
            lines.append(self.words("folded_fields", worded(", ".join(fields), self.lang)))
        elif defaults:
            lines.append(self.words("folded", len(render(defaults))))
        return lines

    def _lines(self, notes: list[Note]) -> list[str]:
        if self.verbose:
            return render(notes, self.lang)
        lines = render(notes, self.lang, MOST_SUBJECTS)
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = [self.words("more", len(lines) - _MOST_LINES)]
        return lines

    def words(self, key: str, *values: object) -> str:
        return catalogue(self.lang)["terminal"][key].format(*values)


def _fields_of(defaults: list[Note]) -> list[str]:
    fields = {str(each.values[0]) for each in defaults if each.key == "default"}
    if any(each.key == "default_Ec" for each in defaults):
        fields.add("Ec")
    return sorted(fields)


def _one_stream() -> bool:
    """Whether standard output and standard error go to the same place, where a line would show twice."""
    try:
        on_a_terminal = sys.stdout.isatty() and sys.stderr.isatty()
        return on_a_terminal or os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False
