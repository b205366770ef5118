"""Which orders of a plan still hold in a market that has moved on, and the work that they leave.

A change since the freeze blocks an order only if it makes the order's plan invalid or dearer.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.booked.board import Board, booked_journey, booked_slot
from millpool.domain.booked.changes import booked_arrival, booking_of, differing
from millpool.domain.booked.forecast import Forecast
from millpool.domain.booked.planned import planned_work
from millpool.domain.booked.records import BookedWork, HeldLot, HeldTrip
from millpool.domain.booked.repricing import Faults, Repricing, changed
from millpool.domain.booked.standing import lateness
from millpool.domain.booked.timelines import Timeline
from millpool.domain.booked.writing import price_of, renamed
from millpool.domain.errors import Fault
from millpool.domain.market import NO_PRIORITY, Market
from millpool.domain.plan import Delivery, Plan, Transfer
from millpool.domain.summaries import ZERO
from millpool.domain.units import to_ticks

_BOOKED = "has been booked by another plan"


class Decision(NamedTuple):
    work: BookedWork  # All of today's, with what holds of the plan.
    new_orders: list[str]
    changed_orders: list[str]
    faults: Faults  # Of the orders that do not hold.


class Acceptance:
    """`today` carries the work that is booked now. Its offers' `hours` are those that are free.

    `gone` has the faults of the plan's orders and offers that are no longer to be had, by path.
    """

    def __init__(
        self, then: Market, today: Market, plan: Plan, prefix: str, gone: Mapping[str, Fault]
    ) -> None:
        self._then, self._today = then, today
        self._booked, frozen = (m.problem.booked or BookedWork() for m in (today, then))
        self._frozen, self._current = Board(then, frozen), Board(today, self._booked)
        trips: list[Delivery | Transfer] = [*plan.deliveries, *plan.transfers]
        known = self._frozen.lots.keys() | self._frozen.trips.keys()
        names = {
            x.id: prefix + x.id for own in (plan.lots, trips) for x in own if x.id not in known
        }
        work = renamed(planned_work(then, plan.lots, trips, self._booked), names)
        self._planned, self._new = Board(today, work), set(names.values())
        self._faults: Faults = defaultdict(list)
        self._changes = dict(differing(self._frozen, self._planned))
        touched = (order for orders in self._changes.values() for order in orders)
        # An order that has since been delivered or freed needs no change.
        self._changed = [o for o in dict.fromkeys(touched) if self._current.lots_of(o)]
        planned = dict.fromkeys(lot.order for lot in work.lots)
        self._admitted = [order for order in planned if not self._frozen.lots_of(order)]
        self._note_what_is_gone(gone)

    def decide(self) -> Decision:
        """Leaving an order out can undo others, so it goes on until none falls."""
        self._note_what_has_moved_on()
        Repricing(self._then, self._planned, self._new, self._faults).run()
        while True:
            holding = self._holding()
            after = Board(self._today, self._with(holding))
            found = [*self._over_the_hours(holding), *self._clashes(after)]
            work = after.booked.model_copy(update={"trips": tuple(after.trips.values())})
            found = found or [*self._companions(holding), *self._pushed(work, holding)]
            if not found:
                break
            for order, fault in found:
                self._faults[order].append(fault)
        orders = (*self._changed, *self._admitted)
        faults = {o: list(dict.fromkeys(self._faults[o])) for o in orders if self._faults[o]}
        new, old = ([o for o in own if o in holding] for own in (self._admitted, self._changed))
        return Decision(work, new, old, faults)

    def _holding(self) -> dict[str, None]:
        """In the order in which they are served."""
        admitted = [order for order in self._admitted if not self._faults[order]]
        admitted.sort(key=lambda order: self._today.orders[order].priority or NO_PRIORITY)
        return dict.fromkeys([*(o for o in self._changed if not self._faults[o]), *admitted])

    def _note_what_is_gone(self, gone: Mapping[str, Fault]) -> None:
        wanted = {*self._admitted, *self._changed}
        for lot in (lot for lot in self._planned.lots.values() if lot.id in self._new):
            paths = f"orders/{lot.order}" * (lot.order not in self._changed), f"offers/{lot.offer}"
            self._faults[lot.order] += [gone[path] for path in paths if path in gone]
            if lot.order not in wanted:
                self._faults[lot.order].append(changed("order", lot.order, "is no longer booked"))

    def _note_what_has_moved_on(self) -> None:
        if not self._changed:
            return
        then, now = Forecast(self._then, self._frozen.booked), Forecast(self._today, self._booked)
        for order in self._changed:
            if how := self._news_of(order, then, now):
                self._faults[order].append(changed("order", order, how))

    def _news_of(self, order: str, then: Forecast, now: Forecast) -> str | None:
        """What has happened to a booked order that the plan's change to it does not allow for."""
        planned, start = self._planned, self._today.start
        if _booking_in(self._frozen, order) != _booking_in(self._current, order):
            return "has been changed by another plan, or closed"
        for name in (name for name in _booking_in(self._frozen, order) if name in self._changes):
            lot, place = planned.lots.get(name), then.board.place_of(name)
            is_cut = name in then.board.lots and (not lot or lot.size < then.board.lots[name].size)
            if is_cut and now.made(name, start) != then.made(name, start):
                return "has made more or less than the plan took it to"
            has_begun = now.has_begun(name, start)
            after = booking_of(planned, name)
            is_retimed = place is not None and (not after or to_ticks(after.start) != place.start)
            if is_retimed and has_begun and not then.has_begun(name, start):
                return "has work under way that the plan would move"
        arrival = to_ticks(booked_arrival(planned, order))
        days = [lateness(f.board.market, order, f.expected_arrival(order)) for f in (then, now)]
        if days[0] and not days[1] and any(lot.id in self._new for lot in planned.lots_of(order)):
            return "is no longer at risk, and keeps its machines"
        if lateness(self._today, order, arrival) > max(
            days[1], lateness(self._then, order, arrival)
        ):
            return "has changed: it is due sooner"
        return None

    def _with(self, holding: Collection[str]) -> BookedWork:
        """A trip's price is that of the lots that it still carries: no other order pays more."""
        current, planned = self._current, self._planned
        lots = [lot for lot in current.lots.values() if lot.order not in holding]
        lots += [lot for order in holding for lot in planned.lots_of(order)]
        own = {name for order in holding for name in _booking_in(planned, order)}
        was = {name for order in holding for name in _booking_in(current, order)}
        trips = {**current.trips, **{n: trip for n, trip in planned.trips.items() if n in own}}
        for name in (own - self._new - self._changes.keys()) & current.trips.keys():
            if not planned.trips[name].forwards:
                trips[name] = current.trips[name]
        after = Board(self._today, self._booked.model_copy(update={"lots": lots, "trips": ()}))
        kept = (
            trip if name not in own and name not in was else self._loaded(after, trip, name in own)
            for name, trip in trips.items()
        )
        return after.booked.model_copy(
            update={"lots": tuple(lots), "trips": tuple(filter(None, kept))}
        )

    def _loaded(self, after: Board, trip: HeldTrip, is_planned: bool) -> HeldTrip | None:
        if trip.forwards:
            return trip if is_planned else None
        if not (cargo := after.cargo(trip.id)):
            return None
        load, cost = _sums(cargo)
        if (booked := self._current.trips.get(trip.id)) is not None:
            had = _sums(self._current.cargo(trip.id))
            load, cost = load + booked.load - had[0], cost + booked.cost - had[1]
        is_same = (load, cost) == (trip.load, trip.cost)
        return trip if is_same else trip.model_copy(update={"load": load, "cost": cost})

    def _over_the_hours(self, holding: Iterable[str]) -> Iterator[tuple[str, Fault]]:
        more: dict[str, dict[str, Decimal]] = {order: defaultdict(Decimal) for order in holding}
        free = {name: offer.hours for name, offer in self._today.offers.items()}
        for order, hours in more.items():
            for sign, board in ((1, self._planned), (-1, self._current)):
                for lot in board.lots_of(order):
                    hours[lot.offer] += sign * lot.machine_hours
            for offer, amount in hours.items():
                free[offer] -= min(ZERO, amount)
        for order, hours in more.items():
            short = [offer for offer, amount in hours.items() if amount > max(ZERO, free[offer])]
            for offer in short:
                yield order, changed("offer", offer, "has too few hours left", "booked")
            for offer, amount in () if short else hours.items():
                free[offer] -= max(ZERO, amount)

    def _is_from_the_plan(self, after: Board, name: str) -> bool:
        return name in self._new or (
            name in self._changes and _is_alike(after, self._planned, name)
        )

    def _clashes(self, after: Board) -> Iterator[tuple[str, Fault]]:
        """With time that is held by work which the plan did not know, or no longer moves."""
        machines, others, trucks = (defaultdict[object, Timeline](Timeline) for _ in range(3))
        for lot in after.lots.values():
            if lot.id not in self._new and not _is_alike(after, self._planned, lot.id):
                machines[lot.offer].add(lot.id, booked_slot(lot).holds)
        for trip in after.trips.values():
            is_other = trip.id not in self._new and not _is_alike(after, self._planned, trip.id)
            for timelines in (trucks, others)[: 1 + is_other]:
                timelines[trip.supplier, trip.truck].add(trip.id, [_away(trip)])
        for lot in after.lots.values():
            holds = booked_slot(lot).holds if self._is_from_the_plan(after, lot.id) else ()
            if any(machines[lot.offer].within(*period) for period in holds):
                yield lot.order, changed("offer", lot.offer, _BOOKED, "booked")
        for trip in [t for t in after.trips.values() if self._is_from_the_plan(after, t.id)]:
            fleet = range(1, self._today.suppliers[trip.supplier].trucks + 1)
            is_there = trip.truck in fleet or trip.id not in self._new
            if is_there and not others[trip.supplier, trip.truck].within(*_away(trip)):
                continue
            spare = (n for n in fleet if not trucks[trip.supplier, n].within(*_away(trip)))
            if trip.id in self._new and (truck := next(spare, None)):
                trucks[trip.supplier, truck].add(trip.id, [_away(trip)])
                after.put_trip(trip.id, trip.model_copy(update={"truck": truck}))
            else:
                how = _BOOKED if is_there else "has changed to fewer trucks"
                fault = changed("supplier", trip.supplier, how, "booked" if is_there else "changed")
                yield from ((order, fault) for order in after.orders_of(trip.id))

    def _companions(self, holding: Collection[str]) -> Iterator[tuple[str, Fault]]:
        """A booked trip changes for all its orders, or for none."""
        for name, orders in self._changes.items():
            if any(self._faults[order] for order in orders if order in self._changed):
                how = f"shares {name!r} with an order that does not hold"
                yield from ((o, changed("order", o, how)) for o in orders if o in holding)

    def _pushed(self, work: BookedWork, holding: Collection[str]) -> Iterator[tuple[str, Fault]]:
        """New work must run just as planned. Booked work may have slipped, but not by a day."""
        forecast = Forecast(self._today, work)
        board, admitted = forecast.board, set(self._admitted)
        for name in sorted(self._new & (forecast.causes.keys() | forecast.stranded.keys())):
            lot = board.lots.get(name)
            where = ("offer", lot.offer) if lot else ("supplier", board.trips[name].supplier)
            for order in board.orders_of(name):
                arrivals = forecast.expected_arrival(order), to_ticks(booked_arrival(board, order))
                days = [lateness(self._today, order, arrival) for arrival in arrivals]
                if order in holding and (order in admitted or (lot and days[0] > days[1])):
                    yield order, changed(*where, "is held up by other work", "booked")


def _away(trip: HeldTrip) -> tuple[int, int]:
    journey = booked_journey(trip)
    return journey.start, journey.back


def _sums(cargo: list[HeldLot]) -> tuple[Decimal, Decimal]:
    return sum((x.volume for x in cargo), ZERO), sum((x.freight for x in cargo), ZERO)


def _is_alike(one: Board, two: Board, name: str) -> bool:
    return booking_of(one, name) == booking_of(two, name)


def _booking_in(board: Board, order: str) -> dict[str, object]:
    """An order's lots and trips as they are booked, by id; and its price."""
    lots = board.lots_of(order)
    trips = (
        name for x in lots for name in (board.ride(x), *(t.id for t in board.forwardings(x.id)))
    )
    names = (*(lot.id for lot in lots), *filter(None, trips))
    return {name: booking_of(board, name) for name in names} | {"": price_of(lots)}
