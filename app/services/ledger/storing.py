"""Writes lots and trips as the domain has left them, with their forecast."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from sqlalchemy import Table, bindparam

from app.db.tables import deliveries, lots, offers, suppliers, transfers
from app.services.ledger.loading import Ledger
from app.services.transactions import Fields, Transaction
from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.facts.marks import status_of, stay_of
from millpool.domain.booked.state.board import Board, booked_slot
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import HeldLot, HeldTrip
from millpool.domain.units import as_instant


def table_of(work: HeldLot | HeldTrip) -> Table:
    return lots if isinstance(work, HeldLot) else transfers if work.to else deliveries


def store(
    tx: Transaction, ledger: Ledger, old: Board, forecast: Forecast, allocation: str | None
) -> None:
    """`allocation` is the one that books new work; with none, it is that of the work's order."""
    new, inserts, updates = forecast.board, defaultdict(list), defaultdict(list)
    edited = {name for name, work in _all_work(new) if work is not old.record(name)}
    edited |= {name for name, _ in _all_work(old) if new.record(name) is None}
    orders = {o for b in (old, new) for n in edited if b.record(n) for o in b.orders_of(n)}
    for name, work in _all_work(new):
        row, wanted = ledger.lots.get(name) or ledger.trips.get(name), _expected(forecast, name)
        if name in edited or (isinstance(work, HeldLot) and work.order in orders):
            wanted |= _columns(new, work)
        if row is None:
            inserts[table_of(work)].append(wanted | _origin(ledger, old, new, work, allocation))
        elif changes := {column: v for column, v in wanted.items() if vars(row)[column] != v}:
            updates[table_of(work)].append({"at_seq": row.seq} | changes)
    for table in (deliveries, transfers, lots):
        tx.run(table.insert(), inserts[table])
        for rows in grouped(updates[table], tuple).values():
            tx.run(table.update().where(table.c.seq == bindparam("at_seq")), rows)
    dropped = [work for name, work in _all_work(old) if new.record(name) is None]
    _cancel(tx, [work for work in dropped if not _runs_on(tx, old, work)])
    _count_bookings(tx, ledger, old, new, inserts[lots])


def _all_work(board: Board) -> Iterable[tuple[str, HeldLot | HeldTrip]]:
    return (*board.trips.items(), *board.lots.items())


def _expected(forecast: Forecast, name: str) -> Fields:
    """Work that waits for a machine has no expected times."""
    board = forecast.board
    columns: tuple[str, ...] = ("expected_start", "expected_finish")
    if name in board.trips:
        columns = ("expected_held_from", "expected_departure", "expected_arrival", "expected_back")
    if name in forecast.blocked:
        return dict.fromkeys(columns)
    times: tuple[int, ...] = (
        board.slots[name][:2] if name in board.lots else board.journeys[name][:3]
    )
    if name in board.trips:
        times = times[0], forecast.expected_departure(name), board.done_at(name), times[-1]
    return dict(zip(columns, map(as_instant, times), strict=True))


def _columns(board: Board, work: HeldLot | HeldTrip) -> Fields:
    columns = {name: value for name, value in vars(work).items() if name in table_of(work).c}
    if isinstance(work, HeldTrip):
        return columns | {"status": status_of(work)}
    stay = stay_of(board, work)
    status = status_of(board.trips[stay.outbound_transfer or work.delivery])
    periods = [list(period) for period in booked_slot(work).holds]
    return columns | stay._asdict() | {"status": status, "periods": periods}


def _origin(
    ledger: Ledger, old: Board, new: Board, work: HeldLot | HeldTrip, allocation: str | None
) -> Fields:
    if allocation is None:
        allocation = ledger.lots[old.lots_of(new.orders_of(work.id)[0])[0].id].allocation
    if isinstance(work, HeldTrip):
        return {"allocation": allocation}
    step = new.market.orders[work.order].work[work.step - 1]
    return {"allocation": allocation, "resource_type": step.resource_type}


def _runs_on(tx: Transaction, old: Board, work: HeldLot | HeldTrip) -> bool:
    """A transfer may also carry an order that was marked delivered ahead of it."""
    if isinstance(work, HeldLot) or not work.to or work.forwards:
        return False
    cargo = old.cargo(work.id)
    load, cost = work.load - sum(x.volume for x in cargo), work.cost - sum(x.freight for x in cargo)
    if load or cost:
        weight = work.weight_kg and work.weight_kg - sum(x.weight_kg or 0 for x in cargo)
        rest = {"load": load, "weight_kg": weight, "cost": cost}
        tx.run(transfers.update().where(transfers.c.id == work.id).values(rest))
    return bool(load or cost)


def _cancel(tx: Transaction, dropped: list[HeldLot | HeldTrip]) -> None:
    for table, own in grouped(dropped, table_of).items():
        is_dropped = tx.is_among(table.c.id, [work.id for work in own])
        cleared = {column.name: None for column in table.c if column.name.startswith("expected_")}
        tx.run(table.update().where(is_dropped).values(status="cancelled", **cleared))


def _count_bookings(
    tx: Transaction, ledger: Ledger, old: Board, new: Board, added: list[Fields]
) -> None:
    """Hours are summed here and not in SQL, where SQLite would add them as floats."""
    totals = [
        {"offer": name, "booked_hours": row.booked_hours + more}
        for name, row in ledger.offers.items()
        if (more := new.hours.get(name, Decimal(0)) - old.hours.get(name, Decimal(0)))
    ]
    tx.run(offers.update().where(offers.c.id == bindparam("offer")), totals)
    for table, field in ((offers, "offer"), (suppliers, "supplier")) if added else ():
        is_used = tx.is_among(table.c.id, {row[field] for row in added})
        tx.run(table.update().where(is_used).values(bookings=table.c.bookings + 1))
