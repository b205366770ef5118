"""Places orders in a tight market, by searching a simpler model of it for a plan that fits."""

from functools import partial

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.assigning import Assignment, jobs_of, suited_kinds, with_kind
from millpool.engine.hybrid.breeding import LEAST_SEARCHES, Solution, leaders
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.hybrid.realising import offer_as_plan
from millpool.engine.hybrid.sequencing import MOST_LOTS, JobShop
from millpool.engine.hybrid.state import SearchState

# A model that misses by more than this part of the hours, or of the time, is soon given up.
_NEAR, _IDLE_GENERATIONS = 0.03, 3
_LEAST_PART_WHOLE = 0.8
# Where a step left out costs 1: the price of a step, and the unit of temperature for a usual job.
_DUAL, _UNIT = 0.5, 1 / 3
_SHARE_FOR_REPAIR = 0.1


def fit(state: SearchState, until: float) -> None:
    _fit_whole_orders(state, until)
    _fit_steps(state, until)


def _fit_whole_orders(state: SearchState, until: float) -> None:
    """Assign each kind of one-step work that lacks an order afresh, the greatest order's first."""
    run, classes, kinds = state.run, state.shortlist.classes, suited_kinds(state.space)
    is_open = (kinds >= 0) & state.shortlist.is_wanted
    while len(missing := np.flatnonzero(is_open & ~state.best.is_placed)):
        if run.fraction >= until or run.is_over():
            return
        first = missing[classes[missing].argmin()]
        is_alike = kinds == kinds[first]
        end = run.part_way(1 / len(np.unique(kinds[missing])), until)
        _assign(state, is_alike, classes[first], end)
        is_open &= ~is_alike


def _assign(state: SearchState, is_alike: Table, level: int, until: float) -> None:
    """Orders from this priority on compete by their hours. The greater ones stay as they are."""
    shortlist, parent, work = state.shortlist, state.best, state.shortlist.work
    is_kept = parent.is_placed & (shortlist.classes < level)
    orders = np.flatnonzero(
        is_alike & (is_kept | shortlist.is_wanted & (shortlist.classes >= level))
    )
    jobs = state.threads.one(partial(jobs_of, plan=parent, orders=orders))
    if work[jobs.orders].sum() < _LEAST_PART_WHOLE * work[orders].sum():
        return
    # Leaving a job out costs its steps, and nothing else costs anything.
    steps, may_go = work[jobs.orders] / state.space.rules["step"], ~is_kept[jobs.orders]
    jobs.options["cost"] = 0
    jobs.options["cost"][:, -1], jobs.options["steps"][:, -1] = steps, may_go
    duals, moves = np.full(len(jobs.offers), _DUAL), state.moves_until(until) / LEAST_SEARCHES
    model = Assignment(jobs, duals, _UNIT * jobs.mean_steps, state.tuning.fitting, moves)
    if found := _search(state, model, until, _NEAR * steps.sum()):
        genes = with_kind(state.space, parent.genes, is_alike, jobs.genes_of(found.genome))
        _realise(state, genes, np.setdiff1d(orders, jobs.orders))


def _fit_steps(state: SearchState, until: float) -> None:
    """Schedule the plan anew with all the missing orders; failing that, with fewer at a time."""
    run, shortlist, rules = state.run, state.shortlist, state.space.rules
    if not (rules["has_waits"] and rules["any_sequence"]):
        return
    queue = shortlist.largest_first(shortlist.is_wanted & ~state.best.is_placed)
    size = len(queue)
    while len(queue) and run.fraction < until and not run.is_over():
        parent, batch = state.best, shortlist.with_room(state.best.is_placed, queue[:size])
        if len(batch):
            _schedule(state, batch, run.part_way(1 / min(2, len(queue)), until))
        if state.best.shortfall < parent.shortfall or size == 1:
            queue = queue[size:][~state.best.is_placed[queue[size:]]]
        else:
            size = (min(size, len(queue)) + 1) // 2


def _schedule(state: SearchState, orders: Table, until: float) -> None:
    shop = state.threads.one(partial(_job_shop, parent=state.best, orders=orders))
    if shop and (found := _search(state, shop, until, _NEAR * shop.span)) and not found.violation:
        _realise(state, shop.genes_of(found.genome), orders)


def _job_shop(annealer: Annealer, parent: Individual, orders: Table) -> JobShop | None:
    annealer.take_up(parent)
    annealer.remove_and_insert(wanted=orders)
    is_worth_it = len(parent.genes) < annealer.lots <= MOST_LOTS
    return JobShop(annealer.space, annealer.current_genes()) if is_worth_it else None


def _search(
    state: SearchState, model: Assignment | JobShop, until: float, near: float
) -> Solution | None:
    """Breed until a solution misses nothing, or is stuck at more than `near`."""
    best = None
    for best, idle in leaders(state, model, until):
        miss = best.violation + best.cost
        if miss < 0.01 or idle >= _IDLE_GENERATIONS * (1 if miss > near else model.size):
            break
    return best


def _realise(state: SearchState, genes: Table, more_orders: Table) -> None:
    before = state.best.shortfall
    offer_as_plan(state, genes, _SHARE_FOR_REPAIR, more_orders)
    state.has_needed_a_model |= state.best.shortfall < before
