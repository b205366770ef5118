"""Turns a problem into the kernels' tables, and genes back into a draft."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from millpool.domain.drafts import DraftLot
from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.market import NO_PRIORITY, running_order
from millpool.domain.records import Order
from millpool.domain.supply import MOST_LOTS_PER_ORDER, Machine, Supply
from millpool.domain.units import (
    MICRO,
    TICKS_PER_HOUR,
    TICKS_PER_MICRO,
    divide_up,
    to_micros,
    to_ticks,
)
from millpool.domain.values import resource_key
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER, NONE

Table = np.ndarray[Any, Any]

MOST_ROUTES = 2_000_000
_LARGEST_PRODUCT = 2**61


def table_of(row: np.dtype[Any], count: int, /, **columns: Any) -> Table:
    table = np.zeros(count, row)
    for name, values in columns.items():
        table[name] = values
    return table


def _indexes(values: Any) -> Table:
    return table_of(tables.INDEX, len(values), index=values)


def _ranges(sorted_keys: Any, count: int) -> Table:
    counts = np.bincount(np.asarray(sorted_keys, np.int64), minlength=count)
    return table_of(tables.RANGE, count, first=np.cumsum(counts) - counts, count=counts)


def _firsts(counts: Sequence[int]) -> list[int]:
    return list(accumulate(counts, initial=0))[:-1]


class Encoding:
    """Holds the orders that any machine could serve, and the machines that could serve any."""

    def __init__(self, supply: Supply) -> None:
        self.supply = supply
        self.market = market = supply.market
        self._supplier_index = {name: index for index, name in enumerate(market.suppliers)}
        self._kind_index = {key: index for index, key in enumerate(supply.machines)}
        self._last_due = max((to_ticks(o.due) for o in market.problem.orders), default=0)
        self.machines = sorted(
            (
                machine
                for by_supplier in supply.machines.values()
                for machines in by_supplier.values()
                for machine in machines
                if machine.work_in(machine.steps_by(self._last_due)) >= machine.smallest_work
            ),
            key=lambda m: (self._supplier_index[m.offer.supplier], self._kind_of(m.offer)),
        )
        offered = {self._kind_of(machine.offer) for machine in self.machines}
        orders = [order for order in market.problem.orders if self._kind_of(order) in offered]
        self.customers = list(dict.fromkeys(order.customer for order in orders))
        if (routes := len(market.suppliers) * len(self.customers)) > MOST_ROUTES:
            raise UnsupportedProblemError(
                f"The suppliers and ordering customers make {routes:,} pairs, over the limit of "
                f"{MOST_ROUTES:,}. Allocate fewer customers' orders at a time."
            )
        self._customer_index = {name: index for index, name in enumerate(self.customers)}
        self.orders = sorted(orders, key=lambda order: self._customer_index[order.customer])
        priorities = [order.priority or NO_PRIORITY for order in self.orders]
        self.classes = np.unique(np.array(priorities, np.int64), return_inverse=True)[1]
        self.tables = self._order_tables() | self._offer_tables() | self._supplier_tables()
        self.lot_limit = self._lot_limit()
        self._mark_untimed()

    def halt(self) -> None:
        """Have every kernel that works on this problem return at once."""
        self.tables["signals"]["halt"] = 1

    def draft_of(self, genes: Table) -> list[DraftLot]:
        return [
            DraftLot(self.orders[order].id, self.machines[offer].offer.id, work, trip)
            for order, offer, work, trip, _ in genes.tolist()
        ]

    def _kind_of(self, record: Any) -> int:
        return self._kind_index.get(resource_key(record.resource_type), NONE)

    def _order_tables(self) -> dict[str, Table]:
        market, supply, orders = self.market, self.supply, self.orders
        is_free = market.rules.sequencing == "optimized"
        # Where any sequence goes, rank is only a first guess, and due dates make the best one.
        queue = sorted(orders, key=(lambda order: order.due) if is_free else running_order)
        rank = {order.id: position for position, order in enumerate(queue)}
        excluded = [[self._supplier_index[s] for s in o.excluded_suppliers] for o in orders]
        ratios = [self._units_per_work(order) for order in orders]
        table = table_of(
            tables.ORDER,
            len(orders),
            work=[to_micros(order.hours) for order in orders],
            units_numerator=[ratio.numerator for ratio in ratios],
            units_denominator=[ratio.denominator for ratio in ratios],
            units=[supply.volume_units(order) for order in orders],
            volume=[to_micros(order.volume) / supply.volume_step for order in orders],
            due=[to_ticks(order.due) - market.start for order in orders],
            least_part=[supply.least_part(order) for order in orders],
            most_parts=[market.problem.max_suppliers_of(order) or NEVER for order in orders],
            rank=[rank[order.id] for order in orders],
            customer=[self._customer_index[order.customer] for order in orders],
            kind=[self._kind_of(order) for order in orders],
            first_exclusion=_firsts([len(names) for names in excluded]),
            exclusions=[len(names) for names in excluded],
        )
        step = to_micros(market.rules.billing_step_hours)
        rules = table_of(
            tables.RULES,
            1,
            orders=len(orders),
            offers=len(self.machines),
            suppliers=len(market.suppliers),
            customers=len(self.customers),
            step=step,
            step_ticks=step * TICKS_PER_MICRO,
            in_lots=market.rules.split_deliveries,
            any_sequence=is_free,
        )
        return {
            "rules": rules,
            "signals": np.zeros(1, tables.SIGNALS),
            "orders": table,
            "exclusions": _indexes([index for names in excluded for index in names]),
            "choices": _indexes([]),
            "customers": _ranges(table["customer"], len(self.customers)),
        }

    def _units_per_work(self, order: Order) -> Fraction:
        """Exact where 64 bits allow it; otherwise a shade too high, which only wastes room."""
        work = to_micros(order.hours)
        ratio = Fraction(to_micros(order.volume), work * self.supply.volume_step)
        if max(ratio.numerator * work, ratio.denominator) < _LARGEST_PRODUCT:
            return ratio
        denominator = _LARGEST_PRODUCT // (self.supply.volume_units(order) + 1)
        return Fraction(divide_up(ratio.numerator * denominator, ratio.denominator), denominator)

    def _offer_tables(self) -> dict[str, Table]:
        machines = self.machines
        most_steps = [machine.steps_by(self._last_due) for machine in machines]
        counts = [len(machine.free_time.starts) for machine in machines]
        step_costs = [m.offer.price_per_hour * m.step * 100 / MICRO for m in machines]
        is_in_lots = self.market.rules.split_deliveries
        least_work = 0 if is_in_lots else min(map(self.supply.least_part, self.orders), default=0)
        offers = table_of(
            tables.OFFER,
            len(machines),
            supplier=[self._supplier_index[machine.offer.supplier] for machine in machines],
            kind=[self._kind_of(machine.offer) for machine in machines],
            setup=[machine.setup for machine in machines],
            efficiency=[machine.efficiency for machine in machines],
            smallest_work=[machine.smallest_work for machine in machines],
            most_steps=most_steps,
            first_period=_firsts(counts),
            periods=counts,
            step_cost=step_costs,
            floor_cost=[
                _floor_cost(m, Fraction(c), least_work)
                for m, c in zip(machines, step_costs, strict=True)
            ],
        )
        periods = table_of(
            tables.PERIOD,
            sum(counts),
            start=[start - self.market.start for m in machines for start in m.free_time.starts],
            running_before=[total for m in machines for total in m.free_time.totals[:-1]],
        )
        return {
            "offers": offers,
            "periods": periods,
            "kinds": _ranges(offers["kind"], len(self._kind_index)),
            "kind_offers": _indexes(np.argsort(offers["kind"], kind="stable")),
        }

    def _supplier_tables(self) -> dict[str, Table]:
        market, suppliers = self.market, self.market.problem.suppliers
        owners = [self._supplier_index[machine.offer.supplier] for machine in self.machines]
        offers = _ranges(owners, len(suppliers))
        bookings = [
            [
                (truck - 1, start - market.start, end - market.start)
                for truck, periods in sorted(market.booked_trips(supplier.id).items())
                for start, end in periods
            ]
            for supplier in suppliers
        ]
        table = table_of(
            tables.SUPPLIER,
            len(suppliers),
            truck_units=[self.supply.truck_units(supplier) for supplier in suppliers],
            trucks=[supplier.trucks for supplier in suppliers],
            first_offer=offers["first"],
            offers=offers["count"],
            first_booking=_firsts([len(own) for own in bookings]),
            bookings=[len(own) for own in bookings],
            holding_per_tick=[float(s.holding_per_hour) * 100 / TICKS_PER_HOUR for s in suppliers],
        )
        routes = [
            (route.drive_ticks, float(route.cost * 100))
            if has_offers and (route := market.route(supplier.id, customer))
            else (NONE, 0.0)
            for supplier, has_offers in zip(suppliers, offers["count"].tolist(), strict=True)
            for customer in self.customers
        ]
        return {
            "suppliers": table,
            "routes": np.array(routes, tables.ROUTE),
            "bookings": np.array([row for own in bookings for row in own], tables.BOOKING),
        }

    def _lot_limit(self) -> int:
        """Room for each order to be split a few ways, and for every truckload that it needs."""
        capacities = self.tables["suppliers"]["truck_units"]
        smallest_truck = capacities[capacities > 0].min(initial=NEVER)
        loads = np.minimum(self.tables["orders"]["units"] // smallest_truck, MOST_LOTS_PER_ORDER)
        return int(3 * len(self.orders) + 2 * loads.sum() + len(self.machines) + 64)

    def _mark_untimed(self) -> None:
        """The clock can be skipped at a supplier where waiting is free and nothing can be late."""
        suppliers = self.tables["suppliers"]
        drives = self.tables["routes"]["drive"].reshape(len(suppliers), len(self.customers))
        first_due = self.tables["orders"]["due"].min(initial=NEVER)
        finishes = np.zeros(len(suppliers))
        for machine, offer in zip(self.machines, self.tables["offers"], strict=True):
            finish = machine.free_time.reaches(int(offer["most_steps"]) * machine.step_ticks)
            owner = offer["supplier"]
            finishes[owner] = max(finishes[owner], (finish or NEVER) - self.market.start)
        latest = finishes + drives.max(axis=1, initial=0) * 2.0 * self.lot_limit
        is_free = (suppliers["holding_per_tick"] == 0) & (suppliers["bookings"] == 0)
        suppliers["untimed"] = is_free & (latest * (1 + 1e-9) < first_due)


def _floor_cost(machine: Machine, step_cost: Fraction, least_work: int) -> float:
    """The least that a step can cost once a lot's line is rounded to cents."""
    if step_cost.denominator == 1:
        return float(step_cost)
    fewest = machine.steps_for(max(least_work, machine.smallest_work))
    steps = np.arange(fewest, fewest + 200, dtype=float)
    lines = np.floor(steps * float(step_cost) * (1 - 1e-14) + 0.5)
    return max(0.0, min(float((lines / steps).min()), float(step_cost) - 0.5 / (fewest + 200)))
