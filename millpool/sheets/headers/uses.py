"""How one column is read: as which field, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from millpool.domain.values import is_time_zone
from millpool.sheets.cells import dates
from millpool.sheets.cells.statuses import is_status
from millpool.sheets.cells.units import RATIO, SPACE, Measure, written_unit
from millpool.sheets.columns import Column
from millpool.sheets.grids import Cell, Shown, Unreadable, text_of
from millpool.sheets.headers.headings import GUESSED, Meaning, plain, remark_in
from millpool.sheets.headers.synonyms import ENDED_IF_YES
from millpool.sheets.mappings import DATED, units_of

_ZONE = re.compile(
    r"\b(?:UTC|GMT)(?:[-+]\d\d?(?::\d\d)?)?|\b(?:[A-Z]{1,2}[SD]T|[CEW]ES?T|[A-Z]T)\b"
)
_TOP = r"(?:is |= ?|: ?)(?:the )?(?:high|urgent|first|top|most|最高)"
_BOTTOM = r"(?:is |= ?|: ?)(?:the )?(?:low|last|least|最低)"


class Use(NamedTuple):
    column: Column
    unit: str | None = None  # None where each cell has to say, or the column as a whole.
    is_assumed: bool = False  # The unit is the model's, and nothing in the sheet says so.
    currency: str = ""
    space: str = ""  # A volume's unit.
    zone: str = ""
    is_guess: bool = False
    yes_ends: bool = False  # Of a status: its heading is a word like `Cancelled`.
    words: Mapping[str, str] = {}
    fault: Unreadable | None = None

    @property
    def converts(self) -> bool:
        measure = self.column.measure
        return measure is not None and self.unit not in (None, measure.base)


def plain_use(column: Column) -> Use:
    """For a value that is typed for a field, and so is in that field's own unit."""
    return Use(column, column.measure.base if column.measure else None)


def use_of(meaning: Meaning, heading: str, stated_unit: str | None = None) -> Use:
    column, remark = meaning.column, remark_in(heading)
    if column.measure:
        return _measured(meaning, column.measure, heading, stated_unit)
    if column.form in DATED:
        letters = "".join(dict.fromkeys(re.findall(r"([dmy])\1", remark.lower())))
        order = letters if letters in ("dmy", "mdy", "ymd") else None
        named = next((word for word in remark.split() if "/" in word and is_time_zone(word)), "")
        zone = named or ("".join(_ZONE.findall(remark)[:1]))
        return Use(column, stated_unit or order, zone=zone)
    if column.form == "priority":
        return Use(column, stated_unit or _ranking(remark.lower()))
    return Use(column, yes_ends=plain(heading) in ENDED_IF_YES.split())


def _ranking(remark: str) -> str | None:
    if re.search(rf"\b(?:[2-9]|\d\d) ?{_TOP}|\b[01] ?{_BOTTOM}|higher", remark):
        return "highest first"
    return "0 first" if re.search(rf"\b0 ?{_TOP}", remark) else None


def _measured(meaning: Meaning, measure: Measure, heading: str, stated: str | None) -> Use:
    column, (written, currency) = meaning.column, meaning.written
    spelt = written or meaning.named_unit
    use = Use(column, currency=currency if measure.is_money else "")
    if measure is SPACE and measure.unit_for(spelt):
        use = use._replace(space=spelt)
    unit = stated or measure.unit_for(spelt)
    is_misplaced = currency and not measure.is_money and not stated
    if is_misplaced or (written and not unit):
        what = (remark_in(heading) or written or currency)[:60]
        cause = (
            f"{what!r} is no unit that `{column.field}` is read in ({', '.join(units_of(column))})."
            " Convert the column and its heading, or state its unit in a mapping"
        )
        return use._replace(fault=Unreadable("other_unit", cause))
    if unit:
        return use._replace(unit=unit)
    # `Cycle time` is in seconds in one shop, and in hours in the next.
    is_open = meaning.rank >= GUESSED and len(measure.factors) > 1 and measure is not RATIO
    return use if is_open else use._replace(unit=measure.base, is_assumed=True)


def suits(meaning: Meaning, heading: str, cells: Sequence[Cell]) -> bool:
    """Whether a column's first cells bear a guess out: `Op` may hold 10, or `Turning`."""
    field, form, name = meaning.column.field, meaning.column.form, plain(heading)
    texts = [text_of(cell) for cell in cells]
    figures = sum(isinstance(c, Shown) or text_of(c).isdecimal() for c in cells)
    if meaning.rank < GUESSED or not cells:
        return True
    if field == "step" or (field == "line" and name == "item"):
        return 2 * sum(bool(re.fullmatch(r"(?i)(?:op ?)?\d+", t)) for t in texts) > len(cells)
    if field in ("resource_type", "shifts", "work_days", "currency") or name == "item":
        return 2 * figures <= len(cells) and not (field == "shifts" and _has_no_clock(name, texts))
    if form == "status":  # `State` may hold WI, and `Closed` a date.
        return "status" in name or "状态" in name or any(map(is_status, texts))
    if form == "unit":
        return name not in ("unit", "units", "单位", "basis") or any(map(_is_unit, texts))
    if form in DATED:
        return any(dates.is_like_a_date(cell) for cell in cells)
    return True


def _has_no_clock(name: str, texts: Sequence[str]) -> bool:
    return name in ("shift", "schedule") and not any(re.search(r"\d", text) for text in texts)


def _is_unit(text: str) -> bool:
    written = written_unit(text)
    return any(written) and (written.is_known or "/" in written.unit or "shift" in written.unit)
