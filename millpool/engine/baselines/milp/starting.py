"""A first solution for HiGHS, which on its own can search for minutes without finding any."""

from collections import defaultdict
from contextlib import closing

from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.schedules import schedule_of
from millpool.engine.baselines.milp.variables import Lot, Model, Trip
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import construction
from millpool.engine.hybrid.state import SearchState


def greedy_draft(encoding: Encoding, run: Run) -> Draft:
    """`hybrid`'s first valid plan, before any search for a cheaper one."""
    state = SearchState(encoding, run, 1)
    with closing(state.threads):
        construction.make_first_plan(state)
    return encoding.draft_of(state.best.genes)


def choices_in(model: Model, draft: Draft) -> dict[int, float]:
    """The values of the flags that say who makes what and on which trip. HiGHS finds the rest.

    There are none where the draft has more lots, trips or hours than the model has room for.
    """
    try:
        schedule = schedule_of(model.market, draft)
    except ValueError:
        return {}
    free: dict[tuple[str, str], list[Lot]] = defaultdict(list)
    for lot in reversed(model.lots):
        free[lot.order.id, lot.machine.offer.id].append(lot)
    slots: dict[str, Trip] = {}
    for shop in model.shops:
        own = [trip for trip in schedule.deliveries if trip.supplier == shop.supplier.id]
        runs = [[t.id for t in own if t.truck == n + 1] for n in range(shop.supplier.trucks)]
        for ids, trips in zip(sorted(runs, key=len, reverse=True), shop.trucks, strict=False):
            slots |= zip(reversed(ids), reversed(trips), strict=False)
    flags = [flag for lot in model.lots for flag in (lot.is_used, *lot.seats.values())]
    values = dict.fromkeys(flags, 0.0)
    for made in schedule.lots:
        if not free[made.order, made.offer] or made.delivery not in slots:
            return {}
        lot = free[made.order, made.offer].pop()
        values[lot.is_used] = values[lot.seats[slots[made.delivery]]] = 1.0
    return values
