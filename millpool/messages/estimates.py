"""Asking for a price and an arrival before ordering."""

from typing import Any

from pydantic import Field, create_model

from millpool.domain.model.plan import Reason, Shortfall
from millpool.domain.model.problem import Rules
from millpool.domain.model.values import Instant, Money, Value
from millpool.messages.records import NewOrder

_TERMS: dict[str, Any] = {
    "start": (
        Instant | None,
        Field(
            default=None,
            description="Left out: the next whole hour at least an hour away.",
            examples=["2037-01-05T00:00:00Z"],
        ),
    ),
    "rules": (Rules, Field(default=Rules(), description="The terms of the allocation.")),
}
EstimateRequest = create_model(
    "EstimateRequest", __base__=NewOrder, __doc__="An order that is not yet placed.", **_TERMS
)


class Estimate(Value):
    """One total. It names no supplier and no rate."""

    feasible: bool = Field(description="Whether a placement was found.", examples=[True])
    start: Instant = Field(description="The start it assumes.", examples=["2037-01-05T00:00:00Z"])
    total: Money | None = Field(
        default=None, description="Production, freight and holding.", examples=["8205.00"]
    )
    arrival: Instant | None = Field(
        default=None, description="When the last goods arrive.", examples=["2037-01-09T10:32:00Z"]
    )
    days_late: int | None = Field(
        default=None,
        description="The time from `due` to arrival, rounded up to days.",
        examples=[0],
    )
    step: int | None = Field(
        default=None, description="The step at fault, where there is one.", examples=[2]
    )
    reason: Reason | None = Field(
        default=None, description="Why there is no placement.", examples=["cannot_meet_due_date"]
    )
    detail: str | None = Field(
        default=None,
        description="The figures, and what would help.",
        examples=Shortfall.model_fields["detail"].examples,
    )
    earliest_arrival: Instant | None = Field(
        default=None, description="A due date that could be met.", examples=["2037-01-08T05:00:00Z"]
    )
