"""Errors and help in Japanese. Their English stands where they arise, and is the key of ``ja/errors/*.toml``."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from pushover_mn.errors import Message

_BY_LANGUAGE = "{en}"
_OF_LIBRARIES = "libraries.toml"  # patterns, since click, pydantic and the system give finished sentences


def translated(text: str, lang: str) -> str:
    """A message with its values, or the English itself where the catalogue has nothing for it."""
    if lang == "en":
        return text
    if not isinstance(text, Message):
        return templates(lang).get(text) or _from_a_library(text, lang)
    positional = [_value(each, lang) for each in text.positional]
    values = {name: _value(each, lang) for name, each in text.values.items()}
    template = f"{{{lang}}}" if text.template == _BY_LANGUAGE else templates(lang).get(text.template, text.template)
    worded = template.format(*positional, **values)
    for old, new, count in text.replaced:
        worded = worded.replace(old, new, count)
    return worded


def in_both(english: str, japanese: str) -> Message:
    """A message whose Japanese comes from elsewhere."""
    return Message(_BY_LANGUAGE, en=english, ja=japanese)


@cache
def templates(lang: str) -> dict[str, str]:
    topics = [file for file in (files(__package__) / lang / "errors").iterdir() if file.name != _OF_LIBRARIES]
    return {english: own for file in topics for english, own in tomllib.loads(file.read_text("utf-8")).items()}


def _value(value: object, lang: str) -> object:
    return translated(str(value), lang) if isinstance(value, str | Exception) else value


def _from_a_library(text: str, lang: str) -> str:
    for pattern, own in _patterns(lang).items():
        text = re.sub(pattern, own, text)
    return text


@cache
def _patterns(lang: str) -> dict[str, str]:
    return tomllib.loads((files(__package__) / lang / "errors" / _OF_LIBRARIES).read_text("utf-8"))
