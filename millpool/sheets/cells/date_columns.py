"""A column of dates is read as a whole, so that it settles its own order."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import cast
from zoneinfo import ZoneInfo

from millpool.domain.model.values import is_time_zone
from millpool.sheets.cells import dates
from millpool.sheets.cells.dates import NO_YEAR, Day
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.headers.uses import Use
from millpool.sheets.mappings import AS_CONVERTED, SWAPPED
from millpool.sheets.options import DATE_ORDERS, DateOrder
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadCell, BadHeading

# A sheet lists what is overdue too, so a date with no year may lie this far back.
_OVERDUE = timedelta(days=90)
_LONG_AGO = timedelta(days=365)
_HALF_TYPED = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d{2,4}")


class DateColumn:
    """A reader of one column's dates, in the order of day, month and year that they show."""

    def __init__(self, use: Use, cells: Sequence[Cell], scope: Scope) -> None:
        self._use, self._scope, self.today = use, scope, scope.known.today
        texts = {cell for cell in cells if isinstance(cell, str)}
        stated = use.unit if use.unit in DATE_ORDERS else scope.options.date_order
        self._order = cast("DateOrder | None", stated) or order_shown(texts) or scope.date_order
        self._may_be_year_first = not stated and self._is_nearer_year_first(texts)
        self._is_dashed_unsure = not stated
        self._looks_swapped = use.unit not in (SWAPPED, AS_CONVERTED) and self._swapped(cells)

    def as_written(self, cell: Cell) -> Day | Unreadable:
        """One that has no year is in `NO_YEAR`."""
        if isinstance(cell, date) and (other := _swap(cell)):
            if self._looks_swapped:
                days = {"held": f"{cell:%d %B}", "meant": f"{other:%d %B}"}
                cause = BadCell.SWAPPED(swapped=SWAPPED, converted=AS_CONVERTED, **days)
                return Unreadable("ambiguous_date", cause)
            return other if self._use.unit == SWAPPED else cell
        if isinstance(cell, str) and (
            (self._is_dashed_unsure and dates.has_unsure_year(cell))
            or (self._may_be_year_first and "ymd" in dates.readings(cell))
        ):
            return dates.year_may_be_first(cell)
        return dates.read_day(cell, self._order, self._scope.epoch)

    def day(self, cell: Cell, earliest: date | None = None) -> Day | Unreadable:
        day = self.as_written(cell)
        if isinstance(day, Unreadable) or day.year != NO_YEAR:
            return day
        day = dates.first_from(day, earliest or self.today - _OVERDUE)
        self._scope.years[text_of(cell)[:30]] = day.year
        return day

    def moment(self, cell: Cell, zone: tzinfo, is_end: bool) -> datetime | Unreadable:
        if isinstance(day := self.day(cell), Unreadable):
            return day
        if isinstance(stated := _zone(self._use.zone, zone, day.year), Unreadable):
            return stated
        return dates.moment_of(day, stated, is_end=is_end)

    def _is_nearer_year_first(self, texts: set[str]) -> bool:
        """27/01/15 is a date of next January, where 15/01/27 is hardly one of 2015."""
        short = [dates.readings(t) for t in texts if re.match(r"\d\d[/.]\d\d?[/.]\d\d?(?!\d)", t)]
        if not short or not all("ymd" in found for found in short):
            return False
        firsts = [dates.date_of(found["ymd"]) for found in short]
        others = [dates.date_of(next(iter(found.values()))) for found in short]
        spans = [sum(abs(day - self.today).days for day in days) for days in (firsts, others)]
        return max(firsts) > self.today - _LONG_AGO and spans[0] < spans[1]

    def _swapped(self, cells: Sequence[Cell]) -> bool:
        """Excel converts 09/03 in its own order, and leaves 16/03 as text where that fails."""
        real = [dates.date_of(cell) for cell in set(cells) if isinstance(cell, date)]
        typed = {c for c in cells if isinstance(c, str) and _HALF_TYPED.match(c)}
        days = [dates.read_day(text, self._order) for text in typed]
        left = [dates.date_of(day) for day in days if not isinstance(day, Unreadable)]
        is_half = all(day.day <= 12 for day in real) and all(day.day > 12 for day in left)
        pairs = [(day, other) for day in real if (other := _swap(day))]
        if not (is_half and left and pairs):
            return False
        middle = sorted(left)[len(left) // 2]
        kept, swapped = (sum(abs(pair[n] - middle).days for pair in pairs) for n in (0, 1))
        if swapped >= kept:
            self._scope.note(
                f"Excel converted only some dates of `{self._use.column.field}`; check that it "
                "did not swap their day and month"
            )
        return swapped < kept


def _swap(day: Day) -> Day | None:
    is_either = day.day <= 12 and day.day != day.month
    return day.replace(month=day.day, day=day.month) if is_either else None


def order_shown(texts: set[str]) -> DateOrder | None:
    """The order that the dates show, if they show just one."""
    found = (dates.readings(t).keys() - {"ymd"} for t in texts if not dates.has_unsure_year(t))
    shown = {order for orders in found if len(orders) == 1 for order in orders}
    return shown.pop() if len(shown) == 1 else None


def _zone(named: str, owners: tzinfo, year: int) -> tzinfo | Unreadable:
    """The zone that a heading names. CST is China's and Chicago's, so it has to be the owner's."""
    if not named:
        return owners
    if offset := re.fullmatch(r"(?:UTC|GMT)(?: ?([-+]) ?([01]?\d)(?::?([0-5]\d))?)?", named):
        span = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-span if offset[1] == "-" else span)
    if "/" in named and is_time_zone(named):
        return ZoneInfo(named)
    own = {datetime(year, month, 2, tzinfo=owners).tzname() or "" for month in (1, 7)}
    if named in own | {name[:1] + name[-1:] for name in own}:
        return owners
    return Unreadable("other_zone", BadHeading.OTHER_ZONE(named=named, zone=owners))
