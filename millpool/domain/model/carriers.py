"""A firm that carries goods for the shops: a parcel or pallet network, or a hired van."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from millpool.domain.errors import refuse_fields
from millpool.domain.model.calendars import MOST_WINDOWS, Clock, Day, Weekday
from millpool.domain.model.lists import at_most
from millpool.domain.model.values import (
    Id,
    Kilograms,
    PositiveKilometres,
    Rate,
    Speed,
    Text,
    Value,
    WorkingDays,
)
from millpool.domain.wording import Input

PICKUP, DROP_OFF = "16:00", "12:00"


def _before_midnight(clock: str) -> str:
    if clock == "24:00":
        raise ValueError(Input.NOT_WITHIN_A_DAY())
    return clock


TimeOfDay = Annotated[Clock, AfterValidator(_before_midnight)]


def _charge(description: str, example: str) -> Any:
    return Field(default=Decimal(0), description=description, examples=[example])


class Carrier(Value):
    """A network with `transit_days`, or a hired van with `speed_kmh`."""

    id: Id = Field(description="Unique among carriers.", examples=["overnight"])
    name: Text | None = Field(
        default=None, description="A name for people to read.", examples=["Overnight Parcels"]
    )
    suppliers: Annotated[tuple[Id, ...], Field(min_length=1), *at_most(5_000)] | None = Field(
        default=None, description="Where it collects. Left out: everywhere.", examples=[["M1"]]
    )
    days: Annotated[tuple[Weekday, ...], Field(min_length=1), *at_most(7)] = Field(
        default=("mon", "tue", "wed", "thu", "fri"),
        description="The days on which it works.",
        examples=[["mon", "tue", "wed", "thu", "fri"]],
    )
    closed: Annotated[tuple[Day, ...], *at_most(MOST_WINDOWS)] = Field(
        default=(), description="Dates on which it does not.", examples=[["2037-05-01"]]
    )
    transit_days: WorkingDays | None = Field(
        default=None, description="A network's working days from pickup to drop-off.", examples=[1]
    )
    pickup: TimeOfDay = Field(
        default=PICKUP,
        description="When a network collects, by the sender's clock.",
        examples=[PICKUP],
    )
    drop_off: TimeOfDay = Field(
        default=DROP_OFF,
        description="When a network delivers, by the receiver's clock.",
        examples=[DROP_OFF],
    )
    speed_kmh: Speed | None = Field(
        default=None, description="A hired van's mean speed.", examples=[60]
    )
    base_charge: Rate = _charge("Paid for every trip.", "10.00")
    price_per_kg: Rate = _charge("For each kilogram on board.", "0.60")
    price_per_km: Rate = _charge("For each kilometre, one way.", "0.00")
    minimum_charge: Rate = _charge("The least that a trip costs.", "12.00")
    most_kg: Kilograms | None = Field(
        default=None, description="The heaviest load of one trip.", examples=[30]
    )
    most_km: PositiveKilometres | None = Field(
        default=None, description="The longest trip.", examples=[300]
    )

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        refuse_fields(self._faults())
        return self

    def _faults(self) -> Iterator[tuple[str, str, str]]:
        if self.speed_kmh is None:
            if self.transit_days is None:
                yield "transit_days", "missing", Input.NO_TRANSIT()
            return
        if self.transit_days is not None:
            yield "speed_kmh", "contradiction", Input.SPEED_AND_TRANSIT()
            return
        for name, usual in (("pickup", PICKUP), ("drop_off", DROP_OFF)):
            if getattr(self, name) != usual:
                yield name, "contradiction", Input.NOT_OF_A_VAN()
