"""The rows of booked work, and of the facts about it.

Work that waits for a machine has no expected times, and stands at its booked ones.
"""

from datetime import datetime
from decimal import Decimal
from typing import Annotated

from app.db.rows.common import (
    CustomerLink,
    FalseByDefault,
    IdentifiedRow,
    JsonObject,
    OfCustomer,
    OfOffer,
    OfSupplier,
    PagedRow,
    SupplierLink,
    VersionedRow,
    ZeroByDefault,
)
from app.db.rows.planning import LotFigures, TripFigures
from app.db.typed_tables import Sql
from millpool.messages.work import WorkStatus


class BookedRow(IdentifiedRow):
    """A lot or a trip that an accepted plan has booked."""

    allocation: Annotated[str, Sql("allocations")]
    supplier: SupplierLink
    status: WorkStatus


class LotRow(LotFigures, BookedRow):
    """A booked lot, with its shop's reports and its forecast."""

    order: Annotated[str, Sql("orders")]
    offer: Annotated[str, Sql("offers")]
    customer: CustomerLink
    delivery: Annotated[str, Sql("deliveries")]
    resource_type: str
    # The stretches of [start, finish] that this lot holds, in ticks: it pauses for earlier ones.
    periods: list[list[int]]
    # The transfers on which its batch comes to this supplier and leaves it.
    inbound_transfer: str | None
    outbound_transfer: str | None
    ready: datetime | None
    setup_hours: Decimal | None
    setup_charge: Decimal | None
    minimum_charge: Decimal | None
    price_per_piece: Decimal | None
    price_per_kg: Decimal | None
    turnaround_days: int | None
    billing_step_hours: Decimal | None
    replaces: str | None
    is_retimed: FalseByDefault
    resetup_hours: ZeroByDefault
    forwarding_cost: ZeroByDefault
    done_hours: Decimal | None
    done_pieces: int | None
    progress_at: datetime | None
    declined_at: datetime | None
    expected_start: datetime | None
    expected_finish: datetime | None

    @property
    def begins(self) -> datetime:
        return self.expected_start or self.start

    @property
    def ends(self) -> datetime:
        return self.expected_finish or self.finish


class TripRow(TripFigures, BookedRow):
    """A booked delivery or transfer, with its marks and its forecast."""

    tracking: str | None
    dispatched_at: datetime | None
    delivered_at: datetime | None
    delayed_to: datetime | None
    # Its truck is kept for it from then, though it may leave later, by its `leave_by`.
    expected_held_from: datetime | None
    expected_departure: datetime | None
    expected_arrival: datetime | None
    expected_back: datetime | None

    @property
    def leaves(self) -> datetime:
        return self.expected_departure or self.leave_by or self.departure

    @property
    def held_from(self) -> datetime:
        return self.expected_held_from or self.departure

    @property
    def returns(self) -> datetime:
        return self.expected_back or self.truck_back or self.arrival


class DeliveryRow(TripRow):
    """A booked trip to a customer."""

    customer: CustomerLink


class TransferRow(TripRow):
    """A booked trip to another shop."""

    to: SupplierLink
    forwards: Annotated[str, Sql(index=True)] | None
    marked_with: str | None


class OutageRow(VersionedRow):
    """A time in which a machine is down."""

    offer: OfOffer
    supplier: OfSupplier
    start: datetime
    end: datetime
    by_calendar: bool


class HistoryRow(PagedRow):
    """Something that happened to booked work, for `supplier` and `customer` to read."""

    at: datetime
    event: str
    subject: str
    detail: str
    supplier: OfSupplier | None
    customer: OfCustomer | None
    order: str | None
    before: JsonObject | None
    after: JsonObject | None
