"""A script for OpenSees' Tcl interpreter. It is pure ASCII, because Tcl reads files in the system's code page."""

import re

from .commands import COMMENT, Argument, Command, Script, Variable
from .templating import number, rendered

# Tcl takes these commands in a block after the one that they belong to.
_IN_BLOCK = ("fiber", "load", "eleLoad")
_SPELLED = str.maketrans({"²": "2", "·": ".", "×": "x", "φ": "dia ", "…": "...", "γ": "gamma", "σ": "sigma"})


def write(script: Script) -> str:
    # Tcl has no separate integration rule: an element names its own.
    rules = {command[2]: (command[1], *command[3:]) for command in script.commands if command[0] == "beamIntegration"}

    def lines(commands: list[Command]) -> list[str]:
        found: list[str] = []
        for command in commands:
            if command[:2] == ("element", "forceBeamColumn"):
                command = (*command[:-1], *rules[command[-1]])
            line = " ".join(map(_word, command))
            if command[0] == COMMENT:
                found.append(f"# {_comment(str(command[1]))}")
            elif command[0] in _IN_BLOCK:
                found.insert(-1, f"    {line}")
            elif command[0] == "pattern" or command[:2] == ("section", "Fiber"):
                found += [line + " {", "}"]
            elif command[0] != "beamIntegration":
                found.append(line)
        return found

    return rendered("tcl", script, lines=lines, comment=_comment, text=_text)


def _word(argument: Argument) -> str:
    if isinstance(argument, Variable):
        return f"[expr {{${argument.name} + {argument.plus}}}]" if argument.plus else f"${argument.name}"
    return argument if isinstance(argument, str) else number(argument)


def _escaped(found: re.Match[str]) -> str:
    units = found[0].encode("utf-16-be", "surrogatepass")
    return "".join(f"\\u{units[k : k + 2].hex()}" for k in range(0, len(units), 2))


def _text(text: str) -> str:
    return '"' + re.sub(r"[^A-Za-z0-9_.+/-]", _escaped, text) + '"'


def _comment(text: str) -> str:
    """A comment, escaped: braces and backslashes count even there."""
    return re.sub(r"[^ -~]|[\\{}\[\]$]", _escaped, text.translate(_SPELLED))
