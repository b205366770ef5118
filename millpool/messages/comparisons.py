"""Two plans side by side."""

from pydantic import Field

from millpool.domain.model.options import SolveOptions
from millpool.domain.model.plan import Cost, Placement, SupplierSummary
from millpool.domain.model.problem import Rules
from millpool.domain.model.schedule import OrderId
from millpool.domain.model.values import Instant, Value


class Side(Value):
    """One allocation's figures."""

    allocation: str = Field(description="The allocation's id.", examples=["round-1"])
    cost: Cost = Field(description="What its plan costs.")
    orders_placed: int = Field(description="How many orders it places.", examples=[11])
    unplaced: tuple[str, ...] = Field(description="The orders left out.", examples=[["B1"]])
    suppliers: tuple[SupplierSummary, ...] = Field(description="Revenue and utilisation.")
    start: Instant = Field(description="When its plan starts.", examples=["2027-01-04T00:00:00Z"])
    replan: bool = Field(description="Whether it plans booked work again.", examples=[False])
    options: SolveOptions = Field(description="How it searched.")
    rules: Rules = Field(description="The terms of the allocation.")


class Move(Value):
    """An order that the two plans give to other shops, or in other shares."""

    order: OrderId
    first: Placement | None = Field(description="In the first plan. Null: it is not placed.")
    second: Placement | None = Field(description="In the second.")


class CostDifference(Value):
    """The second plan's cost less the first's. A saving is negative."""

    production: str = Field(description="On machine hours.", examples=["-11190.00"])
    transport: str = Field(description="On freight.", examples=["900.00"])
    holding: str = Field(description="On waiting.", examples=["54.00"])
    total: str = Field(description="In all.", examples=["-10236.00"])


class Comparison(Value):
    """Two allocations side by side."""

    first: Side = Field(description="The allocation named first.")
    second: Side = Field(description="The allocation named second.")
    difference: CostDifference = Field(description="Second less first.")
    same_orders: bool = Field(
        description="Whether both place the same orders. If not, the costs buy different things.",
        examples=[False],
    )
    moved: tuple[Move, ...] = Field(description="The orders that are placed differently.")
