"""How one column is read: as which field, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from millpool.domain.model.values import is_time_zone
from millpool.sheets.cells.units import PIECE_WEIGHT, RATIO, SPACE, WEIGHT, WORKING_DAYS, Measure
from millpool.sheets.cells.weekdays import read_weekdays
from millpool.sheets.columns import SHIFT_TIMES, Column
from millpool.sheets.grids import Unreadable
from millpool.sheets.headers.headings import GUESSED, Meaning, remark_in
from millpool.sheets.mappings import DATED, units_of
from millpool.sheets.options import DATE_ORDERS
from millpool.sheets.wording import BadHeading

_ZONE = re.compile(r"\b(?:UTC|GMT)(?: ?[-+] ?[\d:]+)?|\b(?:[A-Z]{1,2}[SD]T|[CEW]ES?T|[ECMP]T)\b")
_TOP = r"(?:is |[-=:] ?)?(?:the )?(?:high|urgent|first|top|most|最高)"
_BOTTOM = r"(?:is |[-=:] ?)?(?:the )?(?:low|last|least|最低)"
# No unit for hours or a volume, but not what a rate is counted by.
FOR_THE_WHOLE = re.compile(r"\btotal\b|\bper (?:order|lot|job|batch|truck|run)\b|合计|总计")
# Whatever their heading, these are seldom in another unit than the model's without saying so.
_WITH_A_USUAL_UNIT = (RATIO, WEIGHT, PIECE_WEIGHT, WORKING_DAYS)


class Use(NamedTuple):
    """How one column of a sheet is read: as which field, and in which unit."""

    column: Column
    unit: str | None = None  # None where each cell has to say, or the column as a whole.
    is_assumed: bool = False  # The unit is the model's, and nothing in the sheet says so.
    currency: str = ""
    space: str = ""  # A volume's unit.
    zone: str = ""
    is_guess: bool = False
    is_by_name: bool = False  # The unit is only that of a name like `hours`.
    days: Sequence[str] = ()  # Of shifts: those that the heading names.
    blank: str | None = None  # What an empty cell stands for.
    step: int = 0  # Where an order's steps stand side by side: whose it is, from 1.
    process: str = ""  # That step's, where the heading names it.
    words: Mapping[str, str] = {}
    fault: Unreadable | None = None

    @property
    def key(self) -> str:
        return f"{self.column.field} {self.step}" if self.step else self.column.field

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
        letters = "".join(dict.fromkeys(re.findall(r"\b([dmy])\1*\b", remark.lower())))
        order = letters if letters in DATE_ORDERS else None
        named = next((word for word in remark.split() if "/" in word and is_time_zone(word)), "")
        named = named or "Asia/Shanghai" * ("北京时间" in remark)
        zone = named or "".join(_ZONE.findall(re.sub(r"\bME(S?)Z\b", r"CE\1T", remark))[:1])
        return Use(column, stated_unit or order, zone=zone)
    if column.form == "priority":
        return Use(column, stated_unit or _ranking(remark.lower()))
    if column.form == "shifts" or column.field in SHIFT_TIMES:
        zone = "".join(_ZONE.findall(remark)[:1])
        return Use(column, zone=zone, days=read_weekdays(remark.lower()))
    return Use(column)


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
    is_lump = measure.is_a_rate and FOR_THE_WHOLE.search(remark_in(heading).lower())
    is_misplaced = not stated and (is_lump or (currency and not measure.is_money))
    if is_misplaced or (written and not unit):
        what = (remark_in(heading) or written or currency)[:60]
        cause = BadHeading.UNKNOWN_UNIT(
            unit=what, field=column.field, units=", ".join(units_of(column))
        )
        if column.takes_any_rate:
            cause = BadHeading.UNKNOWN_RATE(unit=what)
        return use._replace(fault=Unreadable("other_unit", cause))
    if unit:
        return use._replace(unit=unit, is_by_name=not (stated or written))
    # `Cycle time` is in seconds in one shop, and in hours in the next.
    is_open = meaning.rank >= GUESSED and len(measure.factors) > 1
    is_open = is_open and measure not in _WITH_A_USUAL_UNIT
    return use if is_open else use._replace(unit=measure.base, is_assumed=True)
