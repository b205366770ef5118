"""Booked trips, once a carrier has changed its timetable or a dock has closed on their date."""

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.board import Board, booked_journey
from millpool.domain.booked.state.journeys import arriving, first_journey, keep_booked_times
from millpool.domain.booked.state.records import with_leave_by, work_on
from millpool.domain.errors import ConflictError
from millpool.domain.model.booked_work import BookedWork, HeldTrip
from millpool.domain.model.records import Party
from millpool.domain.rules.timetables import local, midnight_after, zone_of
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, to_ticks
from millpool.domain.wording import Fact


def on_todays_timetables(forecast: Forecast, now: int) -> BookedWork:
    """A trip that has yet to leave, and no longer can as booked, is booked at its next chance.

    It keeps its price, and arrives no sooner.
    """
    board, rebooked = forecast.board, []
    keep_booked_times(board)
    for name, trip in list(board.trips.items()):
        booked = booked_journey(trip)
        # One that was held up past its booked time is on today's timetables already.
        is_ahead = booked.start >= now or board.journeys[name] == booked
        if forecast.has_begun(name, now) or not is_ahead:
            continue
        if _can_go_as_booked(board, trip):
            if trip.leave_by and (own := with_leave_by(board, trip)) != trip:
                board.put_trip(name, own)
            continue
        board.put_journey(name, None)
        journey = first_journey(board, trip, max(now, _first_chance(board, trip)), trip.truck)
        if journey.arrival == END_OF_TIME:
            raise ConflictError(Fact.NO_PICKUP(trip=name), code="below_booked")
        board.put_journey(name, arriving(board, trip, journey, booked.arrival))
        rebooked.append(name)
    return work_on(board, rebooked)


def _can_go_as_booked(board: Board, trip: HeldTrip) -> bool:
    """A truck's booking stands through other dock hours, but not through a closed date."""
    booked = booked_journey(trip)
    if trip.carrier:
        return board.mode_of(trip, booked.start).allows(booked)
    sender, receiver = board.market.suppliers[trip.supplier], board.receiver(trip)
    ends = (sender, booked.start), (receiver, booked.arrival)
    return not any(_is_on_holiday(board, *end) for end in ends)


def _is_on_holiday(board: Board, party: Party, moment: int) -> bool:
    day = local(moment, zone_of(party.time_zone)).date()
    is_closed = party.dock is not None and day in party.dock.closed
    return is_closed and board.time.next_open(party, moment) != moment


def _first_chance(board: Board, trip: HeldTrip) -> int:
    """A pickup that has moved to an earlier hour still takes goods that are ready."""
    departure = to_ticks(trip.departure)
    if trip.carrier is None:
        return departure
    zone = zone_of(board.market.suppliers[trip.supplier].time_zone)
    morning = midnight_after(departure - TICKS_PER_DAY, zone)
    return max(morning, min(departure, board.ready_at(trip.id)))
