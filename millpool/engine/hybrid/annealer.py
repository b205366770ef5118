"""One thread's workspace, and the things that it does to a plan."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding import Encoding
from millpool.engine.hybrid import targets
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.hybrid.tuning import Tuning
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.genomes import load, save
from millpool.engine.kernels.insertion import remove_and_insert
from millpool.engine.kernels.tables import NONE, PROBABILITIES
from millpool.engine.shortlist import Shortlist
from millpool.engine.workspaces import NO_ORDERS, new_workspace, saved_genes

# Whether a task may go on, given the moves that it has made.
HasTime = Callable[[int], bool]

_STAGES = 5
_REPAIR_SLICE = 1_000
_MOVES_PER_INSERTION, _ORDERS_AT_A_TIME = 20, 8


def always(moves: int) -> bool:
    return True


@dataclass
class Pace:
    """How long moves take on this machine and problem. It begins with a light guess."""

    moves: int = 4_000
    seconds: float = 0.002


class Annealer:
    def __init__(
        self,
        encoding: Encoding,
        shortlist: Shortlist,
        tuning: Tuning,
        can_finish: Callable[[int], bool],
    ) -> None:
        """`can_finish` says whether there is time to cost and check a plan of so many lots."""
        self._can_finish = can_finish
        self.space = new_workspace(encoding)
        self.shortlist = shortlist
        self.tuning = tuning
        self.random = np.random.default_rng(0)
        self.moves = 0
        self.has_leeway = targets.has_leeway(self.space)
        self.pace = Pace()
        self.adopt(tuning.annealing)

    def adopt(self, parameters: MoveParameters) -> None:
        self.parameters = parameters
        for name in PROBABILITIES.names or ():
            self.space.probabilities[name] = getattr(parameters, name)

    def seed(self, seed: int) -> None:
        """Begin a task. Its result then depends on nothing that this thread did before."""
        self.random = np.random.default_rng(seed)
        self.space.counters["random"], self.space.counters["moves_since_best"] = seed, 0
        self.moves = self.space.counters["moves_since_adapting"] = 0
        self.adopt(self.tuning.annealing)

    @property
    def lots(self) -> int:
        return int(self.space.counters["lots"])

    @property
    def is_valid(self) -> bool:
        return not self.space.counters["infeasible"]

    @property
    def is_halted(self) -> bool:
        return bool(self.space.signals["halt"])

    @property
    def is_placed(self) -> Table:
        first_lots = self.space.needs["first_lot"][self.space.orders["first_operation"]]
        is_placed: Table = first_lots != NONE
        return is_placed

    def load(
        self,
        genes: Table,
        penalties: Penalties,
        days: Table | None,
        region: Table | None = None,
        *,
        is_lead: bool = True,
        weights: Table | None = None,
    ) -> bool:
        """Take up a plan, or only its part at the suppliers marked in `region`.

        Orders may be `days` late. Mixed genes can be a deadlock, which gives False and no plan.
        """
        self.space.shops["active"] = True if region is None else region
        self.reprice(penalties)
        if self.has_leeway:
            targets.set_targets(self.space, days, weights)
        self.moves += len(genes)
        return load(self.space, genes, is_lead)

    def take_up(self, individual: Individual) -> None:
        """No order may become later than it is."""
        self.load(individual.genes, individual.penalties, individual.days)

    def remove_and_insert(self, dropped: Table = NO_ORDERS, wanted: Table = NO_ORDERS) -> None:
        remove_and_insert(self.space, dropped, wanted, False)

    def insert_gently(self, orders: Table, must_end: Callable[[], bool] | None = None) -> None:
        """Add those of these unplaced orders, in turn, that fit with nothing else moved.

        By default it ends once the search is halted.
        """
        is_cut = self.shortlist.is_bulky[orders] | (np.arange(len(orders)) % _ORDERS_AT_A_TIME == 0)
        for some in np.split(orders, np.flatnonzero(is_cut)[1:]):
            if (must_end() if must_end else self.is_halted) or not self._can_finish(self.lots):
                break
            remove_and_insert(self.space, NO_ORDERS, some, True)
        self.moves += _MOVES_PER_INSERTION * len(orders)

    def reprice(self, penalties: Penalties) -> None:
        self.space.offer_penalties[:], self.space.supplier_penalties[:] = penalties

    def penalties(self) -> Penalties:
        return Penalties(self.space.offer_penalties.copy(), self.space.supplier_penalties.copy())

    def penalised_cost(self) -> float:
        space, prices = self.space, self.space.supplier_penalties
        cost = space.counters["cost"] + space.machines["excess"] @ space.offer_penalties["excess"]
        return float(cost + sum(space.shops[name] @ prices[name] for name in ("overload", "late")))

    def anneal(
        self, moves: int, temperature: float, final_temperature: float, stage: float, period: int
    ) -> None:
        """Anneal at a stage from 0 to 1. As it advances, fewer rules may be broken at a time."""
        parameters = self.parameters
        broken = (
            parameters.broken_first + (parameters.broken_last - parameters.broken_first) * stage
        )
        rise = 1 + parameters.rise
        self._anneal(
            moves,
            temperature,
            final_temperature,
            rise,
            rise ** (-broken / (1 - broken)),
            period,
            False,
        )

    def period(self, moves: int) -> int:
        return self.parameters.period_for(self.lots, moves)

    def cool(self, moves: int, temperature: float, final_temperature: float) -> Penalties:
        """A whole annealing run. Returns the penalties from before the final squeeze."""
        temperatures = np.geomspace(temperature, min(temperature, final_temperature), _STAGES + 1)
        for stage in range(_STAGES):
            step = temperatures[stage], temperatures[stage + 1], stage / (_STAGES - 1)
            self.anneal(moves // _STAGES, *step, self.period(moves))
        penalties = self.penalties()
        self.quench(moves // 12, final_temperature)
        return penalties

    def repair(
        self, moves: int, temperature: float, has_time: HasTime = always, rise: float = 1.2
    ) -> bool:
        """Work on the broken rules alone, at ever higher prices, until they hold."""
        for done in range(0, moves, _REPAIR_SLICE):
            part, period = min(_REPAIR_SLICE, moves - done), 50 + self.lots // 20
            self._anneal(part, temperature, temperature, rise, 1.0, period, True)
            if self.is_valid or self.is_halted or not has_time(self.moves):
                break
        return self.is_valid

    def quench(self, moves: int, temperature: float) -> None:
        if self.repair(2 * moves, temperature):
            self._anneal(
                moves, temperature / 2, temperature / 20, 1.5, 1.0, 1 + 2 * self.lots, False
            )
            self.repair(moves, temperature / 20)

    def _anneal(
        self,
        moves: int,
        temperature: float,
        final: float,
        rise: float,
        fall: float,
        period: int,
        is_repair: bool,
    ) -> None:
        if self.tuning.use_local_search or is_repair:
            began = time.perf_counter()
            done = anneal(self.space, moves, temperature, final, rise, fall, period, is_repair)
            self.moves += done
            if not is_repair:
                self.pace.moves += done
                self.pace.seconds += time.perf_counter() - began

    def best_genes(self) -> Table | None:
        """The cheapest valid state since the last load or amendment."""
        counters = self.space.counters
        if self.is_valid and counters["cost"] < counters["best_cost"]:
            save(self.space)
        return None if counters["best_lots"] == NONE else saved_genes(self.space)

    def best(self, penalties: Penalties) -> Individual | None:
        """The same for a whole plan, as an individual."""
        genes, is_placed = self.best_genes(), self.is_placed
        if genes is None:
            return None
        cost = float(self.space.counters["best_cost"])
        days = targets.days_in(self.space, genes) if self.has_leeway else None
        shortfall = self.shortlist.shortfall(is_placed, days)
        return Individual(genes, is_placed, days, shortfall, cost, penalties)

    def current_genes(self) -> Table:
        """The working plan, valid or not. It replaces the best."""
        save(self.space)
        genes = saved_genes(self.space)
        self.remove_and_insert()
        return genes
