"""What shops and customers say has happened to booked work."""

from typing import Annotated, Self

from pydantic import Field, create_model, model_validator

from millpool.domain.model.booked_work import Outage
from millpool.domain.model.calendars import Window
from millpool.domain.model.records import SupplierId
from millpool.domain.model.values import WHOLE, Hours, Id, Instant, Text, Value
from millpool.domain.wording import Input
from millpool.messages.records import Stored, optional_field


class NewOutage(Window):
    """A time in which a machine is down. It may lie in the past."""

    id: Id | None = Field(
        default=None,
        description="Made by the server unless the operator chooses one.",
        examples=["spindle"],
    )


class StoredOutage(Stored, Outage):
    """An outage in the pool."""

    id: Id = Field(description="The outage's id.", examples=["spindle"])
    supplier: SupplierId
    by_calendar: bool = Field(
        description="It comes of a change to the offer's calendar.", examples=[False]
    )


OutageChanges = create_model(
    "OutageChanges",
    __base__=Value,
    __doc__="The times to change.",
    **{name: optional_field(Window, name) for name in Window.model_fields},
)


class Occasion(Value):
    """When something happened."""

    at: Instant | None = Field(
        default=None, description="Left out: now.", examples=["2037-01-05T10:00:00Z"]
    )


class Tracking(Value):
    """A carrier's number for a trip."""

    tracking: Text | None = Field(
        default=None,
        description="The trip's customer sees it. Null clears it.",
        examples=["1Z999AA10123456784"],
    )


class Dispatch(Occasion):
    """When a trip left."""

    tracking: Text | None = Field(
        default=None, description="Its carrier's number for it.", examples=["1Z999AA10123456784"]
    )


class Progress(Occasion):
    """How much of a lot is made in all, in hours or in pieces."""

    done_hours: Hours | None = Field(
        default=None, description="Of the lot's `work_hours`.", examples=[10]
    )
    done_pieces: Annotated[int, Field(strict=True, ge=0, le=10**9), WHOLE] | None = Field(
        default=None, description="Of the lot's `pieces`.", examples=[20]
    )

    @model_validator(mode="after")
    def _has_one_amount(self) -> Self:
        if (self.done_hours is None) == (self.done_pieces is None):
            raise ValueError(Input.ONE_AMOUNT())
        return self


class Delay(Value):
    """A truck that will be late."""

    arrival: Instant = Field(
        description="When it will be there.", examples=["2037-01-09T15:00:00Z"]
    )
