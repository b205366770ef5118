"""When machines can run and docks are open, in the past too, less the outages."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from millpool.domain.booked.state.timelines import NOBODY, Timeline
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork, PastCalendar
from millpool.domain.model.records import Offer, Party
from millpool.domain.periods import Period, without
from millpool.domain.rules.calendars import FreeTime, free_periods
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.market import Market
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, to_ticks

# A calendar is read from the start of such a stretch, so that bookings years apart cost no more.
_STRETCH = 32 * TICKS_PER_DAY
_NO_OUTAGES = Timeline()


def calendar_periods(
    offer: Offer, time_zone: str | None, past: PastCalendar | None, since: int
) -> Iterator[Period]:
    """A change to a calendar does not reach back: before it, the machine was free as it was."""
    changed = since if past is None else max(since, to_ticks(past.until))
    before = (window.period for window in (past.windows if past else ()))
    earlier = without(before, [(0, since), (changed, END_OF_TIME)])
    return chain(earlier, free_periods(changed, offer.windows, offer.shifts, time_zone))


class WorkingTime:
    def __init__(self, market: Market, booked: BookedWork) -> None:
        self._market = market
        self._past = {calendar.offer: calendar for calendar in booked.past_calendars}
        self.outages: dict[str, Timeline] = {}
        for offer, own in grouped(booked.outages, lambda outage: outage.offer).items():
            self.outages[offer] = Timeline()
            self.outages[offer].add(NOBODY, (outage.period for outage in own))
        self._machines: dict[tuple[str, int], FreeTime] = {}
        self._weeks: dict[tuple[object, ...], FreeTime] = {}
        self._docks: dict[tuple[type, str, int], Dock] = {}

    def is_down(self, offer: str, periods: Iterable[Period]) -> bool:
        outages = self.outages.get(offer)
        return outages is not None and any(outages.within(*period) for period in periods)

    def of_machine(self, offer: str, since: int) -> FreeTime:
        """It is true from `since` on."""
        key = offer, since - since % _STRETCH
        if key not in self._machines:
            self._machines[key] = self._read(self._market.offers[offer], key[1])
        return self._machines[key]

    def _read(self, offer: Offer, since: int) -> FreeTime:
        zone, past = self._market.suppliers[offer.supplier].time_zone, self._past.get(offer.id)
        outages = self.outages.get(offer.id, _NO_OUTAGES)
        periods = calendar_periods(offer, zone, past, since)
        free = (part for period in periods for part in outages.free_parts([period]))
        if offer.windows is None and past is None and not outages.holds:
            return self._weeks.setdefault((offer.shifts, zone, since), FreeTime(free))
        return FreeTime(free)

    def running(self, offer: str, periods: Sequence[Period]) -> int:
        """How long the machine can run in these periods, which are in order."""
        if not periods:
            return 0
        free = self.of_machine(offer, periods[0][0])
        return sum(free.running_by(end) - free.running_by(start) for start, end in periods)

    def span(self, offer: str, since: int, ticks: int) -> Period | None:
        """When a machine that is idle from `since` starts and ends this much work, if ever."""
        if ticks <= 0:
            return since, since
        free = self.of_machine(offer, since)
        running = free.running_by(since)
        start, finish = free.resumes(running), free.reaches(running + ticks)
        return None if start is None or finish is None else (start, finish)

    def dock(self, party: Party, since: int) -> Dock:
        """It is true from `since` on."""
        if party.dock is None:
            return Dock(None)
        since = max(0, since - since % _STRETCH - TICKS_PER_DAY)
        if (key := (type(party), party.id, since)) not in self._docks:
            hours = FreeTime(free_periods(since, None, party.dock, party.time_zone))
            self._docks[key] = Dock(
                self._weeks.setdefault((party.dock, party.time_zone, since), hours)
            )
        return self._docks[key]

    def next_open(self, party: Party, moment: int) -> int:
        moment = min(moment, END_OF_TIME)
        return self.dock(party, moment).next_open(moment) or moment
