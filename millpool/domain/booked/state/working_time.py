"""When machines run, services work, docks open and carriers collect: in the past too."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from millpool.domain.booked.state.service_days import LONGEST_WAIT, shifts_left
from millpool.domain.booked.state.timelines import NOBODY, Timeline
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork, HeldLot, PastCalendar
from millpool.domain.model.offers import Offer
from millpool.domain.model.records import Party
from millpool.domain.periods import Period, without
from millpool.domain.rules.calendars import FreeTime, free_periods, idle_shifts, service_shifts
from millpool.domain.rules.docks import Dock
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, days_left
from millpool.domain.rules.timetables import Turnaround
from millpool.domain.rules.transport import Network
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
    return chain(earlier, free_periods(changed, offer.windows, idle_shifts(offer), time_zone))


class _DockAtAnyTime(Dock):
    """Booked trips lie in the past too, and stand even where a dock never opens again."""

    def __init__(self, time: "WorkingTime", party: Party, hours: FreeTime | None) -> None:
        super().__init__(hours)
        self._time, self._party = time, party

    def next_open(self, moment: int) -> int:
        return self._time.next_open(self._party, moment)


class WorkingTime:
    """The offers and docks of booked work, on the calendars that the facts leave them."""

    def __init__(self, market: Market, booked: BookedWork) -> None:
        self._market = market
        self._past = {calendar.offer: calendar for calendar in booked.past_calendars}
        self.outages: dict[str, Timeline] = {}
        for offer, own in grouped(booked.outages, lambda outage: outage.offer).items():
            self.outages[offer] = Timeline()
            self.outages[offer].add(NOBODY, (outage.period for outage in own))
        self._machines: dict[tuple[str, int], Machine] = {}
        self._weeks: dict[tuple[object, ...], FreeTime] = {}
        self._turnarounds: dict[tuple[str, int, int], Turnaround] = {}
        self._docks: dict[tuple[type, str, int], Dock] = {}

    def is_down(self, offer: str, periods: Iterable[Period]) -> bool:
        outages = self.outages.get(offer)
        return outages is not None and any(outages.within(*period) for period in periods)

    def machine(self, offer: str, since: int) -> Machine:
        """Its calendar is true from `since` on."""
        key = offer, since - since % _STRETCH
        if key not in self._machines:
            own = self._market.offers[offer]
            self._machines[key] = Machine(self._market, own, free_time=self._read(own, key[1]))
        return self._machines[key]

    def _read(self, offer: Offer, since: int) -> FreeTime:
        zone, past = self._market.suppliers[offer.supplier].time_zone, self._past.get(offer.id)
        outages = self.outages.get(offer.id, _NO_OUTAGES)
        periods = calendar_periods(offer, zone, past, since)
        free = (part for period in periods for part in outages.free_parts([period]))
        if offer.windows is None and past is None and not outages.holds:
            return self._weeks.setdefault((idle_shifts(offer), zone, since), FreeTime(free))
        return FreeTime(free)

    def running(self, offer: str, periods: Sequence[Period]) -> int:
        """How long the machine can run in these periods, which are in order."""
        if not periods:
            return 0
        free = self.machine(offer, periods[0][0]).free_time
        return sum(free.running_by(end) - free.running_by(start) for start, end in periods)

    def span(self, offer: str, since: int, ticks: int) -> Period | None:
        return self.machine(offer, since).span(since, ticks) if ticks > 0 else (since, since)

    def span_within(
        self, offer: str, periods: Iterable[Period], ticks: int
    ) -> tuple[int | None, int | None]:
        """When work that runs only in these periods starts and finishes, as far as it does."""
        start = None
        for opens, closes in periods:
            span = self.span(offer, opens, ticks)
            first = opens if span is None else span[0]
            start = first if start is None and first < closes else start
            if span and span[1] <= closes:
                return start, span[1]
            ticks -= self.running(offer, [(opens, closes)]) if closes < END_OF_TIME else 0
        return start, None

    def turnaround(self, offer: str, days: int, since: int) -> Turnaround:
        """A service's, for a lot of so many days. It is true from `since` on."""
        key = offer, days, since - since % _STRETCH
        if key not in self._turnarounds:
            market, own = self._market, self._market.offers[offer]
            shop, down = market.suppliers[own.supplier], self.outages.get(offer, _NO_OUTAGES)
            shifts = shifts_left(own, shop, (hold[:2] for hold in down.holds), key[2])
            self._turnarounds[key] = Turnaround(days, shifts, shop.time_zone, key[2])
        return self._turnarounds[key]

    def service_span(self, lot: HeldLot, since: int) -> Period | None:
        """A report that finds some of it unmade when it was due gives that part its time again."""
        span = self._days_from(lot.offer, lot.turnaround_days or 0, since)
        report = to_ticks(lot.progress_at) if lot.progress_at else 0
        if span is None or report < span[1]:
            return span
        rest = self._days_from(lot.offer, days_left(lot), report)
        return rest and (span[0], rest[1])

    def _days_from(self, offer: str, days: int, since: int) -> Period | None:
        span = self.turnaround(offer, days, since).span(since)
        return span if span and span[1] <= since + LONGEST_WAIT else None

    def loses_days(self, lot: HeldLot) -> bool:
        """Whether an outage closes a date that a service's lot is booked for."""
        if lot.turnaround_days is None or lot.offer not in self.outages:
            return False
        offer, start = self._market.offers[lot.offer], to_ticks(lot.start)
        if self.is_down(lot.offer, [(start, to_ticks(lot.finish))]):
            return True
        shop = self._market.suppliers[offer.supplier]
        usual = Turnaround(lot.turnaround_days, service_shifts(offer, shop), shop.time_zone, start)
        return self._days_from(lot.offer, lot.turnaround_days, start) != usual.span(start)

    def pickups(self, network: Network, sender: Party, receiver: Party, since: int) -> Dock:
        """When a carrier collects, from `since` on."""
        return network.departures(sender, receiver, since - since % _STRETCH)

    def dock(self, party: Party, since: int) -> Dock:
        """It can be read backwards as far as `since`."""
        return _DockAtAnyTime(self, party, self._dock_from(party, since).hours)

    def _dock_from(self, party: Party, since: int) -> Dock:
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
        return self._dock_from(party, moment).next_open(moment) or moment
