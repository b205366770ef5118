"""The columns of a sheet that has each order's steps side by side."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from millpool.sheets.cells.units import PIECE_TIME, TIME
from millpool.sheets.columns import COLUMNS, WORK_COLUMNS
from millpool.sheets.headers.headings import EXACT, GUESSED, Meaning, meanings, unit_in

STEP_NUMBER = re.compile(r"(?i)(?<![\d/])(\d{1,3})(?:st|nd|rd|th)?(?!\d)")
# The rank of a column like `Laser hrs`, which is read only as one of several.
BY_PROCESS = 100

_STEP_WORD = re.compile(r"(?i)\b(?:opn?|operation|step)\b")
_NO_PROCESS = re.compile(
    r"(?i)[(\[【].*|(?:[\s_/]+(?:h|hrs?|hours?|mins?|minutes|secs?|time|per|pcs?|each))+\W*$|工时"
)
_OTHER_TIMES = re.compile(r"(?i)^\D+\d|total|sum|set|wait|lead|actual|done|left|remain|合计")
_TIMES = ("hours", "minutes_per_piece")

Claim = tuple[int, int, Meaning]  # A rank, and a column's index.


class Place(NamedTuple):
    """The step that a column belongs to, where an order's steps stand side by side."""

    step: int  # From 1.
    process: str = ""  # Where the heading names it.


def meanings_of_a_step(heading: str, cells_are_figures: bool) -> tuple[Meaning, ...]:
    """`Op 2 set-up (min)`, or `Laser hrs`."""
    bare, unit = STEP_NUMBER.sub(" ", heading), unit_in(heading)
    for name in (bare, _STEP_WORD.sub("", bare)) if bare != heading else ():
        if work := [m for m in meanings("orders", name) if m.column.field in WORK_COLUMNS]:
            return tuple(meaning._replace(rank=GUESSED + meaning.rank) for meaning in work)
    field = "hours" if TIME.unit_for(unit.unit) else "minutes_per_piece"
    is_a_time = unit.unit not in ("", "m") and (field == "hours" or PIECE_TIME.unit_for(unit.unit))
    if is_a_time and cells_are_figures and not _OTHER_TIMES.search(heading):
        return (Meaning(COLUMNS["orders"][field], BY_PROCESS, unit),)
    return ()


def places(claims: Sequence[Claim], headings: Sequence[str]) -> dict[int, Place]:
    """Empty where the sheet has one step in a row."""
    firsts = {index: (rank, meaning) for rank, index, meaning in reversed(claims)}
    ranks = {i: rank for i, (rank, m) in sorted(firsts.items()) if m.column.field in WORK_COLUMNS}
    fields = {index: firsts[index][1].column.field for index in ranks}
    if "resource_type" in fields.values():
        return _by_processes({i: r for i, r in ranks.items() if r != BY_PROCESS}, fields, headings)
    times = [i for i in ranks if fields[i] in _TIMES and not EXACT <= ranks[i] < BY_PROCESS]
    names = {
        index: _NO_PROCESS.sub("", _NO_PROCESS.sub("", headings[index])).strip() for index in times
    }
    return {i: Place(n, names[i]) for n, i in enumerate(times, start=1)} if len(times) > 1 else {}


def _by_processes(
    ranks: Mapping[int, int], fields: Mapping[int, str], headings: Sequence[str]
) -> dict[int, Place]:
    """A column goes with the process that has its number, or else with the one to its left."""
    numbers = {i: int(match[1]) for i in ranks if (match := STEP_NUMBER.search(headings[i]))}
    processes = [i for i in ranks if fields[i] == "resource_type"]
    # `Process` beside `Process 2` is the first.
    has_no_first = [numbers[i] for i in processes if i in numbers][:1] == [2]
    own = [i for i in ranks if i in numbers or ranks[i] < EXACT or has_no_first]
    if len(processes := [index for index in processes if index in own]) < 2:
        return {}
    is_numbered = all(index in numbers for index in processes)
    in_turn = sorted(processes, key=lambda index: numbers[index] if is_numbered else index)
    steps = {index: step for step, index in enumerate(in_turn, start=1)}
    by_number = {numbers[index]: step for index, step in steps.items() if index in numbers}
    lefts = {i: steps[max((p for p in processes if p <= i), default=processes[0])] for i in own}
    return {i: Place(by_number.get(numbers.get(i, -1), lefts[i])) for i in own}
