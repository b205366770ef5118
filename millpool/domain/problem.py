"""The problem document: a start, the rules and five lists of records."""

from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import chain
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator
from pydantic_core import InitErrorDetails, PydanticCustomError

from millpool.domain.calendars import Window
from millpool.domain.errors import Fault, first_faults, path_of
from millpool.domain.lists import at_most
from millpool.domain.records import Customer, Distance, Offer, Order, Supplier, SupplierId
from millpool.domain.values import (
    Count,
    Instant,
    PositiveHours,
    PositiveVolume,
    RoadFactor,
    Share,
    Value,
)


class Rules(Value):
    """The terms on which orders may be split, billed and sequenced."""

    min_share: Share = Field(
        default=Decimal("0.1"),
        description="The least part of an order that a supplier takes.",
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
        description="Whether a supplier may make its part of an order as several lots.",
        examples=[True],
    )
    max_suppliers: Count | None = Field(
        default=None,
        description="The most suppliers that share an order. 1 gives whole-order dispatch.",
        examples=[3],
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


BookedTrips = Annotated[tuple[BookedTrip, ...], *at_most(None)]

MOST_RECORDS = {
    "suppliers": 5_000,
    "customers": 50_000,
    "distances": 500_000,
    "offers": 50_000,
    "orders": 50_000,
}


def _list(description: str) -> Any:
    return Field(default=(), description=description)


class Records(Value):
    """The five lists."""

    suppliers: Annotated[tuple[Supplier, ...], *at_most(MOST_RECORDS["suppliers"])] = _list(
        "Who sells machine hours."
    )
    customers: Annotated[tuple[Customer, ...], *at_most(MOST_RECORDS["customers"])] = _list(
        "Who buys them."
    )
    distances: Annotated[tuple[Distance, ...], *at_most(MOST_RECORDS["distances"])] = _list(
        "The roads between them."
    )
    offers: Annotated[tuple[Offer, ...], *at_most(MOST_RECORDS["offers"])] = _list(
        "Idle machines and their quotes."
    )
    orders: Annotated[tuple[Order, ...], *at_most(MOST_RECORDS["orders"])] = _list(
        "The work that is wanted."
    )


class Problem(Records):
    """Everything that one allocation needs."""

    format_version: Literal[1] = Field(
        default=1, description="The version of this document's format.", examples=[1]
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

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        suppliers = {supplier.id for supplier in self.suppliers}
        found = chain(
            repeated_records(self),
            unknown_parties(self, suppliers, {customer.id for customer in self.customers}),
            _unknown("booked_trips", self.booked_trips, "supplier", suppliers),
            unknown_exclusions(self.orders, suppliers),
        )
        if faults := first_faults(found):
            raise ValidationError.from_exception_data("Problem", list(map(_as_error, faults)))
        return self

    def with_default_zone(self, time_zone: str) -> Self:
        """The problem with this zone stated for every party that has none."""
        parties = {
            name: tuple(party.with_default_zone(time_zone) for party in getattr(self, name))
            for name in ("suppliers", "customers")
        }
        return self.model_copy(update=parties)

    def min_share_of(self, order: Order) -> Decimal:
        return self.rules.min_share if order.min_share is None else order.min_share

    def max_suppliers_of(self, order: Order) -> int | None:
        return order.max_suppliers or self.rules.max_suppliers


def default_start(now: datetime) -> datetime:
    """The next whole hour that is at least an hour away."""
    hour = now.replace(minute=0, second=0, microsecond=0)
    return hour + timedelta(hours=1 if hour == now else 2)


def _as_error(fault: Fault) -> InitErrorDetails:
    error = PydanticCustomError(fault.code, "{message}", {"message": fault.message})
    return InitErrorDetails(type=error, loc=(fault.path,), input=None)


def repeated_records(records: Records) -> Iterator[Fault]:
    """Name each id, reference and distance that stands twice."""
    for name in ("suppliers", "customers", "offers", "orders"):
        yield from _repeats(name, "id", (record.id for record in getattr(records, name)))
    for name, owner in (("offers", "supplier"), ("orders", "customer")):
        yield from _repeats(
            name,
            "reference",
            (r.reference and (getattr(r, owner), r.reference) for r in getattr(records, name)),
        )
    yield from _repeats(
        "distances", "customer", ((d.supplier, d.customer) for d in records.distances)
    )


def _repeats(name: str, field: str, keys: Iterable[Hashable]) -> Iterator[Fault]:
    first_seen: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        if key is not None and (first := first_seen.setdefault(key, position)) != position:
            message = f"Duplicate: {key!r} is already used by {name}[{first}]"
            yield Fault(path_of((name, position, field)), "duplicate", message)


def unknown_parties(
    records: Records, suppliers: Container[str], customers: Container[str]
) -> Iterator[Fault]:
    """Name each record that belongs to a supplier or customer that does not exist."""
    yield from _unknown("distances", records.distances, "supplier", suppliers)
    yield from _unknown("distances", records.distances, "customer", customers)
    yield from _unknown("offers", records.offers, "supplier", suppliers)
    yield from _unknown("orders", records.orders, "customer", customers)


def unknown_exclusions(orders: Sequence[Order], suppliers: Container[str]) -> Iterator[Fault]:
    """A misspelt exclusion would let the unwanted supplier in, so it is an error."""
    for position, order in enumerate(orders):
        for index, supplier in enumerate(order.excluded_suppliers):
            if supplier not in suppliers:
                path = path_of(("orders", position, "excluded_suppliers", index))
                yield unknown_party(path, "supplier", supplier)


def _unknown(
    name: str, records: Sequence[Value], role: str, known: Container[str]
) -> Iterator[Fault]:
    for position, record in enumerate(records):
        if (party := getattr(record, role)) not in known:
            yield unknown_party(path_of((name, position, role)), role, party)


def unknown_party(path: str, role: str, party: str) -> Fault:
    return Fault(path, f"unknown_{role}", f"Unknown {role} {party!r}")
