"""Roughly what it would cost to carry a part of an order between any shop and one other party."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from millpool.domain.model.orders import Order
from millpool.domain.model.schedule import Delivery, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import Leg, TransportMode
from millpool.engine.arrays import Table
from millpool.engine.kernels.bounds.pricing import LIKELY_LOAD

_TRUCK = np.dtype([("cents", float), ("units", float), ("drive", float), ("least_load", float)])


class End(NamedTuple):
    """The party at the other end of a shop's trip."""

    party: str
    is_customer: bool = False
    is_sender: bool = False


def _end_of(trip: Delivery | Transfer) -> End:
    return End(trip.to) if isinstance(trip, Transfer) else End(trip.customer, is_customer=True)


class Fares:
    """A truck that the plan sends anyway is shared by volume. A new one finds less to share it."""

    def __init__(
        self, market: Market, shops: Collection[str], trips: Iterable[Delivery | Transfer]
    ) -> None:
        """Only these `shops` are ever asked about, each by its place among the market's."""
        self._market, self._names, self._shops = market, list(market.suppliers), shops
        self._driven = {(trip.supplier, _end_of(trip)) for trip in trips if trip.carrier is None}
        self._trucks = cache(self._truck_table)

    def of(self, order: Order, end: End, shops: Table, shares: Table) -> tuple[Table, Table]:
        """Cents by each shop's cheapest way, and its driving time. A parcel's is not a number."""
        trucks, goods = self._trucks(end)[shops], self._market.goods(order)
        loads = np.maximum(trucks["least_load"], goods.units() * shares / trucks["units"])
        cents = np.where(np.isnan(trucks["drive"]), np.inf, trucks["cents"] * loads)
        drive = trucks["drive"]
        for row in range(len(shops)) if self._market.networks else ():
            load = goods.load(max(1, round(shares[row] * goods.whole_amount)))
            for way in Leg(self._ways(self._names[shops[row]], end), goods).taking(1):
                if way.carrier and (fare := 100 * way.tariff.rough_freight(load)) < cents[row]:
                    cents[row], drive[row] = fare, way.drive_ticks or np.nan
        return cents, drive

    def _ways(self, shop: str, end: End) -> Sequence[TransportMode]:
        if end.is_customer:
            return self._market.routes(shop, end.party)
        sender, receiver = (end.party, shop) if end.is_sender else (shop, end.party)
        return self._market.transfer_routes(sender, receiver)

    def _truck_table(self, end: End) -> Table:
        self._market.deadline.check()
        return np.array([self._truck(shop, end) for shop in self._names], _TRUCK)

    def _truck(self, shop: str, end: End) -> tuple[float, float, float, float]:
        """A row of `_TRUCK`. Goods that stay cost nothing, and with no truck there is no drive."""
        if shop == end.party and not end.is_customer:
            return 0, 1, 0, 0
        for way in self._ways(shop, end) if shop in self._shops else ():
            if way.carrier is None:
                road = (end.party, End(shop)) if end.is_sender else (shop, end)
                least_load = 0 if road in self._driven else LIKELY_LOAD
                return 100 * way.load_cost(), max(1, way.fleet.units), way.drive_ticks, least_load
        return 0, 1, np.nan, 0
