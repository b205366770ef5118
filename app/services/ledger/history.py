"""What has happened to booked work, as each party may read it.

An entry names the shop and the customer that may see it. Its words never speak of another order.
"""

from collections.abc import Callable

from pydantic import BaseModel

from app.db.tables import history_entries
from app.services.paging import as_models, page_of
from app.services.transactions import Fields, Transaction
from millpool.domain.booked.changing.differences import booking_of, differing
from millpool.domain.booked.state.board import Board
from millpool.domain.wording import Message
from millpool.messages.history import HistoryEntry, HistoryFilter
from millpool.messages.pages import Page

_BLANK = dict.fromkeys(("order", "customer", "supplier", "before", "after"))


def page(tx: Transaction, request: HistoryFilter) -> Page[HistoryEntry]:
    return page_of(tx, history_entries, request, as_models(HistoryEntry))


def note(tx: Transaction, event: str, subject: str, detail: Message, **fields: object) -> None:
    entry = {"at": tx.now, "event": event, "subject": subject, "detail": detail}
    tx.history_entries.append(_BLANK | entry | fields)


def note_of_work(
    tx: Transaction,
    board: Board,
    name: str,
    event: str,
    detail: Message,
    *states: BaseModel | Fields | None,
    orders: list[str] | None = None,
) -> None:
    """One entry for each order that a lot or a trip serves, with its state before and after."""
    supplier = (board.lots.get(name) or board.trips[name]).supplier
    before, after = (
        state.model_dump(exclude_none=True) if isinstance(state, BaseModel) else state
        for state in states
    )
    for order in board.orders_of(name) if orders is None else orders:
        parties = {"order": order, "customer": board.lots_of(order)[0].customer}
        note(tx, event, name, detail, supplier=supplier, before=before, after=after, **parties)


def note_changes(
    tx: Transaction, old: Board, new: Board, why: Callable[[str], Message]
) -> set[str]:
    """Note each lot and trip that is booked, changed or freed. Return the orders that changed."""
    changed = set()
    for name, orders in differing(old, new):
        before, after = booking_of(old, name), booking_of(new, name)
        event = "booked" if before is None else "freed" if after is None else "changed"
        for order in orders:
            board = new if after and new.lots_of(order) else old
            note_of_work(tx, board, name, event, why(name), before, after, orders=[order])
        changed.update(orders)
        _audit(tx, old, name, before, after)
    for lot in (lot for lot in new.lots.values() if lot.id not in old.lots):
        if not old.lots_of(lot.order):
            note_of_work(tx, new, lot.id, "booked", why(lot.id), None, booking_of(new, lot.id))
    for name, trip in new.trips.items():
        if (was := old.trips.get(name)) and (was.load, was.cost) != (trip.load, trip.cost):
            tx.audit("changed", "delivery", name, after={"load": trip.load, "cost": trip.cost})
    return changed


def _audit(
    tx: Transaction, old: Board, name: str, before: BaseModel | None, after: BaseModel | None
) -> None:
    if before is None:
        return
    lot = old.lots.get(name)
    kind, context = ("lot", {"order": lot.order}) if lot else ("delivery", {})
    if after is None:
        tx.audit("cancelled", kind, name, **context)
    else:
        states = {"before": before.model_dump(), "after": after.model_dump()}
        tx.audit("rebooked", kind, name, **context, **states)
