"""The price cut at which an idle machine would take over some of a plan's work.

It is the machine's reduced cost under the LP's duals: its own cost for a shop's part of a step,
less what that part costs now, the rent of the hours that it would free included. The LP knows no
whole trucks, so both sides carry the freight that the plan's own route gives them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import floor, log
from typing import NamedTuple

import numpy as np

from millpool.domain.grouping import grouped
from millpool.domain.model.advice import LEAST_RIVALS
from millpool.domain.model.operations import Operation
from millpool.domain.model.schedule import Delivery, Lot, Transfer
from millpool.domain.rules.processing import ProcessingMode
from millpool.domain.rules.supply import Supply
from millpool.domain.units import to_ticks
from millpool.engine.advising.fares import End, Fares
from millpool.engine.arrays import Table
from millpool.engine.bounds.relaxation import cheapest_pairs, relax
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import new_workspace

# What rivals cost for an hour of work is rounded down to a power of this before it is used. Any
# number of machines, at any rates, can then learn no more than the step in which it lies.
_GRID = 1.1
# With too few rivals their cost is not used. A detour then counts from this part of its own price.
_LONG_DETOUR = 0.1
_PAIRS_AT_ONCE = 200_000

Trips = Sequence[Delivery | Transfer]


class Chance(NamedTuple):
    """How near a machine came to some work. Less is nearer, and a rival's work comes first."""

    is_late: bool  # It is a service, and too slow at any price.
    is_own: bool
    is_secret: bool
    rank: float
    is_far: bool

    @property
    def cut(self) -> float | None:
        return None if self.is_secret else self.rank


_TOO_SLOW = Chance(is_late=True, is_own=False, is_secret=True, rank=0.0, is_far=False)


class _Part(NamedTuple):
    """What one shop does of one step."""

    shop: int
    share: float
    cents: float  # Production, rent, holding, and the freight to and from it.
    ends: list[End]  # Where its goods go, and where they come from.
    start: int  # When its material is there.
    last_finish: int  # A later one would delay the order beyond its date.


def best_chances(supply: Supply, lots: Sequence[Lot], trips: Trips) -> dict[str, Chance]:
    """For each idle offer that could have done some of the work."""
    return _Contest(Encoding(supply), lots, trips).chances()


class _Contest:
    def __init__(self, encoding: Encoding, lots: Sequence[Lot], trips: Trips) -> None:
        self._encoding, self._market = encoding, encoding.market
        self._space = new_workspace(encoding)
        self._shops = {name: n for n, name in enumerate(self._market.suppliers)}
        self._offers = {machine.offer.id: n for n, machine in enumerate(encoding.machines)}
        self._lots = grouped(lots, lambda lot: (lot.order, lot.step))
        shops = {machine.offer.supplier for machine in encoding.machines}
        self._fares = Fares(self._market, shops, trips)
        self._arrivals = {trip.id: to_ticks(trip.arrival) for trip in trips}
        self._is_service = np.array([not machine.has_queue for machine in encoding.machines])
        self._best: dict[int, Chance] = {}  # By offer.
        self._is_idle = np.ones(len(self._offers), bool)
        self._is_idle[[self._offers[lot.offer] for lot in lots]] = False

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
            for row in np.flatnonzero(fits & self._is_service[pairs["offer"]]):
                fits[row] = self._is_in_time(step, part, offer := int(pairs["offer"][row]))
                if is_idle[row] and not fits[row]:
                    self._best.setdefault(offer, _TOO_SLOW)
            is_secret = len({*shops[fits].tolist(), part.shop}) - 1 < LEAST_RIVALS
            fits &= is_idle
            usual = self._freight(step, part, np.array([part.shop]), np.array([part.share]))[1]
            # A parcel's fare tells nothing of distance, so beside one there is no detour.
            detour = np.where(fits, freight, 0) * np.fmax(0, 1 - usual / np.maximum(1, drive))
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

    def _is_in_time(self, step: Operation, part: _Part, service: int) -> bool:
        mode = ProcessingMode(self._market, step, self._encoding.machines[service])
        return mode.most_between(part.start, part.last_finish) > 0

    def _cents(self, step: Operation, offer: int, share: float) -> float:
        mode = ProcessingMode(self._market, step, self._encoding.machines[offer])
        return 100 * mode.run_cost([max(1, round(share * mode.whole_amount))])

    def _freight(
        self, step: Operation, part: _Part, shops: Table, shares: Table
    ) -> tuple[Table, Table]:
        """Cents and driving time for these shops to take the part's goods in, and send them on."""
        legs = [self._fares.of(step.order, end, shops, shares) for end in part.ends]
        cents, drive = np.sum(legs, axis=0)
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
            ends = [End(after[batch][0].supplier) if after[batch] else End(order.customer, True)]
            ends += [End(lot.supplier, is_sender=True) for lot in before[batch][:1]]
            share, cents = float(sum(lot.share for lot in own)), 100 * float(paid + fed) + rent
            start = max(map(self._handed_on, before[batch]), default=self._market.ready(order))
            yield _Part(self._shops[shop], share, cents, ends, start, self._last_finish(step, own))

    def _handed_on(self, lot: Lot) -> int:
        return self._arrivals[lot.transfer] if lot.transfer else to_ticks(lot.finish)

    def _last_finish(self, step: Operation, lots: Sequence[Lot]) -> int:
        """Their finish, and all the time by which they arrive early."""
        arrival = max(self._arrivals[lot.delivery] for lot in lots)
        finish = to_ticks(max(lot.finish for lot in lots))
        return finish + max(0, to_ticks(step.order.due) - arrival)


def _chance(cents: float, is_own: bool, is_secret: bool, detour: float, margin: float) -> Chance:
    """`margin` is what the part costs now, less the machine's freight for it."""
    production = max(1e-9, cents)
    if is_secret:
        rank = detour / production
        return Chance(False, is_own, True, rank, rank >= _LONG_DETOUR)
    excess = production - margin
    return Chance(False, is_own, False, excess / production, detour > max(0, excess / 2))


def _rounded_down(part: _Part, hours: float) -> float:
    """What the whole step would cost at the part's price for an hour of work, on the grid."""
    rate = part.cents / max(1e-12, part.share * hours)
    return hours * _GRID ** floor(log(rate, _GRID)) if rate > 0 else 0.0
