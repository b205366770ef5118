"""The five kinds of record. Files, routes and tables all validate through these definitions."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field

from millpool.domain.calendars import MOST_WINDOWS, Shifts, Window
from millpool.domain.lists import at_most
from millpool.domain.values import (
    WHOLE,
    Count,
    Efficiency,
    Hours,
    Id,
    Instant,
    Kilometres,
    PositiveHours,
    PositiveVolume,
    Rate,
    Share,
    Speed,
    Text,
    TimeZone,
    Value,
    Volume,
)

MOST_TRUCKS = 1_000


class Location(Value):
    """A place on the globe, in degrees."""

    lat: float = Field(strict=True, ge=-90, le=90, description="Latitude.", examples=[32.06])
    lon: float = Field(strict=True, ge=-180, le=180, description="Longitude.", examples=[118.79])


class Party(Value):
    """What suppliers and customers have in common."""

    id: Id = Field(description="Unique among its kind.", examples=["M1"])
    name: Text | None = Field(
        default=None, description="A name for people to read.", examples=["Riverside Works"]
    )
    location: Location | None = Field(
        default=None, description="Gives the distance to a party for which none is stated."
    )
    time_zone: TimeZone | None = Field(
        default=None,
        description="An IANA time zone. Shifts follow it, or else the deployment's zone.",
        examples=["Asia/Shanghai"],
    )

    def with_default_zone(self, time_zone: str) -> Self:
        return self if self.time_zone else self.model_copy(update={"time_zone": time_zone})


class Supplier(Party):
    """A shop that sells machine hours and delivers with its own trucks."""

    truck_capacity: PositiveVolume = Field(
        description="The volume that one truck carries.", examples=[10]
    )
    freight_per_km: Rate = Field(
        description="The price of a trip, per kilometre, one way.", examples=["5.00"]
    )
    speed_kmh: Speed = Field(description="A truck's mean speed.", examples=[90])
    holding_per_hour: Rate = Field(
        description="The price of a finished lot waiting one hour for its truck.", examples=["5.00"]
    )
    trucks: Annotated[int, Field(strict=True, ge=1, le=MOST_TRUCKS), WHOLE] = Field(
        default=1, description="How many trucks.", examples=[1]
    )


class Customer(Party):
    """A buyer of machine hours."""

    id: Id = Field(description="Unique among customers.", examples=["C1"])


SupplierId = Annotated[Id, Field(description="The supplier's id.", examples=["M1"])]
CustomerId = Annotated[Id, Field(description="The customer's id.", examples=["C1"])]
ResourceType = Annotated[
    Text,
    Field(
        description="The kind of work. Case, outer spaces and Unicode form do not matter.",
        examples=["turning"],
    ),
]


class Distance(Value):
    """The road between a supplier and a customer."""

    supplier: SupplierId
    customer: CustomerId
    km: Kilometres = Field(description="Kilometres, one way.", examples=[183])


class Offer(Value):
    """One machine's idle hours, with its quote."""

    id: Id = Field(description="Unique among offers.", examples=["M1-lathe"])
    supplier: SupplierId
    resource_type: ResourceType
    hours: Hours = Field(description="The most machine hours that may be booked.", examples=[120])
    price_per_hour: Rate = Field(description="The price of a machine hour.", examples=["180.00"])
    reference: Text | None = Field(
        default=None, description="The supplier's own number, unique to it.", examples=["LATHE-2"]
    )
    efficiency: Efficiency = Field(
        default=Decimal(1), description="Work hours done in one machine hour.", examples=[1]
    )
    setup_hours: Hours = Field(
        default=Decimal(0), description="Machine hours added to every lot.", examples=[0.5]
    )
    min_lot_hours: Hours = Field(
        default=Decimal(0), description="The least machine hours of a lot.", examples=[2]
    )
    valid_until: Instant | None = Field(
        default=None,
        description="The quote is not used by a plan that starts after this.",
        examples=["2037-12-31T00:00:00Z"],
    )
    windows: Annotated[tuple[Window, ...], *at_most(MOST_WINDOWS)] | None = Field(
        default=None,
        description="The machine is free only in these. Left out: always. Empty: never.",
    )
    shifts: Shifts | None = Field(
        default=None, description="The machine is free only in these weekly shifts."
    )


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


class Order(Value):
    """Hours of one kind of work, wanted by a due date."""

    id: Id = Field(description="Unique among orders.", examples=["B1"])
    customer: CustomerId
    resource_type: ResourceType
    hours: PositiveHours = Field(description="Work hours, at efficiency 1.", examples=[40])
    volume: Volume = Field(description="The room that the goods take in trucks.", examples=[6])
    due: Instant = Field(
        description="Every lot arrives by this time.", examples=["2037-02-20T16:00:00Z"]
    )
    reference: Text | None = Field(
        default=None, description="The customer's own number, unique to it.", examples=["PO-1001"]
    )
    priority: Count | None = Field(
        default=None,
        description="In a shortage 1 is served first, and orders with none last.",
        examples=[1],
    )
    min_share: Share | None = Field(
        default=None, description="Overrides the rule of that name.", examples=[0.25]
    )
    max_suppliers: Count | None = Field(
        default=None, description="Overrides the rule of that name.", examples=[2]
    )
    excluded_suppliers: Annotated[tuple[Id, ...], *at_most(10_000), AfterValidator(_distinct)] = (
        Field(
            default=(),
            description="Suppliers that may take no part of it.",
            examples=[["M2"]],
        )
    )
