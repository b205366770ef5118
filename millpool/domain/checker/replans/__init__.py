"""Checks a plan whose problem carries booked work."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any, NamedTuple

from millpool.domain.checker import costs, machines, orders, references, trips
from millpool.domain.checker.network import Network
from millpool.domain.checker.replans import carriage, promises, times
from millpool.domain.checker.replans.comparison import Replan
from millpool.domain.checker.subject import Subject, Violation
from millpool.domain.errors import InvalidInputError
from millpool.domain.model.booked_consistency import faults_in_booked_work
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.documents import validated
from millpool.domain.model.plan import Cost, Plan, StatedPlan
from millpool.domain.model.schedule import Delivery, Lot, Transfer
from millpool.domain.units import ZERO, as_instant, to_ticks


class Findings(NamedTuple):
    """A replan's cost, the lots that could be judged, and the rules that it breaks."""

    cost: Cost
    lots: Sequence[Lot]
    violations: list[Violation]


def check_replan(network: Network, booked: BookedWork, plan: Plan | StatedPlan) -> Findings:
    """Booked prices are the problem's own, so a replan must state every figure of its work."""
    try:
        lots = [_whole(Lot, lot) for lot in plan.lots]
        hauls = [_whole(Delivery, trip, lots=()) for trip in plan.deliveries]
        hauls += [_whole(Transfer, trip, lots=()) for trip in plan.transfers]
    except InvalidInputError as error:
        detail = f"a replan states all the fields of its lots and trips, unlike {error.detail}"
        return Findings(_stated_cost([]), [], [Violation("incomplete", detail)])
    cost = _stated_cost(lots)
    if faults := [*references.ids_are_known(network, plan), *references.ids_are_unique(plan)]:
        return Findings(cost, [], faults)
    work = _as_if_booked(network, booked, lots, hauls)
    if broken := list(faults_in_booked_work(vars(network.problem) | {"booked": work})):
        return Findings(cost, lots, [Violation("batch", str(fault)) for fault in broken])
    replan = Replan(network, booked, work)
    found = [
        *_new_orders_keep_the_rules(replan, plan),
        *times.check(replan),
        *carriage.check(replan),
        *promises.check(replan, {change.id for change in plan.changes}),
        *costs.check_totals(plan, cost),
    ]
    return Findings(cost, lots, found)


def _whole(kind: type[Any], stated: Any, **more: Any) -> Any:
    return stated if isinstance(stated, kind) else validated(kind, vars(stated) | more)


def _stated_cost(lots: Sequence[Lot]) -> Cost:
    return costs.summed(
        (lot.production_cost for lot in lots),
        (lot.transport_cost for lot in lots),
        (lot.holding_cost for lot in lots),
    )


def _as_if_booked(
    network: Network, booked: BookedWork, lots: Sequence[Lot], hauls: Sequence[Delivery | Transfer]
) -> BookedWork:
    """A lot or a trip that is booked already keeps all that has been said of it."""
    old_lots, old_trips = {x.id: x for x in booked.lots}, {x.id: x for x in booked.trips}
    work = {
        "lots": tuple(_held_lot(network, lot, old_lots.get(lot.id)) for lot in lots),
        "trips": tuple(_held_trip(trip, old_trips.get(trip.id)) for trip in hauls),
    }
    return booked.model_copy(update=work)


def _held_lot(network: Network, lot: Lot, known: HeldLot | None) -> HeldLot:
    if known is not None:
        return known.model_copy(update=vars(lot))
    task, offer = network.tasks[lot.order][lot.step - 1], network.offers[lot.offer]
    return HeldLot.model_construct(
        **vars(lot),
        customer=task.order.customer,
        setup_hours=ZERO if offer.turnaround_days else task.setup_on(offer),
        turnaround_days=offer.turnaround_days,
        wait_hours=task.wait_hours,
        ready=task.order.ready if lot.step == 1 else None,
    )


def _held_trip(trip: Delivery | Transfer, known: HeldTrip | None) -> HeldTrip:
    """A truck that does not state its return met no dock, so its two drives are alike."""
    back = trip.truck_back or as_instant(2 * to_ticks(trip.arrival) - to_ticks(trip.departure))
    stated = {"customer": None, "to": None, "forwards": None} | vars(trip)
    stated |= {"truck": None, "truck_back": None} if trip.carrier else {"truck_back": back}
    del stated["lots"]
    return known.model_copy(update=stated) if known else HeldTrip.model_construct(**stated)


def _new_orders_keep_the_rules(replan: Replan, plan: Plan | StatedPlan) -> Iterator[Violation]:
    booked, network = replan.old.orders.keys(), copy(replan.network)
    network.orders = {name: order for name, order in network.orders.items() if name not in booked}
    own: dict[str, Any] = {"lots": [lot for lot in plan.lots if lot.order not in booked]}
    for name in ("deliveries", "transfers"):
        own[name] = [x for x in getattr(plan, name) if not booked >= replan.new.orders_of(x.id)]
    subject = Subject(network, plan.model_copy(update=own | {"cost": None}))
    yield from references.check(subject)
    yield from orders.check(subject)
    yield from machines.check_hours(subject, replan.old.hours)
    yield from trips.check(subject)
    yield from costs.Bill(subject).check()
