"""A plan as a job shop: schedules that differ in machines and sequences, judged by dates alone."""

import numpy as np

from millpool.engine.arrays import Table, indexes, table_of
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.breeding import Solution
from millpool.engine.kernels.sequencing import graph as rows
from millpool.engine.kernels.sequencing.graph import Graph
from millpool.engine.kernels.sequencing.options import list_options
from millpool.engine.kernels.sequencing.tabu_search import search
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.relaxation import CHOICES

MOST_LOTS = 2_000
_MOST_ITERATIONS, _ITERATIONS_PER_LOT, _TENURE = 15_000, 150, 7
# A move that adds an hour of work counts as this much later.
_PRICE_OF_WORK = 0.3
# An iteration takes about as long as an annealing move for each so many nodes.
_NODES_PER_MOVE = 40


class JobShop:
    """Its solutions hold a table of `PLACING`, and their value is their violation."""

    def __init__(self, space: Workspace, genes: Table) -> None:
        self._space, self.size = space, len(genes)
        self._genes = genes = genes[np.lexsort((genes["operation"], genes["batch"]))]
        steps, orders = space.operations[genes["operation"]], space.orders[genes["order"]]
        nodes = np.arange(len(genes))
        self._nodes = table_of(
            rows.NODE,
            len(genes),
            before=np.where(steps["number"] > 0, nodes - 1, NONE),
            after=np.where(steps["is_last"] > 0, NONE, nodes + 1),
            wait=steps["wait"],
            ready=orders["ready"],
            due=space.targets["due"][genes["order"]],
            customer=orders["customer"],
        )
        self.span = int((self._nodes["due"] - self._nodes["ready"]).max())
        self._batches = np.cumsum(steps["number"] == 0) - 1
        self._options = table_of(rows.OPTION, len(genes) * (CHOICES + 1), near=NONE)
        graph = self._graph(np.zeros(len(genes), rows.PLACING))
        self._options = graph.options[: list_options(space, graph, genes)].copy()
        self._nodes = graph.nodes

    def _graph(self, placings: Table) -> Graph:
        space, count = self._space, len(self._nodes)
        ends = np.flatnonzero(self._nodes["after"] == NONE)
        capacities = space.offers["most_steps"] * space.rules["step_ticks"]
        has_calendars = space.offers["periods"].max() > 1 or space.periods["start"].any()
        status = {"nodes": count, "ends": len(ends), "has_calendars": has_calendars}
        return Graph(
            {
                "status": table_of(
                    rows.STATUS, 1, tenure=_TENURE, price_of_work=_PRICE_OF_WORK, **status
                ),
                "nodes": self._nodes.copy(),
                "options": self._options.copy(),
                "queues": table_of(rows.QUEUE, len(capacities), first=NONE, capacity=capacities),
                "ends": indexes(ends),
                "order": indexes(np.argsort(placings["start"], kind="stable")),
                "path": indexes(np.zeros(count)),
                "tabu": indexes(np.zeros(rows.TABU_SLOTS)),
                "best": placings,
            }
        )

    def fresh(self, random: np.random.Generator) -> Table:
        """The plan's own machines, and its times partly blended with random ones."""
        nodes, placings = self._nodes, np.zeros(len(self._nodes), rows.PLACING)
        is_first = nodes["before"] == NONE
        batch, gaps = self._batches, random.exponential(size=len(nodes))
        reached = np.cumsum(gaps) - (np.cumsum(gaps) - gaps)[is_first][batch]
        part = reached / (np.bincount(batch, gaps)[batch] + 1)
        own, blend = self._genes["finish"], random.random() ** 2
        ends = np.maximum.reduceat(own, np.flatnonzero(is_first))[batch]
        drawn = nodes["ready"] + part * (ends - nodes["ready"])
        placings["start"] = (1 - blend) * own + blend * drawn
        placings["option"] = nodes["first_option"]
        return placings

    def crossed(self, mother: Table, father: Table, random: np.random.Generator) -> Table:
        """A point on the path between the two. It keeps every precedence that they share."""
        child, part = mother.copy(), random.uniform(0.25, 0.5)
        child["start"] = (1 - part) * mother["start"] + part * father["start"]
        # A batch takes all its suppliers from one parent, since other pairs may have no road.
        suppliers, draws = self._options["supplier"], random.random(len(child))
        is_elsewhere = suppliers[mother["option"]] != suppliers[father["option"]]
        is_fathers = np.where(is_elsewhere, random.random(len(child))[self._batches], draws) < part
        child["option"][is_fathers] = father["option"][is_fathers]
        return child

    def improved(self, annealer: Annealer, placings: Table, is_child: bool) -> Solution:
        graph = self._graph(placings)
        iterations = search(
            annealer.space, graph, min(_MOST_ITERATIONS, _ITERATIONS_PER_LOT * self.size)
        )
        annealer.moves += iterations * (2 + len(placings) // _NODES_PER_MOVE)
        return Solution(max(0, int(graph.status["best_violation"])), 0.0, graph.best)

    def distance(self, one: Table, two: Table) -> float:
        """The part of the nodes that run on another machine, or after another node."""
        is_moved = one["option"] != two["option"]
        return float((is_moved | (self._previous(one) != self._previous(two))).mean())

    def _previous(self, placings: Table) -> Table:
        queue = np.lexsort((placings["start"], self._options["offer"][placings["option"]]))
        previous: Table = np.roll(queue, 1)[np.argsort(queue)]
        return previous

    def genes_of(self, placings: Table) -> Table:
        """Each lot that rides has a trip of its own."""
        genes, options, nodes = self._genes.copy(), self._options[placings["option"]], self._nodes
        is_last, onward = nodes["after"] == NONE, np.roll(options["supplier"], -1)
        stays = ~is_last & (onward == options["supplier"])
        genes["offer"], genes["delay"] = options["offer"], 0
        genes["finish"] = genes["arrival"] = placings["start"] + options["duration"]
        genes["trip"] = np.where(stays, NONE, np.arange(len(genes)))
        places = np.where(is_last, nodes["customer"], self._space.rules["customers"] + onward)
        genes["place"] = np.where(stays, NONE, places)
        return np.asarray(genes[np.lexsort((placings["start"], genes["offer"]))])
