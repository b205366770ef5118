"""Turns a problem into the kernels' tables, and genes back into a draft."""

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.operations import Operation
from millpool.domain.rules.calendars import FreeTime
from millpool.domain.rules.drafts import Draft, DraftLot
from millpool.domain.rules.market import NO_PRIORITY
from millpool.domain.rules.processing import ProcessingMode, own_setup_of
from millpool.domain.rules.supply import Supply, most_loads
from millpool.domain.rules.timing import time_draft
from millpool.domain.units import TICKS_PER_MICRO, to_micros
from millpool.domain.wording import Unsolved
from millpool.engine.arrays import Table, firsts, table_of
from millpool.engine.encoding.booked_times import booked_points
from millpool.engine.encoding.calendars import Calendars, horizon_of
from millpool.engine.encoding.candidates import Candidates
from millpool.engine.encoding.offers import offer_table
from millpool.engine.encoding.orders import operation_tables, order_tables
from millpool.engine.encoding.routes import carrier_numbers, carrier_table, route_table
from millpool.engine.encoding.suppliers import supplier_tables
from millpool.engine.encoding.timetables import Timetables
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NEVER

MOST_OPERATIONS = 200_000


class Encoding:
    """The tables of the orders that any machine could serve, and of those machines."""

    def __init__(self, supply: Supply) -> None:
        self.supply = supply
        self.market = market = supply.market
        self._last_date = max(map(market.problem.latest_of, market.problem.orders), default=0)
        self._choose_machines()
        self._choose_orders()
        priorities = [order.priority or NO_PRIORITY for order in self.orders]
        self.classes = np.unique(np.array(priorities, np.int64), return_inverse=True)[1]
        self.has_chains = len(self.operations) > len(self.orders)
        self._booked = booked_points(market, self.machines, self.operations, self._last_date)
        waits_for_material = any(market.ready(order) > market.start for order in self.orders)
        has_services = not all(machine.has_queue for machine in self.machines)
        self._has_waits = self.has_chains or waits_for_material or has_services or any(self._booked)
        self._docked = {id(party) for party in supply.docked_parties()}
        self.tables = self._tables()
        self.lot_limit = self._lot_limit()

    def halt(self) -> None:
        """Have every kernel that works on this problem return at once."""
        self.tables["signals"]["halt"] = 1

    def draft_of(self, genes: Table) -> list[DraftLot]:
        lots, previous, carriers = [], None, list(carrier_numbers(self.market))
        fields = ["operation", "offer", "amount", "batch", "trip", "delay", "finish", "carrier"]
        for operation, offer, amount, batch, trip, delay, finish, carrier in genes[fields].tolist():
            step, machine = self.operations[operation], self.machines[offer]
            continues = previous == (operation, offer) and machine.has_queue
            wait = 0 if step.is_last else delay - delay % tables.TIE_TICKS
            not_before = self._opening(step, offer, finish) if self._booked[offer] else 0
            terms = amount, trip, batch, step.number, continues, wait, not_before, carriers[carrier]
            lots.append(DraftLot(step.order.id, machine.offer.id, *terms))
            previous = operation, offer
        return lots

    def _opening(self, step: Operation, offer: int, finish: int) -> int:
        """Where a run's later material hangs on its first lot, more than one gap can be right."""
        mode = ProcessingMode(self.market, step, self.machines[offer])
        return mode.stretch_of(self.market.start + finish)[0] if self.has_chains else 0

    def genes_of(self, order: int, draft: Draft) -> Table:
        """For a draft of one order with several steps."""
        start, first = self.market.start, self.tables["orders"]["first_operation"][order]
        offers = {machine.offer.id: index for index, machine in enumerate(self.machines)}
        shops = {name: len(self.customers) + n for n, name in enumerate(self.market.suppliers)}
        genes, carriers = [], carrier_numbers(self.market)
        for lot in time_draft(self.market, draft).lots:
            own, ride = lot.draft, (tables.NONE, tables.NONE, 0, 0)
            if lot.trip is not None:
                customer = self.tables["orders"]["customer"][order]
                place = shops[lot.trip.receiver] if lot.following else customer
                ride = own.trip, place, 0, lot.trip.journey.arrival - start
            made = order, first + own.step - 1, offers[own.offer], own.amount, own.batch
            times, is_pinned = (lot.finish - start, ride[3]), len(carriers) > 1
            genes.append((*made, *ride[:3], *times, carriers[own.carrier], is_pinned))
        return np.array(genes, tables.GENE)

    def _choose_machines(self) -> None:
        position = {name: index for index, name in enumerate(self.market.suppliers)}
        usable = [
            (key, machine)
            for key, by_supplier in self.supply.machines.items()
            for machines in by_supplier.values()
            for machine in machines
            if machine.can_make_a_lot_by(self._last_date)
        ]
        self._kind_index = {key: index for index, key in enumerate(dict(usable))}
        usable.sort(key=lambda pair: position[pair[1].offer.supplier])
        self.machines = [machine for _, machine in usable]
        self._kinds = [self._kind_index[key] for key, _ in usable]
        self._candidates = Candidates(self.market, self.machines, self._kinds)

    def _choose_orders(self) -> None:
        market, kinds = self.market, self._kind_index
        usable: dict[str, list[tuple[int, int]]] = {}
        if (
            count := sum(len(market.operations(o)) for o in market.problem.orders)
        ) > MOST_OPERATIONS:
            raise UnsupportedProblemError(Unsolved.MANY_STEPS(count=count, most=MOST_OPERATIONS))
        for order in market.problem.orders:
            operations = market.operations(order)
            if all(operation.key in kinds for operation in operations):
                own = [self._candidates.range_of(op, kinds[op.key]) for op in operations]
                usable |= {order.id: own} if all(count for _, count in own) else {}
        orders = [market.orders[name] for name in usable]
        self.customers = list(dict.fromkeys(order.customer for order in orders))
        position = {name: index for index, name in enumerate(self.customers)}
        self.orders = sorted(orders, key=lambda order: position[order.customer])
        self.operations = [op for order in self.orders for op in market.operations(order)]
        self._usable = [own for order in self.orders for own in usable[order.id]]

    def _tables(self) -> dict[str, Table]:
        supply, market, machines = self.supply, self.market, self.machines
        horizon = self._last_date
        if self._has_waits or self._docked or market.networks:
            horizon = horizon_of(market, self.operations, machines, horizon)
        calendars = Calendars(market.start, horizon)
        timetables, clock = (
            Timetables(market, horizon),
            FreeTime(iter([(market.start, NEVER)])),
        )
        running = (machine.free_time if machine.has_queue else clock for machine in machines)
        periods = [calendars.range_of(own, to_horizon=self._has_waits) for own in running]
        places = *(market.customers[name] for name in self.customers), *market.problem.suppliers
        hours = (market.dock(p).hours if id(p) in self._docked else None for p in places)
        docks = [calendars.range_of(own, to_horizon=True) for own in hours]
        offers = offer_table(
            supply,
            machines,
            self.operations,
            timetables,
            kind=self._kinds,
            # A service uses none of its one step, which only spares the bounds a division by zero.
            most_steps=[max(1, machine.steps_by(self._last_date)) for machine in machines],
            first_period=[first for first, _ in periods],
            periods=[count for _, count in periods],
            first_booked_time=firsts([len(own) for own in self._booked]),
            booked_times=[len(own) for own in self._booked],
        )
        routes = route_table(
            market, self.customers, offers["supplier"], self.has_chains, timetables
        )
        return {
            "rules": self._rules(),
            "signals": np.zeros(1, tables.SIGNALS),
            "offers": offers,
            "periods": calendars.table(),
            "booked_times": np.array(
                [(point,) for own in self._booked for point in own], tables.BOOKED_TIME
            ),
            "docks": np.array(docks, tables.RANGE),
            "kinds": self._candidates.kinds,
            "candidates": self._candidates.table(),
            "choices": np.zeros(0, tables.CHOICE),
            "routes": routes,
            "carriers": carrier_table(market),
            "openings": timetables.table(),
            **supplier_tables(supply, offers["supplier"]),
            **order_tables(supply, self.orders, self.customers, horizon),
            **operation_tables(
                supply, self.operations, self._kind_index, self._candidates, self._usable
            ),
        }

    def _rules(self) -> Table:
        rules, suppliers = self.market.rules, len(self.market.suppliers)
        step = to_micros(rules.billing_step_hours)
        has_setups = any(machine.minds_runs for machine in self.machines)
        has_setups = has_setups or any(map(own_setup_of, self.operations))
        return table_of(
            tables.RULES,
            1,
            orders=len(self.orders),
            operations=len(self.operations),
            offers=len(self.machines),
            suppliers=suppliers,
            customers=len(self.customers),
            places=len(self.customers) + suppliers * self.has_chains,
            carriers=len(carrier_numbers(self.market)),
            step=step,
            step_ticks=step * TICKS_PER_MICRO,
            in_lots=rules.split_deliveries,
            any_sequence=rules.sequencing == "optimized",
            has_runs=rules.split_deliveries and has_setups,
            has_chains=self.has_chains,
            has_waits=self._has_waits,
        )

    def _lot_limit(self) -> int:
        """Room for each order to be split a few ways, and for every full trip that it needs."""
        orders, most = self.tables["orders"], most_loads(self.market)
        loads = np.array([most[order.id] for order in self.orders], np.int64)
        batches = np.minimum(3 + 2 * loads, np.maximum(3, orders["amount"]))
        spare = len(self.machines) + 64 * orders["operations"].max(initial=1)
        return int(batches @ orders["operations"] + spare)
