"""A command's language, and its help and usage errors in that language."""

import os
from collections.abc import Iterable
from typing import Any

import click

from ..locale.messages import LANGUAGES, worded
from ..locale.translation import translated

VARIABLE = "PUSHOVER_MN_LANG"
LANG_OPTION: dict[str, Any] = {
    "type": click.Choice(LANGUAGES),
    "default": "en",
    "metavar": "|".join(LANGUAGES),
    "help": "The language of the messages and the reports.  [default: PUSHOVER_MN_LANG, or en]",
}
_KEY = "pushover_mn.lang"
_UNWRAPPED = 10_000  # columns. Japanese has no spaces to break at, so the terminal folds it.


def language_in(words: list[str]) -> str:
    """The language that a command line asks for. It is read before the parser, whose errors are in it too."""
    named = [os.environ.get(VARIABLE, "").lower()[:2]]  # as in ja_JP.UTF-8
    for before, word in zip(["", *words], words):
        if before == "--lang" or word.startswith("--lang="):
            named.append(word.removeprefix("--lang="))
    return next((each for each in reversed(named) if each in LANGUAGES), "en")


class Context(click.Context):
    @property
    def lang(self) -> str:
        return self.meta.get(_KEY, "en")

    @lang.setter
    def lang(self, lang: str) -> None:
        self.meta[_KEY] = lang

    def make_formatter(self) -> click.HelpFormatter:
        return super().make_formatter() if self.lang == "en" else _TranslatedHelp(self.lang)

    def show(self, error: click.UsageError) -> None:
        if self.lang == "en" or isinstance(error, click.exceptions.NoArgsIsHelpError):
            return error.show()
        where = error.ctx or self
        hint = worded("Try '{command} --help' for help.", self.lang).format(command=where.command_path)
        click.echo(f"{where.get_usage()}\n{hint}\n", err=True)
        return self.tell("error: {message}", error.format_message())

    def tell(self, template: str, message: str) -> None:
        """Print a message on standard error, after its label."""
        click.echo(translated(template, self.lang).format(message=worded(message, self.lang)), err=True)


class _TranslatedHelp(click.HelpFormatter):
    def __init__(self, lang: str) -> None:
        super().__init__(width=_UNWRAPPED)
        self.lang = lang

    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, args, translated("Usage: ", self.lang))

    def write_heading(self, heading: str) -> None:
        super().write_heading(translated(heading, self.lang))

    def write_text(self, text: str) -> None:
        super().write_text("\n\n".join(translated(" ".join(each.split()), self.lang) for each in text.split("\n\n")))

    def write_dl(self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2) -> None:
        super().write_dl([(term, self._help(text)) for term, text in rows], col_max, col_spacing)

    def _help(self, text: str) -> str:
        help, _, extras = text.partition("  [")
        parts = [extra.partition(": ") for extra in extras.removesuffix("]").split("; ") if extra]
        said = "; ".join("".join(translated(piece, self.lang) for piece in part) for part in parts)
        return translated(help, self.lang) + (f"  [{said}]" if said else "")
