"""Parties and roads. Files, routes and tables all validate through these definitions."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from millpool.domain.errors import refuse_fields
from millpool.domain.model.calendars import Shifts, require_working_time
from millpool.domain.model.lists import at_most
from millpool.domain.model.values import (
    WHOLE,
    Id,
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
TRUCK_TERMS = ("truck_capacity", "freight_per_km", "speed_kmh")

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
    """A shop that sells work, and delivers with its own trucks or by carrier."""

    truck_capacity: PositiveVolume | None = Field(
        default=None,
        description="The volume that one truck carries. Needed unless `trucks` is 0.",
        examples=[10],
    )
    freight_per_km: Rate | None = Field(
        default=None,
        description="The price of a trip, per kilometre, one way. Needed unless `trucks` is 0.",
        examples=["5.00"],
    )
    speed_kmh: Speed | None = Field(
        default=None,
        description="A truck's mean speed. Needed unless `trucks` is 0.",
        examples=[90],
    )
    holding_per_hour: Rate = Field(
        default=Decimal(0),
        description="The price of a finished lot waiting one hour for its trip.",
        examples=["5.00"],
    )
    trucks: Annotated[int, Field(strict=True, ge=0, le=MOST_TRUCKS), WHOLE] = Field(
        default=1, description="How many trucks. With 0, all goes by carrier.", examples=[1]
    )
    capabilities: Capabilities = Field(
        default=(), description="What all its machines count as having.", examples=[["AS9100"]]
    )

    @model_validator(mode="after")
    def _describes_its_trucks(self) -> Self:
        unstated = (name for name in TRUCK_TERMS if self.trucks and getattr(self, name) is None)
        refuse_fields((name, "missing", Input.TRUCK_TERM()) for name in unstated)
        return self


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
