"""What a column's first cells say of it: they bear a guess out, or show what no heading does."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from millpool.sheets.cells.currencies import split_currency
from millpool.sheets.cells.dates import is_like_a_date
from millpool.sheets.cells.lead_times import as_a_figure
from millpool.sheets.cells.statuses import (
    TRUTHS,
    asks_if_ended,
    is_cancelling,
    is_ending,
    is_status,
)
from millpool.sheets.cells.units import WEIGHT, WORKING_DAYS, written_unit
from millpool.sheets.cells.weekdays import read_weekdays
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import Cell, Shown, text_of
from millpool.sheets.headers.headings import GUESSED, Meaning, plain
from millpool.sheets.headers.needs import is_expected
from millpool.sheets.mappings import DATED

_CLOCK = re.compile(r"\d\d?(?:[:.]?\d\d){0,2} ?(?:[ap]\.?m?\.?|h|uhr)?", re.IGNORECASE)
_A_TIME_OF_DAY = re.compile(r"\d:\d\d|\d ?[ap]m\b|24/7", re.IGNORECASE)
_PERIODS = re.compile(r"(?:per |/ ?)?(?:shift|week|month|batch|lot|job|schicht|woche|班|周|月)s?")
# The order of words means nothing in other headings.
_BY_THEIR_ORDER = ("unitprice", "priceunit", "unitweight", "weightunit")
_EASILY_MISTAKEN = ("step", "ready", "earliest", "latest", "dock", "days", "spares")
_MEASURED: tuple[str, ...] = (
    "h",
    "min",
    "s",
    "days",
    "km",
    "mi",
    "/ h",
    "/ min",
    "/ km",
    "/ mi",
    "/ days",
    "/ pc",
)
_MEASURED += ("/ kg", "/ lb")
# `Inspection: complete` and `Material status: delivered` do not end an order.
_OF_THE_ROW = re.compile(r"sta[tgn]|phase|progress|[eé]tat|zustand|situa|状态|进度")
_OF_ANOTHER_THING = re.compile(r"mat|pay|invoic|bill|qual|draw|tool|note|remark|comment|料|款|备注")


def most(cells: Sequence[Cell], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text_of(cell))) for cell in cells) > len(cells)


def holds_dates(cells: Sequence[Cell]) -> bool:
    return 2 * sum(not isinstance(c, Shown) and is_like_a_date(c) for c in cells) > len(cells)


def holds_times(cells: Sequence[Cell]) -> bool:
    return holds_dates(cells) or most(cells, _A_TIME_OF_DAY.search)


def holds_figures(cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells if text_of(cell).strip("-/ ")]
    return most(filled, lambda text: text[:1].isdecimal() and not text.strip("0123456789.,:"))


def is_a_steps_status(cells: Sequence[Cell]) -> bool:
    return any(is_ending(text) or TRUTHS.get(text.lower()) for text in map(text_of, cells)) and (
        not holds_figures(cells)
    )


def suits(kind: str, meaning: Meaning, heading: str, cells: Sequence[Cell]) -> bool:
    """`Op` may hold 10 or `Turning`, `Ready` a date or yes, and `State` WI."""
    column, name = meaning.column, plain(heading)
    field, is_figures = column.field, holds_figures(cells)
    if name == "load" and field in ("volume", "weight_kg"):
        return (field == "weight_kg") == _is_weighed(meaning, cells)
    if name in _BY_THEIR_ORDER:
        return (column.form == "unit") == name.endswith("unit")
    if not cells or (meaning.rank < GUESSED and field not in _EASILY_MISTAKEN):
        return True
    if field == "step" or (field == "line" and name == "item"):
        return most(cells, lambda text: re.fullmatch(r"[0-9]+(?:[.,]0+)?", text))
    if field in ("work_days", "weekly_off", "days"):
        return most(cells, lambda text: read_weekdays(text.lower()))
    if field in ("shift_start", "shift_end") or column.form == "clock":
        return most(cells, _CLOCK.fullmatch)
    if field == "shifts" and name in ("shift", "schedule"):
        return not is_figures and most(cells, lambda text: re.search(r"\d", text))
    if column.measure is WORKING_DAYS:
        figures = (
            as_a_figure(cell, lambda _: None) for cell in cells if not isinstance(cell, date)
        )
        return any(re.search(r"\d", text_of(cell)) for cell in figures)
    if column.measure and (kind == "suppliers" or not is_expected(kind, field)):
        return any(
            re.search(r"\d", text_of(cell)) or not text_of(cell).strip("-") for cell in cells
        )
    if field in ("resource_type", "shifts", "dock", "currency") or name == "item":
        return not is_figures
    if column.form == "status":
        # A party's status is as often its rank, such as `Preferred`.
        is_sure = re.search("statu|状态", name) and kind not in ("suppliers", "customers")
        return (
            bool(is_sure)
            or most(cells, _says_if_it_counts)
            or any(is_ending(text_of(c)) for c in cells)
        )
    if column.form == "unit":
        is_sure = name not in ("unit", "units", "单位", "basis")
        return is_sure or any(_is_unit(text_of(cell)) for cell in cells)
    return column.form not in DATED or any(map(is_like_a_date, cells))


def _is_weighed(meaning: Meaning, cells: Sequence[Cell]) -> bool:
    texts = (c.unit if isinstance(c, Shown) else text_of(c).lstrip("0123456789., ") for c in cells)
    return any(map(WEIGHT.takes, (meaning.written, *map(written_unit, texts))))


def _says_if_it_counts(text: str) -> bool:
    return is_status(text) or text.lower() in TRUTHS


def _is_unit(text: str) -> bool:
    written = written_unit(text)
    is_known = any(written) and (written.is_known or "/" in written.unit)
    return is_known or bool(_PERIODS.fullmatch(text.lower()))


def shown_meanings(kind: str, heading: str, cells: Sequence[Cell]) -> Iterator[Meaning]:
    """Under any heading, a column of statuses, currencies or units changes what the others mean."""
    texts, field = {text_of(cell)[:60] for cell in cells}, ""
    if not texts:
        return
    if asks_if_ended(heading):
        field = "status" if holds_dates(cells) or most(cells, _says_if_it_counts) else ""
    elif any(map(is_ending, texts)) and most(cells, is_status):
        is_the_rows = _OF_THE_ROW.search(heading.lower()) or any(map(is_cancelling, texts))
        field = "status" if is_the_rows and not _OF_ANOTHER_THING.search(heading.lower()) else ""
    elif all((parts := split_currency(text))[1] and not parts[0].strip() for text in texts):
        field = "currency"
    elif all(map(_is_a_measure, texts)) and max(map(len, texts)) > 1:
        field = "unit"
    if column := COLUMNS[kind].get(field):
        yield Meaning(column, 99, written_unit(""))


def _is_a_measure(text: str) -> bool:
    return written_unit(text).unit in _MEASURED or bool(_PERIODS.fullmatch(text.lower()))


def are_ticks(heading: str, cells: Sequence[Cell]) -> bool:
    """Under `Active`, where some rows have an x, the others are not."""
    marks = {text_of(cell).lower() for cell in cells}
    return bool(marks) and marks <= {"x", "✓", "✔"} and not asks_if_ended(heading)
