"""Turns the solver's floats into a draft in exact micros of work."""

from collections.abc import Sequence

from millpool.domain.grouping import grouped
from millpool.domain.rules.drafts import Draft, DraftLot
from millpool.domain.units import to_micros
from millpool.engine.baselines.milp.variables import Lot, Model


def draft_of(model: Model, values: Sequence[float]) -> tuple[Draft, list[Lot]]:
    """The draft, and the lots of orders that whole micros cannot fill: thirds, for instance."""
    used = [lot for lot in model.lots if values[lot.is_used] > 0.5]
    work: dict[Lot, int] = {}
    short: list[Lot] = []
    for lots in grouped(used, lambda lot: lot.order.id).values():
        if not _share_out(model, values, lots, work):
            short += lots
    rides = {lot: max(lot.seats, key=lambda trip: values[lot.seats[trip]]) for lot in used}
    queue = sorted(dict.fromkeys(rides.values()), key=lambda trip: values[trip.departure])
    numbers = {trip: number for number, trip in enumerate(queue)}
    used.sort(key=lambda lot: (lot.machine.offer.id, values[lot.finish]))
    draft = [
        DraftLot(lot.order.id, lot.machine.offer.id, work[lot], numbers[rides[lot]])
        for lot in used
        if work[lot]
    ]
    return draft, short


def _ceiling(model: Model, values: Sequence[float], lot: Lot) -> int:
    """The most work that the lot's steps and room hold."""
    most = min(to_micros(lot.order.hours), lot.mode.amount_in(round(values[lot.steps])))
    return min(most, model.supply.market.goods(lot.order).amount_in(round(values[lot.units])))


def _share_out(
    model: Model, values: Sequence[float], lots: list[Lot], work: dict[Lot, int]
) -> bool:
    """Start from the ceilings and trim the surplus, so that no lot falls into a smaller step."""
    work.update({lot: _ceiling(model, values, lot) for lot in lots})
    surplus = sum(work[lot] for lot in lots) - to_micros(lots[0].order.hours)
    if surplus < 0:
        return False
    least_part = model.supply.least_part(lots[0].order)
    for keeps_steps in (True, False):
        for lot in lots:
            machine = lot.machine
            steps = round(values[lot.steps]) if keeps_steps else 0
            least = max(lot.mode.smallest_amount, lot.mode.amount_in(steps - 1) + 1)
            part = sum(work[o] for o in lots if o.machine.offer.supplier == machine.offer.supplier)
            trimmed = max(0, min(surplus, work[lot] - least, part - least_part))
            work[lot] -= trimmed
            surplus -= trimmed
    return not surplus
