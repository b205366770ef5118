"""What a sheet says about its figures outside their cells: in titles, and in a column of units."""

import re
from collections.abc import Iterator, Sequence

from millpool.sheets.cells import units
from millpool.sheets.cells.currencies import split_currency
from millpool.sheets.cells.units import Written, written_unit
from millpool.sheets.grids import Cell, Grid, Shown, Unreadable, cell_at, text_of
from millpool.sheets.headers.assigning import Header, sample
from millpool.sheets.headers.uses import Use
from millpool.sheets.wording import BadHeading

_IN = r"(?:\b(?:in|are|units?:?|per) |\(|/ ?|单位.? ?)"
_DOUBTS = (
    (rf"{_IN}(?:min(?:ute)?s?|sec(?:ond)?s?|sekunden|minuten|分钟|秒)(?![a-z])", (units.TIME,)),
    (r"\b(?:times?|durations?) (?:are )?in days\b", (units.TIME,)),
    (rf"(?:{_IN}|way )(?:miles?|mph|英里)(?![a-z])", (units.DISTANCE, units.SPEED, units.PER_KM)),
    (
        rf"{_IN}(?:lbs?|pounds?|oz|ounces?|grams?|tonnes?|tons?|磅|克|斤|吨)(?![a-z])",
        (units.WEIGHT, units.PIECE_WEIGHT, units.PER_KG),
    ),
    (r"\bper (?:kg|kilo|lb|pound)", (units.PER_HOUR,)),
    (r"\bper (?:1,?000?|hundred|thousand)\b", (units.PER_HOUR, units.PER_PIECE)),
    (
        r"\bper (?:shift|day|min(?:ute)?|piece)\b|\bin (?:thousands|cents)\b|[万千]元",
        (units.PER_HOUR, units.MONEY),
    ),
    (
        r"\bin (?:thousands|cents)\b|[万千]元",
        (units.PER_PIECE, units.PER_KG, units.PER_LOT, units.LEAST_PRICE),
    ),
)
_OF_MONEY = re.compile(r"price|rate|cost|per\b|basis|价", re.IGNORECASE)


def with_doubts(use: Use, remarks: Sequence[str], is_imperial: bool) -> Use:
    """Under `All times in minutes`, a column `hours` has to be asked about."""
    text = " ".join(remark[:300] for remark in remarks[:100]).lower()
    text += " in miles in lb" * (is_imperial and use.is_assumed)
    doubted = [m for pattern, measures in _DOUBTS if re.search(pattern, text) for m in measures]
    is_doubted = any(use.column.measure is measure for measure in doubted)
    is_open = is_doubted and (use.is_assumed or use.is_by_name)
    return use._replace(unit=None, is_assumed=False) if is_open else use


def units_above(grid: Grid, header: Header, index: int) -> Iterator[str]:
    """A unit that stands over a column's heading, as a remark."""
    for number, cells in grid.rows[: header.row.first][-1:]:
        text = text_of(cell_at(cells, grid.covered.get((number, index), index)))
        if (written := written_unit(text)).unit and written.is_known:
            yield f"in {text}"


def currencies_in(remarks: Sequence[str]) -> Iterator[str]:
    for remark in remarks[:100]:
        said = re.search(r"(?:\bin|currency:?|单位.?|币种.?) ?(\S+)", remark[:300], re.IGNORECASE)
        if said and (sign := split_currency(said[1])[1]):
            yield sign


def column_for_units(
    grid: Grid, header: Header, index: int, cells: Sequence[Cell]
) -> int | Unreadable | None:
    """The figures that a column of units belongs to. None where those are not read."""
    written = {written_unit(text_of(cell)).unit for cell in set(cells) if cell is not None}
    heading, left = header.row.headings[index], index - 1
    figures = {i: use.column.measure for i, use in header.uses.items() if use.column.measure}
    if _OF_MONEY.search(heading):
        figures = {i: measure for i, measure in figures.items() if measure.is_money}
    elif re.search("weight|重量", heading.lower()):
        figures = {i: measure for i, measure in figures.items() if "kg" in measure.factors}
    elif "time" in heading.lower():
        figures = {i: measure for i, measure in figures.items() if "min" in measure.factors}
    beside = sample(grid, header.row, left)[:1] if left >= 0 else []
    is_unread = left not in header.uses and any(
        isinstance(cell, Shown) or text_of(cell)[:1].isdigit() for cell in beside
    )
    if not written or is_unread:
        return None
    stated = [Written(unit) for unit in written if unit]
    fitting = [i for i in figures if all(map(header.uses[i].column.field_for, stated))]
    if left in fitting or (left in figures and len(fitting) != 1):
        return left
    if len(only := fitting or list(figures)) == 1 or index + 1 in fitting:
        return only[0] if len(only) == 1 else index + 1
    return Unreadable("other_unit", BadHeading.STRAY_UNIT())
