"""Priorities as numbers or words. In the model 1 is served first, and none last."""

import re
from collections.abc import Iterable, Sequence

from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.wording import BadCell

_RANKS = (
    "rush,urgent,critical,hot,asap,aog,emergency,expedite,top,highest,very high,yes,y,x,a,"
    "eilig,dringend,紧急,加急,特急",
    "high,important,b,h,hoch,高",
    "normal,medium,med,standard,std,regular,routine,c,m,mittel,普通,正常,一般,中",
    "low,d,l,niedrig,低",
    "lowest,very low,stock,filler",
)
_WORDS = {word: rank for rank, words in enumerate(_RANKS, start=1) for word in words.split(",")}
_NUMBERED = re.compile(
    r"(?:p|prio|priority)? ?(\d{1,9})(?:[.,]0+)?(?: ?[-=(:]? ?([a-z][a-z ]*)\)?)?"
)

Priority = int | Unreadable | None


def read_priorities(cells: Sequence[Cell], unit: str | None) -> tuple[list[Priority], list[str]]:
    """The values, and notes on how they were read."""
    texts = {cell: " ".join(text_of(cell)[:60].lower().split()).rstrip("!") for cell in set(cells)}
    numbers = {c: int(m[1]) for c, text in texts.items() if (m := _NUMBERED.fullmatch(text))}
    highest, notes = max(numbers.values(), default=0), []
    unit = unit or _order_of_labels(texts.values())

    def value(cell: Cell) -> Priority:
        if cell is None or isinstance(cell, Unreadable):
            return cell
        if texts[cell] in ("no", "n", "否", "nein"):
            return None
        if cell not in numbers:
            cause = BadCell.NOT_A_PRIORITY(text=text_of(cell)[:60])
            return _WORDS.get(texts[cell]) or Unreadable("unknown_word", cause)
        if unit == "highest first":
            return highest + 1 - numbers[cell]
        return numbers[cell] + 1 if unit == "0 first" else numbers[cell] or None

    known = {cell: value(cell) for cell in texts}
    words = {(v, text_of(c)) for c, v in known.items() if c not in numbers and isinstance(v, int)}
    if words:
        ranks = ", ".join(f"{text[:20]} is {rank}" for rank, text in sorted(words)[:10])
        notes.append(f"priority 1 is served first: {ranks}")
    if unit == "highest first":
        notes.append(f"priority {highest} is served first, so it is stored as 1")
    elif unit == "0 first":
        notes.append("priority 0 is served first, so each is stored as one more")
    elif 0 in numbers.values():
        notes.append(
            "priority 0 is read as no priority, which is served last; "
            "the unit `0 first` in a mapping serves it first"
        )
    return [known[cell] for cell in cells], notes


def _order_of_labels(texts: Iterable[str]) -> str | None:
    """`1 - Low` and `3 - High` say which way their numbers run."""
    found = filter(None, map(_NUMBERED.fullmatch, texts))
    ranks = sorted((int(m[1]), _WORDS[m[2]]) for m in found if m[2] in _WORDS)
    if ranks and (ranks[0][1] > ranks[-1][1] or (ranks[0][0] <= 1 and ranks[0][1] > 3)):
        return "highest first"
    return "0 first" if ranks and ranks[0][0] == 0 and ranks[0][1] < 3 else None
