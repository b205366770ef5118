"""The plan document. The `Stated` classes hold the part of it that a check needs."""

from typing import Annotated, Literal

from pydantic import Field

from millpool.domain.model.lists import at_most
from millpool.domain.model.records import CustomerId, SupplierId
from millpool.domain.model.schedule import (
    Arrival,
    Delivery,
    Holding,
    Lot,
    OrderId,
    PlanPart,
    Production,
    StatedDelivery,
    StatedLot,
    StatedTransfer,
    Transfer,
    Transport,
    where_it_applies,
)
from millpool.domain.model.values import Figure, Id, Instant, Money

Reason = Literal[
    "no_offer",
    "no_route",
    "not_enough_capacity",
    "cannot_meet_due_date",
    "does_not_fit_truck",
    "split_limits",
    "crowded_out",
    "not_found",
]
# The other reasons are proofs that no plan places the order.
UNPROVEN = ("crowded_out", "not_found")
FormatVersion = Literal[1, 2]
StopReason = Literal["time_limit", "max_iterations", "gap_closed", "converged", "stopped"]
_WHEN = ["2027-01-05T15:02:00Z"]
Cause = Literal["outage", "progress", "late_truck", "corrected", "held_up"]
Why = Literal[Cause, "given_back", "less_late", "gave_way"]


class Cost(PlanPart):
    """A cost and its three parts."""

    production: Production
    transport: Transport
    holding: Holding
    total: Money = Field(description="The sum of the three.", examples=["5285.00"])


class StatedCost(PlanPart):
    """A plan's cost, as far as it states it."""

    production: Money | None = None
    transport: Money | None = None
    holding: Money | None = None
    total: Money | None = None


class StatedUnplaced(PlanPart):
    """An order that a plan says it leaves out."""

    order: OrderId


class Shortfall(PlanPart):
    """Why an order finds no place."""

    reason: Reason = Field(description="A stable code.", examples=["cannot_meet_due_date"])
    detail: str = Field(
        description="The figures, and what would help.",
        examples=["needs 100 h; at most 60 h can be made and delivered by the due date"],
    )
    step: int | None = Field(
        default=None, description="The step at fault, where there is one.", examples=[2]
    )
    earliest_arrival: Instant | None = Field(
        default=None,
        description="A due date that the order alone could meet, where one was found.",
        examples=["2027-01-08T05:00:00Z"],
    )


class Unplaced(Shortfall, StatedUnplaced):
    """An order that the plan leaves out."""


class SupplierShare(PlanPart):
    """One supplier's part of an order."""

    supplier: SupplierId
    share: Figure = Field(description="Its part of all the hours, from 0 to 1.", examples=[0.25])
    work_hours: Figure = Field(description="Its part, in work hours.", examples=[26.5])
    steps: tuple[int, ...] = Field(
        default=(1,), description="The steps that it works on.", examples=[[1, 3]]
    )


class Placement(PlanPart):
    """Who makes an order, when it arrives and what it costs."""

    split: tuple[SupplierShare, ...] = Field(description="Each supplier's part.")
    arrival: Arrival
    days_late: int = Field(
        default=0, description="The time from `due` to arrival, rounded up to days.", examples=[0]
    )
    cost: Cost = Field(description="Freight is shared by volume.")


class OrderSummary(Placement):
    """A placed order. The orders' costs sum to the plan's."""

    order: OrderId
    customer: CustomerId


class SupplierSummary(PlanPart):
    """What the plan means for a supplier."""

    supplier: SupplierId
    revenue: Money = Field(
        description="Production, holding and its own trucks' freight.", examples=["24970.00"]
    )
    booked_hours: Figure = Field(description="Machine hours in this plan.", examples=[132])
    offered_hours: Figure = Field(
        description="Of its unexpired offers. One with no `hours` counts up to the last due date.",
        examples=[430],
    )
    utilisation: float = Field(description="Booked hours / offered hours.", examples=[0.307])


class CarrierSummary(PlanPart):
    """What the plan means for a carrier."""

    carrier: Id = Field(description="The carrier's id.", examples=["overnight"])
    trips: int = Field(description="Its deliveries and transfers.", examples=[12])
    revenue: Money = Field(description="Their freight.", examples=["640.00"])


class Booking(PlanPart):
    """A lot or a trip, as far as a change can touch it."""

    supplier: SupplierId
    start: Instant = Field(description="Or the departure.", examples=["2027-01-04T00:00:00Z"])
    finish: Instant = Field(description="Or the arrival.", examples=["2027-01-05T03:00:00Z"])
    offer: str | None = Field(default=None, description="A lot's machine.", examples=["M1-A3"])
    work_hours: Figure | None = Field(default=None, description="A lot's work.", examples=[30])
    pieces: int | None = Field(default=None, description="A lot's pieces.", examples=[50])
    production_cost: Money | None = Field(
        default=None, description="A lot's machine time.", examples=["3600.00"]
    )
    trip: str | None = Field(default=None, description="What a lot rides.", examples=["D1"])
    truck: int | None = Field(default=None, description="A trip's truck.", examples=[1])
    carrier: str | None = where_it_applies("A trip's carrier.", "overnight")


class Change(PlanPart):
    """A booked lot or trip that differs. A trip is listed once for each order that it carries."""

    kind: Literal["lot", "delivery", "transfer"] = Field(description="What.", examples=["lot"])
    id: str = Field(description="Its id.", examples=["round-1.L1"])
    order: OrderId
    before: Booking | None = Field(description="As it is booked. Null: it is new.")
    after: Booking | None = Field(description="As it will be. Null: it is dropped.")
    why: Why = Field(description="A stable code.", examples=["outage"])
    detail: str = Field(description="The same in words.", examples=["Its machine is down."])
    arrival_before: Instant = Field(description="The order's, as booked.", examples=_WHEN)
    arrival_forecast: Instant | None = Field(
        description="With no replan. Null: some of its work has no machine.", examples=_WHEN
    )
    arrival_after: Instant = Field(description="In this plan.", examples=_WHEN)
    price_before: Money = Field(description="The order's total, as booked.", examples=["4060.00"])
    price_after: Money = Field(description="Its total in this plan.", examples=["4720.00"])


class StatedChange(PlanPart):
    """A booked lot or trip that a replan says it changes."""

    id: str


class Milestone(PlanPart):
    """A new best plan."""

    seconds: float = Field(description="Time since the solve began.", examples=[0.25])
    total: Money = Field(description="Its total cost.", examples=["290900.00"])
    orders_placed: int = Field(description="How many orders it places.", examples=[12])


class SolverReport(PlanPart):
    """How the plan was found."""

    algorithm: str = Field(description="The algorithm's name.", examples=["hybrid"])
    seed: int = Field(description="The seed of its random choices.", examples=[0])
    iterations: int = Field(description="How many iterations it ran.", examples=[350])
    seconds: float = Field(description="How long the whole solve took.", examples=[9.98])
    stop_reason: StopReason = Field(description="Why it stopped.", examples=["time_limit"])
    history: tuple[Milestone, ...] = Field(description="The best cost over time.")


class StatedPlan(PlanPart):
    """A plan as a file states it, right or wrong."""

    format_version: FormatVersion = 1
    cost: StatedCost | None = None
    lots: Annotated[tuple[StatedLot, ...], *at_most(None)]
    deliveries: Annotated[tuple[StatedDelivery, ...], *at_most(None)]
    transfers: Annotated[tuple[StatedTransfer, ...], *at_most(None)] = ()
    unplaced: Annotated[tuple[StatedUnplaced, ...], *at_most(None)] = ()
    changes: Annotated[tuple[StatedChange, ...], *at_most(None)] = ()


class Plan(PlanPart):
    """Who makes what, when, and on which truck it travels."""

    format_version: FormatVersion = Field(
        default=1,
        description="This document's format: 2 where a carrier takes a trip.",
        examples=[1],
    )
    cost: Cost = Field(description="What the plan costs.")
    lower_bound: Money = Field(
        description="A proven floor on the cost of placing these same orders.",
        examples=["288325.00"],
    )
    gap: float = Field(description="(total - lower_bound) / total.", examples=[0.0075])
    hours_placed: Figure | None = Field(
        default=None, description="The hours of the placed orders.", examples=[1466]
    )
    hours_ceiling: Figure | None = Field(
        default=None,
        description="Proven: no plan places more of the ordered hours, whatever their priorities. "
        "Plans from release 0.1.0 have neither figure.",
        examples=[1480.5],
    )
    lots: tuple[Lot, ...] = Field(description="The work, machine by machine.")
    deliveries: tuple[Delivery, ...] = Field(description="The trips to customers.")
    transfers: tuple[Transfer, ...] = Field(default=(), description="The trips between suppliers.")
    unplaced: tuple[Unplaced, ...] = Field(description="The orders left out, with reasons.")
    orders: tuple[OrderSummary, ...] = Field(description="The placed orders.")
    suppliers: tuple[SupplierSummary, ...] = Field(description="Every supplier.")
    carriers: tuple[CarrierSummary, ...] = where_it_applies(
        "The carriers that take a trip.", [{"carrier": "van", "trips": 1, "revenue": "95.00"}], ()
    )
    changes: tuple[Change, ...] = Field(
        default=(), description="What a replan does to booked lots and trips."
    )
    stranded: tuple[str, ...] = Field(
        default=(),
        description="Booked orders with work that no machine was found for. Their times stand in.",
        examples=[["B1"]],
    )
    solver: SolverReport = Field(description="The search that found it.")
