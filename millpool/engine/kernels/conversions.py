"""Conversions between work, machine steps, volume units and the clock."""

from millpool.domain.units import MICRO
from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def steps_for(space: Workspace, offer: int, work: int) -> int:
    terms = space.offers[offer]
    if terms.efficiency != MICRO:
        work = (work * MICRO + terms.efficiency - 1) // terms.efficiency
    return int((work + terms.setup + space.rules.step - 1) // space.rules.step)


@inlined
def work_in_steps(space: Workspace, offer: int, steps: int) -> int:
    """The most work that one lot of this many steps holds."""
    terms = space.offers[offer]
    running = max(0, steps * space.rules.step - terms.setup)
    if terms.efficiency == MICRO:
        return int(running)
    return int(running // MICRO * terms.efficiency + running % MICRO * terms.efficiency // MICRO)


@inlined
def units_for(space: Workspace, order: int, work: int) -> int:
    terms = space.orders[order]
    units = (work * terms.units_numerator + terms.units_denominator - 1) // terms.units_denominator
    return int(min(units, terms.units))


@inlined
def work_in_units(space: Workspace, order: int, units: int) -> int:
    """The most work that this much room holds."""
    terms = space.orders[order]
    if units >= terms.units:
        return int(terms.work)
    return int(max(0, units) * terms.units_denominator // max(1, terms.units_numerator))


@inlined
def whole_steps_of(space: Workspace, offer: int, work: int) -> int:
    """Round work down to an amount that wastes no part of a billing step."""
    return work_in_steps(space, offer, steps_for(space, offer, work + 1) - 1)


@inlined
def finish_after(space: Workspace, offer: int, steps: int) -> int:
    """When a machine has run this long. Its last period is taken to be endless."""
    terms = space.offers[offer]
    running = min(steps, 2 * terms.most_steps + 1) * space.rules.step_ticks
    low, high = terms.first_period, terms.first_period + terms.periods - 1
    while low < high:
        middle = (low + high + 1) >> 1
        if space.periods[middle].running_before < running:
            low = middle
        else:
            high = middle - 1
    return int(space.periods[low].start + running - space.periods[low].running_before)


@kernel
def steps_by(space: Workspace, offer: int, moment: int) -> int:
    """How many of its steps a machine can have run by a moment."""
    low, high = 0, space.offers[offer].most_steps
    if finish_after(space, offer, high) <= moment:
        return int(high)
    while low < high:
        middle = (low + high + 1) >> 1
        if finish_after(space, offer, middle) <= moment:
            low = middle
        else:
            high = middle - 1
    return low


@inlined
def route_of(space: Workspace, supplier: int, customer: int) -> int:
    return int(supplier * space.rules.customers + customer)


@kernel
def can_use(space: Workspace, order: int, offer: int) -> bool:
    """Whether an order may have a lot on an offer of its kind."""
    terms, supplier = space.orders[order], space.offers[offer].supplier
    if space.routes[route_of(space, supplier, terms.customer)].drive == NONE:
        return False
    for position in range(terms.first_exclusion, terms.first_exclusion + terms.exclusions):
        if space.exclusions[position].index == supplier:
            return False
    return bool(space.shops[supplier].active and space.offers[offer].smallest_work <= terms.work)


@kernel
def timely_steps(space: Workspace, order: int, offer: int) -> int:
    """How many steps an empty machine can run and still deliver the order in time."""
    terms = space.orders[order]
    drive = space.routes[route_of(space, space.offers[offer].supplier, terms.customer)].drive
    return steps_by(space, offer, min(NEVER, terms.due - drive))
