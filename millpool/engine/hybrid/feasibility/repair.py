"""Repair: makes a working plan valid, and leaves out the orders that it cannot."""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.hybrid.annealer import Annealer, HasTime
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.penalties import even_penalties
from millpool.engine.hybrid.presets import WHOLE_LOTS
from millpool.engine.hybrid.targets import ANY_DAYS
from millpool.engine.violations import least_competitors, least_violators, live_lots, violating_lots

REPAIR_MOVES, _MOVES_AFTER_A_DROP = 3_000, 1_000
_PROGRESS = 0.9
_PATIENT_STALLS = 8
_MOST_EVICTIONS = 8
_MOST_REFILLS = 6
_SETTLING_MOVES, _SETTLING_TEMPERATURE, _LOTS_FOR_A_FAULT = 100_000, 0.06, 100


def repair_or_drop(
    annealer: Annealer, temperature: float, penalties: Penalties, has_time: HasTime
) -> Individual | None:
    """Make the working plan valid, by leaving orders out once repair stalls. A halt gives None."""
    moves, shops = REPAIR_MOVES + 20 * annealer.lots, annealer.space.shops
    least, stalls = np.full(3, np.inf), 0
    while not annealer.repair(moves, temperature, has_time):
        if annealer.is_halted or not has_time(annealer.moves):
            break
        faults = np.array([shops[name].sum() for name in ("excess", "overload", "late")], float)
        if not (faults < _PROGRESS * least).any():
            stalls += 1
            blamed = least_competitors if stalls <= _PATIENT_STALLS else least_violators
            annealer.remove_and_insert(dropped=blamed(annealer.space, annealer.shortlist.classes))
            moves = max(REPAIR_MOVES, moves // 2)
        least = np.minimum(least, faults)
    return _without_violators(annealer, temperature, penalties)


def _without_violators(
    annealer: Annealer, temperature: float, penalties: Penalties
) -> Individual | None:
    """Drop orders that break a rule until none does: the least at first, and then all of them."""
    rounds = 0
    while not annealer.is_valid:
        if annealer.is_halted:
            return None
        rounds += 1
        if rounds <= _PATIENT_STALLS:
            dropped = least_violators(annealer.space, annealer.shortlist.classes)
        else:
            dropped = np.unique(violating_lots(annealer.space)["order"])
        annealer.remove_and_insert(dropped=dropped)
        annealer.repair(_MOVES_AFTER_A_DROP, temperature)
    annealer.remove_and_insert()
    return annealer.best(penalties)


def settle(annealer: Annealer, parent: Individual, has_time: HasTime) -> Individual | None:
    """Mend a plan that nearly holds. All faults have one price, so none is traded for a worse."""
    price = _LOTS_FOR_A_FAULT * (parent.cost + 1) / max(1, len(parent.genes))
    temperature = price * _SETTLING_TEMPERATURE
    annealer.adopt(WHOLE_LOTS.moves)
    annealer.reprice(even_penalties(annealer.space, price))
    annealer.repair(_SETTLING_MOVES + 300 * annealer.lots, temperature, has_time, rise=1.001)
    return _without_violators(annealer, temperature, parent.penalties)


def filled(
    annealer: Annealer, plan: Individual, must_end: Callable[[], bool] | None = None
) -> Individual:
    """The plan with each missing order, by priority, that fits with nothing else moved."""
    shortlist = annealer.shortlist
    annealer.take_up(plan)
    annealer.insert_gently(shortlist.largest_first(shortlist.is_wanted & ~plan.is_placed), must_end)
    return annealer.best(plan.penalties) or plan


def squeeze_in(
    annealer: Annealer, parent: Individual, order: int, temperature: float
) -> Individual | None:
    """Place an order at the expense of lesser ones, then refill what room that leaves."""
    days, classes = parent.days, annealer.shortlist.classes
    if days is not None and annealer.random.random() < 0.6:
        days = np.where(classes >= classes[order], ANY_DAYS, days)
    annealer.load(parent.genes, parent.penalties, days)
    evicted = _evictions_for_hours(annealer, parent.is_placed.copy(), order)
    annealer.remove_and_insert(np.array(evicted, np.int64), np.array([order]))
    if not annealer.is_placed[order]:
        return None
    return make_room(annealer, parent, order, classes[order], evicted, temperature)


def make_room(
    annealer: Annealer,
    parent: Individual,
    order: int,
    first_class: int,
    evicted: list[int],
    temperature: float,
) -> Individual | None:
    """Repair the working plan for an order's sake. Orders from `first_class` on may have to go."""
    while not annealer.repair(REPAIR_MOVES, temperature):
        victim = _victim(annealer, order, first_class)
        if (
            victim is None
            or len(evicted) >= _MOST_EVICTIONS + len(annealer.shortlist.rivals(order)) // 8
        ):
            return None
        evicted.append(victim)
        annealer.remove_and_insert(dropped=np.array([victim]))
    annealer.remove_and_insert()
    child = annealer.best(parent.penalties)
    return _refilled(annealer, child, evicted, temperature) if child and evicted else child


def _evictions_for_hours(annealer: Annealer, is_placed: Table, order: int) -> list[int]:
    """Rivals of the lowest priority give way until the hours add up."""
    shortlist, evicted = annealer.shortlist, []
    classes, work, rivals = shortlist.classes, shortlist.work, shortlist.rivals(order)
    while (overflow := shortlist.overflow(is_placed, order)) > 0:
        candidates = rivals[is_placed[rivals] & (classes[rivals] >= classes[order])]
        if not len(candidates):
            break
        candidates = candidates[classes[candidates] == classes[candidates].max()]
        # One that is just large enough, and smaller than the newcomer, is a gain in hours.
        gainful = candidates[(work[candidates] >= overflow) & (work[candidates] < work[order])]
        is_greedy = len(gainful) and annealer.random.random() < 0.8
        evicted.append(int(annealer.random.choice(gainful if is_greedy else candidates)))
        is_placed[evicted[-1]] = False
    return evicted


def _victim(annealer: Annealer, order: int, first_class: int) -> int | None:
    """An order that may have to go, from as near the broken rule as there is one."""
    shortlist, space = annealer.shortlist, annealer.space
    violating, lots = violating_lots(space), live_lots(space)
    kinds, near = space.offers["kind"], violating
    if space.rules["has_chains"]:  # An order may be held up at any of its steps.
        near = lots[np.isin(lots["order"], violating["order"])]
    circles = [
        violating["order"],
        lots["order"][np.isin(lots["supplier"], near["supplier"])],
        lots["order"][np.isin(kinds[lots["offer"]], kinds[near["offer"]])],
    ]
    if annealer.random.random() < 0.3:
        circles.reverse()
    for circle in circles:
        circle = circle[(circle != order) & (shortlist.classes[circle] >= first_class)]
        if len(circle):
            if annealer.random.random() < 0.8:
                circle = circle[shortlist.classes[circle] == shortlist.classes[circle].max()]
            return int(annealer.random.choice(circle))
    return None


def _refilled(
    annealer: Annealer, child: Individual, evicted: list[int], temperature: float
) -> Individual:
    shortlist = annealer.shortlist
    orders = np.unique(np.concatenate([shortlist.rivals(order) for order in evicted]))
    orders = orders[shortlist.is_wanted[orders] & ~child.is_placed[orders]]
    sizes = shortlist.work[orders] * annealer.random.uniform(0.5, 1, len(orders))
    tries = 0
    for order in shortlist.in_turn(orders, -sizes):
        if tries < _MOST_REFILLS + len(evicted) and shortlist.overflow(child.is_placed, order) <= 0:
            tries += 1
            annealer.take_up(child)
            annealer.remove_and_insert(wanted=np.array([order]))
            annealer.repair(REPAIR_MOVES, temperature)
            child = annealer.best(child.penalties) or child
    return child
