"""Each node's earliest and latest times, through calendars, docks and drives."""

from millpool.engine.kernels.clocks import clock_at, running_by
from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.eligibility import last_departure, place_of, soonest_arrival
from millpool.engine.kernels.randomness import below
from millpool.engine.kernels.sequencing.graph import Graph
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.walls import first_start, last_end
from millpool.engine.kernels.workspace import Workspace


@inlined
def _has_walls(space: Workspace, offer: int) -> bool:
    """Roughly: each lot is taken for a run of its own, with the offer's set-up."""
    return bool(space.offers[offer].walls and space.offers[offer].setup)


@kernel
def _finish_in_shifts(space: Workspace, offer: int, start: int, duration: int) -> int:
    running = running_by(space, offer, start)
    if _has_walls(space, offer):
        running = first_start(space, offer, running, duration, 0)
    return clock_at(space, offer, running + duration)


@kernel
def _start_in_shifts(space: Workspace, offer: int, finish: int, duration: int) -> int:
    running = running_by(space, offer, finish)
    if _has_walls(space, offer):
        running = last_end(space, offer, running, duration)
    resumes = clock_at(space, offer, running - duration + 1) - 1
    return min(resumes, finish - duration)


@inlined
def finish_from(space: Workspace, graph: Graph, offer: int, start: int, duration: int) -> int:
    if graph.status.has_calendars:
        return _finish_in_shifts(space, offer, start, duration)
    return start + duration


@inlined
def start_for(space: Workspace, graph: Graph, offer: int, finish: int, duration: int) -> int:
    if graph.status.has_calendars:
        return _start_in_shifts(space, offer, finish, duration)
    return finish - duration


@inlined
def material_at(space: Workspace, graph: Graph, node: int, supplier: int) -> int:
    if graph.nodes[node].before == NONE:
        return int(graph.nodes[node].ready)
    before = graph.nodes[graph.nodes[node].before]
    released = before.finish + before.wait
    if before.supplier == supplier:
        return int(released)
    return soonest_arrival(space, before.supplier, place_of(space, supplier), released)


@inlined
def needed_at(space: Workspace, graph: Graph, node: int, supplier: int) -> int:
    row = graph.nodes[node]
    if row.after == NONE:
        return int(last_departure(space, supplier, row.customer, row.due) - row.wait)
    after = graph.nodes[row.after]
    if after.supplier == supplier:
        return int(after.latest_start - row.wait)
    place = place_of(space, after.supplier)
    return int(last_departure(space, supplier, place, after.latest_start) - row.wait)


@inlined
def finish_of(graph: Graph, node: int) -> int:
    return 0 if node == NONE else int(graph.nodes[node].finish)


@inlined
def latest_start_of(graph: Graph, node: int) -> int:
    return NEVER if node == NONE else int(graph.nodes[node].latest_start)


@kernel
def retime(space: Workspace, graph: Graph, first: int, last: int) -> None:
    """The earliest times from one rank on, and the latest times up to another."""
    for rank in range(first, graph.status.nodes):
        node = graph.order[rank].index
        row = graph.nodes[node]
        row.material = material_at(space, graph, node, row.supplier)
        row.start = max(row.material, finish_of(graph, row.previous))
        row.finish = finish_from(space, graph, row.offer, row.start, row.duration)
    for rank in range(last, -1, -1):
        node = graph.order[rank].index
        row = graph.nodes[node]
        row.needed = needed_at(space, graph, node, row.supplier)
        row.latest_finish = min(row.needed, latest_start_of(graph, row.next))
        row.latest_start = start_for(space, graph, row.offer, row.latest_finish, row.duration)


@kernel
def find_violation(space: Workspace, graph: Graph) -> None:
    status, ties = graph.status, 0
    status.violation, status.full_offer = -NEVER, NONE
    for position in range(status.ends):
        node = graph.ends[position].index
        lateness = graph.nodes[node].finish - graph.nodes[node].needed
        if lateness >= status.violation:
            ties = ties + 1 if lateness == status.violation else 1
            status.violation = lateness
            if ties == 1 or below(space, ties) == 0:
                status.late_node = node
    for offer in range(space.rules.offers):
        excess = graph.queues[offer].load - graph.queues[offer].capacity
        if excess > max(0, status.violation):
            status.violation, status.late_node, status.full_offer = excess, NONE, offer
