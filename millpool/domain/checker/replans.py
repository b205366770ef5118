"""A replan: its new orders keep the ordinary rules, and all its work fits machines and trucks.

Its times need not be the earliest, since a booked time changes only for a reason.
"""

from collections.abc import Iterator
from itertools import pairwise

from millpool.domain.booked.changing.standing import Standing
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.progress import running_periods, ticks_left
from millpool.domain.booked.state.board import Board, booked_journey, booked_slot
from millpool.domain.checker.subject import Violation
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.units import ZERO, hours_to_ticks, show_number, to_ticks


class Replan:
    """The plan's work on a board of its own, beside the forecast that it started from."""

    def __init__(self, forecast: Forecast, board: Board) -> None:
        self.forecast, self.old, self.new = forecast, forecast.board, board
        self.standing, self.market = Standing(forecast), board.market
        for lot in board.lots.values():
            board.slots[lot.id] = booked_slot(lot)
        for trip in board.trips.values():
            board.journeys[trip.id] = booked_journey(trip)
        whole = (n for n in forecast.stranded if n in board.lots and self.is_uncut(board.lots[n]))
        self.stranded = {board.lots[name].order for name in whole}

    def is_uncut(self, lot: HeldLot) -> bool:
        return lot.size == self.old.lots[lot.id].size

    def is_as_forecast(self, name: str) -> bool:
        """The forecast's own times are facts, which no rule can hold against a plan."""
        then = self.standing.slots.get(name) or self.standing.journeys.get(name)
        now, lot = self.new.place_of(name), self.new.lots.get(name)
        if then is None or now is None:
            return False
        if lot is None:
            return now == then
        return now[:2] == then[:2] and self.is_uncut(lot)

    def is_waiting(self, name: str) -> bool:
        """Its order still has work with no machine, and its times only stand in."""
        is_blocked = name in self.forecast.blocked or name not in self.standing.made
        return is_blocked and self.stranded.issuperset(self.new.orders_of(name))


def check(replan: Replan) -> Iterator[Violation]:
    yield from _machines_are_sold_once(replan)
    yield from _trucks_are_sold_once(replan)
    for lot in replan.new.lots.values():
        yield from _has_its_time(replan, lot)
    for trip in replan.new.trips.values():
        yield from _can_be_driven(replan, trip)
    for name in (*replan.new.lots, *replan.new.trips):
        yield from _waits_for_its_goods(replan, name)


def _machines_are_sold_once(replan: Replan) -> Iterator[Violation]:
    new, market = replan.new, replan.market
    for offer, lots in grouped(new.lots.values(), lambda lot: lot.offer).items():
        more = new.hours[offer] - replan.old.hours[offer]
        if more > market.offers[offer].hours:
            detail = f"{offer} has {market.offers[offer].hours} h free and is given {more} h more"
            yield Violation("offer_hours", detail)
        timed = [lot for lot in lots if not replan.is_waiting(lot.id)]
        holds = [(*hold, lot.id) for lot in timed for hold in new.slots[lot.id].holds]
        holds += new.machines[offer].holds
        yield from _overlaps(replan, holds, "machine_booked")
        yield from _runs_have_their_set_ups(replan, timed)


def _trucks_are_sold_once(replan: Replan) -> Iterator[Violation]:
    new = replan.new
    trips = (trip for trip in new.trips.values() if not replan.is_waiting(trip.id))
    for truck, own in grouped(trips, lambda trip: (trip.supplier, trip.truck)).items():
        holds = [(new.journeys[x.id].start, new.journeys[x.id].back, x.id) for x in own]
        yield from _overlaps(replan, [*holds, *new.trucks[truck].holds], "truck_booked")


def _overlaps(replan: Replan, holds: list[tuple[int, int, str]], rule: str) -> Iterator[Violation]:
    reached, holder = 0, ""
    for start, end, name in sorted(hold for hold in holds if hold[0] < hold[1]):
        are_facts = all(not own or replan.is_as_forecast(own) for own in (holder, name))
        if start < reached and not are_facts:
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
        if lot.id not in replan.standing.begun:
            inside = (x for x in in_turn if lot.start < x.start < lot.finish and x.machine_hours)
            if other := next(inside, None):
                yield Violation("pauses_around_booked", f"{lot.id} pauses around {other.id}")


def _has_its_time(replan: Replan, lot: HeldLot) -> Iterator[Violation]:
    if replan.is_as_forecast(lot.id) or replan.is_waiting(lot.id):
        return
    slot = replan.new.slots[lot.id]
    if lot.id in replan.old.lots and lot.size <= replan.standing.made[lot.id]:
        return
    running = replan.new.time.running(lot.offer, running_periods(lot, slot, slot.finish))
    if running < ticks_left(lot, hours_to_ticks(lot.resetup_hours)):
        yield Violation("free_time", f"{lot.id} does not fit the machine's free time")


def _can_be_driven(replan: Replan, trip: HeldTrip) -> Iterator[Violation]:
    new, sender = replan.new, replan.market.suppliers[trip.supplier]
    was = replan.old.trips.get(trip.id)
    if trip.load > max(sender.truck_capacity, was.load if was else ZERO):
        detail = f"{trip.id} carries {show_number(trip.load)} in a truck of {sender.truck_capacity}"
        yield Violation("truck_capacity", detail)
    if not trip.forwards:
        cargo, had = new.cargo(trip.id), replan.old.cargo(trip.id) if was else []
        sums = {n: getattr(trip, n) - (getattr(was, n) if was else 0) for n in ("load", "cost")}
        for sign, lots in ((1, cargo), (-1, had)):
            sums["load"] -= sign * sum(lot.volume for lot in lots)
            sums["cost"] -= sign * sum(lot.freight for lot in lots)
        for figure in (figure for figure, left in sums.items() if left):
            yield Violation(figure, f"the {figure} of {trip.id} is not that of its lots")
    if replan.is_as_forecast(trip.id) or replan.is_waiting(trip.id):
        return
    journey = new.journeys[trip.id]
    if not 1 <= trip.truck <= sender.trucks:
        yield Violation("trucks", f"{trip.supplier} has no truck {trip.truck} for {trip.id}")
    if new.time.next_open(sender, journey.start) != journey.start:
        yield Violation("dock", f"{trip.id} leaves while the dock of {trip.supplier} is closed")
    drive = max(trip.drive_ticks, was.drive_ticks if was else 0)
    earliest = new.time.next_open(new.receiver(trip), journey.start + drive)
    if journey.arrival < max(earliest, to_ticks(trip.delayed_to) if trip.delayed_to else 0):
        yield Violation("drive_time", f"{trip.id} cannot arrive as early as it says")


def _waits_for_its_goods(replan: Replan, name: str) -> Iterator[Violation]:
    new, place = replan.new, replan.new.place_of(name)
    if place is None or name in replan.standing.begun or replan.is_waiting(name):
        return
    before = [other for other in new.before(name) if not replan.is_waiting(other)]
    if place.start < new.ready_at(name, before):
        rule = "material" if name in new.lots else "departure"
        yield Violation(rule, f"{name} starts before its goods are there")
    if place.start < replan.market.start:
        yield Violation("before_start", f"{name} has not begun, and is planned before the start")
    if (lot := new.lots.get(name)) is not None:
        yield from _is_where_its_goods_are(new, lot)


def _is_where_its_goods_are(new: Board, lot: HeldLot) -> Iterator[Violation]:
    earlier, chain = new.stage(lot, -1), new.forwardings(lot.id)
    shops = {str(new.trips[x.transfer].to) if x.transfer else x.supplier for x in earlier}
    if len(shops) > 1:
        yield Violation("transfer", f"the goods for {lot.id} go to several shops")
    reached = {str(trip.to) for other in new.stage(lot) for trip in new.forwardings(other.id)}
    places = {str(chain[-1].to)} if chain else shops | reached
    is_from_there = all(trip.supplier in shops | reached for trip in chain)
    if earlier and not (lot.supplier in places and is_from_there):
        yield Violation("transfer", f"no transfer brings its goods to {lot.id}")
