"""The same fault in many rows is one message."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from millpool.domain.errors import MOST_FAULTS, Fault
from millpool.domain.wording import Joint, Message, clauses
from millpool.sheets.wording import BadRow

_LISTED_APART = 3
_MOST_NAMED = 12
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")


def rows_text(numbers: Sequence[int]) -> str:
    """`rows 2-5, 9`."""
    return f"row{'s' * (len(set(numbers)) > 1)} {_runs(numbers)}"


def _runs(numbers: Sequence[int]) -> Message:
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    rest = sum(last - first + 1 for first, last in runs[_MOST_NAMED:])
    return _first_few(texts, rest)


def some(names: Iterable[str]) -> Message:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    return _first_few(distinct, len(distinct) - _MOST_NAMED)


def _first_few(texts: Sequence[str], rest: int) -> Message:
    named = ", ".join(texts[:_MOST_NAMED])
    return Joint.MORE(text=named, count=rest) if rest > 0 else Joint.TEXT(text=named)


def gathered(faults: Sequence[Fault]) -> list[Fault]:
    """By sheet and row. Faults are the same where they differ in the cell's value alone."""
    groups = defaultdict(list)
    for fault in sorted(faults, key=lambda fault: (sheet_of(fault), fault.row or 0)):
        cause = re.sub(r"[\d.,]+", "", _QUOTED.sub("", fault.message))
        cause = cause[-20:] if fault.code == "ambiguous_date" else cause
        groups[sheet_of(fault), fault.column, fault.code, cause].append(fault)
    found = []
    for same in groups.values():
        is_many = len({fault.row for fault in same}) > _LISTED_APART
        found += [_as_one(same, len(faults) >= MOST_FAULTS)] if is_many else same
    return sorted(found, key=lambda fault: (sheet_of(fault), fault.row or 0))


def sheet_of(fault: Fault) -> str:
    return (
        fault.path.partition(f"row {fault.row}")[0].removesuffix(", ") if fault.row else fault.path
    )


def _as_one(same: Sequence[Fault], is_cut: bool) -> Fault:
    first, rows = same[0], sorted({fault.row for fault in same if fault.row})
    values = dict.fromkeys(value for f in same for value in _QUOTED.findall(f.message)[:1])
    message = BadRow.SAME_IN_ROWS(words=first.message, rows=_runs(rows[1:]))
    if len(values) > 1:
        message = BadRow.WITH_VALUES(words=message, values=some(list(values)[1:]))
    if is_cut:
        message = clauses(message, BadRow.STOPPED())
    return replace(first, message=message, rows=tuple(rows))
