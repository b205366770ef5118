"""Numbers as people write them. A column is read as a whole, so that it settles its own marks."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import time, timedelta
from decimal import Decimal

from millpool.sheets.columns import Form
from millpool.sheets.grids import Cell, Shown, Unreadable, text_of
from millpool.sheets.options import DecimalMark

_MONEY = r"(?:US|CN|HK|R|A|C)?[$€£¥₹₩₽₺]|元|RMB|CNY|USD|EUR|GBP|CHF|JPY|INR|PLN|zł|kr\.?"
_UNIT = r"h|hrs?|hours?|小时|km|km/h|公里|m3"
_DIGITS = r"[-+]?[0-9.,][0-9.,' \u2019]*?(?:e[-+]?[0-9]{1,2})?"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_MONEY})? ?(?P<digits>{_DIGITS})"
    rf" ?(?P<after>{_MONEY}|%)? ?(?:/? ?(?:{_UNIT}))?",
    re.IGNORECASE,
)
_SAME_MONEY = {"元": "¥", "RMB": "¥", "CNY": "¥", "JPY": "¥", "USD": "$", "EUR": "€", "GBP": "£"}
_MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
# More than this is a percentage without its sign, and never a machine that much faster.
_MOST_RATIO = 10

Readings = dict[DecimalMark, Decimal]


def _match(cell: Cell) -> re.Match[str] | None:
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    return _WRITTEN.fullmatch(unicodedata.normalize("NFKC", cell).replace("\u2212", "-"))


def _readings(cell: Cell, form: Form) -> Readings:
    """The cell's value under each decimal mark with which it makes sense."""
    match, found = _match(cell), dict[DecimalMark, Decimal]()
    if match is None or (match["after"] == "%" and form != "ratio"):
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
                found[name] = value / 100 if match["after"] == "%" else value
    return found


def marks_shown(cells: Sequence[Cell], form: Form) -> set[DecimalMark]:
    """The decimal marks that some cell can only be read with."""
    texts = {cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()}
    return {next(iter(found)) for text in texts if len(found := _readings(text, form)) == 1}


def read_numbers(
    cells: Sequence[Cell], form: Form, stated: DecimalMark | None, trusts_point: bool
) -> list[Decimal | int | Unreadable | None]:
    """`trusts_point` says that nothing in the sheet hints at a decimal comma, so 1.125 is plain."""
    shown = marks_shown(cells, form)
    mark = stated or (next(iter(shown)) if len(shown) == 1 else None)
    known = {cell: _number(cell, form, mark, trusts_point) for cell in dict.fromkeys(cells)}
    currencies = {cell: currency for cell in known if (currency := _currency(cell))}
    first = next(iter(currencies.values()), None)
    for cell in (cell for cell, currency in currencies.items() if currency != first):
        known[cell] = Unreadable("mixed_currencies", f"The column is in {first}; use one currency")
    return [known[cell] for cell in cells]


def _currency(cell: Cell) -> str | None:
    match = _match(cell)
    sign = (match["before"] or match["after"] or "").upper() if match else ""
    return None if sign in ("", "%") else _SAME_MONEY.get(sign, sign)


def _number(
    cell: Cell, form: Form, mark: DecimalMark | None, trusts_point: bool
) -> Decimal | int | Unreadable | None:
    if cell is None or isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        cell = Shown(round(cell / timedelta(hours=1), 6), str(cell))
    if isinstance(cell, Shown):
        value = Decimal(f"{cell.number:.15g}")
    elif isinstance(value_or_not := _written(cell, form, mark, trusts_point), Unreadable):
        return value_or_not
    else:
        value = value_or_not
    if form == "ratio" and value > _MOST_RATIO:
        return Unreadable("not_a_ratio", f"Write {value}% with its sign, or as {value / 100}")
    is_whole = value.is_finite() and value == value.to_integral_value()
    return int(value) if form == "whole" and is_whole else value


def _written(
    cell: Cell, form: Form, mark: DecimalMark | None, trusts_point: bool
) -> Decimal | Unreadable:
    found, text = _readings(cell, form), text_of(cell)[:60]
    if not found:
        noun = "a whole number" if form == "whole" else "a number"
        return Unreadable("not_a_number", f"{text!r} is not {noun}")
    if mark is not None:
        return found.get(mark, Unreadable("not_a_number", f"{text!r} has no decimal {mark}"))
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if trusts_point and "," not in text and not _currency(cell):
        return found["point"]
    return Unreadable(
        "ambiguous_number",
        f"{text!r} is {found['point']} with decimal=point and {found['comma']} with "
        "decimal=comma; set that option",
    )
