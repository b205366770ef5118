"""The twin of `ProcessingMode`: how long a lot takes, and what a run costs."""

import numpy as np

from millpool.domain.units import MICRO
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import running_by
from millpool.engine.kernels.tables import NEVER, NONE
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
def _quote_of(space: Workspace, operation: int, offer: int) -> int:
    return _find_quote(space, operation, offer) if space.operations[operation].quotes else NONE


@inlined
def setup_of(space: Workspace, operation: int, offer: int, continues: bool) -> int:
    own = space.operations[operation].setup
    return 0 if continues else int(space.offers[offer].setup if own == NONE else own)


@inlined
def _pace_of(space: Workspace, operation: int, offer: int) -> tuple[int, int]:
    """The micros that an amount of 1 runs, as a fraction."""
    terms, quote = space.operations[operation], _quote_of(space, operation, offer)
    if quote != NONE:
        return space.quotes[quote].running, space.orders[terms.order].amount
    return terms.numerator, terms.denominator * space.offers[offer].efficiency


@inlined
def steps_for(space: Workspace, operation: int, offer: int, amount: int, continues: bool) -> int:
    numerator, denominator = _pace_of(space, operation, offer)
    micros = _scaled(amount, numerator, denominator, True)
    micros += setup_of(space, operation, offer, continues)
    return int((micros + space.rules.step - 1) // space.rules.step)


@kernel
def amount_in_steps(
    space: Workspace, operation: int, offer: int, steps: int, continues: bool
) -> int:
    """The most that one lot of this many steps holds."""
    numerator, denominator = _pace_of(space, operation, offer)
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
def running_steps(space: Workspace, operation: int, offer: int) -> float:
    """For the whole order, with no set-up and no rounding."""
    numerator, denominator = _pace_of(space, operation, offer)
    amount = space.orders[space.operations[operation].order].amount
    return float(amount * (numerator / denominator) / space.rules.step)


@inlined
def setup_steps(space: Workspace, operation: int, offer: int) -> float:
    return float(setup_of(space, operation, offer, False) / space.rules.step)


@inlined
def work_in(space: Workspace, offer: int, steps: int) -> float:
    """The most work that so many steps make, in one run."""
    running = max(0, steps * space.rules.step - space.offers[offer].least_setup)
    return float(running * (space.offers[offer].efficiency / MICRO))


@inlined
def _lot_price(
    space: Workspace,
    operation: int,
    offer: int,
    share: float,
    steps: float,
    continues: bool,
    is_bound: bool,
) -> float:
    """Not rounded. For a bound, it is lowered by what rounding to cents could take off."""
    terms, quote = space.offers[offer], _quote_of(space, operation, offer)
    charge = 0.0 if continues else np.floor(terms.setup_charge) if is_bound else terms.setup_charge
    if quote == NONE or space.quotes[quote].price < 0:
        return float(charge + steps * (terms.least_step_cost if is_bound else terms.step_cost))
    setup = 0.0 if continues else setup_steps(space, operation, offer)
    return float(charge + space.quotes[quote].price * share + setup * terms.step_cost)


@inlined
def lot_cost(
    space: Workspace, operation: int, offer: int, amount: int, steps: int, continues: bool
) -> float:
    """One lot's line, before its run is priced as a whole."""
    share = amount / space.orders[space.operations[operation].order].amount
    cents = _lot_price(space, operation, offer, share, float(steps), continues, False)
    # The nudge keeps a half cent that binary rounding left just short from going down.
    return float(int(cents * (1 + 1e-14) + 0.5))


@inlined
def run_cost(space: Workspace, offer: int, lots_cost: float) -> float:
    """What a run costs, whose lots' lines add up to this."""
    return float(max(lots_cost, space.offers[offer].minimum_charge))


@inlined
def cost_alone(space: Workspace, operation: int, offer: int, amount: int, steps: int) -> float:
    """Of a lot that is a run by itself."""
    return run_cost(space, offer, lot_cost(space, operation, offer, amount, steps, False))


@inlined
def least_run_cost(
    space: Workspace, operation: int, offer: int, share: float, steps: float
) -> float:
    """No run costs less that makes this share in so many steps, in however many lots."""
    return run_cost(space, offer, _lot_price(space, operation, offer, share, steps, False, True))


@inlined
def least_setup_cost(space: Workspace, operation: int, offer: int) -> float:
    """The part of that which a run pays however little it makes."""
    steps = setup_steps(space, operation, offer)
    return _lot_price(space, operation, offer, 0.0, steps, False, True)


@inlined
def ticks_for(space: Workspace, offer: int, steps: int) -> int:
    """Running time, which is the least clock time. It is capped, so that no sum overflows."""
    return int(min(steps, 2 * space.offers[offer].most_steps + 1) * space.rules.step_ticks)


@inlined
def steps_in(space: Workspace, ticks: int) -> int:
    return int(ticks // space.rules.step_ticks)


@inlined
def run_on(space: Workspace, offer: int, running: int, steps: int) -> int:
    """The running time after this many more steps."""
    return int(min(NEVER >> 2, running + ticks_for(space, offer, steps)))


@kernel
def steps_between(space: Workspace, offer: int, since: int, moment: int) -> int:
    """How many of its steps an empty machine can run between two moments."""
    ticks = running_by(space, offer, moment) - running_by(space, offer, since)
    return int(max(0, min(space.offers[offer].most_steps, steps_in(space, ticks))))
