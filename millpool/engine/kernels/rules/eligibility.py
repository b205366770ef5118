"""Which machines an operation can use, by both modes, and for how long."""

from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import running_by
from millpool.engine.kernels.rules.journeys import last_handover
from millpool.engine.kernels.rules.processing import may_serve, smallest_amount, steps_between
from millpool.engine.kernels.rules.routes import can_reach, route_of
from millpool.engine.kernels.workspace import Workspace


@inlined
def _is_candidate(space: Workspace, operation: int, offer: int) -> bool:
    low, count = space.operations[operation].first_candidate, space.operations[operation].candidates
    while count > 1:
        half = count >> 1
        low += half * (space.candidates[low + half].index <= offer)
        count -= half
    return bool(space.candidates[low].index == offer)


@inlined
def is_large_enough(space: Workspace, operation: int, offer: int) -> bool:
    """For a run of the offer's least size, in one lot."""
    amount = space.orders[space.operations[operation].order].amount
    return bool(smallest_amount(space, operation, offer) <= amount)


@kernel
def can_use(space: Workspace, operation: int, offer: int) -> bool:
    """Whether the search may give an operation a lot on an offer of its kind."""
    return is_allowed(space, operation, offer) and is_large_enough(space, operation, offer)


@inlined
def is_allowed(space: Workspace, operation: int, offer: int) -> bool:
    step, supplier = space.operations[operation], space.offers[offer].supplier
    terms = space.orders[step.order]
    if step.is_last and not can_reach(space, supplier, terms.customer):
        return False
    if step.is_restricted and not _is_candidate(space, operation, offer):
        return False
    for position in range(terms.first_exclusion, terms.first_exclusion + terms.exclusions):
        if space.exclusions[position].index == supplier:
            return False
    return bool(space.shops[supplier].active)


@inlined
def _timely_period(space: Workspace, operation: int, offer: int, due: int) -> tuple[int, int]:
    step = space.operations[operation]
    terms, finish = space.orders[step.order], due - step.wait
    if step.is_last:
        route = route_of(space, space.offers[offer].supplier, terms.customer)
        finish = last_handover(space, route, due) - step.wait
    return terms.ready, finish


@kernel
def timely_steps(space: Workspace, operation: int, offer: int, due: int) -> int:
    """A ceiling on the steps that an empty machine can run for goods that arrive by `due`."""
    ready, finish = _timely_period(space, operation, offer, due)
    return steps_between(space, offer, ready, finish)


@kernel
def may_be_in_time(space: Workspace, operation: int, offer: int, due: int) -> bool:
    """The same for a service, which has no steps to count."""
    ready, finish = _timely_period(space, operation, offer, due)
    return may_serve(space, offer, ready, finish)


@kernel
def timely_span(space: Workspace, operation: int, offer: int, due: int) -> tuple[int, int]:
    """The running times between which those steps lie."""
    ready, finish = _timely_period(space, operation, offer, due)
    return running_by(space, offer, ready), running_by(space, offer, finish)
