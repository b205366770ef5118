"""What has happened to a booked order since a replan, that the change to it does not allow for."""

from collections.abc import Iterator

from millpool.domain.booked.accepting.proposals import Proposal, names_in
from millpool.domain.booked.accepting.stale import changed
from millpool.domain.booked.changing.differences import booked_arrival, booking_of
from millpool.domain.booked.changing.standing import lateness
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.progress import has_its_time
from millpool.domain.booked.state.board import Board, booked_journey, booked_slot
from millpool.domain.booked.state.records import price_of
from millpool.domain.errors import Fault
from millpool.domain.units import to_ticks
from millpool.domain.wording import Message, Stale


def overtaken_orders(proposal: Proposal) -> Iterator[tuple[str, Fault]]:
    if proposal.changed:
        then, now = (
            Forecast(own.market, own.booked) for own in (proposal.frozen, proposal.current)
        )
        for order in proposal.changed:
            how = _of_its_work(proposal, order, then, now) or _of_its_date(
                proposal, order, then, now
            )
            if how:
                yield order, changed("order", order, how)


def _booking_in(board: Board, order: str) -> tuple[object, ...]:
    bookings = {name: booking_of(board, name) for name in names_in(board, order)}
    return bookings, price_of(board.lots_of(order))


def _of_its_work(proposal: Proposal, order: str, then: Forecast, now: Forecast) -> Message | None:
    frozen, planned, start = proposal.frozen, proposal.planned, proposal.today.start
    if _booking_in(frozen, order) != _booking_in(proposal.current, order):
        return Stale.REBOOKED()
    for name in (name for name in names_in(frozen, order) if name in proposal.changes):
        was, lot, after = frozen.lots.get(name), planned.lots.get(name), booking_of(planned, name)
        is_cut = was is not None and (lot is None or lot.size < was.size)
        if is_cut and now.made(name, start) != then.made(name, start):
            return Stale.PROGRESS()
        place = then.board.place_of(name)
        is_retimed = after is None or place is None or to_ticks(after.start) != place.start
        if is_retimed and now.has_begun(name, start) and not then.has_begun(name, start):
            return Stale.UNDER_WAY()
        if is_retimed and after is not None and not _can_be_kept(planned, name):
            return Stale.CLOSED_THEN()
    return None


def _can_be_kept(board: Board, name: str) -> bool:
    if (lot := board.lots.get(name)) is not None:
        return has_its_time(board.time, lot, booked_slot(lot))
    trip = board.trips[name]
    journey = booked_journey(trip)
    return board.mode_of(trip, journey.start).allows(journey)


def _of_its_date(proposal: Proposal, order: str, then: Forecast, now: Forecast) -> Message | None:
    arrival = to_ticks(booked_arrival(proposal.planned, order))
    was, would_be = (
        lateness(f.board.market, order, f.expected_arrival(order)) for f in (then, now)
    )
    has_moved_work = any(lot.id in proposal.new for lot in proposal.planned.lots_of(order))
    planned, will_be = (lateness(own, order, arrival) for own in (proposal.then, proposal.today))
    if was > would_be and (will_be > would_be or (has_moved_work and not would_be)):
        return Stale.NOT_AT_RISK()
    return Stale.DUE_SOONER() if will_be > max(would_be, planned) else None
