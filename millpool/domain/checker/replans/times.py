"""All of a replan's work fits its machines, services and trucks, and waits for its goods.

Its times need not be the earliest, since a booked time changes only for a reason.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from millpool.domain.checker.replans.bookings import (
    Bookings,
    reported_at,
    size_of,
    ticks_to_go,
)
from millpool.domain.checker.replans.comparison import Replan
from millpool.domain.checker.replans.journeys import Passage
from millpool.domain.checker.replans.outlook import running_ticks
from millpool.domain.checker.replans.services import service_span
from millpool.domain.checker.subject import Violation
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.model.calendars import Window


def check(replan: Replan) -> Iterator[Violation]:
    yield from _machines_are_sold_once(replan)
    yield from _trucks_are_sold_once(replan)
    for lot in replan.new.lots.values():
        yield from _has_its_time(replan, lot)
    for name in replan.new.times:
        yield from _waits_for_its_goods(replan, name)


def _machines_are_sold_once(replan: Replan) -> Iterator[Violation]:
    past = grouped(replan.booked.past_work, lambda work: work.offer)
    for offer, lots in grouped(replan.new.lots.values(), lambda lot: lot.offer).items():
        more = replan.new.hours[offer] - replan.old.hours[offer]
        if (free := replan.network.offers[offer].hours) is not None and more > free:
            detail = f"{offer} has {free} h free and is given {more} h more"
            yield Violation("offer_hours", detail)
        timed = [lot for lot in lots if not replan.is_waiting(lot.id)]
        yield from _overlaps(replan, timed, past.get(offer, ()), "machine_booked")
        yield from _runs_have_their_set_ups(replan, timed)


def _trucks_are_sold_once(replan: Replan) -> Iterator[Violation]:
    trips = (x for x in replan.new.trips.values() if x.truck and not replan.is_waiting(x.id))
    for truck, own in grouped(trips, lambda trip: (trip.supplier, trip.truck or 0)).items():
        away = replan.network.booked_trips.get(truck, ())
        yield from _overlaps(replan, own, away, "truck_booked")


def _overlaps(
    replan: Replan, planned: Iterable[HeldLot | HeldTrip], earlier: Iterable[Window], rule: str
) -> Iterator[Violation]:
    holds = [(*hold, work.id) for work in planned for hold in replan.new.times[work.id].holds]
    holds += [(*window.period, "") for window in earlier]
    reached, holder = 0, ""
    for start, end, name in sorted(hold for hold in holds if hold[0] < hold[1]):
        if start < reached and any(x and not replan.is_as_forecast(x) for x in (holder, name)):
            yield Violation(rule, f"{name or 'earlier work'} overlaps {holder or 'earlier work'}")
        reached, holder = max((reached, holder), (end, name))


def _runs_have_their_set_ups(replan: Replan, lots: list[HeldLot]) -> Iterator[Violation]:
    in_turn = sorted(lots, key=lambda lot: (lot.start, lot.finish))
    for before, lot in pairwise([None, *in_turn]):
        if lot is None or not lot.setup_hours or replan.is_as_forecast(lot.id):
            continue
        is_in_its_run = before is not None and (before.order, before.step) == (lot.order, lot.step)
        if lot.continues and not (is_in_its_run or lot.resetup_hours >= lot.setup_hours):
            yield Violation("continues", f"{lot.id} follows no lot of its run, and has no set-up")
        if lot.id not in replan.outlook.begun:
            inside = (x for x in in_turn if lot.start < x.start < lot.finish and x.machine_hours)
            if other := next(inside, None):
                yield Violation("pauses_around_booked", f"{lot.id} pauses around {other.id}")


def _has_its_time(replan: Replan, lot: HeldLot) -> Iterator[Violation]:
    if replan.is_as_forecast(lot.id) or replan.is_waiting(lot.id):
        return
    times, was = replan.new.times[lot.id], replan.old.lots.get(lot.id)
    if was is not None:
        is_cut_by_its_report = size_of(lot) < size_of(was) and times.end <= reported_at(lot)
        if is_cut_by_its_report or size_of(lot) <= replan.outlook.made[lot.id]:
            return
    if lot.turnaround_days:
        is_as_expected = was is not None and times[:2] == replan.outlook.times[lot.id][:2]
        if not is_as_expected and times[:2] != service_span(replan.network, lot, times.start):
            yield Violation("turnaround", f"{lot.id} does not take the service's working days")
    elif running_ticks(replan.network, lot, times, times.end) < ticks_to_go(lot):
        yield Violation("free_time", f"{lot.id} does not fit the machine's free time")


def _waits_for_its_goods(replan: Replan, name: str) -> Iterator[Violation]:
    if name in replan.outlook.begun or replan.is_waiting(name):
        return
    new, start = replan.new, replan.new.times[name].start
    inputs = [other for other in new.inputs(name) if not replan.is_waiting(other)]
    if start < new.goods_at(name, inputs, new.times):
        rule = "material" if name in new.lots else "departure"
        yield Violation(rule, f"{name} starts before its goods are there")
    trip = new.trips.get(name)
    if start < replan.network.start and (
        trip is None or Passage(replan.network, trip).has_left(new.times[name])
    ):
        yield Violation("before_start", f"{name} has not begun, and is planned before the start")
    if (lot := new.lots.get(name)) is not None:
        yield from _is_where_its_goods_are(new, lot)


def _is_where_its_goods_are(new: Bookings, lot: HeldLot) -> Iterator[Violation]:
    earlier, chain = new.stage(lot, -1), new.forwardings[lot.id]
    shops = {str(new.trips[x.transfer].to) if x.transfer else x.supplier for x in earlier}
    if len(shops) > 1:
        yield Violation("transfer", f"the goods for {lot.id} go to several shops")
    reached = {str(trip.to) for other in new.stage(lot) for trip in new.forwardings[other.id]}
    places = {str(chain[-1].to)} if chain else shops | reached
    is_from_there = all(trip.supplier in shops | reached for trip in chain)
    if earlier and not (lot.supplier in places and is_from_there):
        yield Violation("transfer", f"no transfer brings its goods to {lot.id}")
