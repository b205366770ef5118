"""Days, a start and an end in columns of their own are one shift."""

from collections.abc import Iterator, Sequence

from millpool.sheets.cells.weekdays import read_weekdays
from millpool.sheets.columns import COLUMNS, SHIFT_TIMES, WEEK_IN_PARTS
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.headers.uses import Use
from millpool.sheets.wording import BadCell, BadHeading

_ALL_DAY = "00:00-24:00"
_OTHER_DAYS = Unreadable("not_a_shift", BadHeading.OTHER_DAYS())


def join_week(
    kind: str, uses: dict[str, Use], cells: dict[str, Sequence[Cell]]
) -> Iterator[tuple[str, list[Unreadable | None]]]:
    """Puts a column of shifts in their place, and yields the faults in the days."""
    timed = [uses[field] for field in SHIFT_TIMES if field in uses]
    parts = {field: cells.pop(field) for field in WEEK_IN_PARTS if uses.pop(field, None)}
    if not parts:
        return
    blank = [None] * len(next(iter(parts.values())))
    days, off, starts, ends = (parts.get(field, blank) for field in WEEK_IN_PARTS)
    faults = {
        "work_days": list(map(_fault_in_days, days)),
        "weekly_off": list(map(_fault_in_days, off)),
    }
    rows = zip(*faults.values(), days, off, starts, ends, cells.get("shifts", blank), strict=True)
    named = list({tuple(use.days) for use in timed if use.days})
    zone = next((use.zone for use in timed if use.zone), "")
    uses["shifts"] = Use(COLUMNS[kind]["shifts"], zone=zone, days=named[0] if named else ())
    cells["shifts"] = [None if one or other else _shift_of(*own) for one, other, *own in rows]
    if len(named) > 1:
        cells["shifts"] = [cell and _OTHER_DAYS for cell in cells["shifts"]]
    yield from faults.items()


def _fault_in_days(cell: Cell) -> Unreadable | None:
    if isinstance(cell, Unreadable | None) or read_weekdays(text_of(cell)[:200].lower()):
        return cell if isinstance(cell, Unreadable) else None
    return Unreadable("not_a_shift", BadCell.NO_DAYS(text=text_of(cell)[:60]))


def _shift_of(*cells: Cell) -> Cell:
    days, off, start, end, hours = map(text_of, cells)
    if unreadable := next((cell for cell in cells if isinstance(cell, Unreadable)), None):
        return unreadable
    if bool(start) != bool(end) and not hours:
        return Unreadable("not_a_shift", BadCell.HALF_A_SHIFT())
    times = f"{f'{start}-{end}'.strip('-')} {hours}".strip() or _ALL_DAY * bool(days or off)
    return f"{days} {times}{f'; {off} closed' * bool(off)}".strip() or None
