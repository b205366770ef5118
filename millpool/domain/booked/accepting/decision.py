"""Which orders of a plan still hold in a market that has moved on, and the work that they leave.

A change since the freeze blocks an order only if it makes the order's plan invalid or dearer.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

from millpool.domain.booked.accepting import clashes
from millpool.domain.booked.accepting.clashes import Clashes
from millpool.domain.booked.accepting.overtaken_orders import overtaken_orders
from millpool.domain.booked.accepting.proposals import Proposal
from millpool.domain.booked.accepting.repricing import Repricing
from millpool.domain.booked.accepting.stale import Faults, changed
from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.model.plan import Plan
from millpool.domain.rules.market import NO_PRIORITY, Market
from millpool.domain.wording import Stale


class Decision(NamedTuple):
    """What accepting a plan would book, and the orders that it would leave out."""

    work: BookedWork  # All of today's, with what holds of the plan.
    new_orders: list[str]
    faults: Faults  # Of the orders that do not hold.


def decide(
    then: Market, today: Market, plan: Plan, prefix: str, gone: Mapping[str, Fault]
) -> Decision:
    """`gone` has the faults of the plan's orders and offers that cannot be had now, by path."""
    proposal, faults = Proposal(then, today, plan, prefix), defaultdict[str, list[Fault]](list)
    for order, fault in (*_lacking(proposal, gone), *overtaken_orders(proposal)):
        faults[order].append(fault)
    Repricing(then, proposal.planned, proposal.new, faults).run()
    while True:  # Leaving an order out can undo others. Each turn leaves out at least one.
        holding = _in_turn(proposal, faults)
        work, found = _tried(proposal, holding)
        if not found:
            break
        for order, fault in found:
            faults[order].append(fault)
    orders = (*proposal.changed, *proposal.admitted)
    skipped = {order: list(dict.fromkeys(faults[order])) for order in orders if faults[order]}
    if skipped and (yielding := _only_giving_way(plan)):
        spared, found = _tried(proposal, dict.fromkeys(o for o in holding if o not in yielding))
        work = work if found else spared
    return Decision(work, [order for order in proposal.admitted if order in holding], skipped)


def _lacking(proposal: Proposal, gone: Mapping[str, Fault]) -> Clashes:
    booked, admitted = set(proposal.changed), set(proposal.admitted)
    for lot in (lot for lot in proposal.planned.lots.values() if lot.id in proposal.new):
        if lot.order not in booked and lot.order not in admitted:
            yield lot.order, changed("order", lot.order, Stale.NOT_BOOKED())
        paths = f"orders/{lot.order}" * (lot.order in admitted), f"offers/{lot.offer}"
        yield from ((lot.order, gone[path]) for path in paths if path in gone)


def _in_turn(proposal: Proposal, faults: Faults) -> dict[str, None]:
    """The orders with no fault: the booked ones, and then the new ones by priority."""
    booked, new = (
        [o for o in own if not faults[o]] for own in (proposal.changed, proposal.admitted)
    )
    new.sort(key=lambda order: proposal.today.orders[order].priority or NO_PRIORITY)
    return dict.fromkeys((*booked, *new))


def _tried(
    proposal: Proposal, orders: Collection[str]
) -> tuple[BookedWork, list[tuple[str, Fault]]]:
    board = proposal.applied(orders)
    found = list(_companions(proposal, orders)) or [
        *clashes.over_the_hours(proposal, orders),
        *clashes.on_machines(proposal, board),
        *clashes.on_trucks(proposal, board),
    ]
    lists = {"lots": tuple(board.lots.values()), "trips": tuple(board.trips.values())}
    work = board.booked.model_copy(update=lists)
    found = [(order, fault) for order, fault in found if order in orders]
    return work, found or list(clashes.with_late_work(proposal, work, orders))


def _companions(proposal: Proposal, orders: Collection[str]) -> Clashes:
    """A booked trip changes for all its orders, or for none."""
    left_out = {order for order in proposal.changed if order not in orders}
    for name, own in proposal.changes.items():
        if not left_out.isdisjoint(own):
            how = Stale.SHARES_A_TRIP(trip=name)
            yield from ((order, changed("order", order, how)) for order in own if order in orders)


def _only_giving_way(plan: Plan) -> set[str]:
    """They need not move, once all that they gave way to is left out."""
    others = {change.order for change in plan.changes if change.why != "gave_way"}
    return {change.order for change in plan.changes} - others
