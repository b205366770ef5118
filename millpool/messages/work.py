"""Booked lots and deliveries."""

from typing import Annotated, Literal

from pydantic import Field

from millpool.domain.plan import Delivery, Lot, PlanPart
from millpool.domain.records import CustomerId, ResourceType
from millpool.domain.values import Id, Instant, Text, Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import ByCustomer, BySupplier

WorkStatus = Literal["booked", "dispatched", "delivered", "cancelled"]
_Moment = Annotated[Instant | None, Field(examples=["2027-01-05T13:00:00Z"])]


class Booked(PlanPart):
    allocation: str = Field(description="The allocation that booked it.", examples=["round-1"])
    status: WorkStatus = Field(description="How far it has come.", examples=["booked"])


class BookedLot(Booked, Lot):
    """A lot of an accepted plan, at the prices of that plan."""

    customer: CustomerId
    resource_type: ResourceType


class BookedDelivery(Booked, Delivery):
    """A delivery of an accepted plan."""

    dispatched_at: _Moment = Field(description="When it was marked dispatched.")
    delivered_at: _Moment = Field(description="When it was marked delivered.")


class DeliveryFilter(PageRequest):
    supplier: BySupplier = None
    customer: ByCustomer = None
    allocation: Text | None = Field(
        default=None, description="Only this allocation's.", examples=["round-1"]
    )
    status: WorkStatus | None = Field(
        default=None, description="Left out: all but cancelled.", examples=["booked"]
    )


class LotFilter(DeliveryFilter):
    order: Text | None = Field(default=None, description="Only this order's.", examples=["shafts"])
    offer: Text | None = Field(
        default=None, description="Only on this offer.", examples=["lathe-1"]
    )
    delivery: Text | None = Field(
        default=None, description="Only on this delivery.", examples=["round-1.D1"]
    )


class Refusal(Value):
    """Who declines."""

    supplier: Id | None = Field(
        default=None, description="A supplier's own key need not say.", examples=["hillside"]
    )
