"""The plan document. The `Stated` classes hold the part of it that a check needs."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from millpool.domain.model.calendars import Window
from millpool.domain.model.lists import at_most
from millpool.domain.model.records import CustomerId, SupplierId
from millpool.domain.model.values import Figure, Id, Instant, Money
from millpool.domain.units import END_OF_TIME, to_ticks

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

OrderId = Annotated[Id, Field(description="The order's id.", examples=["B1"])]
Arrival = Annotated[
    Instant, Field(description="When the last goods arrive.", examples=["2027-01-05T15:02:00Z"])
]
Production = Annotated[
    Money, Field(description="Machine hours at their rate, or as quoted.", examples=["4320.00"])
]
Transport = Annotated[Money, Field(description="Freight, one way.", examples=["915.00"])]
Holding = Annotated[Money, Field(description="Waiting for the truck.", examples=["50.00"])]
Forwards = Annotated[
    str | None,
    Field(
        exclude_if=lambda lot: lot is None,
        description="The lot whose material it takes on, from a shop that could not do the work.",
        examples=["L2"],
    ),
]
_WHEN = ["2027-01-05T15:02:00Z"]
Cause = Literal["outage", "progress", "late_truck", "corrected", "held_up"]
Why = Literal[Cause, "given_back", "less_late", "gave_way"]


def _where_it_applies(description: str, example: Any, default: Any = None) -> Any:
    """A field that is left out of the documents which have no use for it."""
    return Field(
        default=default,
        exclude_if=lambda value: value == default,
        description=description,
        examples=[example],
    )


class PlanPart(BaseModel):
    """Plans from other tools and later releases may carry more fields; those are passed over."""

    model_config = ConfigDict(frozen=True, extra="ignore")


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


class LotTerms(PlanPart):
    """What a lot is, and when it runs, without its id and its prices."""

    order: OrderId
    batch: int | None = Field(
        default=None,
        description="Numbers the order's batches from 1. With none, the lot is a batch by itself.",
        examples=[1],
    )
    step: int = Field(default=1, description="The step's number, from 1.", examples=[1])
    offer: Id = Field(description="The offer that it is made on.", examples=["M1-A3"])
    supplier: SupplierId
    share: Figure = Field(description="Its part of the order: the split ratio.", examples=[0.25])
    pieces: int | None = Field(
        default=None, description="Its pieces, where the order has a quantity.", examples=[50]
    )
    work_hours: Figure = Field(description="Its part of the step's hours.", examples=[26.5])
    machine_hours: Figure = Field(description="The machine time that it takes.", examples=[27])
    continues: bool = Field(
        default=False,
        description="It follows a lot of the same order and step, and has no set-up.",
        examples=[False],
    )
    volume: Figure = Field(description="The room that it takes in the truck.", examples=[4])
    weight_kg: Figure | None = _where_it_applies("Its share of its order's weight.", 30)
    start: Instant = Field(description="When work starts.", examples=["2027-01-04T00:00:00Z"])
    finish: Instant = Field(description="When work ends.", examples=["2027-01-05T03:00:00Z"])
    transfer: str | None = Field(
        default=None, description="The transfer that takes it to its next step.", examples=["T1"]
    )
    delivery: str = Field(
        description="The delivery that in the end takes its batch to the customer.", examples=["D1"]
    )
    replaces: str | None = _where_it_applies("The booked lot whose work it takes over.", "r1.L1")
    forwarding_cost: Money = _where_it_applies(
        "The part of its `transport_cost` that forwards its material to it.", "120.00", Decimal(0)
    )
    resetup_hours: Figure = _where_it_applies(
        "A set-up that it needs, and is not billed, since it left its run.", 0.5, Decimal(0)
    )
    holds: Annotated[tuple[Window, ...], *at_most(None)] | None = _where_it_applies(
        "In a replan, the machine time that it holds, unless that is from `start` to `finish`.",
        [{"start": "2027-01-04T00:00:00Z", "end": "2027-01-04T08:00:00Z"}],
    )


class StatedLot(LotTerms):
    """A lot in a plan from any tool, which may leave out its id and its prices."""

    id: str | None = None
    production_cost: Money | None = None
    transport_cost: Money | None = None
    holding_cost: Money | None = None


class Lot(LotTerms):
    """One step of one batch, made on one offer."""

    id: str = Field(description="Unique among lots.", examples=["L1"])
    production_cost: Production
    transport_cost: Money = Field(
        description="Its share of the trip that it rides: by volume, or with a carrier by weight.",
        examples=["457.50"],
    )
    holding_cost: Holding


class TripTerms(PlanPart):
    """A trip's truck or carrier, its times and its load."""

    id: str = Field(description="Unique among its kind.", examples=["D1"])
    supplier: SupplierId
    truck: int | None = _where_it_applies("The truck's number, from 1. A carrier has none.", 1)
    carrier: Id | None = _where_it_applies("Who takes it, in place of a truck.", "overnight")
    departure: Instant = Field(description="When it leaves.", examples=["2027-01-05T13:00:00Z"])
    leave_by: Instant | None = _where_it_applies(
        "If it would wait at a closed gate: the latest departure that keeps its arrival.",
        "2027-01-05T14:00:00Z",
    )
    arrival: Arrival
    load: Figure = Field(description="The volume on board.", examples=[8])
    weight_kg: Figure | None = _where_it_applies("The weight on board, if all is known.", 60)

    @property
    def leaves(self) -> datetime:
        """The departure that lists, charts and forecasts go by."""
        return self.leave_by or self.departure


class StatedTrip(TripTerms):
    """A trip in a plan from any tool, which may leave out what follows from the rest."""

    truck_back: Instant | None = None
    km: Figure | None = None


class StatedDelivery(StatedTrip):
    """A stated trip to a customer."""

    customer: CustomerId
    cost: Money | None = None


class StatedTransfer(StatedTrip):
    """A stated trip to another supplier."""

    to: Id
    cost: Money | None = None
    forwards: Forwards = None


class Trip(TripTerms):
    """What deliveries and transfers have in common."""

    truck_back: Instant | None = Field(
        default=None, description="When the truck is back.", examples=["2027-01-05T17:04:00Z"]
    )
    km: Figure | None = _where_it_applies("The distance, one way. A carrier may need none.", 183)
    lots: tuple[str, ...] = Field(description="The lots on board.", examples=[["L1", "L2"]])

    @property
    def back_ticks(self) -> int:
        """A truck that does not state it met no dock, so its two drives are alike."""
        if self.truck_back is not None or self.carrier is not None:
            return to_ticks(self.truck_back or self.arrival)
        return min(END_OF_TIME, 2 * to_ticks(self.arrival) - to_ticks(self.departure))


class Delivery(Trip):
    """One trip from a supplier to a customer."""

    customer: CustomerId
    cost: Transport


class TransferTrip(Trip):
    """A trip from one supplier to another."""

    to: Id = Field(description="The supplier that receives the lots.", examples=["M2"])
    forwards: Forwards = None


class Transfer(TransferTrip):
    """One trip from a supplier to another, with any customers' lots."""

    cost: Transport


class Schedule(NamedTuple):
    """The lots and trips of a plan."""

    lots: list[Lot]
    deliveries: list[Delivery]
    transfers: list[Transfer]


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
    carrier: str | None = _where_it_applies("A trip's carrier.", "overnight")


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
    carriers: tuple[CarrierSummary, ...] = _where_it_applies(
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
