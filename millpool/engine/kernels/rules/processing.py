"""The twin of `ProcessingMode`: how long a lot takes, and what a run costs."""

from math import inf

import numpy as np

from millpool.domain.units import MICRO
from millpool.engine.kernels.arithmetic import in_cents, scaled
from millpool.engine.kernels.jit.compiling import inlined, kernel
from millpool.engine.kernels.rules.calendars import running_by
from millpool.engine.kernels.rules.timetables import next_start
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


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
def has_queue(space: Workspace, offer: int) -> bool:
    """A service has none. Its lots take no steps, and its running time is the clock."""
    return bool(space.offers[offer].openings == 0)


@inlined
def setup_of(space: Workspace, operation: int, offer: int, continues: bool) -> int:
    own = space.operations[operation].setup
    if continues or not has_queue(space, offer):
        return 0
    return int(space.offers[offer].setup if own == NONE else own)


@inlined
def _pace_of(space: Workspace, operation: int, offer: int) -> tuple[int, int]:
    """The micros that an amount of 1 runs, as a fraction."""
    terms, quote = space.operations[operation], _quote_of(space, operation, offer)
    if not has_queue(space, offer):
        return 0, 1
    if quote != NONE:
        return space.quotes[quote].running, space.orders[terms.order].amount
    return terms.numerator, terms.denominator * space.offers[offer].efficiency


@inlined
def steps_for(space: Workspace, operation: int, offer: int, amount: int, continues: bool) -> int:
    numerator, denominator = _pace_of(space, operation, offer)
    micros = scaled(amount, numerator, denominator, True)
    micros += setup_of(space, operation, offer, continues)
    return int((micros + space.rules.step - 1) // space.rules.step)


@kernel
def amount_in_steps(
    space: Workspace, operation: int, offer: int, steps: int, continues: bool
) -> int:
    """The most that one lot of this many steps holds."""
    if not has_queue(space, offer):
        return int(space.orders[space.operations[operation].order].amount)
    numerator, denominator = _pace_of(space, operation, offer)
    running = max(0, steps * space.rules.step - setup_of(space, operation, offer, continues))
    return scaled(running, denominator, numerator, False)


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
    if space.orders[space.operations[operation].order].has_pieces or not has_queue(space, offer):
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
    if not has_queue(space, offer):
        return inf
    running = max(0, steps * space.rules.step - space.offers[offer].least_setup)
    return float(running * (space.offers[offer].efficiency / MICRO))


@kernel
def _with_goods(
    space: Workspace, operation: int, offer: int, share: float, price: float, is_bound: bool
) -> float:
    """Add what is paid by the piece and the kilogram. Rounding takes at most half a cent a lot."""
    terms, goods = space.offers[offer], space.orders[space.operations[operation].order]
    price += share * (terms.piece_cost * goods.amount + terms.weight_cost * goods.weight)
    if not is_bound:
        return price
    in_single_pieces = price - 0.5 * share * goods.amount if goods.has_pieces else 0.0
    return float(max(price * terms.unrounded_part, in_single_pieces))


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
        price = float(charge + steps * (terms.least_step_cost if is_bound else terms.step_cost))
        if terms.piece_cost or terms.weight_cost:
            return _with_goods(space, operation, offer, share, price, is_bound)
        return price
    setup = 0.0 if continues else setup_steps(space, operation, offer)
    return float(charge + space.quotes[quote].price * share + setup * terms.step_cost)


@inlined
def lot_cost(
    space: Workspace, operation: int, offer: int, amount: int, steps: int, continues: bool
) -> float:
    """One lot's line, before its run is priced as a whole."""
    share = amount / space.orders[space.operations[operation].order].amount
    return in_cents(_lot_price(space, operation, offer, share, float(steps), continues, False))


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
    """Running time, or a service's usual turnaround. It is capped, so that no sum overflows."""
    terms = space.offers[offer]
    return int(min(steps, 2 * terms.most_steps + 1) * space.rules.step_ticks + terms.turnaround)


@inlined
def steps_in(space: Workspace, ticks: int) -> int:
    return int(ticks // space.rules.step_ticks)


@inlined
def run_on(space: Workspace, offer: int, running: int, steps: int) -> int:
    """The running time after this many more steps, or after a service's turnaround."""
    if has_queue(space, offer):
        return int(min(NEVER >> 2, running + ticks_for(space, offer, steps)))
    first, count = space.offers[offer].first_opening, space.offers[offer].openings
    _, end = next_start(space, first, count, running)
    return int(min(NEVER >> 2, next_start(space, first, count, end)[0]))


@inlined
def may_serve(space: Workspace, offer: int, since: int, until: int) -> bool:
    """False only for a service that can return no lot between these moments."""
    return bool(has_queue(space, offer) or since + space.offers[offer].least_turnaround <= until)


@kernel
def steps_between(space: Workspace, offer: int, since: int, moment: int) -> int:
    """How many of its steps an empty machine can run between two moments."""
    ticks = running_by(space, offer, moment) - running_by(space, offer, since)
    return int(max(0, min(space.offers[offer].most_steps, steps_in(space, ticks))))
