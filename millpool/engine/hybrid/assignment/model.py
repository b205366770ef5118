"""A plan as an assignment: each one-step order runs whole on one machine, and trucks never wait."""

from dataclasses import dataclass

import numpy as np

from millpool.engine.arrays import Table, indexes, table_of
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.improvement.operators import interleaved
from millpool.engine.hybrid.individuals import Individual
from millpool.engine.kernels import tables
from millpool.engine.kernels.assignment import board as rows
from millpool.engine.kernels.assignment.annealing import anneal
from millpool.engine.kernels.assignment.board import Board
from millpool.engine.kernels.assignment.options import describe_options
from millpool.engine.kernels.workspace import Workspace

_MOST_OPTIONS = 1_000_000
_CHAINS_PER_MOVE, _MOST_CHAINS_PER_JOB = 2, 4_000
# A margin rises by this factor, and falls so that its machine is overfull this part of the time.
_RISE, _BROKEN = 1.1, 0.15
_LEAST_CHOICES = 3


@dataclass(frozen=True)
class ChainParameters:
    """How an assignment is annealed by ejection chains. Temperatures count in its `unit`."""

    temperature: float
    child_temperature: float
    final_temperature: float
    most_reduced_cost: float  # Of an option that is drawn.
    focus: float  # On a machine that breaks a rule, or else on the jobs left out.
    # A step too many costs its dual and a margin, which adapts once in `period` chains a job.
    first_margin: float
    least_margin: float
    period: float


@dataclass(frozen=True, eq=False)
class Solution:
    """An option for each job, with its cost and the steps by which it breaks the rules."""

    violation: int
    cost: float
    genome: Table

    @property
    def rank(self) -> tuple[int, float]:
        return self.violation, self.cost

    def beats(self, other: "Solution") -> bool:
        return self.rank < other.rank


def suited_kinds(space: Workspace) -> Table:
    """Each order's kind, or -1 where that is too large, has a service, or serves longer orders."""
    kinds = space.operations["kind"][space.orders["first_operation"]]
    is_chained = space.orders["operations"][space.operations["order"]] > 1
    sizes = np.bincount(kinds, minlength=len(space.kinds)) * space.kinds["count"]
    is_mixed = np.isin(kinds, space.operations["kind"][is_chained])
    is_mixed |= np.isin(kinds, space.offers["kind"][space.offers["openings"] > 0])
    return np.where((sizes <= _MOST_OPTIONS)[kinds] & ~is_mixed, kinds, -1)


def with_kind(space: Workspace, genes: Table, is_alike: Table, own: Table) -> Table:
    """The plan with other genes for the orders that `is_alike` marks."""
    others, own = genes[~is_alike[genes["order"]]], own.copy()
    own["trip"] += others["trip"].max(initial=0) + 1
    return interleaved(space, np.concatenate([others, own]), is_alike)


class Jobs:
    """The orders of one kind that a machine could make whole, and their options."""

    def __init__(self, space: Workspace, orders: Table) -> None:
        operations = space.orders["first_operation"][orders]
        first, count = space.kinds[space.operations["kind"][operations[0]]]
        self.offers = space.candidates["index"][first : first + count].copy()
        options = np.zeros((len(orders), count + 1), rows.OPTION)
        describe_options(space, operations, self.offers, options)
        is_usable = options["steps"].any(axis=1)
        self.space, self.orders, self.options = space, orders[is_usable], options[is_usable]
        self.options["job"], self.options["bin"] = np.indices(self.options.shape)
        self.capacities = np.append(space.offers["most_steps"][self.offers], len(self.orders))
        is_binding = (self.options["release"] > 0) | (self.options["deadline"] < self.capacities)
        self.is_timed = np.asarray((is_binding & (self.options["steps"] > 0)).any(axis=0))

    def priced(self, duals: Table) -> Table:
        """Each option's cost, with its steps at their machine's dual."""
        options = self.options
        priced = options["cost"] + options["steps"] * np.append(duals, 0)
        return np.where(options["steps"] > 0, priced, np.inf)

    def bound_at(self, duals: Table) -> float:
        return float(self.priced(duals).min(axis=1).sum() - duals @ self.capacities[:-1])

    @property
    def mean_steps(self) -> float:
        return float(self.options["steps"].sum() / np.count_nonzero(self.options["steps"]))

    def genes_of(self, chosen: Table) -> Table:
        """For an option of each job. Each lot has a trip of its own."""
        options = self.options.ravel()[chosen]
        options = options[options["bin"] < len(self.offers)]
        options = options[np.lexsort((options["turn"], options["bin"]))]
        orders = self.orders[options["job"]]
        terms, steps = self.space.orders[orders], options["steps"]
        before = np.cumsum(steps) - steps
        running = before + steps - before[np.searchsorted(options["bin"], options["bin"])]
        return table_of(
            tables.GENE,
            len(orders),
            order=orders,
            operation=terms["first_operation"],
            offer=self.offers[options["bin"]],
            amount=terms["amount"],
            trip=np.arange(len(orders)),
            place=terms["customer"],
            finish=running * self.space.rules["step_ticks"],
        )


def jobs_of(annealer: Annealer, plan: Individual, orders: Table) -> Jobs:
    """No order may become later than it is in the plan."""
    annealer.take_up(plan)
    return Jobs(annealer.space, orders)


class Assignment:
    """The genetic operators and the local search of some jobs. `unit` is a cost for each job."""

    def __init__(
        self, jobs: Jobs, duals: Table, unit: float, parameters: ChainParameters, moves: float
    ) -> None:
        """`moves` is the most that one local search may take."""
        self._options, self._unit, self._parameters = jobs.options, unit, parameters
        count, width = jobs.options.shape
        self.size = count
        self._chains = int(max(count, min(_MOST_CHAINS_PER_JOB * count, _CHAINS_PER_MOVE * moves)))
        per_step, broken = unit / jobs.mean_steps, min(_BROKEN, 2 / width)
        self._list_choices(jobs.priced(duals))
        self._bins = table_of(
            rows.BIN,
            width,
            first=np.arange(width) * count,
            capacity=jobs.capacities,
            is_timed=jobs.is_timed,
            dual=np.append(duals, 0),
            margin=parameters.first_margin * per_step,
        )
        self._status = table_of(
            rows.STATUS,
            1,
            jobs=count,
            bins=width,
            period=max(1, min(parameters.period * count, self._chains // 100)),
            lower_bound=max(0.0, jobs.bound_at(duals)) + 1e-3,
            least_margin=parameters.least_margin * per_step,
            rise=_RISE,
            fall=_RISE ** (-broken / (1 - broken)),
            focus=parameters.focus,
        )

    def _list_choices(self, priced: Table) -> None:
        """Each job's options by reduced cost, as far as that is small."""
        options = self._options
        reduced = priced - priced.min(axis=1, keepdims=True)
        shuffled = np.random.default_rng(0).random(priced.shape)
        queue = np.lexsort((shuffled, reduced), axis=1)
        reduced = np.take_along_axis(reduced, queue, axis=1)
        is_near = reduced <= self._parameters.most_reduced_cost * self._unit
        is_choice = (reduced < np.inf) & (is_near | (options["bin"] < _LEAST_CHOICES))
        self._choices = indexes((queue + options["job"] * options.shape[1])[is_choice])
        counts = is_choice.sum(axis=1)
        firsts = np.cumsum(counts) - counts
        self._jobs = table_of(rows.JOB, len(counts), first_choice=firsts, choices=counts)

    def fresh(self, random: np.random.Generator) -> Table:
        places = self._jobs["first_choice"] + random.integers(np.minimum(2, self._jobs["choices"]))
        return np.asarray(self._choices["index"][places])

    def crossed(self, mother: Table, father: Table, random: np.random.Generator) -> Table:
        """A point on the path between the two."""
        return np.where(random.random(len(mother)) < random.uniform(0.25, 0.5), father, mother)

    def improved(self, annealer: Annealer, genome: Table, is_child: bool) -> Solution:
        board = Board(
            {
                "status": self._status.copy(),
                "jobs": self._jobs.copy(),
                "options": self._options.ravel(),
                "choices": self._choices,
                "bins": self._bins.copy(),
                "seats": np.zeros(self._options.size, tables.INDEX),
                "violated": np.zeros(len(self._bins), tables.INDEX),
                "chain": np.zeros(rows.LONGEST_CHAIN + 1, tables.INDEX),
                "best": indexes(genome),
            }
        )
        parameters, status = self._parameters, board.status
        first = parameters.child_temperature if is_child else parameters.temperature
        temperatures = self._unit * first, self._unit * parameters.final_temperature
        annealer.moves += (
            anneal(annealer.space, board, self._chains, *temperatures) // _CHAINS_PER_MOVE
        )
        return Solution(
            int(status["best_violation"]), float(status["best_cost"]), board.best["index"]
        )
