"""Moves a node to another place or machine, and keeps the nodes in an order that can be timed."""

from millpool.engine.kernels.compiling import inlined, kernel
from millpool.engine.kernels.sequencing.graph import Graph
from millpool.engine.kernels.sequencing.times import retime
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


@kernel
def link(graph: Graph, node: int, option: int, previous: int) -> None:
    row, terms = graph.nodes[node], graph.options[option]
    queue = graph.queues[terms.offer]
    row.option, row.offer, row.supplier = option, terms.offer, terms.supplier
    row.duration, row.previous = terms.duration, previous
    queue.load += terms.duration
    if previous == NONE:
        row.next, queue.first = queue.first, node
    else:
        row.next, graph.nodes[previous].next = graph.nodes[previous].next, node
    if row.next != NONE:
        graph.nodes[row.next].previous = node


@inlined
def _unlink(graph: Graph, node: int) -> None:
    row = graph.nodes[node]
    graph.queues[row.offer].load -= row.duration
    if row.previous == NONE:
        graph.queues[row.offer].first = row.next
    else:
        graph.nodes[row.previous].next = row.next
    if row.next != NONE:
        graph.nodes[row.next].previous = row.previous


@inlined
def _is_marked(graph: Graph, node: int) -> bool:
    return bool(node != NONE and graph.nodes[node].mark == graph.status.iteration)


@kernel
def _reorder(graph: Graph, node: int, goal: int, way: int) -> None:
    """Take a node as far as the rank `goal`, with all on the way that must stay beyond it."""
    rank, taken = graph.nodes[node].rank, 0
    for position in range(rank, goal + way, way):
        other = graph.order[position].index
        row = graph.nodes[other]
        one, two = (row.before, row.previous) if way > 0 else (row.after, row.next)
        if other == node or _is_marked(graph, one) or _is_marked(graph, two):
            row.mark, graph.path[taken].index = graph.status.iteration, other
            taken += 1
        else:
            row.rank, graph.order[rank].index = rank, other
            rank += way
    for position in range(taken):
        other = graph.path[position].index
        graph.nodes[other].rank, graph.order[rank].index = rank, other
        rank += way


@kernel
def move(space: Workspace, graph: Graph, node: int, option: int, previous: int) -> None:
    """The move must not make a cycle."""
    row = graph.nodes[node]
    _unlink(graph, node)
    link(graph, node, option, previous)
    first = last = row.rank
    if previous != NONE and graph.nodes[previous].rank > row.rank:
        last = graph.nodes[previous].rank
        _reorder(graph, node, last, 1)
    elif row.next != NONE and graph.nodes[row.next].rank < row.rank:
        first = graph.nodes[row.next].rank
        _reorder(graph, node, first, -1)
    retime(space, graph, first, last)
