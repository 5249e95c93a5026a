"""What every command does around its own work: exit codes, errors as messages, and its notes after its answer."""

import codecs
import contextlib
import inspect
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import click

from pushover_mn import AnalysisError, InputError
from pushover_mn.errors import Message

from ..locale.headers_in_use import forget_headers
from ..locale.messages import held_notes
from .language import LANG_OPTION, Context, language_in
from .note_printer import NotePrinter

_MOST_PROBLEMS = 1000
_OUTPUT_OPTIONS = ("-o", "--output", "--report", "--path")
_SIGNS_OF_RESULTS = ("summary.json", "results.csv", ".pushover-mn.json")  # of run, study, and import or example
_OUTPUTS = "pushover_mn.outputs"
_NO_PAGE = (".pdf", ".xlsx", ".xls", ".csv", ".doc", ".docx", ".png", ".svg", ".toml")
_NEAREST_SIGN = "pushover_mn.nearest_sign"
# For a stream that lacks a sign, as CP932 does: those to try in turn.
_SIGNS = {"≥": ("≧", ">="), "≤": ("≦", "<="), "·": ("・", "*"), "–": ("-",), "—": ("-",), "−": ("-",), "≈": ("≒", "~")}


def _nearest_sign(error: UnicodeError) -> tuple[str | bytes, int]:
    """What to print for a character that the stream's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    for other in (*_SIGNS.get(sign, ()), unicodedata.normalize("NFKC", sign)):
        with contextlib.suppress(UnicodeError):
            return other.encode("ascii" if error.encoding == "charmap" else error.encoding), error.start + 1
    return sign.encode("ascii", "backslashreplace"), error.start + 1


codecs.register_error(_NEAREST_SIGN, _nearest_sign)


class Command(click.Command):
    """A command that takes --lang, --verbose and --quiet, and whose notes wait until it has answered.

    Its function is given the language if it has an argument ``lang``.
    """

    context_class = Context

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.params += [
            click.Option(["--lang"], expose_value=False, **LANG_OPTION),
            click.Option(["-v", "--verbose"], is_flag=True, help="Print every default and assumption."),
            click.Option(["-q", "--quiet"], is_flag=True, help="Print the answer and its warnings only."),
        ]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_OUTPUTS] = list(_outputs_named(args))  # now, since a mistyped option stops the parser
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        verbose, quiet = ctx.params.pop("verbose"), ctx.params.pop("quiet")
        if verbose and quiet:
            raise InputError("Give only one of --verbose and --quiet.")
        report = ctx.params.get("report")
        if report and report.suffix.lower() in _NO_PAGE:
            raise InputError(
                "--report: {report} would be an HTML page under another name. Name a .html file.", report=report
            )
        ctx.obj = printer = NotePrinter(cast(Context, ctx).lang, verbose, quiet)
        if self.callback and "lang" in inspect.signature(self.callback).parameters:
            ctx.params["lang"] = printer.lang
        forget_headers()
        with held_notes() as notes:
            code = super().invoke(ctx)
        printer.tell(notes)
        return code


class Application(click.Group):
    """A command returns its exit code. Our errors become messages, and an interrupt unwinds so that cleanup runs."""

    command_class = Command
    context_class = Context

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.params.append(click.Option(["--lang"], expose_value=False, **LANG_OPTION))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        assert isinstance(ctx, Context)
        ctx.lang = language_in(args)
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors=_NEAREST_SIGN)
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            ctx.show(error)
            ctx.exit(2)

    def invoke(self, ctx: click.Context) -> Any:
        assert isinstance(ctx, Context)
        try:
            ctx.exit(super().invoke(ctx) or 0)
        except click.UsageError as error:
            ctx.show(error)
            _fail(ctx, 2)
        except InputError as error:
            problems = list(error.problems[:_MOST_PROBLEMS])
            if len(error.problems) > _MOST_PROBLEMS:
                problems.append(Message("and {count} more.", count=len(error.problems) - _MOST_PROBLEMS))
            _fail(ctx, 2, *problems)
        except AnalysisError as error:
            _fail(ctx, 3, str(error))
        except MemoryError:
            _fail(ctx, 3, "there is not enough memory. Use fewer steps or directions, or a smaller model.")
        except KeyboardInterrupt:
            _fail(ctx, 130, "interrupted.")
        except BrokenPipeError:  # the reader, such as head, has what it wanted
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except OSError as error:
            _fail(ctx, 2, Message("{error}. Check the path and the free disk space.", error=error))


def _fail(ctx: Context, code: int, *messages: str) -> None:
    for message in messages:
        ctx.tell("error: {message}", message)
    for path in filter(_holds_results, ctx.meta.get(_OUTPUTS, ())):
        stale = Message("{path} is unchanged. Any results in it are an earlier run's, not this one's.", path=path)
        ctx.tell("warning: {message}", stale)
    ctx.exit(code)


def _outputs_named(words: list[str]) -> Iterator[Path]:
    for before, word in zip(["", *words], words):
        option, _, value = word.partition("=")
        if before in _OUTPUT_OPTIONS:
            yield Path(word)
        elif option.startswith("--") and option in _OUTPUT_OPTIONS and value:
            yield Path(value)
        elif word.startswith("-o") and word[2:]:
            yield Path(word[2:])


def _holds_results(path: Path) -> bool:
    return os.path.isfile(path) or any(os.path.isfile(path / name) for name in _SIGNS_OF_RESULTS)
