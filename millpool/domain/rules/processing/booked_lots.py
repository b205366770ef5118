"""A booked lot keeps the terms that it was booked on, whatever its offer says now."""

from collections.abc import Iterable
from decimal import Decimal

from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.operations import Operation
from millpool.domain.model.orders import Step
from millpool.domain.model.problem import Rules
from millpool.domain.model.records import Offer
from millpool.domain.rules.money import (
    as_price,
    scaled,
)
from millpool.domain.rules.processing.runs import setup_hours_of
from millpool.domain.units import (
    ZERO,
    divide_up,
    hours_to_ticks,
)


def booked_terms(step: Step | Operation, offer: Offer) -> dict[str, object]:
    """What a booked lot keeps of its offer, so that no later change to the offer reaches it."""
    charges = {"setup_charge": offer.setup_charge, "minimum_charge": offer.minimum_charge}
    return {"setup_hours": setup_hours_of(step, offer), **charges}


def cut(
    lot: HeldLot, amount: int, rest_of_run: Iterable[HeldLot], rules: Rules
) -> tuple[Decimal, Decimal]:
    """The hours and the price of so much of a booked lot, at its booked price for each hour.

    A run's first lot keeps its charges, as far as it was booked to pay them.
    """
    if not (amount and lot.machine_hours):
        return ZERO, ZERO
    step = lot.billing_step_hours or rules.billing_step_hours
    setup, whole = _setup_ticks(lot), hours_to_ticks(lot.machine_hours)
    ticks = setup + divide_up((whole - setup) * amount, max(1, lot.size))
    hours = min(lot.machine_hours, divide_up(ticks, hours_to_ticks(step)) * step)
    booked = scaled(lot.production_cost)
    if lot.continues:
        fixed = least = 0
    else:
        fixed = min(booked, scaled(lot.setup_charge or ZERO))
        others = sum(scaled(other.production_cost) for other in rest_of_run)
        least = min(booked, scaled(lot.minimum_charge or ZERO) - others)
    price = fixed + (booked - fixed) * hours_to_ticks(hours) // whole
    return hours, as_price(max(least, price))


def _setup_ticks(lot: HeldLot) -> int:
    return 0 if lot.continues else hours_to_ticks(min(lot.setup_hours, lot.machine_hours))


def resetup_ticks(lot: HeldLot) -> int:
    """The set-up that a lot needs, and is not billed, once it is parted from its run."""
    return hours_to_ticks(lot.setup_hours) if lot.continues else 0


def ticks_left(lot: HeldLot, resetup: int) -> int:
    """The machine time that it takes after its last report. Once it has made any, it is set up."""
    whole = hours_to_ticks(lot.machine_hours)
    if not lot.done:
        return whole + resetup
    return divide_up((whole - _setup_ticks(lot)) * (lot.size - lot.done), lot.size)


def amount_made(lot: HeldLot, resetup: int, ticks: int) -> int:
    """The inverse: all that it has made, once it has run so long after its last report."""
    running = max(0, ticks - (0 if lot.done else _setup_ticks(lot) + resetup))
    whole = max(1, hours_to_ticks(lot.machine_hours) - _setup_ticks(lot))
    return min(lot.size, lot.done + running * lot.size // whole)
