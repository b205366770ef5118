"""The problem document: a start, the rules and lists of records."""

from datetime import datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from pydantic_core import to_json

from millpool.domain.errors import as_validation_error, first_faults
from millpool.domain.model import consistency
from millpool.domain.model.booked_consistency import faults_in_booked_work
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.calendars import Window
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.lists import at_most
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import FormatVersion
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Supplier, SupplierDistance, SupplierId
from millpool.domain.model.values import (
    Count,
    Days,
    Id,
    Instant,
    PositiveHours,
    PositiveVolume,
    RoadFactor,
    Share,
    Value,
)
from millpool.domain.units import END_OF_TIME, hours_to_ticks, to_ticks


class Rules(Value):
    """The terms on which orders may be split, billed and sequenced."""

    min_share: Share = Field(
        default=Decimal("0.1"),
        description="The least part of a step that a supplier takes.",
        examples=[0.1],
    )
    billing_step_hours: PositiveHours = Field(
        default=Decimal("0.25"),
        description="A lot's machine time rounds up to this.",
        examples=[0.25],
    )
    volume_step: PositiveVolume = Field(
        default=Decimal("0.1"), description="A lot's volume rounds up to this.", examples=[0.1]
    )
    sequencing: Literal["optimized", "priority"] = Field(
        default="optimized",
        description="Lots run in any order, or by priority, then least slack, then id.",
        examples=["optimized"],
    )
    split_deliveries: bool = Field(
        default=True,
        strict=True,
        description="Whether a supplier may make its part of a step as several lots.",
        examples=[True],
    )
    max_suppliers: Count | None = Field(
        default=None,
        description="The most suppliers that share a step. 1 gives whole-order dispatch.",
        examples=[3],
    )
    late_days: Days = Field(
        default=Decimal(0),
        description="How late an order with no `latest` of its own may be.",
        examples=[0],
    )
    road_factor: RoadFactor = Field(
        default=Decimal("1.3"),
        description="Road kilometres per great-circle kilometre, where no distance is stated.",
        examples=[1.3],
    )


class BookedTrip(Window):
    """A time in which a truck is away on work that was booked earlier."""

    supplier: SupplierId
    truck: Count = Field(description="The truck's number, from 1.", examples=[1])


class BookedTime(Window):
    """A time in which a machine is set up for work that was booked earlier."""

    offer: Id = Field(description="The machine's offer.", examples=["M1-lathe"])


BookedTrips = Annotated[tuple[BookedTrip, ...], *at_most(None)]
BookedTimes = Annotated[tuple[BookedTime, ...], *at_most(None)]

MOST_RECORDS = {
    "suppliers": 5_000,
    "customers": 50_000,
    "distances": 500_000,
    "supplier_distances": 500_000,
    "offers": 50_000,
    "orders": 50_000,
    "quotes": 200_000,
    "carriers": 20,
}
_NEWER_FIELDS = {"supplier_distances", "quotes", "late_days", "capabilities", "requires"}
_NEWER_FIELDS |= {"wait_hours", "invite_quotes", "quoted_only", "carriers", "spares"}
_FIELDS_OF_FORMAT_2 = {"setup_charge", "minimum_charge", "price_per_piece", "price_per_kg"}
_FIELDS_OF_FORMAT_2 |= {"hours_per_week", "turnaround_days", "weight_kg", "spares", "earliest"}
_FIELDS_OF_FORMAT_2 |= {"leave_by"}


def _list(description: str) -> Any:
    return Field(default=(), description=description)


class Records(Value):
    """The lists of a problem."""

    suppliers: Annotated[tuple[Supplier, ...], *at_most(MOST_RECORDS["suppliers"])] = _list(
        "Who sells machine hours."
    )
    customers: Annotated[tuple[Customer, ...], *at_most(MOST_RECORDS["customers"])] = _list(
        "Who buys them."
    )
    distances: Annotated[tuple[Distance, ...], *at_most(MOST_RECORDS["distances"])] = _list(
        "The roads between them."
    )
    supplier_distances: Annotated[
        tuple[SupplierDistance, ...], *at_most(MOST_RECORDS["supplier_distances"])
    ] = _list("The roads between suppliers.")
    offers: Annotated[tuple[Offer, ...], *at_most(MOST_RECORDS["offers"])] = _list(
        "Idle machines and their rates."
    )
    orders: Annotated[tuple[Order, ...], *at_most(MOST_RECORDS["orders"])] = _list(
        "The work that is wanted."
    )
    quotes: Annotated[tuple[Quote, ...], *at_most(MOST_RECORDS["quotes"])] = _list(
        "Machines' own terms for steps."
    )
    carriers: Annotated[tuple[Carrier, ...], *at_most(MOST_RECORDS["carriers"])] = _list(
        "Who carries goods, besides the shops' own trucks."
    )


class Problem(Records):
    """Everything that one allocation needs."""

    format_version: FormatVersion = Field(
        default=1,
        description="This document's format: 2 with charges, weights, services or carriers.",
        examples=[1],
    )
    start: Instant = Field(
        description="No machine or truck moves before this.", examples=["2027-01-04T00:00:00Z"]
    )
    rules: Rules = Field(default=Rules(), description="The terms of the allocation.")
    booked_trips: BookedTrips = Field(
        default=(),
        exclude_if=lambda trips: not trips,
        description="Truck time that earlier plans hold.",
    )
    booked_times: BookedTimes = Field(
        default=(),
        exclude_if=lambda times: not times,
        description="Machine time that earlier plans hold. No run with a set-up pauses around it.",
    )
    booked: BookedWork | None = Field(
        default=None,
        exclude_if=lambda booked: booked is None,
        description="Makes it a replan: the orders that have lots here are booked.",
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        found = consistency.faults_in_problem(vars(self)), faults_in_booked_work(vars(self))
        if faults := first_faults(chain(*found)):
            raise as_validation_error(((fault.path,), fault) for fault in faults)
        return self

    def with_default_zone(self, time_zone: str) -> Self:
        """The problem with this zone stated for every party that has none."""
        parties = {
            name: tuple(party.with_default_zone(time_zone) for party in getattr(self, name))
            for name in ("suppliers", "customers")
        }
        return self.model_copy(update=parties)

    def as_document(self) -> str:
        """JSON that leaves out the newer fields where unused, so that older releases read it."""
        document = self.model_dump(mode="json", exclude_none=True)
        records = (
            record for name in ("suppliers", "offers", "orders") for record in document[name]
        )
        for part in (document, document["rules"], *records):
            for name in [name for name in part.keys() & _NEWER_FIELDS if not part[name]]:
                del part[name]
        if self._needs_format_2(document):
            # Released clients refuse that number, and it may be left out.
            del document["format_version"]
        return to_json(document).decode()

    def _needs_format_2(self, document: dict[str, Any]) -> bool:
        booked = document.get("booked", {})
        parts = *document["offers"], *document["orders"]
        parts += *booked.get("lots", ()), *booked.get("trips", ())
        steps = (step for order in self.orders for step in order.steps or ())
        return (
            bool(self.carriers)
            or any(part.keys() & _FIELDS_OF_FORMAT_2 for part in parts)
            or any(not supplier.trucks for supplier in self.suppliers)
            or any(offer.hours is None for offer in self.offers)
            or any(step.notes or not step.is_timed for step in steps)
        )

    def min_share_of(self, order: Order) -> Decimal:
        return self.rules.min_share if order.min_share is None else order.min_share

    def latest_of(self, order: Order) -> int:
        """The last moment at which its goods may arrive, in ticks."""
        if order.latest is not None:
            return to_ticks(order.latest)
        return min(END_OF_TIME, to_ticks(order.due) + hours_to_ticks(24 * self.rules.late_days))

    def max_suppliers_of(self, order: Order) -> int | None:
        return order.max_suppliers or self.rules.max_suppliers


def default_start(now: datetime) -> datetime:
    """The next whole hour that is at least an hour away."""
    hour = now.replace(minute=0, second=0, microsecond=0)
    return hour + timedelta(hours=1 if hour == now else 2)
