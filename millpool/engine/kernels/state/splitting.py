"""The rules that the search never breaks: least runs, least shares and most suppliers."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.state import edits, lists
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _starts_short_run(space: Workspace, lot: int) -> bool:
    row = space.lots[lot]
    missing = space.offers[row.offer].least_steps - row.steps
    while missing > 0 and not row.continues:
        lot = lists.next_in_run(space, lot)
        if lot == NONE:
            return True
        missing -= space.lots[lot].steps
    return False


@kernel
def is_split_lawfully(space: Workspace, operation: int) -> bool:
    need, parts = space.needs[operation], 0
    lot = need.first_lot
    while lot != NONE:
        space.shops[space.lots[lot].supplier].part = 0
        lot = space.lots[lot].next_in_operation
    lot = need.first_lot
    while lot != NONE:
        row, shop = space.lots[lot], space.shops[space.lots[lot].supplier]
        if row.amount:
            if (shop.part and not space.rules.in_lots) or _starts_short_run(space, lot):
                return False
            parts += shop.part == 0
            shop.part += row.amount
        lot = row.next_in_operation
    lot, least_part = need.first_lot, space.orders[space.operations[operation].order].least_part
    while lot != NONE:
        if 0 < space.shops[space.lots[lot].supplier].part < least_part:
            return False
        lot = space.lots[lot].next_in_operation
    return bool(parts <= need.most_parts)


@kernel
def is_move_lawful(space: Workspace) -> bool:
    checked = NONE
    for position in range(space.counters.edits):
        edit = space.edits[position]
        if edit.action == edits.RESIZED and space.lots[edit.subject].operation != checked:
            checked = space.lots[edit.subject].operation
            if not is_split_lawfully(space, checked):
                return False
    return True
