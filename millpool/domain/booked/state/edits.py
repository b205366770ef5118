"""Making a booked lot smaller, and taking it off its truck or onto another."""

from collections.abc import Sequence
from decimal import Decimal

from millpool.domain.booked.state.board import Board, Slot
from millpool.domain.booked.state.records import billed_runs
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.periods import without
from millpool.domain.rules import processing
from millpool.domain.rules.transport import Goods, Load
from millpool.domain.units import END_OF_TIME, ZERO, as_instant, from_micros, to_micros


def part_of(lot: HeldLot, amount: int) -> dict[str, object]:
    """The share, pieces and work hours of so much of a lot."""
    if amount == lot.size:
        return {"share": lot.share, "pieces": lot.pieces, "work_hours": lot.work_hours}
    return {
        "share": round(lot.share * amount / lot.size, 12),
        "pieces": None if lot.pieces is None else amount,
        "work_hours": from_micros(to_micros(lot.work_hours) * amount // lot.size),
    }


def goods_of(board: Board, lot: HeldLot) -> Goods:
    return Goods(lot, max(1, lot.size), board.market.rules.volume_step)


def volume_of(board: Board, lot: HeldLot, amount: int) -> Decimal:
    return min(lot.volume, goods_of(board, lot).load(amount).volume)


def rest_of_run(board: Board, lot: HeldLot) -> list[HeldLot]:
    """The other lots that are billed with it."""
    runs = billed_runs(board.lots_of(lot.order))
    return [x for run in runs if any(x.id == lot.id for x in run) for x in run if x.id != lot.id]


def cut(
    board: Board, lot: HeldLot, amount: int, volume: Decimal, staying: Sequence[HeldLot]
) -> HeldLot:
    """Keep so much of a lot, beside what is `staying` of its run. It still rides its trip."""
    hours, price = processing.cut(lot, amount, staying, board.market.rules)
    terms = {"machine_hours": hours, "production_cost": price, "volume": volume}
    board.put_lot(lot.id, kept := lot.model_copy(update=part_of(lot, amount) | terms))
    if ride := board.ride(lot):
        _add_to(board, ride, volume - lot.volume, ZERO)
    return kept


def end_at(board: Board, name: str, slot: Slot, moment: int) -> None:
    """Note that a lot which was cut to what it had made is complete."""
    board.put_lot(name, as_made(lot := board.lots[name], moment))
    board.put_slot(name, None)
    held = board.machines[lot.offer].free_parts(until(slot, moment).holds)
    board.put_slot(name, Slot(min(slot.start, moment), moment, tuple(held), slot.resetup))


def until(slot: Slot, moment: int) -> Slot:
    finish = max(slot.start, min(slot.finish, moment))
    return slot._replace(finish=finish, holds=tuple(without(slot.holds, [(finish, END_OF_TIME)])))


def as_made(lot: HeldLot, moment: int) -> HeldLot:
    report = {"done_hours": lot.work_hours, "done_pieces": lot.pieces}
    return lot.model_copy(update=report | {"progress_at": as_instant(moment)})


def _add_to(board: Board, name: str, load: Decimal, cost: Decimal) -> None:
    trip = board.trips[name]
    totals = {"load": max(ZERO, trip.load + load), "cost": max(ZERO, trip.cost + cost)}
    board.put_trip(name, trip.model_copy(update=totals))


def unload(board: Board, name: str) -> HeldLot:
    """Take a lot off its trip, whose price falls by the lot's part. An empty trip is dropped.

    The lot names no delivery until it is loaded again, or its batch is written.
    """
    lot = board.lots[name]
    if not (ride := board.ride(lot)):
        return lot
    is_alone = len(board.cargo(ride)) == 1
    _add_to(board, ride, -lot.volume, -lot.freight)
    off = {"transfer": None, "delivery": "", "transport_cost": lot.forwarding_cost}
    board.put_lot(name, lot := lot.model_copy(update=off))
    if is_alone:
        drop_trip(board, ride)
    return lot


def load(board: Board, name: str, trip: str, freight: Decimal) -> None:
    lot, field = board.lots[name], "transfer" if board.trips[trip].to else "delivery"
    terms = {field: trip, "transport_cost": lot.transport_cost + freight}
    board.put_lot(name, lot.model_copy(update=terms))
    _add_to(board, trip, lot.volume, freight)


def drop_trip(board: Board, name: str) -> None:
    board.put_journey(name, None)
    board.put_trip(name, None)


def drop_lot(board: Board, name: str) -> None:
    """Its forwardings go with it, unless they were handed to another lot first."""
    unload(board, name)
    for trip in board.forwardings(name):
        drop_trip(board, trip.id)
    board.put_slot(name, None)
    board.put_lot(name, None)


def new_trip(
    board: Board, supplier: str, receiver: str, volume: Decimal, *, is_transfer: bool, since: int
) -> tuple[HeldTrip, Decimal] | None:
    """An empty trip with no journey, and today's price for this load. None where it cannot go."""
    market = board.market
    route = (market.transfer_route if is_transfer else market.route)(supplier, receiver)
    if route is None or not route.tariff.takes(Load(volume, None)):
        return None
    departure, arrival, back = map(as_instant, route.arriving(since, since, 1)[:3])
    trip = HeldTrip(
        id=board.new_name("T" if is_transfer else "D"),
        supplier=supplier,
        to=receiver if is_transfer else None,
        customer=None if is_transfer else receiver,
        truck=1,
        departure=departure,
        arrival=arrival,
        truck_back=back,
        load=ZERO,
        km=route.km,
        cost=ZERO,
    )
    board.put_trip(trip.id, trip)
    return trip, route.tariff.cost(Load(volume, None))


def send(board: Board, name: str, receiver: str, *, is_transfer: bool, since: int) -> bool:
    """Give a lot that rides nothing a trip of its own, if a road and a truck allow."""
    lot = board.lots[name]
    found = new_trip(
        board, lot.supplier, receiver, lot.volume, is_transfer=is_transfer, since=since
    )
    if found is not None:
        load(board, name, found[0].id, found[1])
    return found is not None


def split_trip(board: Board, name: str, leaving: Sequence[HeldLot]) -> str:
    """Put some of a trip's lots on a like trip with no journey. Each keeps its price."""
    trip = board.trips[name]
    empty = dict.fromkeys(("delayed_to", "dispatched_at", "delivered_at", "marked_with"))
    twin = board.new_name("T" if trip.to else "D")
    board.put_trip(twin, trip.model_copy(update=empty | {"id": twin, "load": ZERO, "cost": ZERO}))
    for lot in leaving:
        unload(board, lot.id)
        load(board, lot.id, twin, lot.freight)
    return twin
