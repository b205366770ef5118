"""Quotes, and the requests that they answer."""

from pydantic import Field, create_model

from millpool.domain.model.orders import MinutesPerPiece, SetupHours, WaitHours
from millpool.domain.model.plan import OrderId
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import ResourceType, SupplierId
from millpool.domain.model.values import Figure, Id, Instant, Text, Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import BySupplier, Stored, optional_field


class StoredQuote(Stored, Quote):
    """A quote in the pool."""

    id: Id = Field(description="Unique among quotes.", examples=["Q1"])
    supplier: SupplierId


QuoteChanges = create_model(
    "QuoteChanges",
    __base__=Value,
    __doc__="The terms to change. A null price means the hourly rate.",
    hours=optional_field(Quote, "hours"),
    price=optional_field(Quote, "price"),
)


class _ByOrder(PageRequest):
    order: Text | None = Field(default=None, description="Only this order's.", examples=["gears"])


class QuoteFilter(_ByOrder):
    """Which quotes to list."""

    supplier: BySupplier = None
    offer: Text | None = Field(default=None, description="Only on this offer.", examples=["mill-1"])


class RequestFilter(_ByOrder):
    """Which requests for quotes to list."""

    resource_type: Text | None = Field(
        default=None, description="Only this kind of work.", examples=["milling"]
    )


class QuoteRequest(Value):
    """One step of an open order that invites quotes. Nothing in it names the customer."""

    order: OrderId
    step: int = Field(description="The step's number, from 1.", examples=[2])
    step_count: int = Field(description="How many steps the order has.", examples=[3])
    resource_type: ResourceType
    hours: Figure = Field(description="The step's work hours, at efficiency 1.", examples=[10])
    minutes_per_piece: MinutesPerPiece
    setup_hours: SetupHours
    wait_hours: WaitHours
    requires: tuple[str, ...] = Field(
        default=(), description="What the order and the step require.", examples=[["AS9100"]]
    )
    part: str | None = Field(description="What is made.", examples=["Pump shaft"])
    quantity: int | None = Field(description="Pieces.", examples=[200])
    volume: Figure = Field(description="The room that the goods take in trucks.", examples=[6])
    ready: Instant | None = Field(
        description="When the material is there.", examples=["2037-01-12T08:00:00Z"]
    )
    due: Instant = Field(description="When the order is due.", examples=["2037-02-20T16:00:00Z"])
    quoted_only: bool = Field(description="Only machines that quote can win it.", examples=[False])
