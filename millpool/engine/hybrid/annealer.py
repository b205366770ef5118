"""One thread's workspace, and the things that it does to a plan."""

import time
from dataclasses import dataclass

import numpy as np

from millpool.engine.encoding import Encoding, Table
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.hybrid.tuning import Style, Tuning
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.genomes import load, save
from millpool.engine.kernels.insertion import amend
from millpool.engine.kernels.tables import NONE, ODDS
from millpool.engine.shortlist import Shortlist
from millpool.engine.workspaces import NO_ORDERS, new_workspace, saved_genes

_STAGES = 5


@dataclass
class Pace:
    """How long moves take on this machine and problem. It begins with a light guess."""

    moves: int = 4_000
    seconds: float = 0.002


class Annealer:
    def __init__(self, encoding: Encoding, shortlist: Shortlist, tuning: Tuning) -> None:
        self.space = new_workspace(encoding)
        self.shortlist = shortlist
        self.tuning = tuning
        self.random = np.random.default_rng(0)
        self.moves = 0
        self.pace = Pace()
        self.adopt(tuning.annealing)

    def adopt(self, style: Style) -> None:
        self.style = style
        for name in ODDS.names or ():
            self.space.odds[name] = getattr(style, name)

    def seed(self, seed: int) -> None:
        """Begin a task. Its result then depends on nothing that this thread did before."""
        self.random = np.random.default_rng(seed)
        self.space.tally["random"], self.space.tally["moves_since_best"] = seed, 0
        self.moves = 0
        self.adopt(self.tuning.annealing)

    @property
    def lots(self) -> int:
        return int(self.space.tally["lots"])

    @property
    def is_valid(self) -> bool:
        return not self.space.tally["troubled"]

    @property
    def is_placed(self) -> Table:
        is_placed: Table = self.space.needs["first_lot"] != NONE
        return is_placed

    def load(
        self,
        genes: Table,
        penalties: Penalties,
        region: Table | None = None,
        *,
        is_lead: bool = True,
    ) -> None:
        """Take up a plan, or only its part at the suppliers marked in `region`."""
        self.space.shops["active"] = True if region is None else region
        self.reprice(penalties)
        load(self.space, genes, is_lead)
        self.moves += len(genes)

    def amend(self, dropped: Table = NO_ORDERS, wanted: Table = NO_ORDERS) -> None:
        amend(self.space, dropped, wanted)

    def reprice(self, penalties: Penalties) -> None:
        self.space.offer_penalties[:], self.space.supplier_penalties[:] = penalties

    def penalties(self) -> Penalties:
        return Penalties(self.space.offer_penalties.copy(), self.space.supplier_penalties.copy())

    def simmer(self, moves: int, heat: float, final_heat: float, stage: float, period: int) -> None:
        """Anneal at a stage from 0 to 1. As it advances, fewer rules may be broken at a time."""
        style = self.style
        broken = style.broken_first + (style.broken_last - style.broken_first) * stage
        rise = 1 + style.rise
        self._anneal(moves, heat, final_heat, rise, rise ** (-broken / (1 - broken)), period, False)

    def period(self, moves: int) -> int:
        """How many moves pass between two adaptations of the penalties."""
        return int(max(self.style.period * self.lots, moves / 2_000, 1))

    def cool(self, moves: int, heat: float, final_heat: float) -> Penalties:
        """A whole annealing run. Returns the penalties from before the final squeeze."""
        heats = np.geomspace(heat, min(heat, final_heat), _STAGES + 1)
        for stage in range(_STAGES):
            step = heats[stage], heats[stage + 1], stage / (_STAGES - 1)
            self.simmer(moves // _STAGES, *step, self.period(moves))
        penalties = self.penalties()
        self.quench(moves // 12, final_heat)
        return penalties

    def repair(self, moves: int, heat: float) -> bool:
        """Work on the broken rules alone, at ever higher prices, until they hold."""
        self._anneal(moves, heat, heat, 1.2, 1.0, 50 + self.lots // 20, True)
        return self.is_valid

    def quench(self, moves: int, heat: float) -> None:
        if self.repair(2 * moves, heat):
            self._anneal(moves, heat / 2, heat / 20, 1.5, 1.0, 1 + 2 * self.lots, False)
            self.repair(moves, heat / 20)

    def _anneal(
        self,
        moves: int,
        heat: float,
        final: float,
        rise: float,
        fall: float,
        period: int,
        mends: bool,
    ) -> None:
        if self.tuning.use_local_search or mends:
            began = time.perf_counter()
            done = anneal(self.space, moves, heat, final, rise, fall, period, mends)
            self.moves += done
            if not mends:
                self.pace.moves += done
                self.pace.seconds += time.perf_counter() - began

    def best_genes(self) -> Table | None:
        """The cheapest valid state since the last load or amendment."""
        tally = self.space.tally
        if self.is_valid and tally["cost"] < tally["best_cost"]:
            save(self.space)
        return None if tally["best_lots"] == NONE else saved_genes(self.space)

    def best(self, penalties: Penalties) -> Individual | None:
        """The same for a whole plan, as an individual."""
        genes, is_placed = self.best_genes(), self.is_placed
        if genes is None:
            return None
        cost = float(self.space.tally["best_cost"])
        return Individual(genes, is_placed, self.shortlist.shortfall(is_placed), cost, penalties)

    def current_genes(self) -> Table:
        """The working plan, valid or not. It replaces the best."""
        save(self.space)
        genes = saved_genes(self.space)
        self.amend()
        return genes
