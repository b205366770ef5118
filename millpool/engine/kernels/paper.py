"""The operators of Xie, Wu and Zheng's genetic algorithm (their section 3.2).

A chromosome has a row for each order, in priority order, and a gene for each supplier. The
genes of a row sum to `whole`: 1000 for ten bits. Every order has one step, so its index is also its
operation's, and its amount is its work.
"""

from typing import Any

from millpool.engine.kernels.jit.compiling import entry_point, kernel
from millpool.engine.kernels.randomness import below
from millpool.engine.kernels.rules.tariffs import full_load, room_on
from millpool.engine.kernels.state import acceptance, edits
from millpool.engine.kernels.state.genomes import clear
from millpool.engine.kernels.state.splitting import is_split_lawfully
from millpool.engine.kernels.state.timing import time_machine
from millpool.engine.kernels.tables import NONE, TRUCK
from millpool.engine.kernels.workspace import Workspace


@kernel
def _keep_largest(genes: Any, count: int) -> None:
    while True:
        smallest, held = NONE, 0
        for supplier in range(len(genes)):
            if genes[supplier]:
                held += 1
                if smallest == NONE or genes[supplier] < genes[smallest]:
                    smallest = supplier
        if held <= count:
            return
        genes[smallest] = 0


@kernel
def _normalise(genes: Any, whole: int) -> None:
    total, given, largest = 0, 0, 0
    for supplier in range(len(genes)):
        total += genes[supplier]
        if genes[supplier] > genes[largest]:
            largest = supplier
    for supplier in range(len(genes)):
        genes[supplier] = genes[supplier] * whole // total
        given += genes[supplier]
    genes[largest] += whole - given


@kernel
def _zero_small(genes: Any, least: float) -> bool:
    """Zero the genes under the least share, but never the largest. Say whether any was."""
    largest, has_changed = 0, False
    for supplier in range(len(genes)):
        if genes[supplier] > genes[largest]:
            largest = supplier
    for supplier in range(len(genes)):
        if 0 < genes[supplier] < least and supplier != largest:
            genes[supplier], has_changed = 0, True
    return has_changed


@kernel
def _adjust_row(space: Workspace, order: int, genes: Any, offers: Any, whole: int) -> None:
    terms, total = space.orders[order], 0
    for supplier in range(len(genes)):
        genes[supplier] *= offers[supplier] != NONE
        total += genes[supplier]
    while total == 0:
        supplier = below(space, len(genes))
        total = genes[supplier] = whole * (offers[supplier] != NONE)
    least = whole * terms.least_part / terms.amount
    _zero_small(genes, least)
    # No more suppliers than this can each have the least share.
    _keep_largest(genes, min(terms.most_parts, terms.amount // max(1, terms.least_part)))
    _normalise(genes, whole)
    while _zero_small(genes, least):
        _normalise(genes, whole)


@entry_point
def adjust(space: Workspace, population: Any, orders: Any, offers: Any, whole: int) -> None:
    """Zero the shares under the least, and normalise the rest."""
    for individual in range(len(population)):
        if space.signals.halt and individual:
            return
        for row in range(len(orders)):
            _adjust_row(space, orders[row], population[individual, row], offers[row], whole)


@kernel
def _work_of(space: Workspace, order: int, genes: Any, supplier: int, whole: int) -> int:
    """Differences of rounded running sums, so that the parts add up exactly."""
    before = 0
    for earlier in range(supplier):
        before += genes[earlier]
    work = space.orders[order].amount
    return int(work * (before + genes[supplier]) // whole - work * before // whole)


@kernel
def _make_part(space: Workspace, order: int, offer: int, work: int) -> None:
    """One lot, as in the paper; or truckloads, where the rules allow it and it is needed."""
    supplier = space.offers[offer].supplier
    load = full_load(space, order, supplier, TRUCK)
    while work and edits.has_room(space):
        size = min(work, load) if space.rules.in_lots and load else work
        trip = edits.open_trip(space, supplier, space.orders[order].customer)
        edits.resize(space, edits.open_lot(space, order, offer, trip, NONE), size)
        work -= size


@kernel
def _sort_by_finish(space: Workspace, queue: Any, first_slot: int) -> int:
    """List the supplier's new lots by customer and finish, the larger first on a tie."""
    count = space.counters.lots - first_slot
    for position in range(count):
        lot = space.lot_slots[first_slot + position].index
        row = space.lots[lot]
        key = (space.orders[row.order].customer, row.finish, -row.units)
        while position:
            other = space.lots[queue[position - 1]]
            if (space.orders[other.order].customer, other.finish, -other.units) <= key:
                break
            queue[position] = queue[position - 1]
            position -= 1
        queue[position] = lot
    return int(count)


@kernel
def _merge_if_fitting(space: Workspace, trip: int, target: int) -> bool:
    source, other = space.trips[trip], space.trips[target]
    if source.place != other.place or source.load > room_on(space, target):
        return False
    while source.first_lot != NONE:
        edits.reseat(space, source.first_lot, target)
    return True


@kernel
def _load_trucks(space: Workspace, queue: Any, count: int) -> None:
    """Fill each truck in finishing order until the next lot does not fit; then merge batches."""
    batches = 0
    for position in range(count):
        trip = space.lots[queue[position]].trip
        if batches == 0 or not _merge_if_fitting(space, trip, queue[batches - 1]):
            queue[batches], space.trips[trip].serial = trip, batches
            batches += 1
    for early in range(batches):
        for late in range(early + 1, batches):
            if edits.has_room(space) and _merge_if_fitting(space, queue[early], queue[late]):
                break


@entry_point
def express(space: Workspace, genes: Any, orders: Any, offers: Any, whole: int, queue: Any) -> None:
    """Make the plan that a chromosome stands for. `queue` is room for a list of lots."""
    clear(space)
    for supplier in range(space.rules.suppliers):
        first_slot, terms = space.counters.lots, space.suppliers[supplier]
        # Each lot goes to the head of its machine's queue, so the last to run comes first.
        for row in range(len(orders) - 1, -1, -1):
            if genes[row, supplier]:
                work = _work_of(space, orders[row], genes[row], supplier, whole)
                _make_part(space, orders[row], offers[row, supplier], work)
        for offer in range(terms.first_offer, terms.first_offer + terms.offers):
            time_machine(space, offer)
        _load_trucks(space, queue, _sort_by_finish(space, queue, first_slot))
        acceptance.force(space)


@entry_point
def find_unlawful(space: Workspace, orders: Any, is_unlawful: Any) -> int:
    """Mark and count the orders that are incomplete or split against the rules."""
    count = 0
    for row in range(len(orders)):
        missing, lot = space.orders[orders[row]].amount, space.needs[orders[row]].first_lot
        while lot != NONE:
            missing, lot = missing - space.lots[lot].amount, space.lots[lot].next_in_operation
        is_unlawful[row] = missing != 0 or not is_split_lawfully(space, orders[row])
        count += is_unlawful[row]
    return count


@entry_point
def mark_crowded(population: Any, fitness: Any, limit: float, is_crowded: Any) -> None:
    """Of two individuals closer than `limit`, Euclidean over their bits, mark the worse."""
    for one in range(len(population)):
        for two in range(one):
            differing = 0
            for gene in range(population.shape[1]):
                bits = population[one, gene] ^ population[two, gene]
                while bits:
                    bits, differing = bits & (bits - 1), differing + 1
                if differing >= limit * limit:
                    break
            if differing < limit * limit:
                is_crowded[one if fitness[one] <= fitness[two] else two] = True
