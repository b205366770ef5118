"""The shifts and holidays that a sheet gave a shop, and the machines that follow them."""

from collections.abc import Collection, Iterator, Mapping

from sqlalchemy import select

from app.db.database import upsert_into
from app.db.rows.common import JsonObject
from app.db.rows.pool import OfferRow
from app.db.tables import offers, shop_calendars, suppliers
from app.db.typed_tables import Row
from app.services.ledger.holidays import Holidays
from app.services.transactions import Fields, Transaction
from millpool.domain.model.calendars import Shifts
from millpool.sheets.allowances import closed_day_allowance
from millpool.sheets.rows.calendars import Change


def _shifts(stored: object) -> Shifts | None:
    return None if stored is None else Shifts.model_validate(stored)


class _Machine(Row):
    supplier: str
    id: str
    reference: str | None
    shifts: JsonObject | None


def of(tx: Transaction, shops: Collection[str]) -> dict[str, Shifts | None]:
    among = tx.is_among(shop_calendars.c.supplier, shops)
    rows = tx.rows(shop_calendars.select().where(among, tx.caller.own_rows(shop_calendars)))
    return dict.fromkeys(shops) | {row.supplier: _shifts(row.shifts) for row in rows}


def of_machines(tx: Transaction, shops: Collection[str]) -> dict[tuple[str, str], Shifts | None]:
    """By shop, and by both reference and id."""
    among = tx.is_among(offers.c.supplier, shops)
    query = offers.select_part(_Machine)
    rows = tx.rows(query.filter_by(status="open").where(among, tx.caller.own_rows(offers)))
    distinct = {repr(row.shifts): row.shifts for row in rows}
    read = {text: _shifts(stored) for text, stored in distinct.items()}
    pairs = ((row, read[repr(row.shifts)]) for row in rows)
    return {
        (row.supplier, name): own for row, own in pairs for name in (row.id, row.reference) if name
    }


def reach_booked_work(tx: Transaction, changes: Mapping[str, Change]) -> bool:
    among = tx.is_among(suppliers.c.id, changes)
    return bool(changes and tx.finds(select(suppliers.c.id).where(among, suppliers.c.bookings > 0)))


def holidays_in(changes: Mapping[str, Change]) -> Holidays:
    return {shop: change.after.closed for shop, change in changes.items()}


def followers(
    tx: Transaction, changes: Mapping[str, Change], stated: Mapping[str, bool]
) -> Iterator[tuple[OfferRow, Fields, Fields]]:
    """The stored offers that the changes move, with their fields before and after.

    `stated` are those of the import itself, and whether it changes them. New holidays also reach
    the booked work of an offer whose fields stay as they are.
    """
    if not changes:
        return
    closed_days = closed_day_allowance()
    among = tx.is_among(offers.c.supplier, changes)
    query = offers.select().filter_by(status="open").where(among, tx.caller.own_rows(offers))
    for row in tx.rows(query.order_by(offers.c.seq).with_for_update()):
        change, before, after = changes[row.supplier], None, None
        if row.id not in stated:
            closed_days.spend(len(change.after.closed))
            before = _shifts(row.shifts)
            after = change.of_machine(before, is_service=row.turnaround_days is not None)
        if after != before:
            old, new = ({"shifts": own and own.model_dump()} for own in (before, after))
            yield row, old, new
        elif row.bookings and not stated.get(row.id):
            yield row, {}, {}


def write(tx: Transaction, changes: Mapping[str, Change]) -> None:
    rows = []
    for shop, change in changes.items():
        before, after = ({"shifts": own and own.model_dump(mode="json")} for own in change)
        tx.audit("changed calendar", "supplier", shop, before=before, after=after)
        rows.append({"supplier": shop} | after)
    insert = upsert_into(tx.connection, shop_calendars)
    replacing = {"shifts": insert.excluded.shifts}
    tx.run(insert.on_conflict_do_update(index_elements=["supplier"], set_=replacing), rows)
