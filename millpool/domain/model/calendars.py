"""When a machine is free or a dock is open: windows, and weekly shifts."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from millpool.domain.model.lists import at_most
from millpool.domain.model.values import Instant, Value
from millpool.domain.periods import Period
from millpool.domain.units import (
    TICKS_PER_DAY,
    TICKS_PER_MINUTE,
    to_ticks,
)
from millpool.domain.wording import Input

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]

MOST_WINDOWS = 10_000


class Window(Value):
    """A stretch of time."""

    start: Instant = Field(description="When it opens.", examples=["2037-01-05T08:00:00Z"])
    end: Instant = Field(description="When it closes.", examples=["2037-01-09T18:00:00Z"])

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end <= self.start:
            raise ValueError(Input.ENDS_FIRST())
        return self

    @property
    def period(self) -> Period:
        return to_ticks(self.start), to_ticks(self.end)


def _check_clock(text: str) -> str:
    if text > "24:00" or text[3] > "5":
        raise ValueError(Input.NOT_A_CLOCK())
    return text


def _refuse_timestamp(value: Any) -> Any:
    if isinstance(value, date) or (isinstance(value, str) and value[4:5] == "-"):
        return value
    raise ValueError(Input.NOT_A_DATE())


Day = Annotated[date, BeforeValidator(_refuse_timestamp)]
Clock = Annotated[
    str, StringConstraints(pattern=r"^[0-9]{2}:[0-9]{2}$"), AfterValidator(_check_clock)
]


class Shift(Value):
    """A shift that repeats every week."""

    days: Annotated[tuple[Weekday, ...], Field(min_length=1), *at_most(7)] = Field(
        description="The days on which the shift starts.",
        examples=[["mon", "tue", "wed", "thu", "fri"]],
    )
    start: Clock = Field(description="Local time of day, HH:MM.", examples=["08:00"])
    end: Clock = Field(
        description="Local time of day. One at or before `start` falls on the next day.",
        examples=["17:00"],
    )

    @property
    def span(self) -> Period:
        """Wall-clock ticks from the midnight before it starts."""
        start, end = (
            (60 * int(clock[:2]) + int(clock[3:])) * TICKS_PER_MINUTE
            for clock in (self.start, self.end)
        )
        return start, end if end > start else end + TICKS_PER_DAY


class Shifts(Value):
    """A weekly pattern, in its party's time zone."""

    weekly: Annotated[tuple[Shift, ...], Field(min_length=1), *at_most(50)] = Field(
        description="The shifts of a week. They may overlap."
    )
    closed: Annotated[tuple[Day, ...], *at_most(MOST_WINDOWS)] = Field(
        default=(),
        description="Local dates on which no shift starts, and into which none runs.",
        examples=[["2037-05-01"]],
    )


def require_working_time(shifts: Shifts | None) -> Shifts | None:
    """For input. A stored or frozen offer may hold such a shift, which then adds no time."""
    if shifts and any(start == end for start, end in (shift.span for shift in shifts.weekly)):
        raise ValueError(Input.EMPTY_SHIFT())
    return shifts
