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
    local_time,
    to_ticks,
)
from millpool.domain.wording import Joint, Message, Unplaced, clauses
from millpool.estimating.explaining.bottlenecks import contested
from millpool.estimating.explaining.earliest_arrival import earliest_arrival
from millpool.estimating.explaining.lacks import shown_hours
from millpool.estimating.explaining.proofs import is_impossible, proof
from millpool.estimating.placing.greedy import any_placement
from millpool.estimating.placing.supplier_parts import MOST_LOTS_OF_A_PART

Placer = Callable[[Supply, Order, int], Draft | None]


def _shortfall(order: Order, reason: Reason, *why: Message) -> Shortfall:
    """The hour that a step with no time counts as is nothing that it needs."""
    if all(step.is_timed for step in order.work):
        needs = Unplaced.NEEDS(hours=order.hours)
    elif len(order.work) == 1:
        needs = Unplaced.NEEDS_TYPE(type=order.resource_type)
    else:
        needs = Unplaced.NEEDS_STEPS(count=len(order.work))
    return Shortfall(reason=reason, detail=clauses(needs, *why))


def crowded_out(supply: Supply, order: Order, busiest: Operation | None = None) -> Shortfall:
    """It gives no figures of the market, since they would tell of other customers' orders."""
    has_queues, has_trucks = contested(supply, order)
    helps = Unplaced.MORE_ROOM_HELPS if has_trucks else Unplaced.MORE_HOURS_HELP
    helps = helps if has_queues else Unplaced.MORE_TRUCKS_HELP
    if busiest is None:
        return _shortfall(order, "crowded_out", Unplaced.NO_ROOM(), helps())
    return _at_step(busiest, "crowded_out", Unplaced.NO_ROOM(), Unplaced.LEAST_ROOM(), helps())


def overlooked(order: Order) -> Shortfall:
    return _shortfall(order, "not_found", Unplaced.OVERLOOKED())


def out_of_time(order: Order) -> Shortfall:
    return _shortfall(order, "not_found", Unplaced.OUT_OF_TIME())


def _at_step(operation: Operation, reason: Reason, *why: Message) -> Shortfall:
    if operation.is_only:
        return _shortfall(operation.order, reason, *why)
    step, hours = operation.number, shown_hours(operation.hours)
    needs = Unplaced.STEP_UNPLACED(step=step, type=operation.resource_type)
    if operation.is_timed:
        needs = Unplaced.STEP_NEEDS(step=step, type=operation.resource_type, hours=hours)
    return Shortfall(reason=reason, detail=clauses(needs, *why), step=step)


def _undecided(supply: Supply, order: Order) -> Shortfall:
    last = supply.market.operations(order)[-1]
    legs = (supply.market.delivery(order, source.supplier.id) for source in supply.sources(last))
    ways = [way for leg in legs for way in leg.ways]
    advice = Unplaced.LOOSER_LIMITS_HELP() if last.is_only else Unplaced.LATER_DATE_HELPS()
    if (trips := ceil(min(way.tariff.trips_for(order) for way in ways))) > MOST_LOTS_OF_A_PART:
        advice = Unplaced.MANY_TRUCKS(trucks=trips, lots=MOST_LOTS_OF_A_PART)
        if any(way.carrier for way in ways):
            advice = Unplaced.MANY_TRIPS(trips=trips, lots=MOST_LOTS_OF_A_PART)
    return _shortfall(order, "not_found", Unplaced.UNDECIDED(), advice)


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
            local = local_time(arrival, supply.market.customers[order.customer].time_zone)
            earliest = Unplaced.EARLIEST_POSSIBLE if found.is_proven else Unplaced.EARLIEST_FOUND
            detail = Joint.CLAUSES(first=shortfall.detail, rest=earliest(time=local))
            more = {"detail": detail, "earliest_arrival": arrival}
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
