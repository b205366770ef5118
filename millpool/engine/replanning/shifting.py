"""Shifts work as late as its dates allow, and brings it back, one lot or trip at a time.

Each shift leaves the board valid, so either pass may be cut short.
"""

from collections.abc import Collection, Mapping

from millpool.domain.booked.state.board import Slot
from millpool.domain.booked.state.journeys import journey_from
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.rules.processing import resetup_ticks
from millpool.domain.rules.transport import Journey
from millpool.domain.units import TICKS_PER_DAY, TICKS_PER_MINUTE, hours_to_ticks, to_ticks
from millpool.engine.replanning.planner import Planner
from millpool.engine.replanning.propagation import Ripple

Places = Mapping[str, Slot | Journey]

_FURTHEST_SHIFT = 365 * TICKS_PER_DAY
_MOST_TRIES_FOR_A_TRUCK = 50


def places_of(planner: Planner, names: Collection[str]) -> dict[str, Slot | Journey]:
    return {name: place for name in names if (place := planner.board.place_of(name))}


def _in_time_order(planner: Planner, names: Collection[str]) -> list[str]:
    places = places_of(planner, names)
    return sorted(places, key=lambda name: (places[name].start, name in planner.board.lots))


def shift_right(planner: Planner, names: Collection[str]) -> None:
    """No order becomes late, and no late one later."""
    board = planner.board
    for name in reversed(_in_time_order(planner, names)):
        board.market.deadline.check()
        if name in board.trips:
            _shift_trip(planner, board.trips[name], _needed_by(planner, name))
        elif planner.follower(name) is None:
            wait = hours_to_ticks(board.lots[name].wait_hours)
            _shift_lot(planner, board.lots[name], _needed_by(planner, name) - wait)


def _needed_by(planner: Planner, name: str) -> int:
    board = planner.board
    limits = [board.done_at(name) + _FURTHEST_SHIFT]
    limits += [place.start for other in board.after(name) if (place := board.place_of(other))]
    if name in board.trips and board.trips[name].customer:
        for order in board.orders_of(name):
            due = to_ticks(planner.market.orders[order].due)
            limits.append(max(due, planner.arrivals[order] or 0))
    return min(limits)


def _shift_lot(planner: Planner, lot: HeldLot, limit: int) -> None:
    board = planner.board
    slot = board.slots[lot.id]
    if limit <= slot.finish or lot.is_empty:
        return
    if lot.turnaround_days:
        latest = board.time.turnaround(lot.offer, lot.turnaround_days, slot.start).last_start(limit)
        span = board.time.service_span(lot, latest) if latest > slot.start else None
        board.put_slot(lot.id, Slot(*span, ()) if span and span[1] <= limit else slot)
        return
    resetup = resetup_ticks(lot)
    ticks = hours_to_ticks(lot.machine_hours) + resetup
    board.put_slot(lot.id, None)
    machine, gaps = board.time.machine(lot.offer, slot.start), []
    for gap in board.machines[lot.offer].gaps(slot.start):
        if gap.start >= limit:
            break
        gaps.append((max(gap.start, slot.start), min(gap.end, limit)))
    for opens, closes in reversed(gaps):
        span = machine.last_span(closes, ticks) if closes - opens >= ticks else None
        if span and span[0] >= opens:
            slot = Slot(*span, (span,), resetup) if span[0] > slot.start else slot
            break
    board.put_slot(lot.id, slot)


def _shift_trip(planner: Planner, trip: HeldTrip, limit: int) -> None:
    board = planner.board
    best = board.journeys[trip.id]
    if limit <= best.arrival or trip.delayed_to:
        return
    mode = board.mode_of(trip, best.start)
    board.put_journey(trip.id, None)
    departure = mode.last_departure(limit)
    for _ in range(_MOST_TRIES_FOR_A_TRUCK):
        if departure <= best.start or mode.departures.next_open(departure) != departure:
            break
        journey = journey_from(board, trip, departure, best.truck)
        clashes = board.truck(trip.supplier, best.truck).within(journey.start, journey.back)
        if not clashes:
            best = journey if journey.arrival <= limit else best
            break
        arrival = clashes[0].start - (journey.back - journey.arrival)
        departure = mode.last_departure(arrival, at_latest=departure - TICKS_PER_MINUTE)
    board.put_journey(trip.id, best)


def go_home(planner: Planner, homes: Places) -> None:
    """Put back all that finds its former place free, and its goods there."""
    board = planner.board
    for name in sorted(homes, key=lambda name: (homes[name].start, name in board.lots)):
        home, place = homes[name], board.place_of(name)
        if place == home or board.ready_at(name) > home.start or planner.follower(name):
            continue
        board.lift(name)
        if isinstance(home, Slot):
            is_free = _is_free_for(planner, board.lots[name], home)
            board.put_slot(name, home if is_free or not isinstance(place, Slot) else place)
        else:
            truck = board.truck(board.trips[name].supplier, home.truck)
            is_free = not truck.within(home.start, home.back)
            board.put_journey(name, home if is_free or not isinstance(place, Journey) else place)


def _is_free_for(planner: Planner, lot: HeldLot, home: Slot) -> bool:
    """A lot with no set-up of its own needs the rest of its run before it."""
    machine = planner.board.machines[lot.offer]
    if any(machine.within(*period) for period in home.holds):
        return False
    if home.resetup or not resetup_ticks(lot):
        return True
    since = home.holds[0][0] if home.holds else home.start
    before = planner.board.lots.get(next(machine.gaps(since)).after)
    return before is not None and (before.order, before.step) == (lot.order, lot.step)


def shift_left(planner: Planner, names: Collection[str], since: Places | None = None) -> None:
    """As early as it can be, but not before its place in `since`, or else its booked time."""
    board = planner.board
    for name in _in_time_order(planner, names):
        place, earliest = board.place_of(name), planner.booked_start(name)
        earliest = since[name].start if since else earliest
        is_parted = isinstance(place, Slot) and place.resetup
        if place is None or not (is_parted or place.start > max(earliest, planner.start)):
            continue
        with board.trial() as trial:
            is_settled = Ripple(planner, not_before={name: earliest}).settle([name])
            if is_settled and _is_earlier(planner, trial.old_places()):
                trial.keep()


def _is_earlier(planner: Planner, old: Places) -> bool:
    """Some of it is done sooner, and none of it later."""
    pairs = [(new[:2], place[:2]) for n, place in old.items() if (new := planner.board.place_of(n))]
    is_none_later = all(new[0] <= then[0] and new[1] <= then[1] for new, then in pairs)
    return is_none_later and any(new != then for new, then in pairs)
