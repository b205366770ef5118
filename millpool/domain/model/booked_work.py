"""Booked work and what is known of it, as a problem carries it."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator

from millpool.domain.model.calendars import MOST_WINDOWS, Window
from millpool.domain.model.lists import at_most
from millpool.domain.model.orders import WaitHours
from millpool.domain.model.records import CustomerId
from millpool.domain.model.schedule import Forwards, Lot, OrderId, Transport, TripTerms
from millpool.domain.model.values import (
    MOST_HOURS,
    Figure,
    Hours,
    Id,
    Instant,
    PositiveHours,
    Rate,
    Value,
    WorkingDays,
)
from millpool.domain.units import to_micros, to_ticks
from millpool.domain.wording import Broken

DEFAULT_FREEZE_HOURS = Decimal(24)

OfferId = Annotated[Id, Field(description="The machine's offer.", examples=["M1-lathe"])]
FreezeHours = Annotated[
    Hours,
    Field(
        description="Lots booked to begin this soon after `start` move only as a fact forces them.",
        examples=[24],
    ),
]


def _moment(description: str) -> Any:
    return Field(default=None, description=description, examples=["2037-01-05T10:00:00Z"])


class Reported(Lot):
    """A lot, with what its shop has said of it."""

    done_hours: Figure | None = Field(
        default=None, description="The work hours last reported as made.", examples=[10]
    )
    done_pieces: int | None = Field(
        default=None, ge=0, description="The same in whole pieces.", examples=[20]
    )
    progress_at: Instant | None = _moment("The time that the report is of.")
    declined_at: Instant | None = _moment("When its machine gave back what was not yet made.")

    @property
    def freight(self) -> Decimal:
        """Its part of the trip that it rides."""
        return self.transport_cost - self.forwarding_cost


class HeldLot(Reported):
    """A booked lot."""

    model_config = ConfigDict(extra="forbid")

    customer: CustomerId
    setup_hours: Hours = Field(
        default=Decimal(0), description="The set-up of its run, as booked.", examples=[0.5]
    )
    setup_charge: Rate | None = Field(
        default=None, description="Its offer's, as booked.", examples=["40.00"]
    )
    minimum_charge: Rate | None = Field(
        default=None, description="Its offer's, as booked.", examples=["150.00"]
    )
    price_per_piece: Rate | None = Field(
        default=None, description="Its offer's, as booked, unless it was quoted.", examples=["1.20"]
    )
    price_per_kg: Rate | None = Field(
        default=None, description="Its offer's, as booked, unless it was quoted.", examples=["2.10"]
    )
    turnaround_days: WorkingDays | None = Field(
        default=None, description="Its service's, as booked.", examples=[3]
    )
    wait_hours: WaitHours = Decimal(0)
    ready: Instant | None = _moment("When a first step has its material.")
    billing_step_hours: PositiveHours | None = Field(
        default=None, description="As it was booked. Left out: the rule's.", examples=[0.25]
    )
    is_retimed: bool = Field(
        default=False,
        description="A replan has fitted it around facts, so it follows any correction of them.",
        examples=[False],
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.finish < self.start:
            raise ValueError(Broken.FINISHES_FIRST())
        if self.share > 1 or self.work_hours > MOST_HOURS:
            raise ValueError(Broken.OVER_THE_ORDER())
        if (self.done_hours is None) != (self.progress_at is None):
            raise ValueError(Broken.HALF_A_REPORT())
        if self.forwarding_cost > self.transport_cost:
            raise ValueError(Broken.FORWARDING_COST())
        if self.is_service and (self.machine_hours or self.holds or self.continues):
            raise ValueError(Broken.SERVICE_WITH_HOURS())
        return self

    @property
    def is_service(self) -> bool:
        """It takes working days, holds no machine, and waits for no other lot."""
        return self.turnaround_days is not None

    @property
    def is_empty(self) -> bool:
        """It was cut to nothing, and its goods only pass through."""
        return not (self.machine_hours or self.is_service)

    @property
    def takes_a_machine(self) -> bool:
        return bool(self.machine_hours)

    @property
    def batch_key(self) -> tuple[str, int | str]:
        return self.order, self.id if self.batch is None else self.batch

    @property
    def size(self) -> int:
        """Its pieces, or else the micros of its work. Every amount of it is counted so."""
        return to_micros(self.work_hours) if self.pieces is None else max(0, self.pieces)

    @property
    def done(self) -> int:
        """The amount that was last reported."""
        amount = to_micros(self.done_hours or 0) if self.pieces is None else self.done_pieces
        return min(self.size, amount or 0)

    @property
    def price(self) -> Decimal:
        return self.production_cost + self.transport_cost + self.holding_cost


class HeldTrip(TripTerms):
    """A booked delivery, with a `customer`, or a booked transfer, with `to`."""

    model_config = ConfigDict(extra="forbid")

    customer: Id | None = Field(default=None, description="Of a delivery.", examples=["C1"])
    to: Id | None = Field(default=None, description="A transfer's receiver.", examples=["M2"])
    truck_back: Instant | None = _moment("Its truck's return.")
    km: Figure | None = Field(default=None, description="The distance, one way.", examples=[183])
    cost: Transport
    forwards: Forwards = None
    delayed_to: Instant | None = _moment("The arrival that its shop has announced.")
    dispatched_at: Instant | None = _moment("When it was marked dispatched.")
    delivered_at: Instant | None = _moment("When it was marked delivered.")
    marked_with: str | None = Field(
        default=None, description="The later trip whose mark implied that.", examples=["r1.D1"]
    )

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.customer is None) == (self.to is None):
            raise ValueError(Broken.TWO_ENDS())
        has_truck = None not in (self.truck, self.truck_back, self.km)
        if self.truck if self.carrier else not has_truck:
            raise ValueError(Broken.TRUCK_OR_CARRIER())
        if not self.departure <= self.leaves <= self.arrival <= (self.truck_back or self.arrival):
            raise ValueError(Broken.TIMES_OUT_OF_ORDER())
        return self

    @property
    def drive_ticks(self) -> int:
        """Its booked time on the way. A truck's way back meets no dock, and so shows it."""
        if self.carrier or self.truck_back is None:
            return to_ticks(self.arrival) - to_ticks(self.leaves)
        return to_ticks(self.truck_back) - to_ticks(self.arrival)

    @property
    def left_at(self) -> datetime | None:
        """A time by which it is known to have left."""
        return self.dispatched_at or self.delivered_at


class Outage(Window):
    """A time in which a machine is down."""

    offer: OfferId


class PastWork(Window):
    """Machine time that an order which is delivered has taken."""

    offer: OfferId
    turn: Instant = Field(
        description="Lots that are booked to begin at or after this wait for it.",
        examples=["2037-01-05T10:00:00Z"],
    )


class PastCalendar(Value):
    """When a machine was free, up to the last change to its calendar."""

    offer: OfferId
    until: Instant = Field(description="That change.", examples=["2037-01-05T10:00:00Z"])
    windows: Annotated[tuple[Window, ...], *at_most(MOST_WINDOWS)] = Field(
        description="Its free time before then."
    )


class BarredMachine(Value):
    """A machine that has given back work of an order, and gets none of it again."""

    order: OrderId
    offer: OfferId


def _list(description: str) -> Any:
    return Field(default=(), description=description)


class BookedWork(Value):
    """The booked work that is planned again, and the facts about it."""

    freeze_hours: FreezeHours = DEFAULT_FREEZE_HOURS
    lots: Annotated[tuple[HeldLot, ...], *at_most(None)] = _list("All the lots of those orders.")
    trips: Annotated[tuple[HeldTrip, ...], *at_most(None)] = _list("The trips that carry them.")
    outages: Annotated[tuple[Outage, ...], *at_most(None)] = _list("Machines that are down.")
    barred: Annotated[tuple[BarredMachine, ...], *at_most(None)] = _list("Who gave back what.")
    past_work: Annotated[tuple[PastWork, ...], *at_most(None)] = _list("What delivered work took.")
    past_calendars: Annotated[tuple[PastCalendar, ...], *at_most(None)] = _list(
        "Calendars as they were while this work ran."
    )
