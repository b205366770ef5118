"""A plan's lots and trips. The `Stated` classes hold the part of them that a check needs."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from millpool.domain.model.calendars import Window
from millpool.domain.model.lists import at_most
from millpool.domain.model.records import CustomerId, SupplierId
from millpool.domain.model.values import Figure, Id, Instant, Money
from millpool.domain.units import END_OF_TIME, to_ticks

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


def where_it_applies(description: str, example: Any, default: Any = None) -> Any:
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
    weight_kg: Figure | None = where_it_applies("Its share of its order's weight.", 30)
    start: Instant = Field(description="When work starts.", examples=["2027-01-04T00:00:00Z"])
    finish: Instant = Field(description="When work ends.", examples=["2027-01-05T03:00:00Z"])
    transfer: str | None = Field(
        default=None, description="The transfer that takes it to its next step.", examples=["T1"]
    )
    delivery: str = Field(
        description="The delivery that in the end takes its batch to the customer.", examples=["D1"]
    )
    replaces: str | None = where_it_applies("The booked lot whose work it takes over.", "r1.L1")
    forwarding_cost: Money = where_it_applies(
        "The part of its `transport_cost` that forwards its material to it.", "120.00", Decimal(0)
    )
    resetup_hours: Figure = where_it_applies(
        "A set-up that it needs, and is not billed, since it left its run.", 0.5, Decimal(0)
    )
    holds: Annotated[tuple[Window, ...], *at_most(None)] | None = where_it_applies(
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
    truck: int | None = where_it_applies("The truck's number, from 1. A carrier has none.", 1)
    carrier: Id | None = where_it_applies("Who takes it, in place of a truck.", "overnight")
    departure: Instant = Field(description="When it leaves.", examples=["2027-01-05T13:00:00Z"])
    leave_by: Instant | None = where_it_applies(
        "If it would wait at a closed gate: the latest departure that keeps its arrival.",
        "2027-01-05T14:00:00Z",
    )
    arrival: Arrival
    load: Figure = Field(description="The volume on board.", examples=[8])
    weight_kg: Figure | None = where_it_applies("The weight on board, if all is known.", 60)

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
    km: Figure | None = where_it_applies("The distance, one way. A carrier may need none.", 183)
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
