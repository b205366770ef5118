"""Parties, roads and offers. Files, routes and tables all validate through these definitions."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator

from millpool.domain.model.calendars import MOST_WINDOWS, Shifts, Window, require_working_time
from millpool.domain.model.lists import at_most
from millpool.domain.model.values import (
    WHOLE,
    Efficiency,
    Hours,
    Id,
    Instant,
    Kilometres,
    Lines,
    PositiveVolume,
    Rate,
    Speed,
    Text,
    TimeZone,
    Value,
)
from millpool.domain.wording import Input

MOST_TRUCKS = 1_000
MOST_CAPABILITIES = 100

Capabilities = Annotated[tuple[Text, ...], *at_most(MOST_CAPABILITIES)]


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
    address: Lines | None = Field(
        default=None,
        description="Where trucks go. The shops that work with this party see it.",
        examples=["12 Quay Road, Nanjing"],
    )
    location: Location | None = Field(
        default=None, description="Gives the distance to a party for which none is stated."
    )
    time_zone: TimeZone | None = Field(
        default=None,
        description="An IANA time zone, for shifts and the dock. Left out: the deployment's.",
        examples=["Asia/Shanghai"],
    )
    dock: Annotated[Shifts | None, AfterValidator(require_working_time)] = Field(
        default=None, description="When it loads and unloads. Left out: always."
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
    capabilities: Capabilities = Field(
        default=(), description="What all its machines count as having.", examples=[["AS9100"]]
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


class SupplierDistance(Value):
    """The road between two suppliers, the same both ways."""

    supplier: SupplierId
    to: Id = Field(description="The other supplier's id.", examples=["M2"])
    km: Kilometres = Field(description="Kilometres, one way.", examples=[40])

    @field_validator("to")
    @classmethod
    def _is_another(cls, to: str, info: ValidationInfo) -> str:
        if to == info.data.get("supplier"):
            raise ValueError(Input.SAME_SUPPLIER())
        return to

    @property
    def ends(self) -> frozenset[str]:
        return frozenset((self.supplier, self.to))


class Offer(Value):
    """One machine's idle hours, with its hourly rate."""

    id: Id = Field(description="Unique among offers.", examples=["M1-lathe"])
    supplier: SupplierId
    resource_type: ResourceType
    hours: Hours = Field(description="The most machine hours that may be booked.", examples=[120])
    price_per_hour: Rate = Field(description="The price of a machine hour.", examples=["180.00"])
    setup_charge: Rate | None = Field(
        default=None, description="Paid once for every run of lots.", examples=["40.00"]
    )
    minimum_charge: Rate | None = Field(
        default=None,
        description="A run that costs less pays the difference, on its first lot.",
        examples=["150.00"],
    )
    reference: Text | None = Field(
        default=None, description="The supplier's own number, unique to it.", examples=["LATHE-2"]
    )
    efficiency: Efficiency = Field(
        default=Decimal(1), description="Work hours done in one machine hour.", examples=[1]
    )
    setup_hours: Hours = Field(
        default=Decimal(0), description="Machine hours added to every run of lots.", examples=[0.5]
    )
    min_lot_hours: Hours = Field(
        default=Decimal(0), description="The least machine hours of a run.", examples=[2]
    )
    valid_until: Instant | None = Field(
        default=None,
        description="The offer is not used by a plan that starts after this.",
        examples=["2037-12-31T00:00:00Z"],
    )
    windows: Annotated[tuple[Window, ...], *at_most(MOST_WINDOWS)] | None = Field(
        default=None,
        description="The machine is free only in these. Left out: always. Empty: never.",
    )
    shifts: Shifts | None = Field(
        default=None, description="The machine is free only in these weekly shifts."
    )
    capabilities: Capabilities = Field(
        default=(), description="What it has beyond its supplier's.", examples=[["5-axis"]]
    )
