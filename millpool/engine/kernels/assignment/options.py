"""What each whole order would take and cost on each offer of its kind."""

from typing import Any

from millpool.engine.kernels.bounds.pricing import LIKELY_LOAD
from millpool.engine.kernels.jit.compiling import entry_point, inlined
from millpool.engine.kernels.rules.calendars import running_by
from millpool.engine.kernels.rules.eligibility import can_use
from millpool.engine.kernels.rules.gaps import keeps_to_gaps, longest_run
from millpool.engine.kernels.rules.processing import cost_alone, steps_for, steps_in
from millpool.engine.kernels.rules.transport import capacity, fare, last_departure, route_of
from millpool.engine.kernels.workspace import Workspace


@inlined
def _describe(space: Workspace, operation: int, offer: int, option: Any) -> None:
    step, supplier = space.operations[operation], space.offers[offer].supplier
    terms, truck = space.orders[step.order], capacity(space, supplier)
    if terms.units > truck or not can_use(space, operation, offer):
        return
    leaves = last_departure(space, supplier, terms.customer, space.targets[step.order].due)
    steps = steps_for(space, operation, offer, terms.amount, False)
    since, until = (
        running_by(space, offer, terms.ready),
        running_by(space, offer, leaves - step.wait),
    )
    option.release, option.deadline = -steps_in(space, -since), steps_in(space, until)
    option.turn = option.deadline if space.rules.any_sequence else terms.rank
    room = min(space.offers[offer].most_steps, option.deadline - option.release)
    if keeps_to_gaps(space, operation, offer):
        room = min(room, longest_run(space, operation, offer, since, until))
    if steps <= room:
        trip = fare(space, route_of(space, supplier, terms.customer))
        option.cost = cost_alone(space, operation, offer, terms.amount, steps)
        option.cost += trip * max(LIKELY_LOAD, terms.units / max(1, truck))
        option.steps = steps


@entry_point
def describe_options(space: Workspace, operations: Any, offers: Any, options: Any) -> None:
    """Fill in `options[i, j]`, for `operations[i]` on `offers[j]`. Its freight is a guess."""
    for job in range(len(operations)):
        for column in range(len(offers)):
            _describe(space, operations[job], offers[column], options[job, column])
