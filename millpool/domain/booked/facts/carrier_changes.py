"""A carrier changes its days or its times while it has booked trips."""

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.board import booked_journey
from millpool.domain.booked.state.journeys import arriving, first_journey
from millpool.domain.booked.state.records import work_on
from millpool.domain.errors import ConflictError
from millpool.domain.model.booked_work import BookedWork
from millpool.domain.rules.timetables import midnight_after, zone_of
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY
from millpool.domain.wording import Fact


def on_todays_timetables(forecast: Forecast, now: int) -> BookedWork:
    """A trip that has yet to leave, and no longer can as booked, is booked on the next pickup.

    That may be an earlier one on its booked day. It keeps its price, and arrives no sooner.
    """
    board, rebooked = forecast.board, []
    for name, trip in board.trips.items():
        booked = booked_journey(trip)
        # One that is held up has missed its booked pickup, and is timed by the carrier already.
        is_ahead = trip.carrier and booked.start >= now and name not in forecast.proven
        if not is_ahead or board.mode_of(trip, booked.start).allows(booked):
            continue
        zone = zone_of(board.market.suppliers[trip.supplier].time_zone)
        day = midnight_after(booked.start - TICKS_PER_DAY, zone)
        since = max(now, day, min(booked.start, board.ready_at(name)))
        if (journey := first_journey(board, trip, since, None)).arrival == END_OF_TIME:
            raise ConflictError(Fact.NO_PICKUP(trip=name), code="below_booked")
        board.put_journey(name, arriving(board, trip, journey, booked.arrival))
        rebooked.append(name)
    return work_on(board, rebooked)
