"""Parties, roads and offers. Files, routes and tables all validate through these definitions."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from millpool.domain.errors import refuse_fields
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
    WeeklyHours,
    WorkingDays,
)
from millpool.domain.wording import Input

MOST_TRUCKS = 1_000
MOST_CAPABILITIES = 100
TRUCK_TERMS = ("truck_capacity", "freight_per_km", "speed_kmh")
PRICES = ("price_per_hour", "price_per_piece", "price_per_kg", "setup_charge", "minimum_charge")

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


class Offer(Value):
    """One machine's idle hours or, with `turnaround_days`, a service; and its prices."""

    id: Id = Field(description="Unique among offers.", examples=["M1-lathe"])
    supplier: SupplierId
    resource_type: ResourceType
    hours: Hours | None = Field(
        default=None,
        description="The most machine hours that may be booked. Left out: all that it is free for.",
        examples=[120],
    )
    price_per_hour: Rate | None = Field(
        default=None, description="The price of a machine hour.", examples=["180.00"]
    )
    price_per_piece: Rate | None = Field(
        default=None, description="For orders with a `quantity`.", examples=["1.20"]
    )
    price_per_kg: Rate | None = Field(
        default=None, description="For orders with a `weight_kg`.", examples=["2.10"]
    )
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
    hours_per_week: WeeklyHours | None = Field(
        default=None,
        description="With `shifts`: each is free from its start, for that part of its length.",
        examples=[30],
    )
    turnaround_days: WorkingDays | None = Field(
        default=None,
        description="Makes it a service: any number of lots at once, for so many working days.",
        examples=[3],
    )
    capabilities: Capabilities = Field(
        default=(), description="What it has beyond its supplier's.", examples=[["5-axis"]]
    )

    @property
    def is_service(self) -> bool:
        return self.turnaround_days is not None

    @model_validator(mode="after")
    def _has_terms_that_agree(self) -> Self:
        refuse_fields(self._faults())
        return self

    def _faults(self) -> Iterator[tuple[str, str, str]]:
        prices = PRICES[1:] if self.is_service else PRICES
        if all(getattr(self, name) is None for name in prices):
            wording = Input.NO_SERVICE_PRICE if self.is_service else Input.NO_PRICE
            yield "price_per_kg" if self.is_service else "price_per_hour", "missing", wording()
        if self.is_service:
            for name, neutral in _OF_MACHINES.items():
                if getattr(self, name) not in (None, neutral):
                    yield name, "contradiction", Input.NOT_OF_A_SERVICE()
        elif self.hours_per_week and self.shifts is None:
            yield "hours_per_week", "needs_shifts", Input.NEEDS_SHIFTS()


# The fields that a service has no use for, each with the value at which it says nothing.
_OF_MACHINES = dict.fromkeys(("hours", "hours_per_week", "windows")) | {
    "price_per_hour": 0,
    "efficiency": 1,
    "setup_hours": 0,
    "min_lot_hours": 0,
}
