"""Takes what a lot has not made to other machines, with the trips that this needs."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.booked.facts.progress import last_worked, running_periods
from millpool.domain.booked.state import edits, new_trips
from millpool.domain.booked.state.board import Slot
from millpool.domain.booked.state.free_capacity import NO_CAP
from millpool.domain.booked.state.new_trips import Lane
from millpool.domain.booked.state.records import amounts_of
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.model.offers import Offer
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, ProcessingMode, booked_terms, ticks_left
from millpool.domain.rules.transport import Tariff
from millpool.domain.units import ZERO, as_instant
from millpool.engine.replanning.planner import Planner


class Part(NamedTuple):
    """So much of a lot, for one offer."""

    offer: str
    amount: int


def _moved_run(planner: Planner, lot: HeldLot, offer: str) -> list[HeldLot]:
    """The other lots of its step that have moved to an offer. On a machine they are one run."""
    own = (x for x in planner.board.lots_of(lot.order) if (x.step, x.offer) == (lot.step, offer))
    return [x for x in own if x.id not in planner.booked and x.id != lot.id and x.takes_a_machine]


def priced_part(planner: Planner, lot: HeldLot, offer: Offer, amount: int) -> HeldLot:
    """So much of a lot on another offer: at what it adds to that run, at today's rates."""
    market, size = planner.market, edits.part_of(lot, amount)
    order = market.orders[lot.order]
    operation = market.operations(order)[lot.step - 1]
    mode, run = ProcessingMode.of(market, operation, offer), _moved_run(planner, lot, offer.id)
    (moved,) = amounts_of(mode, [lot.model_copy(update=size)])
    before = amounts_of(mode, run)
    price = sum(mode.run_prices([*before, moved])) - sum(mode.run_prices(before))
    start = as_instant(planner.start)
    fields = {
        "offer": offer.id,
        "supplier": offer.supplier,
        "machine_hours": mode.machine_hours(moved, bool(run)),
        **booked_terms(market, operation, offer),
        "continues": bool(run),
        **edits.load_in(planner.board, lot, amount)._asdict(),
        "production_cost": price,
        "replaces": planner.origin(lot),
        "start": start,
        "finish": start,
        "delivery": "",
        "ready": order.ready if lot.step == 1 else None,
    }
    fields |= dict.fromkeys(("transport_cost", "holding_cost", "forwarding_cost"), ZERO)
    fields |= dict.fromkeys(("transfer", "holds", "done_hours", "done_pieces", "progress_at"))
    return lot.model_copy(update=size | fields | {"declined_at": None, "resetup_hours": ZERO})


def spare_hours(planner: Planner, offer: Offer) -> Decimal:
    """An offer's `hours` in a replan are those that were free before it."""
    if offer.hours is None:
        return NO_CAP
    return offer.hours + planner.booked_hours.get(offer.id, ZERO) - planner.board.hours[offer.id]


class Move:
    """One lot's move. Its new work has no place yet; `loose` names all that must be settled.

    The trips that it adds are `sent` the way that looks soonest.
    """

    def __init__(self, planner: Planner, lot: HeldLot, parts: Sequence[Part]) -> None:
        self._planner, self._board, self._lot, self._parts = planner, planner.board, lot, parts
        self._kept = lot.size - sum(part.amount for part in parts)
        self._rides = self._rides_there()
        self.loose: list[str] = []
        self.sent: list[str] = []

    def make(self) -> bool:
        """False where hours, or a way for its goods, are lacking."""
        board, lot = self._board, self._lot
        is_moved = lot.id not in self._planner.booked
        if is_moved and not lot.continues and _moved_run(self._planner, lot, lot.offer):
            return False  # The rest of its run relies on its set-up.
        follower, destination = self._planner.follower(lot.id), self._destination()
        self.loose += [follower] if follower else []
        news = self._new_lots()
        if not self._bring_material(news):
            return False
        if self._kept:
            self._shrink()
        if not all(self._send_on(new.id, *destination) for new in news):
            return False
        if not self._kept:
            edits.drop_lot(board, lot.id)
        return self._has_hours(news)

    def _destination(self) -> tuple[str, bool]:
        """Where its goods go, and whether that is a shop."""
        board, lot = self._board, self._lot
        if not board.stage(lot, 1):
            return lot.customer, False
        return (str(board.trips[lot.transfer].to) if lot.transfer else lot.supplier), True

    def _rides_there(self) -> dict[str, str | None]:
        """By shop, a trip that has yet to take some of this step to the same place."""
        board, lot = self._board, self._lot
        mates = board.stage(lot) if board.stage(lot, 1) else board.lots_of(lot.order)
        rides = ((x.supplier, board.ride(x)) for x in (*mates, lot) if x.step == lot.step)
        return {shop: ride for shop, ride in rides if ride not in self._planner.begun}

    def _new_lots(self) -> list[HeldLot]:
        """The parts of an order of one step are batches of their own."""
        planner, board, lot, news = self._planner, self._board, self._lot, []
        is_only = lot.step == 1 and not board.stage(lot, 1)
        hours, share = lot.work_hours, lot.share
        if self._kept:
            kept = lot.model_copy(update=edits.part_of(lot, self._kept))
            hours, share = hours - kept.work_hours, share - kept.share
        for position, part in enumerate(self._parts, start=1):
            new = priced_part(planner, lot, planner.market.offers[part.offer], part.amount)
            fields: dict[str, object] = {"id": board.new_name("L")}
            if position == len(self._parts):  # It takes what rounding has left.
                fields |= {"work_hours": hours, "share": share}
            if is_only:
                fields["batch"] = 1 + max(other.batch or 1 for other in board.lots_of(lot.order))
            hours, share = hours - new.work_hours, share - new.share
            news.append(new := new.model_copy(update=fields))
            board.put_lot(new.id, new)
        return news

    def _has_hours(self, news: Sequence[HeldLot]) -> bool:
        market = self._planner.market
        machines = [Machine(market, market.offers[new.offer]) for new in news]
        return all(
            spare_hours(self._planner, machine.offer) >= 0
            and (new.continues or machine.takes_run_of(new.machine_hours))
            for new, machine in zip(news, machines, strict=True)
        )

    def _bring_material(self, news: Sequence[HeldLot]) -> bool:
        """A first step's material is wherever it is wanted, as in any plan."""
        planner, board, lot = self._planner, self._board, self._lot
        if not (earlier := board.stage(lot, -1)):
            return True
        chain = board.forwardings(lot.id)
        gone = [trip for trip in chain if trip.id in planner.begun]
        origin = chain[len(gone)].supplier if len(gone) < len(chain) else lot.supplier
        is_whole = not self._kept and len(board.stage(lot)) == 1 + len(news)
        has_left = any(other.transfer in planner.begun for other in earlier)
        if is_whole and not (chain or has_left) and news[0].supplier != origin:
            origin = news[0].supplier
            if not all(self._redirect(other, origin) for other in earlier):
                return False
        since = max([planner.start, *(board.done_at(trip.id) for trip in gone)])
        for trip in () if self._kept else gone:
            board.put_trip(trip.id, trip.model_copy(update={"forwards": news[0].id}))
            edits.charge_forwarding(board, news[0].id, trip.cost)
        for new in news:
            # Its goods may come on another lot's forwarding, so its own record holds it back.
            times = dict.fromkeys(("start", "finish"), as_instant(since))
            board.put_lot(new.id, board.lots[new.id].model_copy(update=times))
            if new.supplier != origin and not self._forward(new, origin, since):
                return False
        return True

    def _redirect(self, earlier: HeldLot, shop: str) -> bool:
        edits.unload(self._board, earlier.id)
        if earlier.supplier == shop:
            return True
        is_sent = self._send(earlier, Lane(earlier.supplier, shop, is_transfer=True))
        self.loose += self.sent[-1:] * is_sent
        return is_sent

    def _forward(self, new: HeldLot, origin: str, since: int) -> bool:
        lane = Lane(origin, new.supplier, is_transfer=True)
        if route := lane.best_route(self._board.market, new, since, due=since):
            self.sent.append(new_trips.forward(self._board, new, lane, route, since))
        return route is not None

    def _send(self, lot: HeldLot, lane: Lane) -> bool:
        since = self._planner.start
        if route := lane.best_route(self._board.market, lot, since, due=since):
            self.sent.append(new_trips.send(self._board, [lot], lane, route, since))
        return route is not None

    def _send_on(self, name: str, receiver: str, is_transfer: bool) -> bool:
        new = self._board.lots[name]
        if is_transfer and new.supplier == receiver:
            return True
        if (ride := self._rides.get(new.supplier)) and self._join(new, ride):
            return True
        is_sent = self._send(new, Lane(new.supplier, receiver, is_transfer))
        self._rides[new.supplier] = self._board.ride(self._board.lots[name])
        return is_sent

    def _join(self, new: HeldLot, ride: str) -> bool:
        """It rides with other lots of its step, where there is room, and pays for its weight."""
        board, old = self._board, self._board.lots[self._lot.id]
        trip, had = board.trips[ride], board.cargo(ride)
        takes_over = not self._kept and board.ride(old) == ride
        staying = [lot for lot in had if not (takes_over and lot.id == old.id)]
        totals = edits.reloaded(trip, had, [*staying, new])
        loads = edits.load_on(trip), edits.load_on(trip.model_copy(update=totals))
        if (tariff := _tariff_today(board.market, trip)) is None or not tariff.takes(loads[1]):
            return False
        more = max(ZERO, tariff.cost(loads[1]) - tariff.cost(loads[0]))
        edits.load(board, new.id, ride, old.freight * takes_over + more)
        if takes_over:
            edits.unload(board, old.id)
        return True

    def _shrink(self) -> None:
        planner, board, lot = self._planner, self._board, self._lot
        slot = planner.forecast.stranded.get(lot.id, board.slots[lot.id])
        stopped = last_worked(board.time, lot, slot, planner.start)
        load = edits.load_in(board, lot, self._kept)
        kept = edits.cut(board, lot, self._kept, load, edits.rest_of_run(board, lot))
        if self._kept <= planner.standing.made[lot.id]:
            edits.end_at(board, lot.id, slot, stopped)
        elif lot.id in planner.begun:
            board.put_slot(lot.id, self._shortened(kept, slot))

    def _shortened(self, lot: HeldLot, slot: Slot) -> Slot:
        periods, left = running_periods(lot, slot), ticks_left(lot, slot.resetup)
        _, finish = self._board.time.span_within(lot.offer, periods, left)
        return slot if finish is None else edits.until(slot, finish)


def _tariff_today(market: Market, trip: HeldTrip) -> Tariff | None:
    """None once its shop has no truck."""
    if trip.carrier:
        return market.networks[trip.carrier].tariff(trip.km)
    fleet = market.fleet(trip.supplier)
    return fleet.tariff(trip.km or ZERO) if fleet.trucks else None


def holding_cost(planner: Planner, lot: HeldLot) -> Decimal:
    """For a lot that is priced today."""
    board = planner.board
    if (ride := board.ride(lot)) is None:
        return ZERO
    waited = board.journeys[ride].start - board.done_at(lot.id)
    return planner.market.fleet(lot.supplier).holding_cost(waited)
