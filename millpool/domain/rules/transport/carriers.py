"""A carrier's trips: where it goes, at what price, and on which days."""

from collections.abc import Callable, Iterator
from copy import copy
from datetime import date, time
from decimal import Decimal
from functools import cache, partial
from itertools import islice, tee
from zoneinfo import ZoneInfo

from millpool.domain.model.carriers import Carrier
from millpool.domain.model.records import Party
from millpool.domain.periods import Period
from millpool.domain.rules.calendars import MOST_SHIFTS_READ, FreeTime, free_periods
from millpool.domain.rules.money import EXACT
from millpool.domain.rules.timetables import (
    Timetable,
    WorkingDays,
    by_date,
    local,
    moment_of,
    zone_of,
)
from millpool.domain.rules.transport.tariffs import NO_LIMIT, Tariff
from millpool.domain.rules.transport.trucks import drive_ticks
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, TICKS_PER_MINUTE, ZERO, to_micros


class Network:
    """What one carrier's modes share. A hired van has one too."""

    def __init__(self, carrier: Carrier, check: Callable[[], None] = lambda: None) -> None:
        self.id, self._carrier, self._check = carrier.id, carrier, check
        self.drives = carrier.speed_kmh is not None  # It is a hired van.
        self.needs_road = bool(self.drives or carrier.price_per_km or carrier.most_km)
        self.longest_transit = 7 * (carrier.transit_days or 0) * TICKS_PER_DAY  # Closures aside.
        self._suppliers = None if carrier.suppliers is None else set(carrier.suppliers)
        self._days = WorkingDays(carrier.days, carrier.closed)
        self._timetables: dict[tuple[object, ...], Timetable] = {}
        self._rounds: dict[tuple[str | None, int], Iterator[tuple[date, int]]] = {}
        self._known_drop_off = cache(self._drop_off)
        self._of_routes: dict[tuple[str, str | None, int], Timetable] = {}

    def collects_at(self, supplier: str) -> bool:
        return self._suppliers is None or supplier in self._suppliers

    def goes(self, km: Decimal | None) -> bool:
        """Whether it takes a trip of this length, or of an unknown one."""
        return not self.needs_road if km is None else km <= (self._carrier.most_km or km)

    def tariff(self, km: Decimal | None) -> Tariff:
        carrier = self._carrier
        fixed = EXACT.fma(km or ZERO, carrier.price_per_km, carrier.base_charge)
        most = NO_LIMIT if carrier.most_kg is None else to_micros(carrier.most_kg)
        return Tariff(fixed, carrier.price_per_kg, carrier.minimum_charge, most_weight=most)

    def drive_ticks(self, km: Decimal | None) -> int:
        """A van's. A parcel's time is in its timetable."""
        speed = self._carrier.speed_kmh
        return drive_ticks(km or ZERO, speed) if speed else 0

    def departures(self, sender: Party, receiver: Party, since: int) -> Timetable:
        """From `since` on. Parties with the same hours share one, which is then read once."""
        # A dock's hours are slow to compare, and a shop has a route to every party.
        route = sender.id, receiver.time_zone, since
        if route not in self._of_routes:
            self._of_routes[route] = self._shared(sender, receiver, since)
        return self._of_routes[route]

    def _shared(self, sender: Party, receiver: Party, since: int) -> Timetable:
        key = sender.dock, sender.time_zone, None if self.drives else receiver.time_zone, since
        if key not in self._timetables:
            periods = (self._van_hours if self.drives else self._pickups)(sender, since)
            drop_off = partial(self._known_drop_off, sender.time_zone, receiver.time_zone)
            end_of = (lambda start: start) if self.drives else drop_off
            self._timetables[key] = Timetable(FreeTime(periods, self._check), end_of)
        return self._timetables[key]

    def _van_hours(self, sender: Party, since: int) -> Iterator[Period]:
        zone = zone_of(sender.time_zone)
        hours = free_periods(since, None, sender.dock, sender.time_zone)
        for day, (opens, closes) in by_date(hours, zone):
            self._check()
            if day in self._days:
                # A dock is open at its closing time, and midnight belongs to the next day.
                is_next_day_off = local(closes, zone).date() not in self._days
                yield opens, max(opens, closes - TICKS_PER_MINUTE * is_next_day_off)

    def _pickups(self, sender: Party, since: int) -> Iterator[Period]:
        senders_days = WorkingDays.of(sender.dock)
        # Shops in one zone share the carrier's rounds, whatever their own days off.
        if (key := (sender.time_zone, since)) not in self._rounds:
            self._rounds[key] = tee(self._rounds_from(since, zone_of(sender.time_zone)), 1)[0]
        pickups = ((at, at) for day, at in copy(self._rounds[key]) if day in senders_days)
        return islice(pickups, MOST_SHIFTS_READ)

    def _rounds_from(self, since: int, zone: ZoneInfo) -> Iterator[tuple[date, int]]:
        clock = time.fromisoformat(self._carrier.pickup)
        for day, _ in by_date([(max(0, since - TICKS_PER_DAY), END_OF_TIME)], zone):
            if day in self._days and since <= (pickup := moment_of(day, clock, zone)) < END_OF_TIME:
                yield day, pickup

    def _drop_off(self, here: str | None, there: str | None, pickup: int) -> int:
        days, clock = self._carrier.transit_days or 0, time.fromisoformat(self._carrier.drop_off)
        day = self._days.after(local(pickup, zone_of(here)).date(), days)
        return moment_of(day, clock, zone_of(there))
