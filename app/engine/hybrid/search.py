"""The outline of `hybrid`."""

from functools import partial

import numpy as np

from app.engine.bounds import lower_bound
from app.engine.encoding import Encoding, Table, table_of
from app.engine.hybrid import breeding, placing
from app.engine.hybrid.annealer import Annealer
from app.engine.hybrid.individuals import Individual, Penalties
from app.engine.hybrid.lanes import Lanes
from app.engine.hybrid.population import Population
from app.engine.hybrid.regions import Regions
from app.engine.hybrid.scales import first_penalties, waste_per_lot
from app.engine.hybrid.tuning import Tuning
from app.engine.kernels import tables
from app.engine.relaxation import CHOICES, cheapest_pairs
from app.engine.run import Run
from app.engine.shortlist import Shortlist
from app.engine.spaces import NO_GENES, new_workspace

TUNING = Tuning()


class HybridSearch:
    def __init__(
        self, encoding: Encoding, run: Run, threads: int, tuning: Tuning | None = None
    ) -> None:
        self.encoding, self.run, self.tuning = encoding, run, tuning or TUNING
        self.random = np.random.default_rng(run.options.seed)
        self.space = new_workspace(encoding)
        self.shortlist = Shortlist(encoding, self.space)
        self.chosen = self.shortlist.first_choice()
        self.floor = lower_bound(
            self.space,
            np.flatnonzero(self.chosen),
            lambda: run.is_interrupted() or (not run.most_iterations and run.fraction > 0.35),
        )
        everyone = np.arange(len(encoding.orders))
        pairs = cheapest_pairs(self.space, everyone)
        encoding.tables["choices"] = table_of(
            tables.INDEX, pairs.rows.size, index=pairs.rows["offer"].ravel()
        )
        self.space.attach("choices", encoding.tables["choices"])
        self.space.orders["first_choice"] = everyone * CHOICES
        self.space.orders["choices"] = np.minimum(pairs.counts, int(self.tuning.choices))
        self.regions = Regions(self.space)
        self.lanes = Lanes(
            [Annealer(encoding, self.shortlist, self.tuning) for _ in range(threads)],
            run,
            self.random,
        )
        self.best: Individual

    @property
    def waste(self) -> float:
        return waste_per_lot(self.best.cost, self.floor, len(self.best.genes))

    def offer(self, child: Individual | None) -> None:
        if child is not None and child.beats(self.best):
            self.best = child
            self.run.record(child.cost, int(child.is_placed.sum()))
            if (
                child.cost < self.floor + 0.5
                and (child.is_placed == self.shortlist.is_wanted).all()
            ):
                self.run.end("gap_closed")

    def rebound(self) -> None:
        if (self.chosen != self.best.is_placed).any():
            self.chosen = self.best.is_placed
            self.floor = lower_bound(self.space, np.flatnonzero(self.chosen), self.run.is_overdue)

    def search(self) -> tuple[Table, int]:
        self.best = self.lanes.one(self.first)
        self.run.record(self.best.cost, int(self.best.is_placed.sum()))
        self.place_more(0.4)
        self.rebound()
        lots = len(self.best.genes)
        if lots and self.lanes.moves_left / lots < self.tuning.long_below * 10 and lots > 120:
            self.long_anneal()
            while not self.run.is_over():
                self.regional()
        else:
            stale = 0
            while lots and not self.run.is_over():
                before = self.best
                self.epoch()
                stale = 0 if self.best is not before else stale + 1
                if stale >= 2:
                    self.run.end("converged")
        self.rebound()
        self.lanes.close()
        return self.best.genes, self.floor

    def first(self, annealer: Annealer) -> Individual:
        annealer.load(NO_GENES, first_penalties(self.space, 1.0, self.tuning))
        orders = np.flatnonzero(self.chosen)
        annealer.amend(wanted=orders[np.argsort(self.space.orders["due"][orders], kind="stable")])
        waste = waste_per_lot(float(annealer.space.tally["cost"]), self.floor, annealer.lots) / 3
        penalties = first_penalties(self.space, waste, self.tuning)
        annealer.space.offer_penalties[:], annealer.space.supplier_penalties[:] = penalties
        moves = int(min(300 * annealer.lots, 0.03 * self.lanes.moves_left / self.lanes.width))
        annealer.cool(moves, waste, waste / 10)
        return annealer.best(penalties) or placing.settle(annealer, waste / 10, penalties)

    def place_more(self, until: float) -> None:
        current, idle = self.best, 0
        while idle < 3 and self.run.fraction < until and not self.run.is_over():
            orders = self.lanes.one(partial(placing.hopefuls, parent=current))
            if not len(orders):
                return
            idle += 1
            for order in self.shortlist.in_turn(orders, self.random.random(len(orders))):
                if self.run.fraction >= until or self.run.is_over():
                    return
                if current.is_placed[order]:
                    continue
                child = self.lanes.one(
                    partial(placing.squeeze_in, parent=current, order=order, heat=self.waste / 4)
                )
                if child is not None and child.shortfall <= current.shortfall:
                    idle = 0 if child.shortfall < current.shortfall else idle
                    current = child
                    self.offer(child)
                elif self.shortlist.is_impossible(order):
                    self.shortlist.is_wanted[order] = False

    def founder(self, annealer: Annealer, moves: int, waste: float) -> Individual | None:
        annealer.load(NO_GENES, first_penalties(self.space, waste, self.tuning))
        annealer.amend(wanted=annealer.random.permutation(np.flatnonzero(self.best.is_placed)))
        return annealer.best(
            annealer.cool(moves, waste * self.tuning.founder_heat, waste * self.tuning.final_heat)
        )

    def child(
        self, annealer: Annealer, mother: Individual, father: Individual, moves: int, waste: float
    ) -> Individual | None:
        t = self.tuning
        weights = np.array(
            [
                t.x_suppliers * t.use_crossover,
                t.x_orders * t.use_crossover,
                t.ruin_orders,
                t.ruin_trip,
                0.1,
            ]
        )
        ops = [
            breeding.cross_suppliers,
            breeding.cross_orders,
            breeding.ruin_orders,
            breeding.ruin_trip,
            breeding.reheat,
        ]
        missing = np.flatnonzero(self.shortlist.is_wanted & ~mother.is_placed)
        if len(missing) and annealer.random.random() < 0.4:
            mother = (
                placing.squeeze_in(annealer, mother, annealer.random.choice(missing), waste / 4)
                or mother
            )
            breeding.reheat(annealer, mother, father)
        else:
            ops[annealer.random.choice(len(ops), p=weights / weights.sum())](
                annealer, mother, father
            )
        heat = waste * t.child_low * (t.child_high / t.child_low) ** annealer.random.random()
        return annealer.best(annealer.cool(moves, heat, waste * t.final_heat))

    def epoch(self) -> None:
        t, lots = self.tuning, len(self.best.genes)
        natural = 100_000 + 4_000 * lots**3
        budget = min(self.lanes.moves_left, natural)
        founder_moves = int(min(t.founder_moves * lots, budget * t.founder_share / 4))
        size = int(np.clip(budget * t.founder_share / max(1, founder_moves), 2, t.most_population))
        child_moves = int(min(t.child_moves * lots, founder_moves / 2))
        population = Population(self.space, size)
        began, began_fraction = self.lanes.moves_done, self.run.fraction
        population.add(self.best, 0)
        born = 0
        while not self.run.is_over():
            stage = max(
                (self.lanes.moves_done - began) / natural,
                (self.run.fraction - began_fraction) / (1 - began_fraction + 1e-9),
            )
            if stage >= 1:
                return
            waste = self.waste
            if born < size:
                tasks = [partial(self.founder, moves=founder_moves, waste=waste)] * self.lanes.width
                born += len(tasks)
            else:
                among = round(size * (1 - t.shrink * stage))
                couples = [
                    population.parents(among, self.random) for _ in range(2 * self.lanes.width)
                ]
                tasks = [
                    partial(self.child, mother=m, father=f, moves=child_moves, waste=waste)
                    for m, f in couples
                ]
            for child in self.lanes.map(tasks):
                if child is not None:
                    population.add(child, t.diversity * max(0.0, 1 - 1.1 * stage) + 1e-6)
                    self.offer(child)

    def long_anneal(self) -> None:
        t, lanes = self.tuning, self.lanes
        genes, waste = self.best.genes, self.waste
        penalties = first_penalties(self.space, waste, t)
        began, total = self.run.fraction, lanes.moves_left * t.long_share
        end = began + (1 - began) * t.long_share
        per_lot = min(100.0, total / len(genes) / 60)
        next_harvest = 0.5

        def part(
            annealer: Annealer,
            region: Table,
            is_lead: bool,
            heat: float,
            stage: float,
            quench: bool,
        ) -> tuple[Table, Penalties]:
            annealer.load(genes, penalties, region, is_lead=is_lead)
            moves = int(per_lot * len(genes) / lanes.width)
            if quench:
                annealer.quench(moves, heat)
            else:
                annealer.simmer(moves, heat, heat, stage, annealer.period(int(total / lanes.width)))
            return annealer.current_genes(), annealer.penalties()

        def harvest(annealer: Annealer, heat: float) -> Individual | None:
            annealer.load(genes, penalties)
            annealer.quench(int(per_lot * len(genes) / 2), heat)
            return annealer.best(penalties)

        while not self.run.is_over():
            stage = min(1.0, (self.run.fraction - began) / (end - began))
            heat = waste * t.long_heat * (t.long_final / t.long_heat) ** stage
            if stage >= next_harvest:
                self.offer(lanes.one(partial(harvest, heat=waste * t.long_final)))
                next_harvest += 0.25
                if stage >= 1:
                    return
            parts = self.regions.partition(genes, lanes.width, self.random)
            tasks = [
                partial(part, region=r, is_lead=i == 0, heat=heat, stage=stage, quench=False)
                for i, r in enumerate(parts)
            ]
            for region, (new, prices) in zip(parts, lanes.map(tasks), strict=True):
                genes = self.regions.grafted(genes, region, new)
                penalties = self.regions.grafted_penalties(penalties, region, prices)

    def regional(self) -> None:
        t, parent, waste = self.tuning, self.best, self.waste
        is_free, parts = np.ones(len(self.space.suppliers), bool), []
        for _ in range(2 * self.lanes.width):
            region = self.regions.around(parent.genes, t.region_lots, is_free, self.random)
            is_free &= ~region
            parts += [region] * bool(region.any())

        def part(annealer: Annealer, region: Table, is_lead: bool) -> tuple[Table | None, float]:
            annealer.load(parent.genes, parent.penalties, region, is_lead=is_lead)
            before = float(annealer.space.tally["cost"])
            heat = (
                waste * t.child_low * (t.child_high / t.child_low) ** annealer.random.random() * 0.5
            )
            annealer.cool(int(t.child_moves * t.region_lots), heat, waste * t.final_heat * 0.5)
            return annealer.best_genes(), float(annealer.space.tally["best_cost"]) - before

        genes, cost = parent.genes, parent.cost
        results = self.lanes.map(
            [partial(part, region=r, is_lead=i == 0) for i, r in enumerate(parts)]
        )
        for region, (new, change) in zip(parts, results, strict=True):
            if new is not None and change < -1e-3:
                genes, cost = self.regions.grafted(genes, region, new), cost + change
        self.offer(Individual(genes, parent.is_placed, parent.shortfall, cost, parent.penalties))
