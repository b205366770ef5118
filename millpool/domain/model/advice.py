"""Why a machine won no work in a plan, in terms that give away no rival's rate."""

from itertools import pairwise
from typing import Literal

from pydantic import Field

from millpool.domain.model.records import ResourceType, SupplierId
from millpool.domain.model.values import Id, Money, Value

Obstacle = Literal["no_demand", "capability", "distance", "dates", "price"]

LEAST_RIVALS = 3
_EDGES = (0, 10, 20, 30, 50, 100)


class Cut(Value):
    """A band of price cuts."""

    from_percent: int = Field(description="The cut is over this.", examples=[10])
    to_percent: int = Field(description="And at most this.", examples=[20])


def band_of(share: float) -> Cut | None:
    """None where not even free work would win."""
    bands = (Cut(from_percent=low, to_percent=high) for low, high in pairwise(_EDGES))
    return next((band for band in bands if 100 * share <= band.to_percent), None)


class Advice(Value):
    """What held back one machine that won no work in a plan."""

    offer: Id = Field(description="The machine's offer.", examples=["lathe-1"])
    supplier: SupplierId
    resource_type: ResourceType
    price_per_hour: Money | None = Field(
        description="Its rate in that plan, if it had one.", examples=["180.00"]
    )
    reason: Obstacle = Field(description="What held it back most.", examples=["price"])
    detail: str = Field(
        description="The same in words.", examples=["Other shops were cheaper, freight included."]
    )
    cut: Cut | None = Field(
        default=None,
        description="Roughly the cut in its prices that would have won work. Null where no cut "
        "would, or where fewer than three rival shops could do that work.",
    )
    missing_capabilities: tuple[str, ...] = Field(
        default=(),
        description="What orders of its type required and it lacks, the most wanted first.",
        examples=[["AS9100"]],
    )
