"""What a shop sells: a machine's idle hours or a service, and its prices."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, model_validator

from millpool.domain.errors import refuse_fields
from millpool.domain.model.calendars import MOST_WINDOWS, Shifts, Window
from millpool.domain.model.lists import at_most
from millpool.domain.model.records import Capabilities, ResourceType, SupplierId
from millpool.domain.model.values import (
    Efficiency,
    Hours,
    Id,
    Instant,
    Rate,
    Text,
    Value,
    WeeklyHours,
    WorkingDays,
)
from millpool.domain.wording import Input

PRICES = ("price_per_hour", "price_per_piece", "price_per_kg", "setup_charge", "minimum_charge")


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
