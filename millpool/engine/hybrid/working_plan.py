"""The plan in one thread's workspace: loading it, adding and dropping orders, and saving it."""

from collections.abc import Callable

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import NO_ORDERS, new_workspace, saved_genes
from millpool.engine.hybrid import targets
from millpool.engine.hybrid.individuals import Individual, Penalties
from millpool.engine.kernels.insertion.orders import remove_and_insert
from millpool.engine.kernels.state.genomes import load, save
from millpool.engine.kernels.tables import NONE
from millpool.engine.shortlist import Shortlist

_MOVES_PER_INSERTION, _ORDERS_AT_A_TIME = 20, 8


class WorkingPlan:
    """The plan that one thread works on, which may break rules."""

    def __init__(
        self, encoding: Encoding, shortlist: Shortlist, can_finish: Callable[[int], bool]
    ) -> None:
        """`can_finish` says whether there is time to cost and check a plan of so many lots."""
        self._can_finish = can_finish
        self.space = new_workspace(encoding)
        self.shortlist = shortlist
        self.moves = 0  # The work done on it, as so many moves of the local search.
        self.has_leeway = targets.has_leeway(self.space)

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
