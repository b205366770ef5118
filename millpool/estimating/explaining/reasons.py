"""Why an order is left out, with the figures and what would help."""

from collections.abc import Callable
from contextlib import suppress
from math import ceil

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Reason, Shortfall
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.supply import Supply
from millpool.domain.units import (
    TICKS_PER_DAY,
    days_late,
    from_ticks,
    show_number,
    show_time,
    to_ticks,
)
from millpool.estimating.explaining.earliest_arrival import earliest_arrival
from millpool.estimating.explaining.proofs import is_impossible, proof, show_hours
from millpool.estimating.placing.greedy import any_placement
from millpool.estimating.placing.supplier_parts import MOST_LOTS_OF_A_PART

Placer = Callable[[Supply, Order, int], Draft | None]

_NO_ROOM = "it fits alone, but no room was found beside the other orders"
_MORE_ROOM = "more hours or trucks, a later due date or a higher priority would help"


def _shortfall(order: Order, reason: Reason, detail: str) -> Shortfall:
    return Shortfall(reason=reason, detail=f"needs {show_number(order.hours)} h; {detail}")


def crowded_out(order: Order) -> Shortfall:
    """It gives no figures of the market, since they would tell of other customers' orders."""
    return _shortfall(order, "crowded_out", f"{_NO_ROOM}; {_MORE_ROOM}")


def crowded_out_at(busiest: Operation) -> Shortfall:
    least_room = "of all its steps, this one's machines have the least room left"
    return _at_step(busiest, "crowded_out", f"{_NO_ROOM}; {least_room}; {_MORE_ROOM}")


def overlooked(order: Order) -> Shortfall:
    detail = "it fits at suppliers that the plan leaves idle, but this algorithm did not place it; "
    return _shortfall(order, "not_found", detail + "`hybrid` would")


def out_of_time(order: Order) -> Shortfall:
    detail = "the time ran out with no placement found and none ruled out; "
    detail += "a longer time limit or smaller orders may help"
    return _shortfall(order, "not_found", detail)


def _at_step(operation: Operation, reason: Reason, detail: str) -> Shortfall:
    if operation.is_only:
        return _shortfall(operation.order, reason, detail)
    step = f"step {operation.number} ({operation.resource_type})"
    detail = f"{step} needs {show_hours(operation.hours)} h; {detail}"
    return Shortfall(reason=reason, detail=detail, step=operation.number)


def _undecided(supply: Supply, order: Order) -> Shortfall:
    last = supply.market.operations(order)[-1]
    fleets = (supply.market.fleet(source.supplier.id) for source in supply.sources(last))
    advice = "looser limits on splitting may help" if last.is_only else "a later date may help"
    if (
        loads := ceil(min(fleet.trips_for(order.volume) for fleet in fleets))
    ) > MOST_LOTS_OF_A_PART:
        advice = (
            f"it fills at least {loads:,} trucks, and at most {MOST_LOTS_OF_A_PART} lots were "
            "tried at each supplier; smaller orders may help"
        )
    return _shortfall(
        order, "not_found", f"no placement was found, and none is ruled out; {advice}"
    )


def place_or_explain(
    supply: Supply, order: Order, place: Placer, *, thorough: bool = True
) -> Draft | Shortfall:
    """Place the order alone, or give the reason. What is known at the market's deadline stands.

    Only a thorough answer looks for the earliest arrival, which is slow.
    """
    shortfall = out_of_time(order)
    with suppress(OutOfTimeError):
        if is_impossible(supply, order):
            shortfall = _at_step(*proof(supply, order))
        elif draft := _least_late(supply, order, place, thorough):
            return draft
        else:
            shortfall = _undecided(supply, order)
        if thorough and (found := earliest_arrival(supply, order)):
            arrival = from_ticks(found.arrival)
            shown = show_time(arrival, supply.market.customers[order.customer].time_zone)
            earliest = f"the earliest {'possible' if found.is_proven else 'found'} is {shown}"
            more = {"detail": f"{shortfall.detail}; {earliest}", "earliest_arrival": arrival}
            return shortfall.model_copy(update=more)
    return shortfall


def _least_late(supply: Supply, order: Order, place: Placer, thorough: bool) -> Draft | None:
    due, latest = to_ticks(order.due), supply.market.problem.latest_of(order)
    if latest == due or not thorough:
        return place(supply, order, latest)
    if not is_impossible(supply, order, due) and (draft := place(supply, order, due)):
        return draft
    found = earliest_arrival(supply, order)
    if found is None or found.arrival > latest:
        return place(supply, order, latest)
    end_of_that_day = min(latest, due + days_late(found.arrival, due) * TICKS_PER_DAY)
    return place(supply, order, end_of_that_day) or any_placement(supply, order, found.arrival)
