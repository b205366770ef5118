"""The price cut at which an idle machine would take over some of a plan's work.

It is the machine's reduced cost under the LP's duals: its own cost for a shop's part of a step,
less what that part costs now, the rent of the hours that it would free included. The LP knows no
whole trucks, so both sides carry the freight that the plan's own route gives them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import floor, log
from typing import NamedTuple

import numpy as np

from millpool.domain.grouping import grouped
from millpool.domain.model.advice import LEAST_RIVALS
from millpool.domain.model.operations import Operation
from millpool.domain.model.plan import Lot
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import cheapest_pairs, relax
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace
from millpool.engine.kernels.bounds.pricing import LIKELY_LOAD
from millpool.engine.kernels.tables import NONE

# What rivals cost for an hour of work is rounded down to a power of this before it is used. Any
# number of machines, at any rates, can then learn no more than the step in which it lies.
_GRID = 1.1
# With too few rivals their cost is not used. A detour then counts from this part of its own price.
_LONG_DETOUR = 0.1
_PAIRS_AT_ONCE = 200_000

Leg = tuple[str, str, bool]  # From, to, and whether that is a customer.


class Chance(NamedTuple):
    """How near a machine came to some work. Less is nearer, and a rival's work comes first."""

    is_own: bool
    is_secret: bool
    rank: float
    is_far: bool

    @property
    def cut(self) -> float | None:
        return None if self.is_secret else self.rank


class _Part(NamedTuple):
    """What one shop does of one step."""

    shop: int
    share: float
    cents: float  # Production, rent, holding, and the freight to and from it.
    sender: int | None
    place: int


def best_chances(supply: Supply, lots: Sequence[Lot], legs: Iterable[Leg]) -> dict[str, Chance]:
    """For each idle offer that could have done some of the work."""
    return _Contest(Encoding(supply), lots, legs).chances()


class _Contest:
    def __init__(self, encoding: Encoding, lots: Sequence[Lot], legs: Iterable[Leg]) -> None:
        self._encoding, self._market = encoding, encoding.market
        self._space = space = new_workspace(encoding)
        self._shops = {name: n for n, name in enumerate(self._market.suppliers)}
        self._customers = {name: n for n, name in enumerate(encoding.customers)}
        self._offers = {machine.offer.id: n for n, machine in enumerate(encoding.machines)}
        self._lots = grouped(lots, lambda lot: (lot.order, lot.step))
        self._routes = space.routes.reshape(len(self._shops), -1)
        self._is_driven = np.zeros(self._routes.shape, bool)
        for sender, to, is_customer in legs:
            place = self._customers.get(to) if is_customer else self._place_of(self._shops[to])
            if place is not None and place < self._routes.shape[1]:
                self._is_driven[self._shops[sender], place] = True
        self._best: dict[int, Chance] = {}  # By offer.
        self._is_idle = np.ones(len(self._offers), bool)
        self._is_idle[[self._offers[lot.offer] for lot in lots]] = False

    def _place_of(self, shop: int | Table) -> int | Table:
        return len(self._customers) + shop

    def chances(self) -> dict[str, Chance]:
        steps, space = self._encoding.operations, self._space
        placed = np.flatnonzero([(step.order.id, step.number) in self._lots for step in steps])
        relax(space, placed, self._must_end)
        width = int(space.operations["candidates"].max())
        for chunk in np.array_split(placed, 1 + len(placed) * width // _PAIRS_AT_ONCE):
            pairs = cheapest_pairs(space, chunk, width)
            for index, row, count in zip(chunk, pairs.rows, pairs.counts, strict=True):
                self._market.deadline.check()
                self._compete_for(steps[index], row[:count])
        return {self._encoding.machines[offer].offer.id: own for offer, own in self._best.items()}

    def _must_end(self) -> bool:
        self._market.deadline.check()
        return False

    def _compete_for(self, step: Operation, pairs: Table) -> None:
        supply, offers = self._encoding.supply, self._space.offers
        least_share = float(self._market.problem.min_share_of(step.order)) - 1e-9
        if not (is_idle := self._is_idle[pairs["offer"]]).any():
            return
        terms, parts = offers[pairs["offer"]], list(self._parts(step))
        shops = terms["supplier"]
        may_split = len(parts) < supply.most_parts(step.order)
        for part in parts:
            shares = np.minimum(pairs["most_share"], part.share)
            freight, drive = self._freight(step, part, shops, shares)
            fits = (shares > part.share - 1e-9) | (may_split & (shares >= least_share))
            fits &= np.isfinite(freight) & (pairs["whole_steps"] >= terms["least_steps"])
            is_secret = len({*shops[fits].tolist(), part.shop}) - 1 < LEAST_RIVALS
            fits &= is_idle
            usual = self._freight(step, part, np.array([part.shop]), np.array([part.share]))[1]
            detour = np.where(fits, freight, 0) * np.maximum(0, 1 - usual / np.maximum(1, drive))
            margin = shares * _rounded_down(part, float(step.hours)) - freight
            # A part costs its share of the whole or, with a set-up, more. So few need a price.
            least = pairs["whole_cost"] * shares
            columns = pairs["offer"], shares, least, shops == part.shop, detour, margin
            for offer, share, cents, is_own, *bid in zip(
                *(c[fits].tolist() for c in columns), strict=True
            ):
                best = self._best.get(offer)
                if best is None or _chance(cents, is_own, is_secret, *bid) < best:
                    chance = _chance(self._cents(step, offer, share), is_own, is_secret, *bid)
                    self._best[offer] = min(chance, best or chance)

    def _cents(self, step: Operation, offer: int, share: float) -> float:
        mode = ProcessingMode(self._market, step, self._encoding.machines[offer])
        return 100 * mode.run_cost([max(1, round(share * mode.whole_amount))])

    def _freight(
        self, step: Operation, part: _Part, shops: Table, shares: Table
    ) -> tuple[Table, Table]:
        """Cents and driving time for these shops to take the part's goods in, and to send them on.

        A leg that the plan drives anyway is shared by volume. A new one finds less to share it.
        """
        space, cents, drive = self._space, np.zeros(len(shops)), np.zeros(len(shops))
        units = self._market.goods(step.order).units() * shares
        legs = [(shops, np.full(len(shops), part.place))]
        if part.sender is not None:
            legs.append((np.full(len(shops), part.sender), np.asarray(self._place_of(shops))))
        for senders, places in legs:
            routes, stays = self._routes[senders, places], places == self._place_of(senders)
            loads = units / np.maximum(1, space.suppliers["truck_units"][senders])
            trucks = np.where(
                self._is_driven[senders, places], loads, np.maximum(LIKELY_LOAD, loads)
            )
            fares = np.where(routes["drive"] == NONE, np.inf, routes["cost"] * trucks)
            cents += np.where(stays, 0, fares)
            drive += np.where(stays, 0, routes["drive"])
        return cents, drive

    def _parts(self, step: Operation) -> Iterator[_Part]:
        """A part's goods are taken to come and go as those of its largest lot do."""
        order, duals = step.order, self._space.offers["dual"]
        before, after = (defaultdict[int | None, list[Lot]](list) for _ in range(2))
        for batches, number in ((before, step.number - 1), (after, step.number + 1)):
            for lot in self._lots.get((order.id, number), ()):
                batches[lot.batch].append(lot)
        by_shop = grouped(self._lots[order.id, step.number], lambda lot: lot.supplier)
        for shop, own in by_shop.items():
            batch = max(own, key=lambda lot: lot.share).batch
            paid = sum(x.production_cost + x.transport_cost + x.holding_cost for x in own)
            fed = sum(x.transport_cost for lot in own for x in before[lot.batch])
            hours = self._market.rules.billing_step_hours
            rent = sum(duals[self._offers[x.offer]] * float(x.machine_hours / hours) for x in own)
            sender = self._shops[before[batch][0].supplier] if before[batch] else None
            place = self._customers[order.customer]
            if after[batch]:
                place = int(self._place_of(self._shops[after[batch][0].supplier]))
            share = float(sum(lot.share for lot in own))
            yield _Part(self._shops[shop], share, 100 * float(paid + fed) + rent, sender, place)


def _chance(cents: float, is_own: bool, is_secret: bool, detour: float, margin: float) -> Chance:
    """`margin` is what the part costs now, less the machine's freight for it."""
    production = max(1e-9, cents)
    if is_secret:
        return Chance(is_own, True, detour / production, detour / production >= _LONG_DETOUR)
    excess = production - margin
    return Chance(is_own, False, excess / production, detour > max(0, excess / 2))


def _rounded_down(part: _Part, hours: float) -> float:
    """What the whole step would cost at the part's price for an hour of work, on the grid."""
    rate = part.cents / max(1e-12, part.share * hours)
    return hours * _GRID ** floor(log(rate, _GRID)) if rate > 0 else 0.0
