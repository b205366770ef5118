"""`iga` and `ga`: the genetic algorithm of Xie, Wu and Zheng (2020), with and without niches."""

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.market import running_order
from millpool.domain.wording import Unsolved
from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import cheapest_pairs
from millpool.engine.budget import Run
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import NO_ORDERS, new_workspace, saved_genes
from millpool.engine.kernels import paper, tables
from millpool.engine.kernels.insertion.orders import remove_and_insert
from millpool.engine.kernels.state.genomes import save
from millpool.engine.kernels.tables import NONE
from millpool.engine.shortlist import Shortlist
from millpool.engine.violations import least_violators

_MOST_GENES = 100_000_000
# The paper lowers a crowded individual's fitness without saying how far. This puts it below
# every valid individual that is not crowded, as niche methods usually do.
_CROWDING_PENALTY = 1e-3


class PaperSearch:
    """One run of the paper's genetic algorithm."""

    def __init__(self, encoding: Encoding, run: Run) -> None:
        self.encoding = encoding
        self.run = run
        self.parameters = run.options.genetic
        self.whole = 2**self.parameters.bits * 1000 // 1024
        self.random = np.random.default_rng(run.options.seed)
        self.space = new_workspace(encoding)
        self.space.counters["random"] = self.random.integers(2**63)
        chosen = np.flatnonzero(Shortlist(encoding, self.space, run).first_choice())
        queue = sorted(chosen, key=lambda order: running_order(encoding.orders[order]))
        self.orders = np.array(queue, np.int64)
        self.shape = (self.parameters.population, len(self.orders), len(self.space.suppliers))
        if np.prod(self.shape) > _MOST_GENES:
            raise UnsupportedProblemError(
                Unsolved.MANY_GENES(
                    algorithm=run.options.algorithm,
                    count=int(np.prod(self.shape)),
                    most=_MOST_GENES,
                )
            )
        self.offers = self._cheapest_offers()
        self.lot_queue = np.zeros(len(self.space.lots), np.int64)
        self.is_unlawful = np.zeros(len(self.orders), bool)
        self.best: tuple[tuple[int, float], Table] | None = None

    def search(self) -> Table:
        self.run.most_iterations = self.run.most_iterations or self.parameters.generations
        population = self.random.integers(2**self.parameters.bits, size=self.shape, dtype=np.int16)
        self._adjust(population)
        fitness = self._fitness(population)
        while len(self.orders) and not self.run.is_over():
            if self.run.options.algorithm == "iga":
                fitness = self._with_niches(population, fitness)
            population = population[self._tournament_winners(fitness)]
            self._cross(population)
            self._mutate(population)
            fitness = self._fitness(population)
            self.run.iterations += 1
        return self._valid_genes()

    def _cheapest_offers(self) -> Table:
        """The paper has one machine of a kind at a supplier; here it is the cheapest one."""
        offers = np.full(self.shape[1:], NONE)
        width = int(self.space.operations["candidates"].max())
        for row in range(len(self.orders)):
            pairs = cheapest_pairs(self.space, self.orders[row : row + 1], width)
            dearest_first = pairs.rows["offer"][pairs.is_filled][::-1]
            offers[row, self.space.offers["supplier"][dearest_first]] = dearest_first
        return offers

    def _adjust(self, population: Table) -> None:
        paper.adjust(self.space, population, self.orders, self.offers, self.whole)

    def _express(self, genes: Table) -> int:
        """Make a chromosome's plan, and count its faults."""
        paper.express(self.space, genes, self.orders, self.offers, self.whole, self.lot_queue)
        unlawful = paper.find_unlawful(self.space, self.orders, self.is_unlawful)
        return unlawful + int(self.space.counters["infeasible"])

    def _fitness(self, population: Table) -> Table:
        """K / cost, inverted where a rule is broken. The best individual ever met is kept."""
        fitness = np.zeros(len(population))
        for index, genes in enumerate(population):
            if self.best is not None and self.run.is_interrupted():
                break
            faults, cents = self._express(genes), float(self.space.counters["cost"])
            value = self.parameters.fitness_scale / max(cents / 100, 0.01)
            fitness[index] = 1 / value if faults else value
            if self.best is None or (faults, cents) < self.best[0]:
                self.best = (faults, cents), genes.copy()
                if not faults:
                    self.run.record(cents, len(self.orders))
        return fitness

    def _with_niches(self, population: Table, fitness: Table) -> Table:
        is_crowded = np.zeros(len(population), bool)
        flat = population.reshape(len(population), -1)
        paper.mark_crowded(flat, fitness, float(self.parameters.niche_distance), is_crowded)
        return np.where(is_crowded, fitness * _CROWDING_PENALTY, fitness)

    def _tournament_winners(self, fitness: Table) -> Table:
        size = len(fitness)
        entrants = max(1, round(size * self.parameters.tournament_share))
        drawn = self.random.permuted(np.tile(np.arange(size), (size, 1)), axis=1)[:, :entrants]
        winners: Table = drawn[np.arange(size), fitness[drawn].argmax(axis=1)]
        return winners

    def _drawn(self, rate: float) -> Table:
        return self.random.permutation(self.shape[0])[: round(self.shape[0] * rate)]

    def _cross(self, population: Table) -> None:
        """Pairs exchange the bits between two random points."""
        bits, flat = self.parameters.bits, population.reshape(len(population), -1)
        drawn = self._drawn(self.parameters.crossover_rate)
        cuts = np.sort(self.random.integers(flat.shape[1] * bits, size=(len(drawn) // 2, 2)))
        for one, two, (first, last) in zip(drawn[::2], drawn[1::2], cuts.tolist(), strict=False):
            genes = slice(first // bits, last // bits + 1)
            differing = flat[one, genes] ^ flat[two, genes]
            differing[0] &= (1 << (bits - first % bits)) - 1
            differing[-1] &= -1 << (bits - 1 - last % bits)
            flat[one, genes] ^= differing
            flat[two, genes] ^= differing
        self._adjust(population)

    def _mutate(self, population: Table) -> None:
        """Two random bits flip."""
        bits, flat = self.parameters.bits, population.reshape(len(population), -1)
        drawn = self._drawn(self.parameters.mutation_rate)
        for positions in self.random.integers(flat.shape[1] * bits, size=(2, len(drawn))):
            flat[drawn, positions // bits] ^= (1 << (positions % bits)).astype(np.int16)
        self._adjust(population)

    def _valid_genes(self) -> Table:
        """The best plan, less any orders that make it break a rule."""
        if self.best is None:
            return np.zeros(0, tables.GENE)
        self._express(self.best[1])
        remove_and_insert(self.space, self.orders[self.is_unlawful], NO_ORDERS, False)
        while self.space.counters["infeasible"]:
            remove_and_insert(
                self.space, least_violators(self.space, self.encoding.classes), NO_ORDERS, False
            )
        save(self.space)
        return saved_genes(self.space)
