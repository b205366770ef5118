"""Makes the best move that is not tabu, again and again, until nothing is late."""

from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.randomness import below
from millpool.engine.kernels.sequencing.graph import Graph
from millpool.engine.kernels.sequencing.moves import link, move
from millpool.engine.kernels.sequencing.neighbourhood import choose_move, tabu_slot
from millpool.engine.kernels.sequencing.times import find_violation, retime
from millpool.engine.kernels.tables import NEVER, NONE
from millpool.engine.kernels.workspace import Workspace


@inlined
def _forbid_undoing(space: Workspace, graph: Graph) -> None:
    status = graph.status
    node, until = status.node, status.iteration + status.tenure + below(space, status.tenure)
    row = graph.nodes[node]
    if status.option != row.option:
        row.stays_until = until
    elif status.previous != NONE and graph.nodes[status.previous].rank > row.rank:
        passed = node
        while passed != status.previous:
            passed = graph.nodes[passed].next
            graph.tabu[tabu_slot(node, passed)].index = until
    else:
        passed = row.previous
        while passed != status.previous:
            graph.tabu[tabu_slot(passed, node)].index = until
            passed = graph.nodes[passed].previous


@entry_point
def search(space: Workspace, graph: Graph, iterations: int) -> int:
    """Start from the options in `best` and the `order`; leave the best schedule in `best`.

    Returns how many iterations it made.
    """
    status = graph.status
    for rank in range(status.nodes - 1, -1, -1):
        node = graph.order[rank].index
        graph.nodes[node].rank = rank
        link(graph, node, graph.best[node].option, NONE)
    retime(space, graph, 0, status.nodes - 1)
    status.iteration, status.best_violation = 0, NEVER
    while True:
        find_violation(space, graph)
        if status.violation < status.best_violation:
            status.best_violation = status.violation
            for node in range(status.nodes):
                graph.best[node].option = graph.nodes[node].option
                graph.best[node].start = graph.nodes[node].start
        if status.violation <= 0 or status.iteration == iterations or space.signals.halt:
            return int(status.iteration)
        status.iteration += 1
        choose_move(space, graph)
        if status.node != NONE:
            _forbid_undoing(space, graph)
            move(space, graph, status.node, status.option, status.previous)
