"""Why an order is left out, with the figures and what would help."""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from math import ceil

from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.plan import Reason, Shortfall
from millpool.domain.records import Order
from millpool.domain.supply import Supply
from millpool.domain.units import (
    END_OF_TIME,
    TICKS_PER_HOUR,
    TICKS_PER_MINUTE,
    from_micros,
    from_ticks,
    show_number,
    show_time,
    to_ticks,
)
from millpool.estimating.ceilings import Ceilings, Limits
from millpool.estimating.parts import MOST_LOTS_OF_A_PART, Part
from millpool.estimating.placing import any_placement

Placer = Callable[[Supply, Order, int], list[Part] | None]


def is_impossible(supply: Supply, order: Order) -> bool:
    """Whether it is proven that no plan places the order."""
    ceilings = Ceilings(supply, order)
    return ceilings.total(Limits(to_ticks(order.due), trucks=True, splitting=True)) < ceilings.work


def _shortfall(order: Order, reason: Reason, detail: str) -> Shortfall:
    return Shortfall(reason=reason, detail=f"needs {show_number(order.hours)} h; {detail}")


def crowded_out(order: Order) -> Shortfall:
    detail = "it fits alone, but no room was found beside the other orders; more hours or trucks, "
    return _shortfall(
        order, "crowded_out", detail + "a later due date or a higher priority would help"
    )


def overlooked(order: Order) -> Shortfall:
    detail = "it fits at suppliers that the plan leaves idle, but this algorithm did not place it; "
    return _shortfall(order, "not_found", detail + "`hybrid` would")


def out_of_time(order: Order) -> Shortfall:
    detail = "the time ran out with no placement found and none ruled out; smaller orders may help"
    return _shortfall(order, "not_found", detail)


def _undecided(supply: Supply, order: Order) -> Shortfall:
    truck = max(source.supplier.truck_capacity for source in supply.sources(order))
    advice = "looser limits on splitting may help"
    if (loads := ceil(order.volume / truck)) > MOST_LOTS_OF_A_PART:
        advice = (
            f"it fills at least {loads:,} trucks, and at most {MOST_LOTS_OF_A_PART} lots were "
            "tried at each supplier; smaller orders may help"
        )
    return _shortfall(
        order, "not_found", f"no placement was found, and none is ruled out; {advice}"
    )


def place_or_explain(
    supply: Supply, order: Order, place: Placer, *, thorough: bool = True
) -> list[Part] | Shortfall:
    """Place the order alone, or give the reason. What is known at the market's deadline stands.

    Only a thorough answer looks for the earliest arrival, which is slow.
    """
    shortfall = out_of_time(order)
    with suppress(OutOfTimeError):
        if is_impossible(supply, order):
            shortfall = _shortfall(
                order, *(_lack_of_suppliers(supply, order) or _proof(supply, order))
            )
        elif parts := place(supply, order, to_ticks(order.due)):
            return parts
        else:
            shortfall = _undecided(supply, order)
        if thorough and (found := _earliest_arrival(supply, order)):
            arrival, zone = from_ticks(found[0]), supply.market.customers[order.customer].time_zone
            earliest = (
                f"the earliest {'possible' if found[1] else 'found'} is {show_time(arrival, zone)}"
            )
            detail = f"{shortfall.detail}; {earliest}"
            return Shortfall(reason=shortfall.reason, detail=detail, earliest_arrival=arrival)
    return shortfall


def _lack_of_suppliers(supply: Supply, order: Order) -> tuple[Reason, str] | None:
    offering = supply.offering(order).keys()
    allowed = offering - set(order.excluded_suppliers)
    if not offering:
        return "no_offer", f"there is no unexpired offer of {order.resource_type!r}"
    if not allowed:
        return "no_offer", f"every supplier of {order.resource_type!r} is excluded"
    if next(supply.sources(order), None) is None:
        return "no_route", (
            f"no supplier of {order.resource_type!r} has a distance to {order.customer}; "
            "state a distance, or give both a location"
        )
    return None


def _proof(supply: Supply, order: Order) -> tuple[Reason, str]:
    """Add the limits one by one, and name the first that leaves too little."""
    ceilings, due = Ceilings(supply, order), to_ticks(order.due)
    late = "at most {} h can be made and delivered by the due date"
    bulky = (
        f"its volume is {show_number(order.volume)} and the trucks can take at most {{}} h of it; "
    )
    if supply.market.rules.split_deliveries:
        bulky += "larger trucks or a smaller volume_step would help"
    else:
        bulky += "split_deliveries or larger trucks would help"
    tests: list[tuple[Limits, Reason, str]] = [
        (Limits(), "not_enough_capacity", "the free hours on offer make at most {} h"),
        (Limits(trucks=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True), "cannot_meet_due_date", late),
        (Limits(due, splitting=True), "split_limits", _split_limits(supply, order)),
        (Limits(trucks=True, splitting=True), "does_not_fit_truck", bulky),
        (Limits(due, trucks=True, splitting=True), "split_limits", _split_limits(supply, order)),
    ]
    return next(
        (reason, sentence.format(show_number(from_micros(total))))
        for limits, reason, sentence in tests
        if (total := ceilings.total(limits)) < ceilings.work
    )


def _split_limits(supply: Supply, order: Order) -> str:
    problem = supply.market.problem
    limits = [f"min_share {show_number(problem.min_share_of(order))}"]
    if most := problem.max_suppliers_of(order):
        limits.append(f"max_suppliers {most}")
    if any(m.least_steps for source in supply.sources(order) for m in source.machines):
        limits.append("the offers' min_lot_hours")
    if not problem.rules.split_deliveries:
        limits.append("one lot a supplier")
    return f"with {' and '.join(limits)}, at most {{}} h can be placed by the due date"


def _earliest_arrival(supply: Supply, order: Order) -> tuple[int, bool] | None:
    """A due date that a real placement meets, and whether no minute before it could be met."""
    ceilings = Ceilings(supply, order)

    def may_fit(due: int) -> bool:
        return ceilings.total(Limits(due, trucks=True, splitting=True)) >= ceilings.work

    def fits(due: int) -> bool:
        return any_placement(supply, order, due) is not None

    floor = _first_minute(may_fit, max(supply.market.start, to_ticks(order.due)))
    if floor is None:
        return None
    arrival = floor if fits(floor) else _first_minute(fits, floor)
    return None if arrival is None else (arrival, arrival == floor > to_ticks(order.due))


def _first_minute(holds: Callable[[int], bool], since: int) -> int | None:
    """The first whole minute from `since` at which a lasting condition holds."""
    if not holds(END_OF_TIME):
        return None
    low, stride = since + -since % TICKS_PER_MINUTE, 24 * TICKS_PER_HOUR
    while low + stride < END_OF_TIME and not holds(low + stride):
        low, stride = low + stride, 4 * stride
    minutes = range(low, min(low + stride, END_OF_TIME) + 1, TICKS_PER_MINUTE)
    index = bisect_left(minutes, True, key=holds)
    return minutes[index] if index < len(minutes) else None
