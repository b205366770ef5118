"""A replan's work beside the booked work that it started from."""

from millpool.domain.checker.network import Network
from millpool.domain.checker.replans.bookings import Bookings, size_of, way_of
from millpool.domain.checker.replans.outlook import Outlook
from millpool.domain.grouping import grouped
from millpool.domain.model.booked_work import BookedWork


class Replan:
    """The work as booked (`old`), as the facts leave it (`outlook`) and as planned (`new`)."""

    def __init__(self, network: Network, booked: BookedWork, planned: BookedWork) -> None:
        self.network, self.booked, self.outlook = network, booked, Outlook(network, booked)
        self.old, self.new = self.outlook.bookings, Bookings(planned.lots, planned.trips)
        # A booking stands on its own terms, and so does a trip that is split from it.
        self.booked_ways = grouped(booked.trips, way_of)
        # The orders that the plan leaves with work that has no machine.
        self.stranded = {self.new.lots[x].order for x in self.outlook.stranded if self._is_uncut(x)}

    def _is_uncut(self, name: str) -> bool:
        then, now = self.old.lots.get(name), self.new.lots.get(name)
        return then is not None and now is not None and size_of(then) == size_of(now)

    def is_as_forecast(self, name: str) -> bool:
        """The forecast's own times are facts, which no rule can hold against a plan."""
        then, now = self.outlook.times.get(name), self.new.times.get(name)
        if name in self.old.trips and name in self.new.trips:
            old, new = self.old.trips[name], self.new.trips[name]
            return now == then and (new.truck, new.carrier) == (old.truck, old.carrier)
        return bool(then and now and then[:2] == now[:2] and self._is_uncut(name))

    def is_waiting(self, name: str) -> bool:
        """Its order still has work with no machine, and its times only stand in."""
        may_wait = name in self.outlook.blocked or name not in self.old.lots
        return bool(self.stranded) and may_wait and self.new.orders_of(name) <= self.stranded
