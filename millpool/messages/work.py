"""Booked lots, deliveries and transfers."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from millpool.domain.model.booked_work import Reported
from millpool.domain.model.orders import WaitHours
from millpool.domain.model.records import CustomerId, ResourceType
from millpool.domain.model.schedule import Delivery, PlanPart, TransferTrip
from millpool.domain.model.values import Id, Instant, Money, Text, Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import ByCustomer, BySupplier, search_in

WorkStatus = Literal["booked", "dispatched", "delivered", "cancelled"]
_Moment = Annotated[Instant | None, Field(examples=["2027-01-05T13:00:00Z"])]


class Booked(PlanPart):
    """What booking adds to a plan's lot or trip."""

    allocation: str = Field(description="The allocation that booked it.", examples=["round-1"])
    status: WorkStatus = Field(description="How far it has come.", examples=["booked"])


def _text(description: str, example: str) -> Any:
    return Field(default=None, description=description, examples=[example])


def _expected(what: str) -> Any:
    about = f"Its {what}, by all that is known. Null while it waits for work that has no machine."
    return Field(default=None, description=about)


class BookedLot(Booked, Reported):
    """A lot of an accepted plan, at the prices of that plan, with what its shop needs to know."""

    customer: CustomerId
    resource_type: ResourceType
    order_reference: str | None = _text("The customer's own number for the order.", "PO-1001")
    part: str | None = _text("What is made.", "Pump shaft")
    notes: str | None = _text("The customer's notes.", "Drawing rev. C")
    step_notes: str | None = _text("The customer's notes on this step.", "28 to 32 HRC")
    spares: int = Field(
        default=0, description="Its order's, which the lots' `pieces` count too.", examples=[0]
    )
    turnaround_days: int | None = Field(
        default=None, description="A service's, as it was booked.", examples=[3]
    )
    requires: tuple[str, ...] = Field(
        default=(), description="What the order and the step require.", examples=[["AS9100"]]
    )
    wait_hours: WaitHours = Decimal(0)
    due: _Moment = Field(default=None, description="When the order is due at the customer.")
    address: str | None = _text("The customer's address.", "12 Quay Road, Nanjing")
    from_supplier: str | None = _text(
        "The shop that sends the goods, unless they start here.", "M1"
    )
    inbound_transfer: str | None = _text("The transfer on which they come.", "round-1.T1")
    to_supplier: str | None = _text("The shop they go to next; with none, the customer.", "M3")
    to_address: str | None = _text("That shop's address.", "4 Forge Lane, Wuxi")
    outbound_transfer: str | None = _text("The transfer on which they go there.", "round-1.T2")
    expected_start: _Moment = _expected("start")
    expected_finish: _Moment = _expected("finish")


class BookedTrip(Booked):
    """What a booked delivery and a booked transfer both have."""

    address: str | None = _text("Where the goods go.", "12 Quay Road, Nanjing")
    carrier_name: str | None = _text("Its carrier's name.", "Overnight Parcels")
    tracking: str | None = _text("The carrier's number for it.", "1Z999AA10123456784")
    dispatched_at: _Moment = Field(description="When it was marked dispatched.")
    delivered_at: _Moment = Field(description="When it was marked delivered.")
    delayed_to: _Moment = Field(default=None, description="The arrival that its shop announced.")
    expected_departure: _Moment = _expected("departure, or `leave_by`")
    expected_arrival: _Moment = _expected("arrival")


class BookedDelivery(BookedTrip, Delivery):
    """A delivery of an accepted plan."""


class BookedTransfer(BookedTrip, TransferTrip):
    """A transfer of an accepted plan. A customer gets only its own lots' part of it."""

    cost: Money | None = Field(
        description="Freight, one way. The receiving shop is not told it.", examples=["200.00"]
    )


class WorkFilter(PageRequest):
    """The filters that all lists of booked work have."""

    supplier: BySupplier = None
    allocation: Text | None = Field(
        default=None, description="Only this allocation's.", examples=["round-1"]
    )
    status: WorkStatus | None = Field(
        default=None, description="Left out: all but cancelled.", examples=["booked"]
    )


class DeliveryFilter(WorkFilter):
    """Which deliveries to list."""

    customer: ByCustomer = None


class TransferFilter(WorkFilter):
    """Which transfers to list."""

    to: Id | None = Field(default=None, description="Only to this supplier.", examples=["hillside"])


class LotFilter(DeliveryFilter):
    """Which lots to list."""

    order: Text | None = Field(default=None, description="Only this order's.", examples=["shafts"])
    offer: Text | None = Field(
        default=None, description="Only on this offer.", examples=["lathe-1"]
    )
    delivery: Text | None = Field(
        default=None, description="Only on this delivery.", examples=["round-1.D1"]
    )
    search: Text | None = search_in("its id, or its order's id, reference, part or customer")


class Refusal(Value):
    """Who declines."""

    supplier: Id | None = Field(
        default=None, description="A supplier's own key need not say.", examples=["hillside"]
    )
