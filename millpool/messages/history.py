"""The history of booked work."""

from typing import Any

from pydantic import Field

from millpool.domain.model.values import Instant, Text, Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import ByCustomer, BySupplier

_STATE = [{"expected_arrival": "2037-01-07T09:00:00Z", "price": "4060.00"}]


class HistoryEntry(Value):
    """One thing that happened to an order, a lot, a trip or a machine."""

    at: Instant = Field(description="When Millpool learnt it.", examples=["2037-01-05T10:00:00Z"])
    event: str = Field(description="What happened.", examples=["forecast"])
    subject: str = Field(description="The id of what it happened to.", examples=["round-1.L1"])
    order: str | None = Field(description="The order that it concerns.", examples=["shafts"])
    supplier: str | None = Field(description="The shop that it concerns.", examples=["riverside"])
    detail: str = Field(description="The cause, in words.", examples=["A machine is down."])
    before: dict[str, Any] | None = Field(description="What changed, as it was.", examples=_STATE)
    after: dict[str, Any] | None = Field(description="The same, as it became.", examples=_STATE)


class HistoryFilter(PageRequest):
    """Which entries of the history to list."""

    order: Text | None = Field(default=None, description="Only this order's.", examples=["shafts"])
    subject: Text | None = Field(
        default=None, description="Only this lot, trip, offer or order.", examples=["round-1.L1"]
    )
    supplier: BySupplier = None
    customer: ByCustomer = None
