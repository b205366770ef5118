"""A column of figures, in the model's unit. A cell's own unit comes before its column's."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from millpool.domain.wording import Message
from millpool.sheets.cells import numbers, units
from millpool.sheets.cells.numbers import Figure
from millpool.sheets.cells.units import Measure, written_unit
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.headers.uses import FOR_THE_WHOLE, Use, plain_use
from millpool.sheets.scope import ReadAs, Scope
from millpool.sheets.wording import BadCell, BadHeading


class Said(NamedTuple):
    """A figure whose own unit says which field it is, under a heading that leaves a choice."""

    field: str
    value: Decimal | int


Amount = Decimal | int | Said | Unreadable | None

# More than this is a percentage without its sign, and never a machine that much faster.
_MOST_RATIO = 10
_DIGITS, _MICRO = Context(prec=200), Decimal("1e-6")


def read_amounts(
    use: Use, measure: Measure, cells: Sequence[Cell], beside: Sequence[Cell], scope: Scope
) -> list[Amount]:
    """`beside` has each row's unit, where a column of the sheet states it."""
    form, shown = use.column.form, numbers.marks_shown(cells, use.column.form)
    mark = scope.options.decimal or (next(iter(shown)) if len(shown) == 1 else None)
    pairs = list(zip(cells, beside, strict=True))
    figures = {
        (cell, unit): _with_unit(numbers.read_figure(cell, form, mark, scope.trusts_point), unit)
        for cell, unit in dict.fromkeys(pairs)
        if cell is not None and not isinstance(cell, Unreadable)
    }
    readable = [figure for figure in figures.values() if isinstance(figure, Figure)]
    own = {measure.unit_for(figure.written.unit) for figure in readable if not figure.is_a_span}
    # Among `90 min` and `45 min`, a bare 30 is hardly hours.
    if use.is_assumed and own - {None, measure.base, "%"}:
        use = use._replace(unit=None)
    if use.unit == "%" and _are_fractions(use, readable):
        use = use._replace(unit=measure.base)
        scope.note(f"the figures of `{use.column.field}` are fractions, whatever its heading says")
    known: dict[tuple[Cell, Cell], Amount] = {
        pair: _by_its_unit(use, measure, figure, pair, scope)
        if isinstance(figure, Figure)
        else figure
        for pair, figure in figures.items()
    }
    return [c if isinstance(c, Unreadable) else known.get((c, unit)) for c, unit in pairs]


def _are_fractions(use: Use, figures: Sequence[Figure]) -> bool:
    """No machine runs at 1.2%, and no share is 0.25%."""
    most = max((figure.value for figure in figures if not figure.written.unit), default=0)
    return 0 < most < (2 if use.column.field == "efficiency" else 1)


def _with_unit(figure: Figure | Unreadable, unit: Cell) -> Figure | Unreadable:
    if isinstance(figure, Unreadable) or unit is None:
        return figure
    if isinstance(unit, Unreadable):
        return unit
    own, beside = figure.written, written_unit(text_of(unit))
    return figure._replace(
        written=units.Written(own.unit or beside.unit, own.currency or beside.currency)
    )


def _by_its_unit(
    use: Use, measure: Measure, figure: Figure, cells: tuple[Cell, Cell], scope: Scope
) -> Amount:
    text = text_of(cells[0])[:60]
    if measure.is_a_rate and FOR_THE_WHOLE.search(f"{text} {text_of(cells[1])}".lower()):
        figure = figure._replace(written=figure.written._replace(unit="/ lot"))
    field = use.column.field_for(figure.written) if use.column.kin else None
    is_of_kin = field not in (None, use.column.field)
    own = plain_use(use.column._replace(field=field)) if field and is_of_kin else use
    measure, written = own.column.measure or measure, figure.written.unit
    unit = measure.unit_for(written) if written else own.unit
    value = _amount(own, measure, figure, unit, text, scope)
    if isinstance(value, Unreadable):
        return value
    read_as = ReadAs(own.column.field, unit, converts=unit != measure.base)
    scope.read_as.setdefault(use.key, set()).add(read_as)
    return Said(field, value) if field and (is_of_kin or written) else value


def _amount(
    use: Use, measure: Measure, figure: Figure, unit: str | None, text: str, scope: Scope
) -> Decimal | int | Unreadable:
    (written, currency), field = figure.written, use.column.field
    if (currency and not measure.is_money) or (written and not unit):
        is_unit = figure.written.is_known or written not in text.lower()
        found = (written or currency).replace(" / ", "/")
        cause = BadCell.OTHER_UNIT(text=text, unit=found, field=field, base=measure.base)
        if is_unit and use.column.takes_any_rate:
            cause = BadCell.OTHER_RATE(text=text, unit=found)
        return Unreadable("other_unit" if is_unit else "not_a_number", cause)
    if unit is None and field == "price_per_hour":
        return Unreadable("no_unit", BadCell.PRICE_OF_WHAT())
    if unit is None:
        choices = ", ".join(measure.factors)
        return Unreadable("no_unit", BadHeading.NO_UNIT(field=field, units=choices))
    if figure.is_a_clock and unit not in ("h", *units.CLOCKS):
        cause = BadCell.HOURS_OR_MINUTES(text=text)
        return Unreadable("other_unit", cause)
    if misfit := _unlike_its_clock(use, figure, text):
        return Unreadable("other_unit", misfit)
    if currency and (clash := scope.currency.claim(currency)):
        return clash
    if measure is units.SPACE and written and (clash := scope.space.claim(written)):
        return clash
    exact = measure.converted(figure.value, unit)
    if measure is units.WORKING_DAYS:
        return _whole_days(exact, text, unit, scope)
    return _stated(use, exact, is_converted=unit != measure.base)


def _whole_days(days: Fraction, text: str, unit: str, scope: Scope) -> int:
    """Rounded up, since goods that are not ready cannot be collected."""
    if unit != "days" or days.denominator > 1:
        scope.note(f"{text!r} is read as {ceil(days)} working day{'s' * (days > 1)}")
    return ceil(days)


def _unlike_its_clock(use: Use, figure: Figure, text: str) -> Message | None:
    if use.unit == "mm:ss" and figure.is_a_span and figure.value >= 3_600 and not figure.value % 60:
        return BadCell.NOT_MINUTES(text=text)
    is_bare = not (figure.is_a_clock or figure.written.unit)
    if use.unit in units.CLOCKS and is_bare and figure.value.denominator > 1:
        return BadCell.NO_COLON(text=text, unit=use.unit)
    return None


def _stated(use: Use, exact: Fraction, *, is_converted: bool) -> Decimal | int | Unreadable:
    if use.column.form == "whole" and exact.denominator == 1:
        return int(exact)
    value = _DIGITS.divide(exact.numerator, exact.denominator)
    if use.column.form == "ratio" and value > _MOST_RATIO:
        return Unreadable("not_a_ratio", BadCell.NOT_A_RATIO(percent=value, ratio=value / 100))
    if not is_converted or 10**6 % exact.denominator == 0:
        return value
    # Rounded up, 10 minutes of set-up and 50 of work would be billed as more than an hour.
    is_a_time = use.column.measure in (units.TIME, units.PIECE_TIME)
    return value.quantize(_MICRO, ROUND_DOWN if is_a_time else None, _DIGITS)
