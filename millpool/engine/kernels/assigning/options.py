"""What each whole order would take and cost on each offer of its kind."""

from typing import Any

from millpool.engine.kernels.clocks import running_by
from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.conversions import production_cost, steps_for
from millpool.engine.kernels.eligibility import can_use, last_departure, route_of
from millpool.engine.kernels.pricing import LIKELY_LOAD
from millpool.engine.kernels.walls import is_walled, longest_run
from millpool.engine.kernels.workspace import Workspace


@inlined
def _describe(space: Workspace, operation: int, offer: int, option: Any) -> None:
    step, supplier = space.operations[operation], space.offers[offer].supplier
    terms, capacity = space.orders[step.order], space.suppliers[supplier].truck_units
    if terms.units > capacity or not can_use(space, operation, offer):
        return
    leaves = last_departure(space, supplier, terms.customer, space.targets[step.order].due)
    steps, ticks = steps_for(space, operation, offer, terms.amount, False), space.rules.step_ticks
    option.release = (running_by(space, offer, terms.ready) + ticks - 1) // ticks
    option.deadline = running_by(space, offer, leaves - step.wait) // ticks
    option.turn = option.deadline if space.rules.any_sequence else terms.rank
    room = min(space.offers[offer].most_steps, option.deadline - option.release)
    if is_walled(space, operation, offer):
        since, until = running_by(space, offer, terms.ready), option.deadline * ticks
        room = min(room, longest_run(space, operation, offer, since, until))
    if steps <= room:
        fare = space.routes[route_of(space, supplier, terms.customer)].cost
        option.cost = production_cost(space, operation, offer, terms.amount, steps, False)
        option.cost += fare * max(LIKELY_LOAD, terms.units / max(1, capacity))
        option.steps = steps


@entry_point
def describe_options(space: Workspace, operations: Any, offers: Any, options: Any) -> None:
    """Fill in `options[i, j]`, for `operations[i]` on `offers[j]`. Its freight is a guess."""
    for job in range(len(operations)):
        for column in range(len(offers)):
            _describe(space, operations[job], offers[column], options[job, column])
