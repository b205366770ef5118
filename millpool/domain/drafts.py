"""A draft holds a plan's decisions. Its times and costs follow from them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from millpool.domain import costing
from millpool.domain.fleet import Fleet
from millpool.domain.market import Market
from millpool.domain.plan import Delivery, Lot, Schedule
from millpool.domain.records import Offer, Order
from millpool.domain.units import from_micros, from_ticks, hours_to_ticks


class DraftLot(NamedTuple):
    """Lots of one offer run in the order listed. A supplier's trips leave in order of number."""

    order: str
    offer: str
    work_micros: int
    trip: int


Draft = Sequence[DraftLot]


class _MadeLot(NamedTuple):
    id: str
    order: Order
    offer: Offer
    work_hours: Decimal
    machine_hours: Decimal
    volume: Decimal
    start: int
    finish: int


def schedule_of(market: Market, draft: Draft) -> Schedule:
    """Time and cost a draft, with every lot and every truck going as early as it can."""
    trips = _make_lots(market, draft)
    position = {supplier: index for index, supplier in enumerate(market.suppliers)}
    fleets = {supplier: Fleet(market, supplier) for supplier in {key[0] for key in trips}}
    schedule = Schedule([], [])
    for supplier, trip in sorted(trips, key=lambda key: (position[key[0]], key[1])):
        _deliver(market, trips[supplier, trip], fleets[supplier], schedule)
    schedule.lots.sort(key=lambda lot: int(lot.id[1:]))
    return schedule


def _make_lots(market: Market, draft: Draft) -> dict[tuple[str, int], list[_MadeLot]]:
    running: Counter[str] = Counter()
    trips = defaultdict(list)
    for number, lot in enumerate(draft, start=1):
        order, offer = market.orders[lot.order], market.offers[lot.offer]
        work_hours = from_micros(lot.work_micros)
        hours = costing.machine_hours(work_hours, offer, market.rules.billing_step_hours)
        volume = costing.lot_volume(work_hours, order, market.rules.volume_step)
        start = market.free_time(offer).resumes(running[offer.id])
        running[offer.id] += hours_to_ticks(hours)
        finish = market.free_time(offer).reaches(running[offer.id])
        if start is None or finish is None:
            raise ValueError(f"the draft runs past the free time of offer {offer.id}")
        made = _MadeLot(f"L{number}", order, offer, work_hours, hours, volume, start, finish)
        trips[offer.supplier, lot.trip].append(made)
    return trips


def _deliver(market: Market, cargo: list[_MadeLot], fleet: Fleet, schedule: Schedule) -> None:
    supplier, customer = market.suppliers[cargo[0].offer.supplier], cargo[0].order.customer
    route = market.route(supplier.id, customer)
    if route is None:
        raise ValueError(f"the draft has a trip from {supplier.id} to {customer} with no route")
    truck, departure = fleet.dispatch(max(lot.finish for lot in cargo), 2 * route.drive_ticks)
    delivery = Delivery(
        id=f"D{len(schedule.deliveries) + 1}",
        supplier=supplier.id,
        customer=customer,
        truck=truck,
        departure=from_ticks(departure),
        arrival=from_ticks(departure + route.drive_ticks),
        load=sum((lot.volume for lot in cargo), Decimal(0)),
        km=route.km,
        lots=tuple(lot.id for lot in cargo),
        cost=route.cost,
    )
    schedule.deliveries.append(delivery)
    freights = costing.shared_by_volume(route.cost, [lot.volume for lot in cargo])
    for lot, freight in zip(cargo, freights, strict=True):
        finish = from_ticks(lot.finish)
        holding = costing.holding_cost(finish, delivery.departure, supplier.holding_per_hour)
        schedule.lots.append(
            Lot(
                id=lot.id,
                order=lot.order.id,
                offer=lot.offer.id,
                supplier=supplier.id,
                share=round(lot.work_hours / lot.order.hours, 12),
                work_hours=lot.work_hours,
                machine_hours=lot.machine_hours,
                volume=lot.volume,
                start=from_ticks(lot.start),
                finish=finish,
                delivery=delivery.id,
                production_cost=costing.production_cost(lot.machine_hours, lot.offer),
                transport_cost=freight,
                holding_cost=holding,
            )
        )
