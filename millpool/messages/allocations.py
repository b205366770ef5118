"""Allocation jobs: asking for one, following it, accepting it and pruning it."""

from typing import Annotated, Any, Literal

from pydantic import Field

from millpool.domain.model.booked_work import DEFAULT_FREEZE_HOURS, FreezeHours
from millpool.domain.model.lists import at_most
from millpool.domain.model.options import SolveOptions
from millpool.domain.model.problem import MOST_RECORDS, Rules
from millpool.domain.model.schedule import OrderId
from millpool.domain.model.values import Id, Instant, Money, Value
from millpool.messages.pages import PageRequest

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNDER_WAY = ("queued", "running")


def _flag(description: str) -> Any:
    return Field(default=False, strict=True, description=description, examples=[False])


class _PastStart(Value):
    allow_past_start: bool = _flag("Book the plan even though its start has passed.")


class Acceptance(_PastStart):
    """The terms on which a plan is booked."""

    partial: bool = _flag("Book every order that still holds, and name the others in `skipped`.")


class AllocationRequest(_PastStart, SolveOptions):
    """What to allocate, and how. Every field may be left out."""

    id: Id | None = Field(
        default=None,
        max_length=100,
        description="Made by the server if left out.",
        examples=["round-1"],
    )
    start: Instant | None = Field(
        default=None,
        description="Left out: the next whole hour at least an hour away. A past one replays.",
        examples=["2037-01-05T00:00:00Z"],
    )
    rules: Rules = Field(default=Rules(), description="The terms of the allocation.")
    orders: Annotated[tuple[Id, ...], *at_most(MOST_RECORDS["orders"])] | None = Field(
        default=None,
        description="The orders to place. Left out: all open ones.",
        examples=[["B1"]],
    )
    accept: bool = _flag("Book the plan when the job ends.")
    accept_partial: bool = _flag("Book what still holds of it then. This implies `accept`.")
    replan: bool = _flag("Plan all booked work again, together with those orders.")
    freeze_hours: FreezeHours = DEFAULT_FREEZE_HOURS


_WHEN = ["2027-01-03T09:00:00Z"]


class Skipped(Value):
    """An order whose part of a plan no longer held. An open one stays open."""

    order: OrderId
    code: str = Field(description="`changed`, `booked` or `removed`.", examples=["changed"])
    detail: str = Field(description="The cause.", examples=["the offer 'mill-1' has expired"])


class Allocation(Value):
    """A job that makes a plan."""

    id: str = Field(description="The job's id.", examples=["round-1"])
    status: Status = Field(description="Where the job stands.", examples=["running"])
    progress: float = Field(description="The part of its budget used, 0 to 1.", examples=[0.4])
    iterations: int = Field(description="Iterations so far.", examples=[1200])
    best_cost: Money | None = Field(description="The best total so far.", examples=["290900.00"])
    gap: float | None = Field(description="The finished plan's proven gap.", examples=[0.0075])
    orders: int = Field(description="How many orders it was given.", examples=[12])
    orders_placed: int | None = Field(description="How many its best plan places.", examples=[12])
    start: Instant = Field(description="When the plan starts.", examples=["2027-01-04T00:00:00Z"])
    options: SolveOptions = Field(description="How it searches.")
    attempts: int = Field(description="How often a runner has taken it.", examples=[1])
    stop_requested: bool = Field(description="Whether it was asked to stop.", examples=[False])
    error: str | None = Field(description="Why it failed.", examples=["milp does not model shifts"])
    accept: bool = Field(description="Whether it books its plan when it ends.", examples=[False])
    accept_error: str | None = Field(
        description="Why that booking was refused.", examples=["the order 'B1' has changed"]
    )
    accept_partial: bool = _flag("Whether it then books what holds of a stale plan.")
    replan: bool = _flag("Whether it plans booked work again.")
    skipped: tuple[Skipped, ...] = Field(default=(), description="What `partial` left out.")
    created_at: Instant = Field(description="When it was requested.", examples=_WHEN)
    started_at: Instant | None = Field(description="When a runner last took it.", examples=_WHEN)
    finished_at: Instant | None = Field(description="When it ended.", examples=_WHEN)
    accepted_at: Instant | None = Field(description="When its plan was booked.", examples=_WHEN)


class AllocationFilter(PageRequest):
    """Which allocations to list."""

    status: Status | None = Field(
        default=None, description="Only this status.", examples=["succeeded"]
    )


class Age(Value):
    """How old a job must be to go."""

    older_than_days: float = Field(
        strict=True, ge=0, le=10_000, description="Days since it ended.", examples=[30]
    )


class Pruned(Value):
    """What was deleted."""

    allocations: int = Field(description="How many jobs.", examples=[14])
