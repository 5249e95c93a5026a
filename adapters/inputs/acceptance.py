"""The names by which ``[verdict] accept`` accepts open notes."""

from collections.abc import Iterable

from pushover_mn.notes import Note, Weight, note

from ..locale.messages import catalogue, weight_of

_OPTIONAL = "left_out_"
_OF_THE_FILE = "open_item"  # such a note has its text and its own name as values


def name_of(open_note: Note) -> str:
    return short_name(str(open_note.values[1]) if open_note.key == _OF_THE_FILE else open_note.key)


def short_name(name: str) -> str:
    return name.removeprefix(_OPTIONAL)


def catalogue_names() -> set[str]:
    return {short_name(key) for key in catalogue("en")[Weight.OPEN] if key != _OF_THE_FILE}


def unused_acceptances(accept: Iterable[str], notes: Iterable[Note]) -> list[Note]:
    raised = {name_of(each) for each in notes if weight_of(each) is Weight.OPEN}
    return [note("unused_acceptance", name) for name in accept if short_name(name) not in raised]
