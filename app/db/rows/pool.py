"""The rows of the pool: parties, roads, carriers, offers, orders, quotes, and imports' files."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated

from app.db.rows.common import (
    CustomerLink,
    FalseByDefault,
    JsonObject,
    NoNamesByDefault,
    OfCustomer,
    OfOffer,
    OfSupplier,
    PagedRow,
    SupplierLink,
    VersionedRow,
    ZeroByDefault,
)
from app.db.typed_tables import Row, Sql
from millpool.messages.records import OfferStatus, OrderStatus


class PartyRow(VersionedRow):
    """A stored customer, and what a stored supplier has in common with one."""

    name: str | None
    time_zone: str | None
    address: str | None
    location: JsonObject | None
    dock: JsonObject | None


class SupplierRow(PartyRow):
    """A stored supplier."""

    truck_capacity: Decimal | None
    freight_per_km: Decimal | None
    speed_kmh: Decimal | None
    holding_per_hour: Decimal
    trucks: int
    capabilities: NoNamesByDefault
    bookings: int  # The accepted plans that have used it.


class DistanceRow(PagedRow):
    """The road between a supplier and a customer."""

    supplier: OfSupplier
    customer: OfCustomer
    km: Decimal


class SupplierDistanceRow(PagedRow):
    """The road between two suppliers, from whichever end it was first stated."""

    supplier: OfSupplier
    to: OfSupplier
    km: Decimal


class CarrierRow(VersionedRow):
    """A stored carrier."""

    name: str | None
    suppliers: list[str] | None
    days: list[str]
    closed: list[str]
    transit_days: int | None
    pickup: str
    drop_off: str
    speed_kmh: Decimal | None
    base_charge: Decimal
    price_per_kg: Decimal
    price_per_km: Decimal
    minimum_charge: Decimal
    most_kg: Decimal | None
    most_km: Decimal | None


class PostedRow(VersionedRow):
    """An offer or an order: a record that a party posts, under a reference of its own."""

    reference: str | None
    resource_type: str
    resource_key: str
    status: OfferStatus | OrderStatus

    @property
    def owner(self) -> str:
        """The id of the party that posted it."""
        raise NotImplementedError

    @property
    def has_ended(self) -> bool:
        return self.status in ("withdrawn", "cancelled")


class OfferRow(PostedRow):
    """A stored offer, with what is booked on it."""

    status: OfferStatus
    supplier: SupplierLink
    hours: Decimal | None
    price_per_hour: Decimal | None
    price_per_piece: Decimal | None
    price_per_kg: Decimal | None
    setup_charge: Decimal | None
    minimum_charge: Decimal | None
    efficiency: Decimal
    setup_hours: Decimal
    min_lot_hours: Decimal
    valid_until: datetime | None
    windows: list[JsonObject] | None
    shifts: JsonObject | None
    hours_per_week: Decimal | None
    turnaround_days: int | None
    capabilities: NoNamesByDefault
    past_calendar: JsonObject | None
    booked_hours: Decimal
    bookings: int  # The accepted plans that have used it.

    @property
    def owner(self) -> str:
        return self.supplier

    @property
    def free_hours(self) -> Decimal | None:
        return None if self.hours is None else self.hours - self.booked_hours

    def changes_kind(self, after: JsonObject) -> bool:
        """Whether these new fields turn a machine into a service, or back."""
        days = after.get("turnaround_days", self.turnaround_days)
        return (days is None) != (self.turnaround_days is None)


class OrderRow(PostedRow):
    """A stored order, with how far it has come."""

    status: OrderStatus
    customer: CustomerLink
    hours: Decimal
    quantity: int | None
    spares: Annotated[int, Sql(default="0")]
    steps: list[JsonObject] | None
    # With `steps`: the resource key of each, between line breaks, which no key holds.
    step_keys: str | None
    minutes_per_piece: Decimal | None
    setup_hours: Decimal | None
    wait_hours: ZeroByDefault
    volume: Decimal
    weight_kg: Decimal | None
    due: datetime
    earliest: datetime | None
    latest: datetime | None
    ready: datetime | None
    part: str | None
    notes: str | None
    requires: NoNamesByDefault
    invite_quotes: FalseByDefault
    quoted_only: FalseByDefault
    priority: int | None
    min_share: Decimal | None
    max_suppliers: int | None
    excluded_suppliers: list[str]
    declined_by: list[str]
    unplaced: JsonObject | None
    expected_arrival: datetime | None
    is_announced: FalseByDefault  # It is known to be at risk, and that has been said.
    delivered_at: datetime | None
    closed_at: datetime | None

    @property
    def owner(self) -> str:
        return self.customer


class QuoteRow(VersionedRow):
    """A stored quote."""

    order: Annotated[str, Sql("orders", cascades=True)]
    step: int
    offer: OfOffer
    supplier: OfSupplier
    hours: Decimal | None
    price: Decimal | None


class ShopCalendarRow(Row):
    """The shifts that a shop's next machine is given. Plans read each machine's own."""

    supplier: Annotated[str, Sql("suppliers", cascades=True, primary_key=True)]
    shifts: JsonObject


class MappingRow(Row):
    """The saved mapping of one party, or of the operator."""

    holder: Annotated[str, Sql(primary_key=True)]
    supplier: OfSupplier | None
    customer: OfCustomer | None
    mapping: JsonObject


class HeldFileRow(PagedRow):
    """One file of an upload that waits for its mapping."""

    upload: str
    holder: str
    supplier: OfSupplier | None
    customer: OfCustomer | None
    name: str
    content: bytes
    expires_at: Annotated[datetime, Sql(index=True)]
