"""An offer's own terms for one step of one order."""

from pydantic import Field

from millpool.domain.model.orders import StepNumber
from millpool.domain.model.values import Id, PositiveHours, Rate, Value


class Quote(Value):
    """One offer's own terms for one step of one order."""

    id: Id | None = Field(default=None, description="Unique among quotes.", examples=["Q1"])
    order: Id = Field(description="The order's id.", examples=["B1"])
    step: StepNumber = Field(default=1, description="The step's number, from 1.", examples=[1])
    offer: Id = Field(description="The machine's offer.", examples=["M1-lathe"])
    hours: PositiveHours | None = Field(
        default=None,
        description="Running hours for all the pieces, at any efficiency. A service has none.",
        examples=[8],
    )
    price: Rate | None = Field(
        default=None,
        description="For that running. Left out: the offer's rates. Set-up is charged besides.",
        examples=["900.00"],
    )

    @property
    def subject(self) -> tuple[str, int, str]:
        """A problem has at most one quote for each."""
        return self.order, self.step, self.offer
