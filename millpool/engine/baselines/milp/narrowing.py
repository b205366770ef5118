"""The model's machines never stand idle, so one with booked work keeps a single free period."""

from decimal import Decimal

from millpool.domain.model.calendars import Window
from millpool.domain.model.offers import Offer
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine
from millpool.domain.rules.supply import Supply
from millpool.domain.units import MICRO, from_ticks


def narrowed(supply: Supply, machines: list[Machine]) -> Supply:
    """The same supply where no booked time divides a machine's free time."""
    market, problem = supply.market, supply.market.problem
    last_date = max(map(problem.latest_of, problem.orders))
    changed = {
        machine.offer.id: _in_one_period(machine, last_date)
        for machine in machines
        if _is_divided(market, machine, last_date)
    }
    if not changed:
        return supply
    offers = tuple(changed.get(offer.id, offer) for offer in problem.offers)
    return Supply(Market(problem.model_copy(update={"offers": offers}), market.deadline))


def _is_divided(market: Market, machine: Machine, last_date: int) -> bool:
    first_free = machine.free_time.starts[0]
    return any(first_free < end < last_date for _, end in market.booked_times(machine.offer))


def _in_one_period(machine: Machine, last_date: int) -> Offer:
    """The first of those that hold the most."""
    free_time = machine.free_time
    free_time.is_read_to(last_date)
    ends = (min(end, last_date) for end in free_time.ends)
    start, end = max(
        zip(free_time.starts, ends, strict=True), key=lambda p: machine.steps_by(p[1], p[0])
    )
    window = Window.model_construct(start=from_ticks(start), end=from_ticks(end))
    hours = Decimal(machine.steps_by(end, start) * machine.step) / MICRO
    return machine.offer.model_copy(update={"windows": (window,), "shifts": None, "hours": hours})
