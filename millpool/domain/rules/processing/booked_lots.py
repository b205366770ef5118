"""A booked lot keeps the terms that it was booked on, whatever its offer says now."""

from collections.abc import Iterable
from decimal import Decimal

from millpool.domain.model.booked_work import HeldLot
from millpool.domain.model.offers import Offer
from millpool.domain.model.operations import Operation
from millpool.domain.model.problem import Rules
from millpool.domain.rules.market import Market
from millpool.domain.rules.money import as_price, scaled
from millpool.domain.rules.processing.runs import setup_hours_of
from millpool.domain.units import MICRO, ZERO, divide_up, hours_to_ticks, to_micros


def booked_terms(market: Market, operation: Operation, offer: Offer) -> dict[str, object]:
    """What a booked lot keeps of its offer, so that no later change to the offer reaches it."""
    quote = market.quotes(operation).get(offer.id)
    is_by_rates = quote is None or quote.price is None
    return {
        "setup_hours": setup_hours_of(operation, offer),
        "setup_charge": offer.setup_charge,
        "minimum_charge": offer.minimum_charge,
        "price_per_piece": offer.price_per_piece if is_by_rates else None,
        "price_per_kg": offer.price_per_kg if is_by_rates else None,
        "turnaround_days": offer.turnaround_days,
    }


def cut(
    lot: HeldLot, amount: int, rest_of_run: Iterable[HeldLot], rules: Rules
) -> dict[str, object]:
    """The terms of so much of a booked lot, at its booked price for each hour, piece and kilogram.

    A run's first lot keeps its charges, as far as it was booked to pay them.
    """
    if lot.is_empty or not amount:
        return {"machine_hours": ZERO, "production_cost": ZERO, "turnaround_days": None}
    booked = scaled(lot.production_cost)
    if lot.continues:
        fixed = least = 0
    else:
        fixed = min(booked, scaled(lot.setup_charge or ZERO))
        others = sum(scaled(other.production_cost) for other in rest_of_run)
        least = min(booked, scaled(lot.minimum_charge or ZERO) - others)
    by_amount = booked - fixed if lot.is_service else min(booked - fixed, _price_of_goods(lot))
    hours, whole = _hours_for(lot, amount, rules), max(1, hours_to_ticks(lot.machine_hours))
    price = fixed + by_amount * amount // max(1, lot.size)
    price += (booked - fixed - by_amount) * hours_to_ticks(hours) // whole
    return {"machine_hours": hours, "production_cost": as_price(max(least, price))}


def _price_of_goods(lot: HeldLot) -> int:
    by_weight = scaled(lot.price_per_kg or ZERO) * to_micros(lot.weight_kg or 0) // MICRO
    return scaled(lot.price_per_piece or ZERO) * (lot.pieces or 0) + by_weight


def _hours_for(lot: HeldLot, amount: int, rules: Rules) -> Decimal:
    step = lot.billing_step_hours or rules.billing_step_hours
    setup, whole = _setup_ticks(lot), hours_to_ticks(lot.machine_hours)
    ticks = setup + divide_up((whole - setup) * amount, max(1, lot.size))
    return min(lot.machine_hours, divide_up(ticks, hours_to_ticks(step)) * step)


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


def days_left(lot: HeldLot) -> int:
    """The working days that a service takes for what was not made when it was due."""
    return divide_up((lot.turnaround_days or 0) * (lot.size - lot.done), max(1, lot.size))
