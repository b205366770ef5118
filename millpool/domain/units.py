"""Whole-number forms of time and quantity, in which arithmetic is exact.

A tick is a microsecond. A micro is a millionth of an hour of work, or of a unit of volume.
"""

from datetime import UTC, datetime, timedelta, tzinfo
from decimal import Decimal
from zoneinfo import ZoneInfo

ZERO = Decimal(0)
MICRO = 1_000_000
TICKS_PER_MICRO = 3_600
TICKS_PER_MINUTE = 60 * MICRO
TICKS_PER_HOUR = 60 * TICKS_PER_MINUTE
TICKS_PER_DAY = 24 * TICKS_PER_HOUR

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


def to_ticks(moment: datetime) -> int:
    return (moment - _EPOCH) // _TICK


def from_ticks(ticks: int) -> datetime:
    return _EPOCH + timedelta(microseconds=ticks)


END_OF_TIME = to_ticks(datetime.max.replace(tzinfo=UTC))


def as_instant(ticks: int) -> datetime:
    """For a time that a forecast may have pushed past the year 9999."""
    return from_ticks(min(ticks, END_OF_TIME))


def to_micros(quantity: Decimal | int) -> int:
    return int(quantity * MICRO)


def from_micros(micros: int) -> Decimal:
    return Decimal(micros) / MICRO


def hours_to_ticks(hours: Decimal) -> int:
    return int(hours * TICKS_PER_HOUR)


def divide_up(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def days_late(arrival: int, due: int) -> int:
    """Lateness, rounded up to whole days."""
    return max(0, divide_up(arrival - due, TICKS_PER_DAY))


def show_number(value: Decimal) -> str:
    """A figure as a sentence gives it: no exponent and no trailing zeros."""
    return f"{value.normalize():,f}"


def show_time(moment: datetime, time_zone: str | None) -> str:
    """A time as a sentence gives it: local, with the zone's name. No zone means UTC."""
    local = local_time(moment, time_zone)
    clock = f"{local:%H:%M:%S}".removesuffix(":00")
    return f"{local.day} {local:%B %Y} {clock} {time_zone or 'UTC'}"


def local_time(moment: datetime, time_zone: str | None) -> datetime:
    return in_zone(moment, ZoneInfo(time_zone)) if time_zone else moment


def in_zone(moment: datetime, zone: tzinfo) -> datetime:
    """The last hours of the year 9999 have no local time east of UTC."""
    return min(moment, datetime(9999, 12, 31, tzinfo=UTC)).astimezone(zone)
