"""The booked work that a plan would leave, as the plan states it."""

from collections.abc import Iterable, Mapping
from typing import Any

from millpool.domain.booked.state.edits import as_made
from millpool.domain.booked.state.records import held_lot, held_trip, with_holds
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.schedule import Delivery, Lot, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.units import to_ticks

_FACTS = ("delayed_to", "dispatched_at", "delivered_at", "marked_with")


def planned_work(
    market: Market,
    lots: Iterable[Lot],
    trips: Iterable[Delivery | Transfer],
    known: BookedWork,
) -> BookedWork:
    """A lot or trip that is `known` keeps all that has been said of it."""
    own = list(lots) if market.problem.booked else with_holds(market, list(lots))
    known_lots, known_trips = {x.id: x for x in known.lots}, {x.id: x for x in known.trips}
    lists: Mapping[str, Any] = {
        "lots": tuple(_lot(market, lot, known_lots.get(lot.id)) for lot in own),
        "trips": tuple(_trip(trip, known_trips.get(trip.id)) for trip in trips),
    }
    return known.model_copy(update=lists)


def _lot(market: Market, lot: Lot, known: HeldLot | None) -> HeldLot:
    if known is None:
        return held_lot(market, lot)
    is_retimed = known.is_retimed or (lot.start, lot.finish) != (known.start, known.finish)
    held = known.model_copy(update=vars(lot) | {"is_retimed": is_retimed})
    stopped = max(market.problem.start, known.progress_at or market.problem.start)
    is_cut_to_what_is_made = held.size < known.size and lot.finish <= stopped
    return as_made(held, to_ticks(lot.finish)) if is_cut_to_what_is_made else held


def _trip(trip: Delivery | Transfer, known: HeldTrip | None) -> HeldTrip:
    held = held_trip(trip)
    return held if known is None else held.model_copy(update={f: vars(known)[f] for f in _FACTS})
