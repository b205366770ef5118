"""Conversions between amounts, machine steps, volume units and money."""

import numpy as np

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace

# Above any amount and any running time, and small enough for a float to be within 2 of it.
_LARGEST_QUOTIENT = 2**47


@inlined
def _scaled(value: int, numerator: int, denominator: int, rounds_up: bool) -> int:
    """value * numerator / denominator, exactly, even where the product passes 64 bits.

    A float gives nearly the quotient. The remainder is small, so its wrapped value is its true one.
    """
    if numerator == denominator:
        return value
    estimate = value * (numerator / denominator)
    if estimate >= _LARGEST_QUOTIENT:
        return _LARGEST_QUOTIENT
    quotient = int(estimate)
    product = np.uint64(value) * np.uint64(numerator)
    remainder = int(np.int64(product - np.uint64(quotient) * np.uint64(denominator)))
    while remainder < 0:
        quotient, remainder = quotient - 1, remainder + denominator
    while remainder >= denominator:
        quotient, remainder = quotient + 1, remainder - denominator
    return quotient + int(rounds_up and remainder > 0)


@kernel
def _find_quote(space: Workspace, operation: int, offer: int) -> int:
    low = space.operations[operation].first_quote
    end = high = low + space.operations[operation].quotes
    while low < high:
        middle = (low + high) >> 1
        if space.quotes[middle].offer < offer:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < end and space.quotes[low].offer == offer else NONE


@inlined
def quote_of(space: Workspace, operation: int, offer: int) -> int:
    return _find_quote(space, operation, offer) if space.operations[operation].quotes else NONE


@inlined
def setup_of(space: Workspace, operation: int, offer: int, continues: bool) -> int:
    own = space.operations[operation].setup
    return 0 if continues else int(space.offers[offer].setup if own == NONE else own)


@inlined
def pace_of(space: Workspace, operation: int, offer: int) -> tuple[int, int]:
    """The micros that a grain runs, as a fraction."""
    terms, quote = space.operations[operation], quote_of(space, operation, offer)
    if quote != NONE:
        return space.quotes[quote].running, space.orders[terms.order].amount
    return terms.numerator, terms.denominator * space.offers[offer].efficiency


@inlined
def steps_for(space: Workspace, operation: int, offer: int, amount: int, continues: bool) -> int:
    numerator, denominator = pace_of(space, operation, offer)
    micros = _scaled(amount, numerator, denominator, True)
    micros += setup_of(space, operation, offer, continues)
    return int((micros + space.rules.step - 1) // space.rules.step)


@kernel
def amount_in_steps(
    space: Workspace, operation: int, offer: int, steps: int, continues: bool
) -> int:
    """The most that one lot of this many steps holds."""
    numerator, denominator = pace_of(space, operation, offer)
    running = max(0, steps * space.rules.step - setup_of(space, operation, offer, continues))
    return _scaled(running, denominator, numerator, False)


@inlined
def smallest_amount(space: Workspace, operation: int, offer: int) -> int:
    """The least that makes a whole run by itself."""
    least_steps = space.offers[offer].least_steps
    if least_steps <= 1:
        return 1
    return amount_in_steps(space, operation, offer, least_steps - 1, False) + 1


@kernel
def whole_steps_of(
    space: Workspace, operation: int, offer: int, amount: int, continues: bool
) -> int:
    """Round an amount down to waste no part of a billing step. Pieces stay as they are."""
    if space.orders[space.operations[operation].order].has_pieces:
        return amount
    steps = steps_for(space, operation, offer, amount + 1, continues) - 1
    return amount_in_steps(space, operation, offer, steps, continues)


@inlined
def production_cost(
    space: Workspace, operation: int, offer: int, amount: int, steps: int, continues: bool
) -> float:
    quote, step_cost = quote_of(space, operation, offer), space.offers[offer].step_cost
    cents = steps * step_cost
    if quote != NONE and space.quotes[quote].price >= 0 and amount:
        share = amount / space.orders[space.operations[operation].order].amount
        setup_steps = setup_of(space, operation, offer, continues) / space.rules.step
        cents = space.quotes[quote].price * share + setup_steps * step_cost
    # The nudge keeps a half cent that binary rounding left just short from going down.
    return float(int(cents * (1 + 1e-14) + 0.5))


@inlined
def units_for(space: Workspace, order: int, amount: int) -> int:
    terms = space.orders[order]
    scaled = amount * terms.units_numerator
    return int(min((scaled + terms.units_denominator - 1) // terms.units_denominator, terms.units))


@inlined
def amount_in_units(space: Workspace, order: int, units: int) -> int:
    """The most that this much room holds."""
    terms = space.orders[order]
    if units >= terms.units:
        return int(terms.amount)
    return int(max(0, units) * terms.units_denominator // max(1, terms.units_numerator))
