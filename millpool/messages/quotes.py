"""Quotes, and the requests that they answer."""

from pydantic import Field, create_model

from millpool.domain.model.orders import MinutesPerPiece, SetupHours, WaitHours
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import ResourceType, SupplierId
from millpool.domain.model.schedule import OrderId
from millpool.domain.model.values import Figure, Id, Instant, Money, Text, Value
from millpool.messages.pages import PageRequest
from millpool.messages.records import BySupplier, Stored, optional_field


class Pay(Value):
    """What a shop is paid for all of a step, if one offer makes it in one run. Freight is extra."""

    offer: Id = Field(description="That offer.", examples=["mill-1"])
    running: Money = Field(description="As quoted, or at the offer's rates.", examples=["500.00"])
    setup_hours: Figure = Field(description="The step's, or else the offer's.", examples=[0.5])
    setup_cost: Money = Field(description="Those hours at its hourly rate.", examples=["30.00"])
    setup_charge: Money = Field(description="The offer's.", examples=["40.00"])
    up_to_minimum: Money = Field(description="What `minimum_charge` adds.", examples=["0.00"])
    total: Money = Field(description="The sum of the four amounts.", examples=["570.00"])


class StoredQuote(Stored, Quote):
    """A quote in the pool."""

    id: Id = Field(description="Unique among quotes.", examples=["Q1"])
    supplier: SupplierId
    pay: Pay | None = Field(
        default=None, description="By today's rates. Null: they need a weight or a quantity."
    )


QuoteChanges = create_model(
    "QuoteChanges",
    __base__=Value,
    __doc__="The terms to change. A null price means the offer's rates.",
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
    is_timed: bool = Field(
        default=True, description="False: it states no time, and counts as 1 h.", examples=[True]
    )
    minutes_per_piece: MinutesPerPiece
    setup_hours: SetupHours
    wait_hours: WaitHours
    requires: tuple[str, ...] = Field(
        default=(), description="What the order and the step require.", examples=[["AS9100"]]
    )
    step_notes: str | None = Field(
        default=None, description="The customer's notes on this step.", examples=["28 to 32 HRC"]
    )
    part: str | None = Field(description="What is made.", examples=["Pump shaft"])
    quantity: int | None = Field(description="Pieces.", examples=[200])
    spares: int = Field(default=0, description="Pieces that are made besides.", examples=[0])
    weight_kg: Figure | None = Field(default=None, description="Of all of them.", examples=[120])
    volume: Figure = Field(description="The room that the goods take in trucks.", examples=[6])
    ready: Instant | None = Field(
        description="When the material is there.", examples=["2037-01-12T08:00:00Z"]
    )
    due: Instant = Field(description="When the order is due.", examples=["2037-02-20T16:00:00Z"])
    quoted_only: bool = Field(description="Only machines that quote can win it.", examples=[False])
    pay: tuple[Pay, ...] = Field(
        default=(),
        description="For a supplier: on up to 20 of its offers of this kind, quoted ones first.",
    )
