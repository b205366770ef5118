"""What each whole order would take and cost on each offer of its kind."""

from typing import Any

from millpool.engine.kernels.bounds.pricing import LIKELY_LOAD
from millpool.engine.kernels.jit.compiling import entry_point, inlined
from millpool.engine.kernels.rules.calendars import running_by
from millpool.engine.kernels.rules.eligibility import can_use
from millpool.engine.kernels.rules.gaps import keeps_to_gaps, longest_run
from millpool.engine.kernels.rules.journeys import last_departure
from millpool.engine.kernels.rules.processing import cost_alone, steps_for, steps_in
from millpool.engine.kernels.rules.routes import goes, route_of
from millpool.engine.kernels.rules.tariffs import capacity, cheapest_carrier, full_load, load_for
from millpool.engine.kernels.tables import NEVER, NONE, TRUCK
from millpool.engine.kernels.workspace import Workspace


@inlined
def _last_departure(space: Workspace, order: int, supplier: int) -> int:
    """With whoever takes the whole order on one trip."""
    terms, last = space.orders[order], -NEVER
    route, due = route_of(space, supplier, terms.customer), space.targets[order].due
    for carrier in range(space.rules.carriers):
        if (
            goes(space, route, carrier)
            and full_load(space, order, supplier, carrier) == terms.amount
        ):
            last = max(last, last_departure(space, supplier, terms.customer, carrier, due))
    return last


@inlined
def _likely_fare(space: Workspace, order: int, supplier: int) -> float:
    terms = space.orders[order]
    route, load = route_of(space, supplier, terms.customer), load_for(space, order, terms.amount)
    carrier, _, fare = cheapest_carrier(space, supplier, route, load, NONE)
    part = terms.units / max(1, capacity(space, supplier)) if carrier == TRUCK else 1.0
    return float(fare * max(LIKELY_LOAD, part))


@inlined
def _describe(space: Workspace, operation: int, offer: int, option: Any) -> None:
    step, supplier = space.operations[operation], space.offers[offer].supplier
    terms = space.orders[step.order]
    if not can_use(space, operation, offer):
        return
    leaves = _last_departure(space, step.order, supplier)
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
        option.cost = cost_alone(space, operation, offer, terms.amount, steps)
        option.cost += _likely_fare(space, step.order, supplier)
        option.steps = steps


@entry_point
def describe_options(space: Workspace, operations: Any, offers: Any, options: Any) -> None:
    """Fill in `options[i, j]`, for `operations[i]` on `offers[j]`. Its freight is a guess."""
    for job in range(len(operations)):
        for column in range(len(offers)):
            _describe(space, operations[job], offers[column], options[job, column])
