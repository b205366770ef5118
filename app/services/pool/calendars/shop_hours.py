"""A shop's shifts and holidays, stated once for all its machines."""

import json
from collections import Counter
from itertools import chain

from app.db.rows.pool import OfferRow
from app.db.tables import offers, suppliers
from app.services.paging import own_row
from app.services.pool import records
from app.services.pool.booked import limits
from app.services.pool.booked.consequences import Consequences
from app.services.pool.calendars import shop_calendars
from app.services.pool.kinds import OFFER
from app.services.transactions import Fields, Transaction
from millpool.domain.errors import ConflictError, first_faults
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.documents import validated
from millpool.domain.model.problem import MOST_RECORDS
from millpool.sheets.allowances import closed_day_allowance
from millpool.sheets.rows.calendars import ALWAYS, Change

_SAMPLE = 100


def of(tx: Transaction, shop: str) -> Shifts:
    """A shop that has stated none has its machines' commonest week, and their shared holidays."""
    own_row(tx, suppliers, "supplier", shop)
    if stated := shop_calendars.of(tx, [shop])[shop]:
        return stated
    always = ALWAYS.model_dump(mode="json")
    machines = [row.shifts or always for row in _machines(tx, shop, _SAMPLE)] or [always]
    ((weekly, _),) = Counter(json.dumps(own["weekly"]) for own in machines).most_common(1)
    closed = set(machines[0]["closed"]).intersection(*(own["closed"] for own in machines))
    return Shifts(weekly=json.loads(weekly), closed=tuple(sorted(closed)))


def put(tx: Transaction, shop: str, after: Shifts, taking: limits.Taking) -> Shifts:
    """Every machine takes the holidays, and those that had the shop's week take the new one."""
    tx.caller.require("supplier")
    tx.lock_market()
    change, closed_days, moved = Change(of(tx, shop), after), closed_day_allowance(), []
    for row in _machines(tx, shop, MOST_RECORDS["offers"]):
        closed_days.spend(len(after.closed) + len(row.shifts["closed"] if row.shifts else ()))
        new = _following(row, change)
        moved.append((OFFER, row, dict.fromkeys(new, row.shifts), new))
    consequences = Consequences(tx, holidays=shop_calendars.holidays_in({shop: change}))
    lost = (consequences.faults(OFFER, row, new, taking) for _, row, _, new in moved)
    if faults := first_faults(chain.from_iterable(lost)):
        raise ConflictError(str(faults[0]), faults, code=faults[0].code)
    records.write_changes(tx, consequences, moved)
    shop_calendars.write(tx, {shop: change})
    consequences.after_writing()
    return after


def _following(row: OfferRow, change: Change) -> Fields:
    """The fields that change. With no shifts a service keeps to its dock, and not to all hours."""
    shifts = validated(Shifts, (change.of_machine(_shifts(row)) or ALWAYS).model_dump())
    keeps_to_dock = row.turnaround_days and not row.shifts and shifts.weekly == ALWAYS.weekly
    if keeps_to_dock or shifts == _shifts(row):
        return {}
    needs_none = shifts == ALWAYS and not (row.turnaround_days or row.hours_per_week)
    return {"shifts": None if needs_none else shifts.model_dump()}


def _machines(tx: Transaction, shop: str, most: int) -> list[OfferRow]:
    query = offers.select().filter_by(supplier=shop, status="open").order_by(offers.c.seq)
    return tx.rows(query.limit(most))


def _shifts(row: OfferRow) -> Shifts:
    return ALWAYS if row.shifts is None else Shifts.model_validate(row.shifts)
