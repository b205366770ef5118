"""The model on OR-Tools CP-SAT, for markets under the paper's rules.

It is the `milp` model in CP-SAT's own terms: whole hours and minutes, enforcement literals in
place of big-M rows, and the redundant rows that give its LP the floor that `hybrid` starts from.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.orders import Order
from millpool.domain.model.problem import Problem
from millpool.domain.rules.drafts import DraftLot
from millpool.domain.rules.market import running_order
from millpool.domain.rules.processing import Machine
from millpool.domain.rules.supply import Source, Supply
from millpool.domain.units import MICRO, TICKS_PER_MINUTE, divide_up, to_ticks
from millpool.engine.baselines.features import require_papers_model

_MOST_SEATS = 100_000
# The objective is in sixtieths of a cent, so that a minute of holding is a whole number.
_SCALE = 6_000


class _Lot(NamedTuple):
    order: Order
    machine: Machine
    source: Source
    is_used: Any
    hours: Any
    units: Any
    seats: list[Any]


class PaperModel:
    scale = _SCALE

    def __init__(self, supply: Supply) -> None:
        self.supply, self.model = supply, cp_model.CpModel()
        self.costs: list[Any] = []
        self.lots: list[_Lot] = []
        require_papers_model(supply, "the CP-SAT model")
        _require_paper_rules(supply.market.problem)
        by_supplier = defaultdict(list)
        for order in sorted(supply.market.problem.orders, key=running_order):
            for lot in self._split(order):
                by_supplier[lot.source.supplier.id].append(lot)
        if sum(len(lots) ** 2 for lots in by_supplier.values()) > _MOST_SEATS:
            raise UnsupportedProblemError("too large for the CP-SAT model")
        for lots in by_supplier.values():
            self._deliver(lots, self._run(lots))
        self.model.minimize(sum(self.costs))

    def draft_of(self, solver: cp_model.CpSolver) -> list[DraftLot]:
        return [
            DraftLot(
                lot.order.id,
                lot.machine.offer.id,
                solver.value(lot.hours) * MICRO,
                [solver.value(seat) for seat in lot.seats].index(1),
            )
            for lot in self.lots
            if solver.value(lot.is_used)
        ]

    def _split(self, order: Order) -> list[_Lot]:
        model, supply, lots = self.model, self.supply, []
        hours, least = int(order.hours), max(1, divide_up(supply.least_part(order), MICRO))
        volume, per = (order.volume / supply.market.rules.volume_step).as_integer_ratio()
        for source in supply.sources(supply.market.operations(order)[0]):
            for machine in (mode.machine for mode in source.modes):
                is_used, work = model.new_bool_var(""), model.new_int_var(0, hours, "")
                units = model.new_int_var(0, supply.market.fleet(source.supplier.id).units, "")
                model.add(work >= least * is_used)
                model.add(work <= hours * is_used)
                model.add_linear_constraint(units * hours * per - work * volume, 0, hours * per - 1)
                self.costs.append(int(machine.step_cents * _SCALE / 100) * work)
                lots.append(_Lot(order, machine, source, is_used, work, units, []))
            model.add_at_most_one(lot.is_used for lot in lots if lot.source is source)
        model.add(sum(lot.hours for lot in lots) == hours)
        model.add(sum(lot.is_used for lot in lots) <= supply.most_parts(order))
        self.lots += lots
        return lots

    def _run(self, lots: list[_Lot]) -> list[Any]:
        """Each lot's finish, in minutes."""
        reached: dict[Machine, Any] = {}
        finishes = []
        for lot in lots:
            hours = self.model.new_int_var(0, lot.machine.most_steps, "")
            self.model.add(hours == reached.get(lot.machine, 0) + lot.hours)
            reached[lot.machine] = hours
            finishes.append(60 * hours)
        return finishes

    def _deliver(self, lots: list[_Lot], finishes: list[Any]) -> None:
        model, supplier, start = self.model, lots[0].source.supplier, self.supply.market.start
        buyers, market = (lot.order.customer for lot in lots), self.supply.market
        routes = {name: route for name in buyers if (route := market.route(supplier.id, name))}
        drives = {name: route.drive_ticks // TICKS_PER_MINUTE for name, route in routes.items()}
        dues = [(to_ticks(lot.order.due) - start) // TICKS_PER_MINUTE for lot in lots]
        capacity = market.fleet(supplier.id).units
        departures = [model.new_int_var(0, max(dues), "") for _ in lots]
        trips = [{name: model.new_bool_var("") for name in routes} for _ in lots]
        for (trip, leaves), (following, leaves_next) in pairwise(
            zip(trips, departures, strict=True)
        ):
            model.add(sum(following.values()) <= sum(trip.values()))
            back = leaves + sum(2 * drives[name] * goes for name, goes in trip.items())
            for goes in following.values():
                model.add(leaves_next >= back).only_enforce_if(goes)
        loads: list[list[Any]] = [[] for _ in trips]
        for lot, finish, due in zip(lots, finishes, dues, strict=True):
            waiting = model.new_int_var(0, max(dues), "")
            self.costs.append(int(supplier.holding_per_hour * _SCALE / 60) * waiting)
            for trip, leaves, load in zip(trips, departures, loads, strict=True):
                lot.seats.append(seat := model.new_bool_var(""))
                load.append(on_board := model.new_int_var(0, capacity, ""))
                model.add_implication(seat, trip[lot.order.customer])
                model.add(on_board <= capacity * seat)
                model.add(leaves == finish + waiting).only_enforce_if(seat)
                model.add(leaves + drives[lot.order.customer] <= due).only_enforce_if(seat)
            model.add(sum(lot.seats) == lot.is_used)
            model.add(sum(load[-1] for load in loads) == lot.units)
        for trip, load in zip(trips, loads, strict=True):
            model.add_at_most_one(trip.values())
            model.add(sum(load) <= capacity * sum(trip.values()))
            self.costs += [
                int(routes[name].tariff.fixed * _SCALE) * goes for name, goes in trip.items()
            ]
        for name in routes:
            sent = sum(lot.units for lot in lots if lot.order.customer == name)
            model.add(sent <= capacity * sum(trip[name] for trip in trips))


def _require_paper_rules(problem: Problem) -> None:
    rules = problem.rules
    is_plain = rules.sequencing == "priority" and not rules.split_deliveries
    is_plain &= rules.billing_step_hours == 1 and all(
        o.efficiency == 1
        and o.windows is None
        and not (o.setup_hours or o.min_lot_hours or o.shifts)
        for o in problem.offers
    )
    is_plain &= all(supplier.trucks == 1 for supplier in problem.suppliers)
    if not is_plain or problem.booked_trips or any(order.hours % 1 for order in problem.orders):
        raise UnsupportedProblemError(
            "the CP-SAT model takes priority sequencing only with the paper's other rules"
        )
