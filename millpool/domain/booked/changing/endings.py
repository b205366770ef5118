"""Ending a booked order early: freeing it before it starts, and closing it short."""

from collections.abc import Sequence

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.progress import last_worked
from millpool.domain.booked.state import edits
from millpool.domain.booked.state.board import Board, Slot, booked_slot
from millpool.domain.booked.state.journeys import earliest_journey, keep_booked_times
from millpool.domain.booked.state.new_trips import Lane, send
from millpool.domain.booked.state.records import at_slot, work_on
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork, HeldLot
from millpool.domain.rules.transport import load_of
from millpool.domain.units import ZERO, to_ticks


def started_at(forecast: Forecast, order: str, now: int) -> int | None:
    """When work on an order began, if it has. A lot that an outage has kept waiting has not."""
    lots = forecast.board.lots_of(order)
    begun = [forecast.board.slots[x.id].start for x in lots if forecast.has_begun(x.id, now + 1)]
    return min([*begun, now]) if begun else None


def take_off(board: Board, order: str) -> None:
    """A customer's part of a trip stands while it has a lot on board. No other customer pays it."""
    for name in [lot.id for lot in reversed(board.lots_of(order))]:
        ride = board.ride(lot := board.lots[name])
        _drop_from_its_batch(board, lot)
        if ride in board.trips and lot.freight:
            own = [other for other in board.cargo(str(ride)) if other.customer == lot.customer]
            own = [other for other in own if other.order != order] or own
            if own:
                _share_again(board, str(ride), own, lot)


def _share_again(board: Board, ride: str, payers: Sequence[HeldLot], gone: HeldLot) -> None:
    trip, part = board.trips[ride], sum((lot.freight for lot in payers), gone.freight)
    shares = board.mode_of(trip, to_ticks(trip.departure)).tariff.shares(part, payers)
    for lot, share in zip(payers, shares, strict=True):
        terms = {"transport_cost": share + lot.forwarding_cost}
        board.put_lot(lot.id, lot.model_copy(update=terms))
    board.put_trip(ride, trip.model_copy(update={"cost": trip.cost + gone.freight}))


def _drop_from_its_batch(board: Board, lot: HeldLot) -> None:
    """Later steps are dropped first. The stage before then rides no delivery of its own."""
    if len(board.stage(lot)) == 1:
        for earlier in board.stage(lot, -1):
            board.put_lot(earlier.id, earlier.model_copy(update={"delivery": ""}))
    edits.drop_lot(board, lot.id)


def closed_short(forecast: Forecast, order: str, moment: int) -> BookedWork:
    """What is made is kept and delivered as it is, from the shop where it lies. The rest is freed.

    Goods that are on their way to a shop, or at one with no way to the customer, pass through
    their next lot, which is then empty.
    """
    board, emptied = forecast.board, list[str]()
    made = {lot.id: forecast.made(lot.id, moment) for lot in board.lots_of(order)}
    begun = {name for name in board.trips if forecast.has_begun(name, moment)}
    for batch in grouped(board.lots_of(order), lambda lot: lot.batch_key).values():
        last = _last_step(board, batch, made, begun, moment)
        for lot in reversed(batch):
            if lot.step > last or not (made[lot.id] or lot.step > 1):
                _drop_from_its_batch(board, board.lots[lot.id])
            elif made[lot.id] < lot.size:
                _keep_what_is_made(forecast, board.lots[lot.id], made[lot.id], moment)
                emptied += [] if made[lot.id] else [lot.id]
        for lot in batch:
            if lot.step == last < batch[-1].step and lot.id in board.lots:
                _send_home(board, board.lots[lot.id], moment)
    return work_on(board, [*emptied, *_hasten(board, order, moment, begun, emptied)])


def _last_step(
    board: Board, batch: Sequence[HeldLot], made: dict[str, int], begun: set[str], moment: int
) -> int:
    """The step after which the batch goes to the customer; 0 where none of it is made."""
    reached = max((lot.step for lot in batch if made[lot.id]), default=0)
    for step in range(reached, batch[-1].step) if reached else ():
        stage = [lot for lot in batch if lot.step == step]
        if all(
            lot.transfer not in begun and _way_home(lot).routes_for(board.market, lot, moment)
            for lot in stage
        ):
            return step
    return batch[-1].step if reached else 0


def _way_home(lot: HeldLot) -> Lane:
    return Lane(lot.supplier, lot.customer, is_transfer=False)


def _send_home(board: Board, lot: HeldLot, moment: int) -> None:
    market, lane = board.market, _way_home(lot)
    ready, due = max(moment, board.done_at(lot.id)), to_ticks(market.orders[lot.order].due)
    if route := lane.best_route(market, lot, ready, due):
        edits.unload(board, lot.id)
        send(board, [lot], lane, route, moment)


def _keep_what_is_made(forecast: Forecast, lot: HeldLot, made: int, moment: int) -> None:
    """After a first step, the pieces that it has not got to travel on with those that it made."""
    board = forecast.board
    slot = forecast.stranded.get(lot.id, board.slots[lot.id])
    load = load_of([lot]) if lot.step > 1 else edits.load_in(board, lot, made)
    finish = last_worked(board.time, lot, slot, moment)
    staying = [x for x in edits.rest_of_run(board, lot) if forecast.made(x.id, moment)]
    kept = edits.cut(board, lot, made, load, staying)
    if made:
        edits.end_at(board, lot.id, slot, finish)
        # Its booking only shrinks, so that it overlaps no other. Its report says when it ran.
        booked = edits.until(booked_slot(lot), finish)
        board.put_lot(lot.id, at_slot(board.lots[lot.id], booked))
    else:
        empty = dict.fromkeys(("done_hours", "done_pieces", "progress_at", "declined_at"))
        board.put_lot(lot.id, kept.model_copy(update=empty | {"wait_hours": ZERO}))
        board.put_slot(lot.id, Slot(slot.start, slot.start, ()))


def _hasten(
    board: Board, order: str, moment: int, begun: set[str], emptied: Sequence[str]
) -> list[str]:
    """Its own trips need not wait for work that is no longer done. Shared ones keep their time."""
    hastened = []
    keep_booked_times(board, but_for=order)
    for lot in board.lots_of(order):
        for name in (*(trip.id for trip in board.forwardings(lot.id)), lot.id, board.ride(lot)):
            if name and name in emptied:
                ready = max(moment, board.ready_at(name))
                board.put_slot(name, Slot(ready, ready, ()))
            elif name in board.trips and name not in begun and board.orders_of(name) == [order]:
                board.put_journey(name, None)
                ready = max(moment, board.ready_at(name))
                board.put_journey(name, earliest_journey(board, board.trips[name], ready))
                hastened.append(name)
    return hastened
