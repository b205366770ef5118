"""Rounds that start by themselves."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import Annotated, Literal, get_args

from pydantic import Field

from millpool.domain.model.calendars import Clock, Weekday
from millpool.domain.model.lists import at_most
from millpool.domain.model.options import DEFAULT_TIME_LIMIT_SECONDS
from millpool.domain.model.problem import Rules
from millpool.domain.model.values import WHOLE, Instant, Value

_WEEK: tuple[Weekday, ...] = get_args(Weekday)
_WHEN = ["2027-01-04T06:00:00Z"]


class Timetable(Value):
    """When rounds run, and on what terms. Each takes all the open orders."""

    days: Annotated[tuple[Weekday, ...], Field(min_length=1), *at_most(7)] = Field(
        default=_WEEK, description="The days of the week.", examples=[["mon", "thu"]]
    )
    times: Annotated[tuple[Clock, ...], Field(min_length=1), *at_most(48)] = Field(
        description="Times of day, HH:MM, in the deployment's time zone.", examples=[["06:00"]]
    )
    accept: bool = Field(
        default=False,
        strict=True,
        description="Book what holds of each plan. Otherwise it waits for the operator.",
        examples=[False],
    )
    replan: bool = Field(
        default=False, strict=True, description="Plan booked work again too.", examples=[True]
    )
    lead_hours: Annotated[int, Field(strict=True, ge=1, le=168), WHOLE] = Field(
        default=1,
        description="A plan starts at the next whole hour that is at least this far away.",
        examples=[4],
    )
    time_limit_seconds: float = Field(
        default=DEFAULT_TIME_LIMIT_SECONDS,
        strict=True,
        gt=0,
        le=3_000,
        description="Of each job, which so ends before its plan starts.",
        examples=[60],
    )
    rules: Rules = Field(default=Rules(), description="The terms of each allocation.")

    def next_after(self, now: datetime, zone: tzinfo) -> datetime:
        """A time that the clocks pass twice counts once, and one that they skip comes after."""
        today = now.astimezone(zone).replace(hour=0, minute=0, second=0, microsecond=0, fold=0)
        days = (today + timedelta(days=offset) for offset in range(-1, 9))
        moments = (
            (day + timedelta(hours=int(clock[:2]), minutes=int(clock[3:]))).astimezone(UTC)
            for day in days
            if _WEEK[day.weekday()] in self.days
            for clock in self.times
        )
        return min(moment for moment in moments if moment > now)


class StoredTimetable(Timetable):
    """The timetable, and how its last turn went."""

    times: tuple[Clock, ...] = Field(description="Empty: no rounds are set.", examples=[["06:00"]])
    next_at: Instant | None = Field(description="When the next round is due.", examples=_WHEN)
    last_at: Instant | None = Field(description="When one was last due.", examples=_WHEN)
    last_allocation: str | None = Field(
        description="The last job that it started.", examples=["alc_6b3a"]
    )
    last_skip: Literal["nothing_to_plan", "under_way"] | None = Field(
        description="Why the last turn needed no job.", examples=["nothing_to_plan"]
    )
    last_error: str | None = Field(
        description="Why the last turn's job was refused.", examples=["The queue is at its limit."]
    )
