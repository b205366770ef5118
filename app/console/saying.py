"""Turns a message into a sentence for one reader."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from decimal import ROUND_DOWN, Decimal
from typing import Any

from app.console.languages import Language
from app.console.stored_messages import recovered
from millpool.domain.model.labels import MADE_ID, short_id
from millpool.domain.units import in_zone, show_number
from millpool.domain.wording import Joint, Message
from millpool.domain.wording.messages import REFERENCES, parts_of

_FIELD = re.compile(r"`(\w+)`")


@dataclass(frozen=True)
class Audience:
    """Who reads a message: their language, their time zone, and what they call things."""

    language: Language
    fields: Mapping[str, str]  # The forms' labels.
    name_of: Callable[[str, str], str]  # From a kind of reference and an id.
    zone: tzinfo | None = None  # With none, a time stays in its own.
    year: int | None = None  # Times in this year do not name it.
    controls: Mapping[str, str] = field(default_factory=dict)  # For options that a page has.

    def say(self, text: str) -> str:
        if not isinstance(message := recovered(text), Message):
            return self._with_labels(shortened(text))
        places, said = message.wording.places, []
        for part in parts_of(self.language.wording(message.wording)):
            if isinstance(part, str):
                said.append(self._with_labels(part))
            else:
                shown = self._shown(places[part.name].kind, message.values[part.name])
                said.append(f"'{shown}'" if part.is_quoted else shown)
        return "".join(said)

    def _shown(self, kind: str, value: Any) -> str:
        if kind in REFERENCES:
            return self.name_of(kind, value)
        match kind:
            case "words":
                return self.say(value)
            case "id":
                return short_id(value)
            case "field":
                return self._with_labels(f"`{value}`")
            case "number":
                return show_number(Decimal(value))
            case "hours":  # Rounded down, so that too few never look like enough.
                hours = Decimal(value)
                return show_number(hours.quantize(Decimal("0.01"), ROUND_DOWN) or hours)
            case "time":
                return self._time(value)
        return str(value)

    def _time(self, moment: datetime) -> str:
        local = in_zone(moment, self.zone) if self.zone else moment
        return self.language.date(local, "moment", self.year or 0)

    def _with_labels(self, words: str) -> str:
        def label(found: re.Match[str]) -> str:
            return f"\u201c{self.fields[found[1]]}\u201d" if found[1] in self.fields else found[0]

        for option, control in self.controls.items():
            words = words.replace(option, control)
        return _FIELD.sub(label, words)


def shortened(text: str) -> str:
    return MADE_ID.sub(lambda found: short_id(found[0]), text)


def first_clauses(text: str, end: int | None) -> str:
    """The message with its clauses cut off at `end`, for a page that says the rest itself."""
    found, rest = [], recovered(text)
    while isinstance(rest, Message) and rest.wording is Joint.CLAUSES:
        found.append(rest.values["first"])
        rest = rest.values["rest"]
    return Joint.CLAUSES.joining([*found, rest][:end] or [rest])
