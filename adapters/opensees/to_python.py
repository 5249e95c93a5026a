"""A script for OpenSeesPy."""

from .commands import COMMENT, Argument, Command, Script, Variable
from .runtime import BUNDLED_LIBRARIES
from .templating import number, rendered


def write(script: Script) -> str:
    return rendered("py", script, lines=_lines, comment=_comment, text=repr, libraries=BUNDLED_LIBRARIES)


def _lines(commands: list[Command]) -> list[str]:
    return [
        f"# {_comment(str(arguments[0]))}" if name == COMMENT else f"ops.{name}({', '.join(map(_word, arguments))})"
        for name, *arguments in commands
    ]


def _word(argument: Argument) -> str:
    if isinstance(argument, Variable):
        return f"{argument.name} + {argument.plus}" if argument.plus else argument.name
    return repr(argument) if isinstance(argument, str) else number(argument)


def _comment(text: str) -> str:
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)
