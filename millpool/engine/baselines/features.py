"""What the paper's model lacks. Only `hybrid` plans it, and the other algorithms refuse it."""

from collections.abc import Iterator

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks
from millpool.domain.wording import Message, Unsolved, record

# Any other field of an offer is refused where it is used, so a new rule is never passed over.
_MODELLED = {"id", "supplier", "reference", "resource_type", "capabilities", "valid_until"}
_MODELLED |= {"hours", "windows", "shifts", "price_per_hour", "efficiency"}
_MODELLED |= {"setup_hours", "min_lot_hours"}


def require_papers_model(supply: Supply, algorithm: str) -> None:
    if refusal := next(_refusals(supply, algorithm), None):
        raise UnsupportedProblemError(refusal)


def _refusals(supply: Supply, algorithm: str) -> Iterator[Message]:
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
            "setup_hours": first.setup_hours is not None,
            "late_days" if order.latest is None else "latest": may_be_late,
        }
        for feature in (name for name, is_used in has.items() if is_used):
            about = {"algorithm": algorithm, "record": record("order", order.id)}
            if feature == "setup_hours":
                yield Unsolved.SETUP_NOT_MODELLED(**about)
            else:
                yield Unsolved.NOT_MODELLED(feature=feature, **about)
    machines = (m for kind in supply.machines.values() for own in kind.values() for m in own)
    for offer in (machine.offer for machine in machines):
        for feature in (name for name, value in offer if value and name not in _MODELLED):
            about = {"algorithm": algorithm, "record": record("offer", offer.id)}
            yield Unsolved.NOT_MODELLED(feature=feature, **about)
    for party in supply.docked_parties():
        yield Unsolved.DOCK_NOT_MODELLED(
            algorithm=algorithm, record=record(type(party).__name__, party.id)
        )
