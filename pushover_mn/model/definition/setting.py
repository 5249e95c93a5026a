"""A setting, declared once on its field. The file's schema and the notes on eased and unused keys follow from it."""

import operator
from dataclasses import dataclass, field, fields
from typing import Any, Literal

# What a building must have for a setting to bear on its result.
Need = Literal[
    "beams", "walls", "slab bars", "concrete columns", "PC columns", "PCaPC", "CFT", "SRC", "diagonal loading",
    "penthouses", "heavy snow", "snow depth", "V0", "slabs", "weights alone", "PC beams", "jacking", "PRC",
]  # fmt: skip
_EASES = {"more": operator.gt, "less": operator.lt, "other": operator.ne}


@dataclass(frozen=True)
class Setting:
    default: Any
    least: float | None = None  # the range, in ``unit``
    most: float | None = None
    unit: str = ""  # as it is typed. The field holds N where this is kN.
    above: float | None = None  # in place of ``least``, where the bound itself is refused
    choices: tuple[str, ...] = ()
    eased_by: Literal["more", "less", "other"] | None = None  # the side of the default that flatters the verdict
    needs: Need | None = None
    serves: tuple[str, ...] = ()  # the checks that read it, if nothing else does

    def is_eased(self, value: Any) -> bool:
        pairs = zip(value, self.default) if isinstance(self.default, tuple) else [(value, self.default)]
        return self.eased_by is not None and any(_EASES[self.eased_by](*pair) for pair in pairs)


def setting(default: Any, *range_and_unit: Any, **others: Any) -> Any:
    """A dataclass field that carries a ``Setting``. The default ``dict`` stands for an empty one."""
    metadata = {Setting: Setting(default, *range_and_unit, **others)}
    if default is dict:
        return field(default_factory=dict, hash=False, metadata=metadata)
    return field(default=default, metadata=metadata)


def settings_of(table: Any) -> dict[str, Setting]:
    """The settings of a dataclass, or of an instance, by key."""
    return {each.name: each.metadata.get(Setting, Setting(each.default)) for each in fields(table)}


def eased_keys(table: Any) -> list[str]:
    return [key for key, each in settings_of(table).items() if each.is_eased(getattr(table, key))]
