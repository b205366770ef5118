"""The machines and services that are worth trying for what a lot has not made."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from millpool.domain.booked.state.edits import goods_of
from millpool.domain.booked.state.new_trips import Lane
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.offers import Offer
from millpool.domain.rules.processing import Machine
from millpool.domain.rules.transport import Goods, TransportMode
from millpool.domain.units import END_OF_TIME, TICKS_PER_DAY, ZERO, days_late, divide_up, to_ticks
from millpool.engine.replanning.lot_moves import Part, priced_part, spare_hours
from millpool.engine.replanning.planner import Planner

Option = tuple[Part, ...]

_CHEAPEST, _FASTEST, _MOST_MACHINES, _MOST_LOADS = 3, 2, 6, 50
_SLICES = 20  # In which work is shared out between machines.


class _Prospect(NamedTuple):
    offer: Offer
    finish: int  # Roughly, at the next place that the goods go to.
    cost: float


class Options:
    """Proposes machines, and amounts for each, for the rest of a late lot."""

    def __init__(self, planner: Planner) -> None:
        self._planner, self._board, self._market = planner, planner.board, planner.market
        machines = (Machine(self._market, offer) for offer in self._market.problem.offers)
        self._machines = grouped(machines, lambda machine: machine.key)
        self._barred = {(entry.order, entry.offer) for entry in self._board.booked.barred}
        self._barred |= {(x.order, x.offer) for x in self._board.lots.values() if x.declined_at}

    def rest_of(self, lot: HeldLot) -> int:
        return lot.size - min(lot.size, self._planner.standing.made.get(lot.id, 0))

    def whole(self, lot: HeldLot, lateness: int, *, jumps: bool) -> list[Option]:
        """All the rest on one machine: the cheapest that look soon enough, and the soonest."""
        rest, now = self.rest_of(lot), self._finish_now(lot)
        found = (self._prospect(lot, offer, rest, jumps) for offer in self._takers(lot))
        sooner = sorted((p for p in found if p and p.finish < now), key=lambda p: p.finish)
        wanted = self._due(lot) if now == END_OF_TIME else now - lateness
        if sooner and sooner[0].finish > wanted:  # It is late anyway, and lateness counts in days.
            wanted += days_late(sooner[0].finish, wanted) * TICKS_PER_DAY
        cheapest = sorted((p for p in sooner if p.finish <= wanted), key=lambda p: p.cost)
        chosen = (*cheapest[:_CHEAPEST], *sooner[:_FASTEST])
        options = (self._in_loads(lot, [Part(p.offer.id, rest)]) for p in chosen)
        return list(dict.fromkeys(filter(None, options)))

    def shared(self, lot: HeldLot, *, jumps: bool) -> list[Option]:
        """The rest on several machines, its own among them, each slice where it is done first."""
        rest, order = self.rest_of(lot), self._market.orders[lot.order]
        piece = self._slice(lot, rest)
        offers = [*self._takers(lot)]
        offers += [] if self._planner.is_stranded(lot) else [self._market.offers[lot.offer]]
        found = filter(None, (self._prospect(lot, offer, piece, jumps) for offer in offers))
        soonest = [p.offer for p in sorted(found, key=lambda p: (p.finish, p.cost))]
        most = min(_MOST_MACHINES, self._market.problem.max_suppliers_of(order) or _MOST_MACHINES)
        options = (
            self._in_loads(lot, self._filled(lot, soonest[:count], piece, jumps))
            for count in sorted({2, 3, most})
            if 2 <= count <= most
        )
        return list(dict.fromkeys(filter(None, options)))

    def _slice(self, lot: HeldLot, rest: int) -> int:
        """Whole billing steps of work, where the lot is not counted in pieces."""
        step = 1 if lot.pieces is not None else int(self._market.rules.billing_step_hours * 10**6)
        return min(rest, divide_up(rest, _SLICES * step) * step)

    def _filled(self, lot: HeldLot, offers: Sequence[Offer], piece: int, jumps: bool) -> list[Part]:
        amounts, left = Counter[str](), self.rest_of(lot)
        share = self._market.problem.min_share_of(self._market.orders[lot.order])
        least = int(lot.size * share / lot.share) if lot.share else 0
        while left:
            self._market.deadline.check()
            choices = []
            for offer in offers:
                is_new = not amounts[offer.id] and offer.id != lot.offer
                more = min(left, max(piece, least * is_new))
                if not (is_new and more < least and amounts.total()):
                    prospect = self._prospect(lot, offer, amounts[offer.id] + more, jumps)
                    choices += [(prospect.finish, offer.id, more)] if prospect else []
            if not choices:
                return []
            _, name, more = min(choices)
            amounts[name], left = amounts[name] + more, left - more
        if amounts.keys() == {lot.offer}:
            return []
        if lot.id in self._planner.booked:  # What stays keeps its booked price.
            del amounts[lot.offer]
        return [Part(name, amount) for name, amount in amounts.items()]

    def _takers(self, lot: HeldLot) -> Iterator[Offer]:
        order = self._market.orders[lot.order]
        operation = self._market.operations(order)[lot.step - 1]
        others = (x for x in self._board.lots_of(lot.order) if x.step == lot.step)
        shops = {x.supplier for x in others if x.id != lot.id and self.rest_of(x)}
        most = self._market.problem.max_suppliers_of(order) or len(shops) + 1
        for machine in self._machines.get(operation.key, ()):
            offer = machine.offer
            is_barred = offer.id == lot.offer or (order.id, offer.id) in self._barred
            has_room = (
                offer.supplier in shops or len(shops) < most or offer.supplier == lot.supplier
            )
            if has_room and not is_barred and not machine.objections(operation):
                yield offer

    def _due(self, lot: HeldLot) -> int:
        return to_ticks(self._market.orders[lot.order].due)

    def _finish_now(self, lot: HeldLot) -> int:
        board = self._board
        if self._planner.is_stranded(lot):
            return END_OF_TIME
        return board.done_at(board.ride(lot) or lot.id)

    def _prospect(self, lot: HeldLot, offer: Offer, amount: int, jumps: bool) -> _Prospect | None:
        planner, board, market = self._planner, self._board, self._market
        market.deadline.check()
        part, is_own = priced_part(planner, lot, offer, amount), offer.id == lot.offer
        lane = self._way_on(lot, offer.supplier)
        routes = self._carrying(lane, goods_of(board, lot))
        has_hours = is_own or part.machine_hours <= spare_hours(planner, offer)
        if not has_hours or not (routes or lane.is_transfer):
            return None

        def yields(name: str) -> bool:
            return name == lot.id or (jumps and planner.may_yield(name))

        finishes = (board.done_at(earlier.id) for earlier in board.stage(lot, -1))
        since = max([planner.start, *finishes, to_ticks(lot.ready) if lot.ready else 0])
        if (slot := planner.earliest_slot(part, since, yields)) is None:
            return None
        freight = min((route.tariff.cost(part) for route in routes), default=ZERO)
        cost = float(part.production_cost + (ZERO if offer.supplier == lot.supplier else freight))
        released = slot.finish + board.done_at(lot.id) - board.slots[lot.id].finish
        finish = min((_rough_arrival(route, released) for route in routes), default=released)
        return _Prospect(offer, finish, cost)

    def _way_on(self, lot: HeldLot, shop: str) -> Lane:
        """From this shop to where the lot's goods go next."""
        if following := self._board.stage(lot, 1):
            return Lane(shop, following[0].supplier, is_transfer=True)
        return Lane(shop, lot.customer, is_transfer=False)

    def _carrying(self, lane: Lane, goods: Goods) -> list[TransportMode]:
        """The routes that take any of these goods."""
        if lane.is_transfer and lane.supplier == lane.receiver:
            return []
        return [route for route in lane.routes(self._market) if route.tariff.full_load(goods)]

    def _in_loads(self, lot: HeldLot, parts: Sequence[Part]) -> Option:
        """A part that no one trip would take is made as several lots."""
        goods, loads = goods_of(self._board, lot), list[Part]()
        for offer, amount in parts:
            shop = self._market.offers[offer].supplier
            way_there = [Lane(lot.supplier, shop, is_transfer=True)] if lot.step > 1 else []
            most = min(
                self._full_load(lane, goods) for lane in (self._way_on(lot, shop), *way_there)
            )
            if not most or (count := divide_up(amount, most)) > _MOST_LOADS:
                return ()
            loads += [Part(offer, (amount + n) // count) for n in range(count)]
        return tuple(loads)

    def _full_load(self, lane: Lane, goods: Goods) -> int:
        """With no route the goods may yet go by another lane, so the shop's truck is the guess."""
        if routes := self._carrying(lane, goods):
            return max(route.tariff.full_load(goods) for route in routes)
        fleet = self._market.fleet(lane.supplier)
        return goods.amount_in(fleet.units) if fleet.trucks else goods.whole_amount


def _rough_arrival(route: TransportMode, ready: int) -> int:
    """A truck's drive alone; a carrier's days count for more than any dock's hours."""
    if route.network is None:
        return ready + route.drive_ticks
    journey = route.unhindered(ready)
    return END_OF_TIME if journey is None else journey.arrival
