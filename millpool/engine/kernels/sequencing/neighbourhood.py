"""The moves of the nodes on a critical path, each judged from the times beside it alone."""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.eligibility import can_reach, place_of
from millpool.engine.kernels.randomness import below, chance, uniform
from millpool.engine.kernels.sequencing.graph import TABU_SLOTS, Graph
from millpool.engine.kernels.sequencing.times import (
    finish_from,
    finish_of,
    latest_start_of,
    material_at,
    needed_at,
    start_for,
)
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def tabu_slot(first: int, second: int) -> int:
    return (first * 7_919 + second) & (TABU_SLOTS - 1)


@inlined
def _may_not_precede(graph: Graph, first: int, second: int) -> bool:
    return bool(graph.tabu[tabu_slot(first, second)].index > graph.status.iteration)


@inlined
def _consider(
    space: Workspace, graph: Graph, move: tuple[int, int, int], violation: int, is_tabu: bool
) -> None:
    """Where every move is tabu, any one of them is made.

    A tabu holds however good the move looks: an estimate that is too low would lead in circles.
    """
    status, (node, option, _) = graph.status, move
    more_work = graph.options[option].duration - graph.nodes[node].duration
    score = violation + status.price_of_work * more_work
    if is_tabu:
        score = NEVER * (1.0 + uniform(space))
    if score <= status.score:
        status.ties = status.ties + 1 if score == status.score else 1
        if status.ties == 1 or below(space, status.ties) == 0:
            status.score = score
            status.node, status.option, status.previous = move


@inlined
def _may_wait_for(graph: Graph, early: int, late: int) -> bool:
    """False where the times show that `late` does not wait for `early`."""
    if early == NONE or late == NONE:
        return False
    one, two = graph.nodes[early], graph.nodes[late]
    return bool(
        early == late or (one.finish <= two.start and one.latest_finish <= two.latest_start)
    )


@kernel
def _try_later(space: Workspace, graph: Graph, node: int, first: int, last: int) -> None:
    """The places just after each node from `first` to `last`."""
    row, is_tabu, is_wanted = graph.nodes[node], False, False
    passed, moment, worst = row.next, finish_of(graph, row.previous), -NEVER
    while not _may_wait_for(graph, row.after, passed):
        other = graph.nodes[passed]
        moment = finish_from(space, graph, row.offer, max(moment, other.material), other.duration)
        worst = max(worst, moment - other.needed)
        is_tabu = is_tabu or _may_not_precede(graph, passed, node)
        is_wanted = is_wanted or passed == first
        if is_wanted:
            finish = finish_from(space, graph, row.offer, max(moment, row.material), row.duration)
            violation = max(worst, finish - min(row.needed, latest_start_of(graph, other.next)))
            _consider(space, graph, (node, row.option, passed), violation, is_tabu)
        if passed == last:
            break
        passed = other.next


@kernel
def _try_sooner(space: Workspace, graph: Graph, node: int, first: int, last: int) -> None:
    """The places just before each node from `first` back to `last`."""
    row, is_tabu, is_wanted = graph.nodes[node], False, False
    passed, moment, worst = row.previous, latest_start_of(graph, row.next), -NEVER
    while not _may_wait_for(graph, passed, row.before):
        other = graph.nodes[passed]
        moment = start_for(space, graph, row.offer, min(moment, other.needed), other.duration)
        worst = max(worst, other.material - moment)
        is_tabu = is_tabu or _may_not_precede(graph, node, passed)
        is_wanted = is_wanted or passed == first
        if is_wanted:
            start = start_for(space, graph, row.offer, min(moment, row.needed), row.duration)
            violation = max(worst, max(row.material, finish_of(graph, other.previous)) - start)
            _consider(space, graph, (node, row.option, other.previous), violation, is_tabu)
        if passed == last:
            break
        passed = other.previous


@inlined
def _has_roads(space: Workspace, graph: Graph, node: int, supplier: int) -> bool:
    before, after = graph.nodes[node].before, graph.nodes[node].after
    here = place_of(space, supplier)
    if before != NONE and not can_reach(space, graph.nodes[before].supplier, here):
        return False
    return after == NONE or can_reach(space, supplier, place_of(space, graph.nodes[after].supplier))


@inlined
def _last_done_by(graph: Graph, option: int, moment: int) -> tuple[int, int]:
    """The last node on the option's machine that finishes by a moment, and the one after it."""
    terms = graph.options[option]
    previous = terms.near
    if previous != NONE and graph.nodes[previous].offer != terms.offer:
        previous = NONE
    while previous != NONE and graph.nodes[previous].finish > moment:
        previous = graph.nodes[previous].previous
    following = graph.queues[terms.offer].first if previous == NONE else graph.nodes[previous].next
    while following != NONE and graph.nodes[following].finish <= moment:
        previous, following = following, graph.nodes[following].next
    terms.near = previous
    return previous, following


@kernel
def _try_machines(space: Workspace, graph: Graph, node: int, least: int) -> None:
    """On each other machine, the places from where its goods arrive to where they are needed."""
    row = graph.nodes[node]
    for option in range(row.first_option, row.first_option + row.options):
        terms, material, needed = graph.options[option], row.material, row.needed
        if option == row.option:
            continue
        if terms.supplier != row.supplier:
            if not _has_roads(space, graph, node, terms.supplier):
                continue
            material = material_at(space, graph, node, terms.supplier)
            needed = needed_at(space, graph, node, terms.supplier)
        queue, is_tabu = graph.queues[terms.offer], row.stays_until > graph.status.iteration
        excess = queue.load + terms.duration - queue.capacity
        floor = max(least, excess) if excess > 0 else least
        previous, following = _last_done_by(graph, option, material)
        while not _may_wait_for(graph, row.after, previous):
            start, limit = (
                max(material, finish_of(graph, previous)),
                latest_start_of(graph, following),
            )
            finish = finish_from(space, graph, terms.offer, start, terms.duration)
            violation = max(floor, finish - min(needed, limit))
            _consider(space, graph, (node, option, previous), violation, is_tabu)
            if limit >= needed:
                break
            previous, following = following, graph.nodes[following].next


@inlined
def _try_block(space: Workspace, graph: Graph, first: int, last: int) -> None:
    """In a row of critical nodes on one machine, only a new first or last can shorten the path."""
    node = first
    while True:
        row = graph.nodes[node]
        if node != last:
            _try_later(space, graph, node, row.next if node == first else last, last)
        if node != first and graph.nodes[first].next != last:
            _try_sooner(space, graph, node, row.previous if node == last else first, first)
        if row.options > 1:
            _try_machines(space, graph, node, -NEVER)
        if node == last:
            break
        node = row.next


@kernel
def choose_move(space: Workspace, graph: Graph) -> None:
    """Leave the best move in `status`. Its node is NONE where there is none."""
    status = graph.status
    status.node, status.score = NONE, 4.0 * NEVER
    node = NONE if status.full_offer == NONE else graph.queues[status.full_offer].first
    while node != NONE:
        _try_machines(space, graph, node, status.violation - graph.nodes[node].duration)
        node = graph.nodes[node].next
    node = last = status.late_node
    while node != NONE:
        row = graph.nodes[node]
        lead = finish_of(graph, row.previous) - row.material
        if row.previous != NONE and (lead > 0 or (lead == 0 and chance(space, 0.5))):
            node = row.previous
        else:
            _try_block(space, graph, node, last)
            node = last = row.before
