"""Costs a timed draft, and writes it as a plan's lots and trips."""

from collections import Counter
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from millpool.domain.grouping import grouped
from millpool.domain.model.orders import stated_hours
from millpool.domain.model.schedule import Delivery, Lot, Schedule, Transfer
from millpool.domain.rules.drafts import Draft
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import runs_of
from millpool.domain.rules.timing import TimedDraft, TimedLot, TimedTrip, time_draft
from millpool.domain.rules.transport import Journey, Loaded, TransportMode, load_of
from millpool.domain.units import END_OF_TIME, ZERO, as_instant, from_ticks

_STATED_DIGITS = Context(prec=15)


def schedule_of(market: Market, draft: Draft) -> Schedule:
    """Raises `ValueError` for a draft that cannot be carried out."""
    return _Writer(market, time_draft(market, draft)).schedule


def journey_fields(mode: TransportMode, journey: Journey) -> dict[str, Any]:
    """A journey, as a trip states it."""
    leave_by = mode.leave_by(journey)
    return {
        "truck": journey.truck,
        "carrier": mode.carrier,
        "departure": as_instant(journey.start),
        "leave_by": None if leave_by is None else as_instant(leave_by),
        "arrival": as_instant(journey.arrival),
        "truck_back": None if journey.truck is None else as_instant(journey.back),
    }


def load_fields(lots: Iterable[Loaded]) -> dict[str, Any]:
    """What is on board, as a trip states it."""
    load = load_of(lots)
    return {"load": load.volume, "weight_kg": load.weight_kg}


class _Writer:
    def __init__(self, market: Market, timed: TimedDraft) -> None:
        self._market, self.schedule = market, Schedule([], [], [])
        self._ids: dict[TimedLot | TimedTrip | None, str] = {
            lot: f"L{number}" for number, lot in enumerate(timed.lots, start=1)
        }
        self._loads = {
            lot: market.goods(lot.mode.operation.order).load(lot.draft.amount) for lot in timed.lots
        }
        self._prices = _production_costs(timed.lots)
        self._freights: dict[TimedLot, Decimal] = {}
        for trip in timed.trips:
            self._write_trip(trip)
        self._batches = self._numbered_batches(timed.lots)
        self.schedule.lots.extend(map(self._lot, timed.lots))

    def _write_trip(self, trip: TimedTrip) -> None:
        loads, journey = [self._loads[lot] for lot in trip.cargo], trip.journey
        if journey.arrival > END_OF_TIME:
            raise ValueError("the draft runs past the year 9999")
        freights = trip.mode.tariff.freights(loads)
        self._freights.update(zip(trip.cargo, freights, strict=True))
        fields = {
            "supplier": trip.supplier,
            **journey_fields(trip.mode, journey),
            **load_fields(loads),
            "km": trip.mode.km,
            "lots": tuple(self._ids[lot] for lot in trip.cargo),
            "cost": sum(freights, ZERO),
        }
        _, deliveries, transfers = self.schedule
        if trip.cargo[0].following is None:
            name = self._ids[trip] = f"D{len(deliveries) + 1}"
            deliveries.append(Delivery(id=name, customer=trip.receiver, **fields))
        else:
            name = self._ids[trip] = f"T{len(transfers) + 1}"
            transfers.append(Transfer(id=name, to=trip.receiver, **fields))

    def _numbered_batches(self, lots: list[TimedLot]) -> dict[TimedLot, tuple[int, str]]:
        """Each lot's batch, counted in order of starting, and that batch's delivery."""
        counts, batches = Counter[str](), dict[TimedLot, tuple[int, str]]()
        for first in sorted((lot for lot in lots if lot.draft.step == 1), key=lambda x: x.start):
            chain = [first]
            while following := chain[-1].following:
                chain.append(following)
            counts[first.draft.order] += 1
            batches |= dict.fromkeys(chain, (counts[first.draft.order], self._ids[chain[-1].trip]))
        return batches

    def _lot(self, lot: TimedLot) -> Lot:
        draft, mode, (batch, delivery) = lot.draft, lot.mode, self._batches[lot]
        share = Fraction(draft.amount, mode.whole_amount)
        work, has_pieces = mode.operation.hours * share, mode.operation.order.quantity is not None
        waited = lot.trip.journey.start - lot.released if lot.trip else 0
        return Lot(
            id=self._ids[lot],
            order=draft.order,
            batch=batch,
            step=draft.step,
            offer=draft.offer,
            supplier=lot.supplier,
            share=round(_as_decimal(share), 12),
            pieces=draft.amount if has_pieces else None,
            work_hours=stated_hours(work) if has_pieces else _as_decimal(work),
            machine_hours=mode.machine_hours(draft.amount, draft.continues),
            continues=draft.continues,
            volume=self._loads[lot].volume,
            weight_kg=self._loads[lot].weight_kg,
            start=from_ticks(lot.start),
            finish=from_ticks(lot.finish),
            transfer=self._ids[lot.trip] if lot.trip and lot.following else None,
            delivery=delivery,
            production_cost=self._prices[lot],
            transport_cost=self._freights.get(lot, ZERO),
            holding_cost=self._market.fleet(lot.supplier).holding_cost(waited),
        )


def _production_costs(lots: list[TimedLot]) -> dict[TimedLot, Decimal]:
    prices: dict[TimedLot, Decimal] = {}
    for own in grouped(lots, lambda lot: lot.draft.offer).values():
        for run in runs_of(own, lambda lot: lot.draft.continues):
            amounts = [lot.draft.amount for lot in run]
            prices.update(zip(run, run[0].mode.run_prices(amounts), strict=True))
    return prices


def _as_decimal(value: Fraction) -> Decimal:
    return _STATED_DIGITS.divide(value.numerator, value.denominator)
