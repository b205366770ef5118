"""The kinds of value that records are made of, each with its limits."""

import re
import unicodedata
from datetime import UTC, datetime
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from functools import cache
from typing import Annotated, Any
from zoneinfo import available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
    WithJsonSchema,
)

from millpool.domain.wording import Input

MOST_HOURS = 1_000_000
MOST_DAYS = 3_650
MOST_VOLUME = 1_000_000
MOST_KG = 100_000_000
MOST_MONEY = 1_000_000_000
LONGEST_TEXT = 200
LONGEST_NOTES = 2_000

# Fifteen digits survive any trip through a binary float; the digits after them are its noise.
_FLOAT_DIGITS = Context(prec=15)
_ALL_DIGITS = Context(prec=60)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_RFC_3339 = re.compile(r"\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d(:\d\d(\.\d+)?)?([Zz]|[+-]\d\d:?\d\d)")


class Value(BaseModel):
    """A frozen document part that refuses unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid")


def _without_float_noise(value: Any) -> Any:
    return Decimal(f"{value:.15g}") if isinstance(value, float) else value


def _without_point(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


# JSON has one kind of number, and data frames write a whole one as 2.0.
WHOLE = BeforeValidator(_without_point)


def _as_json_number(value: Decimal) -> int | float:
    return int(value) if value == value.to_integral_value() else float(value)


def _as_json_money(value: Decimal) -> str:
    whole, _, fraction = f"{value:f}".partition(".")
    return f"{whole}.{fraction.rstrip('0'):0<2}"


def _rounded(
    places: int, rounding: str = ROUND_HALF_UP, *, may_vanish: bool = True
) -> AfterValidator:
    """A formula's result has as many places as its float."""
    unit = Decimal(1).scaleb(-places)

    def round_off(value: Decimal) -> Decimal:
        near = value.quantize(unit, rounding, _ALL_DIGITS)
        if not (near or may_vanish):
            raise ValueError(Input.VANISHES(least=unit, places=places))
        if not near:
            return Decimal(0)
        return _FLOAT_DIGITS.plus(value if near == value else near)

    return AfterValidator(round_off)


def number(places: int, rounding: str = ROUND_HALF_UP, **limits: Any) -> tuple[Any, ...]:
    """The annotations of a finite decimal that is read and written as a JSON number."""
    keywords = {"gt": "exclusiveMinimum", "ge": "minimum", "le": "maximum"}
    return (
        Field(allow_inf_nan=False, **limits),
        BeforeValidator(_without_float_noise),
        _rounded(places, rounding, may_vanish="gt" not in limits),
        PlainSerializer(_as_json_number, when_used="json"),
        WithJsonSchema({"type": "number"} | {keywords[k]: float(v) for k, v in limits.items()}),
    )


# Six places make every count of hours a whole number of microseconds, so no time is rounded.
Hours = Annotated[Decimal, *number(6, ge=0, le=MOST_HOURS)]
PositiveHours = Annotated[Decimal, *number(6, gt=0, le=MOST_HOURS)]
# Rounded up, 90 pieces of 10 s would be billed as more than a quarter of an hour.
Minutes = Annotated[Decimal, *number(6, ROUND_DOWN, gt=0, le=MOST_HOURS)]
Days = Annotated[Decimal, *number(6, ge=0, le=MOST_DAYS)]
Volume = Annotated[Decimal, *number(6, ge=0, le=MOST_VOLUME)]
PositiveVolume = Annotated[Decimal, *number(6, gt=0, le=MOST_VOLUME)]
Kilograms = Annotated[Decimal, *number(6, gt=0, le=MOST_KG)]
WeeklyHours = Annotated[Decimal, *number(6, gt=0, le=168)]
Efficiency = Annotated[Decimal, *number(6, ge=Decimal("0.01"), le=100)]
Share = Annotated[Decimal, *number(18, ge=0, le=1)]
Kilometres = Annotated[Decimal, *number(18, ge=0, le=100_000)]
PositiveKilometres = Annotated[Decimal, *number(18, gt=0, le=100_000)]
Speed = Annotated[Decimal, *number(18, ge=Decimal("0.1"), le=100_000)]
RoadFactor = Annotated[Decimal, *number(6, ge=1, le=10)]
Count = Annotated[int, Field(strict=True, ge=1, le=1_000_000_000), WHOLE]
WorkingDays = Annotated[int, Field(strict=True, ge=1, le=365), WHOLE]

_MONEY_TEXT = {"type": "string", "pattern": r"^\d+(\.\d+)?$"}
_MONEY_FORMS = (
    PlainSerializer(_as_json_money, when_used="json"),
    WithJsonSchema({"anyOf": [{"type": "number", "minimum": 0}, _MONEY_TEXT]}, mode="validation"),
    WithJsonSchema(_MONEY_TEXT, mode="serialization"),
)
Rate = Annotated[
    Decimal,
    Field(allow_inf_nan=False, ge=0, le=MOST_MONEY),
    BeforeValidator(_without_float_noise),
    _rounded(18),
    *_MONEY_FORMS,
]

# What a plan states. The limits only keep arithmetic finite: the checker judges the values.
_STATED = Field(allow_inf_nan=False, ge=0, le=10**24, decimal_places=30)
Money = Annotated[Decimal, _STATED, *_MONEY_FORMS]
Figure = Annotated[
    Decimal,
    _STATED,
    PlainSerializer(_as_json_number, when_used="json"),
    WithJsonSchema({"type": "number"}),
]


def _check_text(text: str) -> str:
    if _CONTROL.search(text):
        raise ValueError(Input.CONTROL_CHARACTERS())
    if not text.strip():
        raise ValueError(Input.BLANK())
    return text


def _check_id(text: str) -> str:
    if "/" in text or text != text.strip() or text in (".", ".."):
        raise ValueError(Input.NOT_AN_ID())
    return text


Text = Annotated[
    str, StringConstraints(min_length=1, max_length=LONGEST_TEXT), AfterValidator(_check_text)
]
Id = Annotated[Text, AfterValidator(_check_id)]


def _check_lines(text: str) -> str:
    _check_text(re.sub(r"[\t\n\r]", " ", text))
    return text


Lines = Annotated[
    str, StringConstraints(min_length=1, max_length=LONGEST_NOTES), AfterValidator(_check_lines)
]


def resource_key(resource_type: str) -> str:
    """The form in which resource types and capabilities are compared."""
    decomposed = unicodedata.normalize("NFKD", resource_type)
    return unicodedata.normalize("NFKC", decomposed.casefold()).strip()


def _require_rfc_3339(value: Any) -> Any:
    if isinstance(value, datetime) and value.tzinfo is not None:
        return value
    if isinstance(value, str) and _RFC_3339.fullmatch(value):
        return value
    raise ValueError(Input.NOT_AN_INSTANT())


def _in_utc(moment: datetime) -> datetime:
    if not datetime(1970, 1, 1, tzinfo=UTC) <= moment <= datetime.max.replace(tzinfo=UTC):
        raise ValueError(Input.YEAR_OUT_OF_RANGE())
    return moment.astimezone(UTC)


Instant = Annotated[datetime, BeforeValidator(_require_rfc_3339), AfterValidator(_in_utc)]


@cache
def known_time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime"})


def is_time_zone(name: object) -> bool:
    return name in known_time_zones()


def _check_time_zone(name: str) -> str:
    if not is_time_zone(name):
        raise ValueError(Input.NOT_A_TIME_ZONE())
    return name


TimeZone = Annotated[Text, AfterValidator(_check_time_zone)]
