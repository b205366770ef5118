"""A schedule's totals: overall, per order and per supplier."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal

from millpool.domain.grouping import grouped
from millpool.domain.model.offers import Offer
from millpool.domain.model.plan import (
    CarrierSummary,
    Cost,
    OrderSummary,
    Placement,
    SupplierShare,
    SupplierSummary,
)
from millpool.domain.model.schedule import Delivery, Lot, Schedule, Transfer
from millpool.domain.rules.market import Market
from millpool.domain.units import TICKS_PER_MICRO, ZERO, days_late, from_micros, to_ticks


def cost_from(production: Decimal, transport: Decimal, holding: Decimal) -> Cost:
    total = production + transport + holding
    return Cost(production=production, transport=transport, holding=holding, total=total)


def cost_of(lots: Sequence[Lot]) -> Cost:
    return cost_from(
        sum((lot.production_cost for lot in lots), ZERO),
        sum((lot.transport_cost for lot in lots), ZERO),
        sum((lot.holding_cost for lot in lots), ZERO),
    )


def placement_of(lots: Sequence[Lot], arrivals: Mapping[str, datetime], due: datetime) -> Placement:
    """Sum up all the lots of one order, given the arrival of each delivery."""
    hours = sum((lot.work_hours for lot in lots), ZERO)
    split, in_turn = [], sorted(lots, key=lambda lot: lot.step)
    for supplier, own in grouped(in_turn, lambda lot: lot.supplier).items():
        work = sum((lot.work_hours for lot in own), ZERO)
        share, steps = round(work / (hours or 1), 12), tuple(dict.fromkeys(lot.step for lot in own))
        split.append(SupplierShare(supplier=supplier, share=share, work_hours=work, steps=steps))
    arrival = max(arrivals[lot.delivery] for lot in lots)
    days = days_late(to_ticks(arrival), to_ticks(due))
    return Placement(split=tuple(split), arrival=arrival, days_late=days, cost=cost_of(lots))


def shares_by_step(lots: Iterable[Lot]) -> list[dict[str, Decimal]]:
    """For each step of one order, each supplier's share of it."""
    steps = grouped(sorted(lots, key=lambda lot: lot.step), lambda lot: lot.step)
    by_supplier = (grouped(own, lambda lot: lot.supplier) for own in steps.values())
    return [
        {supplier: sum((lot.share for lot in own), ZERO) for supplier, own in step.items()}
        for step in by_supplier
    ]


def order_summaries(market: Market, schedule: Schedule) -> tuple[OrderSummary, ...]:
    arrivals = {delivery.id: delivery.arrival for delivery in schedule.deliveries}
    lots = grouped(schedule.lots, lambda lot: lot.order)
    return tuple(
        OrderSummary(
            order=order.id,
            customer=order.customer,
            **vars(placement_of(lots[order.id], arrivals, order.due)),
        )
        for order in market.problem.orders
        if order.id in lots
    )


def offered_hours(market: Market) -> dict[str, Decimal]:
    hours = dict.fromkeys(market.suppliers, ZERO)
    last_due = max((to_ticks(order.due) for order in market.problem.orders), default=market.start)
    for offer in market.problem.offers:
        if not (market.has_expired(offer) or offer.is_service):
            stated = offer.hours
            hours[offer.supplier] += (
                _free_hours(market, offer, last_due) if stated is None else stated
            )
    for lot in market.problem.booked.lots if market.problem.booked else ():
        hours[lot.supplier] += lot.machine_hours
    return hours


def _free_hours(market: Market, offer: Offer, until: int) -> Decimal:
    return from_micros(market.free_time(offer).running_by(until) // TICKS_PER_MICRO)


def utilisation(booked: Decimal, offered: Decimal) -> float:
    return round(float(booked / offered), 6) if offered else 0.0


def supplier_summaries(market: Market, schedule: Schedule) -> tuple[SupplierSummary, ...]:
    lots = grouped(schedule.lots, lambda lot: lot.supplier)
    own_trips = (t for t in _trips_of(schedule) if t.carrier is None)
    trips = grouped(own_trips, lambda trip: trip.supplier)
    summaries = []
    for supplier, offered in offered_hours(market).items():
        own = lots.get(supplier, [])
        booked = sum((lot.machine_hours for lot in own), ZERO)
        revenue = sum((lot.production_cost + lot.holding_cost for lot in own), ZERO)
        revenue += sum((trip.cost for trip in trips.get(supplier, ())), ZERO)
        summaries.append(
            SupplierSummary(
                supplier=supplier,
                revenue=revenue,
                booked_hours=booked,
                offered_hours=offered,
                utilisation=utilisation(booked, offered),
            )
        )
    return tuple(summaries)


def carrier_summaries(schedule: Schedule) -> tuple[CarrierSummary, ...]:
    return tuple(
        CarrierSummary(carrier=name, trips=len(own), revenue=sum((t.cost for t in own), ZERO))
        for name, own in grouped(_trips_of(schedule), lambda trip: trip.carrier).items()
        if name is not None
    )


def _trips_of(schedule: Schedule) -> list[Delivery | Transfer]:
    return [*schedule.deliveries, *schedule.transfers]
