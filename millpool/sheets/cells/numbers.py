"""Numbers as people write them. A column is read as a whole, so that it settles its own marks."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from millpool.sheets.cells.currencies import CURRENCY, SIGNS_OF_FORMATS
from millpool.sheets.cells.units import Written, written_unit
from millpool.sheets.columns import Form
from millpool.sheets.grids import Cell, Shown, Unreadable, text_of
from millpool.sheets.options import DecimalMark
from millpool.sheets.wording import BadCell

_DIGITS = r"[-+]?[0-9.,](?:[0-9.,' \u2019]*[0-9.,])?(?:e[-+]?[0-9]{1,2})?"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{CURRENCY})? ?(?P<digits>{_DIGITS})(?:-(?= ?\D|$))?"
    r" ?(?P<after>(?:[^-\d.,][^\d]*3?)?|\D*(?:/|per) ?1,?000?\D*)",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))? ?(h|hrs?|min)?", re.IGNORECASE)
_IN_PARTS = re.compile(
    r"(?:([0-9]+) ?(?:h|hrs?|hours?|小时) ?)?(?:([0-9]+) ?(?:m|mins?|minutes?|分钟?)? ?)?"
    r"(?:(?<![0-9])([0-9]+) ?(?:s|secs?|seconds?|秒))?",
    re.IGNORECASE,
)
_MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}

Readings = dict[DecimalMark, Decimal]


class Figure(NamedTuple):
    """A cell's number, and the unit that the cell itself gives it."""

    value: Fraction
    written: Written = Written()
    is_a_clock: bool = False  # `7:30`, as 7.5 of whatever its first part counts.
    is_a_span: bool = False  # `1:30:00` or `1h 30m`, in seconds.


def _normal(cell: Cell) -> str:
    is_text = isinstance(cell, str) and len(cell) <= 60
    return unicodedata.normalize("NFKC", str(cell)).replace("\u2212", "-") if is_text else ""


@lru_cache(maxsize=65_536)
def _readings(text: str, form: Form) -> Readings:
    """The text's value under each decimal mark with which it makes sense."""
    match, found = _WRITTEN.fullmatch(text), dict[DecimalMark, Decimal]()
    # A minus at the end is SAP's, unless it stands for no cents, as in `90,-`.
    if match is None or re.search(r"\d-", text[1:].lower().replace("e-", "")):
        return found
    for name, (point, comma) in _MARKS.items():
        grouper = rf"[{comma}' \u2019]"
        whole = rf"[1-9]\d{{0,2}}(?:{grouper}\d{{2,3}})*{grouper}\d{{3}}|\d*"
        whole = r"\d*" if form in ("ratio", "degrees") else whole
        digits = match["sign"] + match["digits"].lower()
        if re.fullmatch(
            rf"[-+]?(?=[{point}]?\d)(?:{whole})(?:[{point}]\d*)?(?:e[-+]?\d+)?", digits
        ):
            value = Decimal(re.sub(grouper, "", digits).replace(point, "."))
            if form != "whole" or value == value.to_integral_value():
                found[name] = value
    return found


def marks_shown(cells: Sequence[Cell], form: Form) -> set[DecimalMark]:
    """The decimal marks that some cell can only be read with."""
    texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()}
    return {next(iter(found)) for t in texts if len(found := _readings(_normal(t), form)) == 1}


def read_figure(
    cell: Cell, form: Form, mark: DecimalMark | None, trusts_point: bool
) -> Figure | Unreadable:
    """`trusts_point` says that nothing in the sheet hints at a decimal comma, so 1.125 is plain."""
    if isinstance(cell, timedelta):
        return Figure(Fraction(round(cell.total_seconds())), Written("s"), is_a_span=True)
    if isinstance(cell, Shown) and abs(cell.number) < 1e100:
        value = Fraction(Decimal(f"{cell.number:.15g}"))
        unit = SIGNS_OF_FORMATS.get(cell.unit, cell.unit)
        return Figure(value * 100 if "%" in unit else value, written_unit(unit))
    text = _normal(cell)
    if (match := _WRITTEN.fullmatch(text)) and (found := _readings(text, form)):
        written = written_unit(f"{match['before'] or ''} {match['after']}")
        number = _chosen(found, text, mark, trusts_point and not written.currency)
        return number if isinstance(number, Unreadable) else Figure(Fraction(number), written)
    wording = BadCell.NOT_WHOLE if form == "whole" else BadCell.NOT_A_NUMBER
    return _duration(text) or Unreadable("not_a_number", wording(text=text_of(cell)[:60]))


def _duration(text: str) -> Figure | None:
    clock = _CLOCK.fullmatch(text)
    if clock and clock[3] is None:
        value = int(clock[1]) + Fraction(int(clock[2]), 60)
        return Figure(value, written_unit(clock[4] or ""), is_a_clock=not clock[4])
    if (parts := clock or _IN_PARTS.fullmatch(text)) and sum(map(bool, parts.groups()[:3])) > 1:
        hours, minutes, seconds = (int(part or 0) for part in parts.groups()[:3])
        return Figure(
            Fraction(3_600 * hours + 60 * minutes + seconds), Written("s"), is_a_span=True
        )
    return None


def _chosen(
    found: Readings, text: str, mark: DecimalMark | None, trusts_point: bool
) -> Decimal | Unreadable:
    if mark is not None:
        lacking = BadCell.NO_DECIMAL_POINT if mark == "point" else BadCell.NO_DECIMAL_COMMA
        return found[mark] if mark in found else Unreadable("not_a_number", lacking(text=text))
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if trusts_point and "," not in text:
        return found["point"]
    return Unreadable(
        "ambiguous_number",
        BadCell.TWO_NUMBERS(text=text, point=found["point"], comma=found["comma"]),
    )
