"""What the plan page shows: all of a small plan, or a filtered page of a large one."""

from collections.abc import Sequence
from datetime import tzinfo
from decimal import Decimal
from math import ceil
from typing import NamedTuple, TypeVar

from app.console import gantt
from millpool.domain.orders import Order
from millpool.domain.plan import Milestone, Plan
from millpool.domain.problem import Problem
from millpool.domain.summaries import grouped, shares_by_step
from millpool.domain.values import resource_key

Item = TypeVar("Item")

SUPPLIERS_PER_PAGE = 10
ROWS_PER_PAGE = 60
# With more suppliers than this, a matrix is mostly empty cells, and splits are listed instead.
_WIDEST_MATRIX = 14


class Focus(NamedTuple):
    supplier: str = ""
    customer: str = ""
    resource_type: str = ""
    order: str = ""

    def admits(self, order: Order) -> bool:
        text = self.order.strip().casefold()
        kinds = (resource_key(step.resource_type) for step in order.work)
        return (
            self.customer in ("", order.customer)
            and resource_key(self.resource_type) in ("", *kinds)
            and (not text or text in (order.id.casefold(), (order.reference or "").casefold()))
        )


class Part(NamedTuple):
    """One page of a section. `name` is its query parameter."""

    name: str
    number: int
    last: int
    total: int


class PlanView:
    def __init__(
        self, problem: Problem, plan: Plan, zone: tzinfo, focus: Focus, pages: dict[str, int] | None
    ) -> None:
        """With no `pages`, nothing is left for a later page."""
        self.problem, self.plan, self.focus, self._pages = problem, plan, focus, pages
        self.parts: dict[str, Part] = {}
        self.orders = {order.id: order for order in problem.orders}
        self.suppliers = {supplier.id: supplier for supplier in problem.suppliers}
        self.supplier_names = {party.id: party.name or party.id for party in problem.suppliers}
        self.customer_names = {party.id: party.name or party.id for party in problem.customers}
        self.names = {order.id: order.reference or order.id for order in problem.orders}
        self.colours = {name: n % gantt.COLOURS for n, name in enumerate(self.names)}
        kinds = {step.resource_type for order in problem.orders for step in order.work}
        self.resource_types = dict(sorted((resource_key(kind), kind) for kind in kinds))
        self.lots = {lot.id: lot for lot in plan.lots}
        wanted = {order.id for order in problem.orders if focus.admits(order)}
        lots = [
            lot for lot in plan.lots if lot.order in wanted and focus.supplier in ("", lot.supplier)
        ]
        chosen, placed = {lot.id for lot in lots}, {lot.order for lot in lots}
        trips = [t for t in (*plan.transfers, *plan.deliveries) if not chosen.isdisjoint(t.lots)]
        used = list(dict.fromkeys(lot.supplier for lot in lots))
        drawn = set(self._page("chart", used, SUPPLIERS_PER_PAGE))
        dues = {order.id: order.due for order in problem.orders}
        offers = {offer.id: offer for offer in problem.offers}
        self.chart = gantt.chart_of(
            min((lot.start for lot in lots if lot.supplier in drawn), default=problem.start),
            [lot for lot in lots if lot.supplier in drawn],
            [trip for trip in trips if trip.supplier in drawn],
            gantt.Context(offers, self.suppliers, self.names, dues, zone),
        )
        self.placed = self._page("split", [o for o in plan.orders if o.order in placed])
        sharing = {part.supplier for order in self.placed for part in order.split}
        self.matrix = [name for name in self.suppliers if name in sharing]
        self.has_steps = any(len(self.orders[order.order].work) > 1 for order in self.placed)
        self.matrix = [] if self.has_steps or len(self.matrix) > _WIDEST_MATRIX else self.matrix
        self.by_order = grouped(plan.lots, lambda lot: lot.order)
        self.trips = self._page("loads", trips)
        shown = set(used) if any(focus) else self.suppliers
        self.utilisation = self._page("use", [s for s in plan.suppliers if s.supplier in shown])
        self.unplaced = self._page("unplaced", [u for u in plan.unplaced if u.order in wanted])
        changes = grouped((c for c in plan.changes if c.order in wanted), lambda c: c.order)
        self.changed = self._page("changed", list(changes.values()))
        self.history = _falling_line(plan.solver.history, plan.solver.seconds)

    def route(self, order: str) -> list[dict[str, Decimal]]:
        """For each step, each supplier's share of it."""
        return shares_by_step(self.by_order[order])

    def _page(self, name: str, items: Sequence[Item], size: int = ROWS_PER_PAGE) -> Sequence[Item]:
        size = size if self._pages is not None else max(1, len(items))
        count = max(1, ceil(len(items) / size))
        number = min(count, max(1, (self._pages or {}).get(name, 1)))
        self.parts[name] = Part(name, number, count, len(items))
        return items[(number - 1) * size : number * size]


def _falling_line(history: Sequence[Milestone], seconds: float) -> str:
    """The best cost over time as an SVG path, among the plans that place as many orders."""
    steps = [step for step in history if step.orders_placed == history[-1].orders_placed]
    totals = [float(step.total) for step in steps]
    if len(set(totals)) < 2:
        return ""
    heights = [2 + 26 * (max(totals) - total) / (max(totals) - min(totals)) for total in totals]
    moves = (
        f"H{100 * s.seconds / max(seconds, 1e-3):.2f}V{y:.2f}"
        for s, y in zip(steps, heights, strict=True)
    )
    return f"M0 {heights[0]:.2f}{''.join(moves)}H100"
