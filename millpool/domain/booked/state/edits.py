"""Making a booked lot smaller, and taking it off its trip or onto another."""

from collections.abc import Sequence
from decimal import Decimal

from millpool.domain.booked.state.board import Board, Slot
from millpool.domain.booked.state.records import billed_runs
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.periods import without
from millpool.domain.rules import processing
from millpool.domain.rules.transport import Goods, Load, load_of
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


def load_in(board: Board, lot: HeldLot, amount: int) -> Load:
    """The volume and the weight of so much of a lot."""
    volume, weight = goods_of(board, lot).load(amount)
    return Load(min(lot.volume, volume), weight)


def load_on(trip: HeldTrip) -> Load:
    return Load(trip.load, trip.weight_kg)


def rest_of_run(board: Board, lot: HeldLot) -> list[HeldLot]:
    """The other lots that are billed with it."""
    alike = (x for x in board.lots_of(lot.order) if (x.step, x.offer) == (lot.step, lot.offer))
    run = next(run for run in billed_runs(alike) if any(x.id == lot.id for x in run))
    return [other for other in run if other.id != lot.id]


def cut(board: Board, lot: HeldLot, amount: int, load: Load, staying: Sequence[HeldLot]) -> HeldLot:
    """Keep so much of a lot, beside what is `staying` of its run. It still rides its trip."""
    terms = processing.cut(lot, amount, staying, board.market.rules)
    _put_with_its_trip(
        board, board.ride(lot), lot.id, part_of(lot, amount) | terms | load._asdict()
    )
    return board.lots[lot.id]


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


def reloaded(trip: HeldTrip, had: Sequence[HeldLot], has: Sequence[HeldLot]) -> dict[str, object]:
    """A trip's totals with other lots on board. It may also carry orders that are delivered."""
    old, new = load_of(had), load_of(has)
    freight = sum(lot.freight for lot in has) - sum(lot.freight for lot in had)
    weight = new.weight_kg
    if weight is not None and old.weight_kg is not None:
        weight = None if trip.weight_kg is None else trip.weight_kg + weight - old.weight_kg
    return {
        "load": max(ZERO, trip.load + new.volume - old.volume),
        "weight_kg": weight and max(ZERO, weight),
        "cost": max(ZERO, trip.cost + freight),
    }


def _put_with_its_trip(
    board: Board, ride: str | None, name: str, fields: dict[str, object]
) -> None:
    """Change a lot that rides this trip, or is about to, and the trip's totals with it."""
    had = board.cargo(ride) if ride else []
    board.put_lot(name, board.lots[name].model_copy(update=fields))
    if ride:
        trip = board.trips[ride]
        board.put_trip(ride, trip.model_copy(update=reloaded(trip, had, board.cargo(ride))))


def unload(board: Board, name: str) -> None:
    """Take a lot off its trip, whose price falls by the lot's part. An empty trip is dropped.

    The lot names no delivery until it is loaded again, or its batch is written.
    """
    lot = board.lots[name]
    if ride := board.ride(lot):
        off = {"transfer": None, "delivery": "", "transport_cost": lot.forwarding_cost}
        _put_with_its_trip(board, ride, name, dict(off))
        if not board.cargo(ride):
            drop_trip(board, ride)


def load(board: Board, name: str, trip: str, freight: Decimal) -> None:
    field = "transfer" if board.trips[trip].to else "delivery"
    cost = board.lots[name].transport_cost + freight
    _put_with_its_trip(board, trip, name, {field: trip, "transport_cost": cost})


def charge_freight(board: Board, name: str, more: Decimal) -> None:
    lot = board.lots[name]
    _put_with_its_trip(board, board.ride(lot), name, {"transport_cost": lot.transport_cost + more})


def charge_forwarding(board: Board, name: str, cost: Decimal) -> None:
    lot = board.lots[name]
    costs = {field: getattr(lot, field) + cost for field in ("transport_cost", "forwarding_cost")}
    board.put_lot(name, lot.model_copy(update=costs))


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


def split_trip(board: Board, name: str, leaving: Sequence[HeldLot]) -> str:
    """Put some of a trip's lots on a like trip with no journey. Each keeps its price."""
    trip, twin = board.trips[name], board.new_name("T" if board.trips[name].to else "D")
    facts = dict.fromkeys(("delayed_to", "dispatched_at", "delivered_at", "marked_with"))
    totals = dict.fromkeys(("load", "weight_kg", "cost"), ZERO)
    board.put_trip(twin, trip.model_copy(update=facts | totals | {"id": twin}))
    for lot in leaving:
        unload(board, lot.id)
        load(board, lot.id, twin, lot.freight)
    return twin
