"""Lists the machines that each lot of a plan could run on."""

from typing import Any

from millpool.engine.kernels.compiling import entry_point, inlined
from millpool.engine.kernels.conversions import steps_for, units_for
from millpool.engine.kernels.eligibility import can_use
from millpool.engine.kernels.sequencing.graph import Graph
from millpool.engine.kernels.workspace import Workspace


@inlined
def _may_move(space: Workspace, gene: Any, offer: int, steps: int) -> bool:
    """A part of an order stays with its supplier, so that no limit on splitting can break."""
    terms = space.offers[offer]
    if terms.supplier != space.offers[gene.offer].supplier:
        units = units_for(space, gene.order, gene.amount)
        is_whole = gene.amount == space.orders[gene.order].amount
        if not is_whole or units > space.suppliers[terms.supplier].truck_units:
            return False
    return bool(terms.least_steps <= steps <= terms.most_steps) and can_use(
        space, gene.operation, offer
    )


@entry_point
def list_options(space: Workspace, graph: Graph, genes: Any) -> int:
    """A node's first option is its present machine. Returns how many there are in all."""
    count = 0
    for node in range(len(genes)):
        gene, first = genes[node], count
        step = space.operations[gene.operation]
        for position in range(-1, step.choices):
            offer = (
                gene.offer if position < 0 else space.choices[step.first_choice + position].offer
            )
            steps = steps_for(space, gene.operation, offer, gene.amount, False)
            if position < 0 or (offer != gene.offer and _may_move(space, gene, offer, steps)):
                option, most = graph.options[count], 2 * space.offers[offer].most_steps
                option.offer, option.supplier = offer, space.offers[offer].supplier
                option.duration = min(steps, most) * space.rules.step_ticks
                count += 1
        graph.nodes[node].first_option, graph.nodes[node].options = first, count - first
    return count
