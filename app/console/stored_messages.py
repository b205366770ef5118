"""Gives a stored message its code and values back.

Tables and plans hold a message as its English alone. That was written from a wording, so the same
wording reads it, and a value counts only if it would be written just as it stands.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any
from zoneinfo import ZoneInfo

import app.wording
import millpool.domain.wording
import millpool.sheets.wording
from millpool.domain.grouping import grouped
from millpool.domain.wording import Joint, Message, Wording
from millpool.domain.wording.messages import Place, in_english, parts_of

_HOMES = (millpool.domain.wording, millpool.sheets.wording, app.wording)
_LONGEST_TEXT = 4_000
# Users' text can be full of joining words, and each is a place to cut at.
_MOST_PIECES, _MOST_DEPTH = 300, 30
_QUOTED = re.compile(r"""(['"])(?:(?!\1)[^\\]|\\[\\'nrtxuU])*\1""")
_NUMBER = re.compile(r"-?[0-9][0-9,]*(\.[0-9]+)?")
_TIME = re.compile(r"(\d\d? [A-Z][a-z]+ \d{4} \d\d:\d\d)(:\d\d)? ([\w/+-]+)", re.ASCII)


def all_wordings() -> list[Wording]:
    members = (own for home in _HOMES for own in vars(home).values())
    groups = (own for own in members if own in Wording.__subclasses__())
    return [wording for group in groups for wording in group]


def recovered(text: str) -> str:
    """The text as a `Message`, unless no wording says it."""
    return text if isinstance(text, Message) or len(text) > _LONGEST_TEXT else _read(text)


@lru_cache(maxsize=2_000)
def _read(text: str) -> str:
    if message := _Reading().message_in(text):
        return message
    # An older release may have had a clause that is gone. The others are still read.
    pieces = [_Reading().message_in(piece) or piece for piece in text.split("; ", 9)]
    return Joint.CLAUSES.joining(pieces) if len(pieces) > 1 else text


class _Reading:
    def __init__(self) -> None:
        self._pieces: dict[str, Message | None] = {}
        self._depth = 0

    def message_in(self, text: str) -> Message | None:
        has_room = len(self._pieces) < _MOST_PIECES and self._depth < _MOST_DEPTH
        if text not in self._pieces and has_room:
            self._pieces[text] = None
            self._depth += 1
            self._pieces[text] = next(self._messages_in(text), None)
            self._depth -= 1
        return self._pieces.get(text)

    def _messages_in(self, text: str) -> Iterator[Message]:
        for wording, fixed in _candidates(text[:1]):
            if all(words in text for words in fixed):
                for values in self._values_in(text, parts_of(wording.value)):
                    yield wording(**values)

    def _values_in(self, text: str, parts: Sequence[str | Place]) -> Iterator[dict[str, Any]]:
        if not parts:
            yield from () if text else ({},)
        elif isinstance(part := parts[0], str):
            if text.startswith(part):
                yield from self._values_in(text[len(part) :], parts[1:])
        else:
            for end in _ends(text, parts[1:]):
                if (value := self._value_in(text[:end], part)) is not None:
                    for rest in self._values_in(text[end:], parts[1:]):
                        yield {part.name: value} | rest

    def _value_in(self, text: str, place: Place) -> Any:
        if place.kind == "words":
            return self.message_in(text)
        with suppress(ValueError, SyntaxError, KeyError, OSError):  # The last two are ZoneInfo's.
            if (value := _parsed(text, place)) is not None and in_english(place, value) == text:
                return value
        return None


@cache
def _wordings_by_first_letter() -> dict[str, list[tuple[Wording, list[str]]]]:
    """With their fixed words. One that begins with a place has no letter."""
    found = [
        (own, [x for x in parts_of(own.value) if isinstance(x, str)])
        for own in all_wordings()
        if own is not Joint.TEXT  # It would fit anything.
    ]
    return grouped(found, lambda pair: pair[0].value[0].removeprefix("{"))


@lru_cache(maxsize=200)
def _candidates(letter: str) -> list[tuple[Wording, list[str]]]:
    """Clauses are parted first. Then the most fixed words win, since fewer may fit as well."""
    known = _wordings_by_first_letter()
    found = [pair for key in {letter, ""} for pair in known.get(key, ())]
    return sorted(
        found, key=lambda pair: (pair[0] is not Joint.CLAUSES, -len("".join(pair[1])), pair[0].code)
    )


def _ends(text: str, rest: Sequence[str | Place]) -> list[int]:
    """Where a value that begins the text may end."""
    if not rest:
        return [len(text)]
    return [found.start() for found in re.finditer(f"(?={re.escape(str(rest[0]))})", text)]


def _parsed(text: str, place: Place) -> Any:
    if place.is_quoted:
        return ast.literal_eval(text) if _QUOTED.fullmatch(text) else None
    if place.kind in ("integer", "number", "hours"):
        return Decimal(text.replace(",", "")) if _NUMBER.fullmatch(text) else None
    if place.kind == "field":
        return text.strip("`") if text.strip("`").isidentifier() else None
    if place.kind == "time":
        return _time_in(text)
    # With no quotes to end it, it would swallow the next clause.
    return None if "; " in text else text


def _time_in(text: str) -> datetime | None:
    if (found := _TIME.fullmatch(text)) is None:
        return None
    clock = found[1] + (found[2] or ":00")
    return datetime.strptime(clock, "%d %B %Y %H:%M:%S").replace(tzinfo=ZoneInfo(found[3]))
