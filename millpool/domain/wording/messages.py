"""A message is a code with values, so that whoever shows it can choose the words.

    class Fact(Wording):
        LOT_HAS_HOURS = "The lot {lot!r} has {work:hours} h"

    Fact.LOT_HAS_HOURS(lot="w3.L1", work=Decimal(40))

A place's kind follows its colon, or is its name. `!r` quotes the value.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import Enum
from functools import cache
from string import Formatter
from typing import Any, NamedTuple, Self, TypeVar

from millpool.domain.units import show_number, show_time

Item = TypeVar("Item", bound=str)

# Ids of records, in whose place a person is shown a name.
REFERENCES = ("order", "offer", "supplier", "customer", "party", "lot", "trip")
# `words` is another message, `id` an id that has no name, and `text` is never interpreted.
KINDS = ("text", "words", "id", "field", "integer", "number", "hours", "time", *REFERENCES)


class Place(NamedTuple):
    """Where a value stands in a wording."""

    name: str
    kind: str
    is_quoted: bool


@cache
def parts_of(template: str) -> tuple[str | Place, ...]:
    """Its fixed words and its places, in turn."""
    parts: list[str | Place] = []
    for words, name, kind, conversion in Formatter().parse(template):
        parts += [words] if words else []
        if name:
            usual = name if name in KINDS else "text"
            parts.append(Place(name, kind or usual, conversion == "r"))
    return tuple(parts)


class Wording(Enum):
    """A group of messages: a member's name is its code, and its value is its English."""

    _value_: str

    def __call__(self, /, **values: Any) -> "Message":
        english = (
            part if isinstance(part, str) else in_english(part, values[part.name])
            for part in parts_of(self.value)
        )
        return Message("".join(english), self, values)

    @property
    def code(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    @property
    def places(self) -> dict[str, Place]:
        return {part.name: part for part in parts_of(self.value) if isinstance(part, Place)}

    def joining(self, items: Sequence[Item]) -> "Item | Message":
        """One or more messages as a list, by a wording that has the places `first` and `rest`."""
        rest: Item | Message = items[-1]
        for first in reversed(items[:-1]):
            rest = self(first=first, rest=rest)
        return rest


class Message(str):
    """A wording with its values, which as a string is the English that programs read."""

    wording: Wording
    values: Mapping[str, Any]

    def __new__(cls, english: str, wording: Wording, values: Mapping[str, Any]) -> Self:
        message = super().__new__(cls, english)
        message.wording, message.values = wording, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (str(self), self.wording, self.values)


def in_english(place: Place, value: Any) -> str:
    """A time is said in the zone that it carries."""
    if place.kind in ("number", "hours"):
        return show_number(Decimal(value))
    if place.kind == "field":
        return f"`{value}`"
    if place.kind == "time":
        return show_time(value, getattr(value.tzinfo, "key", None))
    return repr(value) if place.is_quoted else str(value)
