"""What the paper's model lacks. Only `hybrid` plans it, and the other algorithms refuse it."""

from collections.abc import Iterator

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks


def require_papers_model(supply: Supply, algorithm: str) -> None:
    if found := next(_features(supply), None):
        feature, holder = found
        raise UnsupportedProblemError(
            f"{algorithm} does not model {feature}, which {holder} has. Use hybrid."
        )


def _features(supply: Supply) -> Iterator[tuple[str, str]]:
    market, problem = supply.market, supply.market.problem
    for order in problem.orders:
        first = market.operations(order)[0]
        may_be_late = problem.latest_of(order) > to_ticks(order.due)
        has = {
            "steps": not first.is_only,
            "quantity": order.quantity is not None,
            "quotes": bool(market.quotes(first)),
            "ready": market.ready(order) > market.start,
            "wait_hours": first.wait_ticks > 0,
            "a step's own setup_hours": first.setup_hours is not None,
            "late_days" if order.latest is None else "latest": may_be_late,
        }
        yield from ((name, f"order {order.id!r}") for name, is_used in has.items() if is_used)
    for party in supply.docked_parties():
        yield "a dock", f"{type(party).__name__.lower()} {party.id!r}"
