"""Costs a timed draft, and writes it as a plan's lots and trips."""

from collections import Counter
from decimal import Context, Decimal
from fractions import Fraction

from millpool.domain.model.orders import stated_hours
from millpool.domain.model.plan import Delivery, Lot, Schedule, Transfer
from millpool.domain.rules import costing
from millpool.domain.rules.drafts import Draft, TimedLot, TimedTrip, Timetable
from millpool.domain.rules.market import Market
from millpool.domain.units import END_OF_TIME, ZERO, from_ticks

_STATED_DIGITS = Context(prec=15)


def schedule_of(market: Market, draft: Draft) -> Schedule:
    """Raises `ValueError` for a draft that cannot be carried out."""
    return _Writer(market, Timetable(market, draft)).schedule


class _Writer:
    def __init__(self, market: Market, timetable: Timetable) -> None:
        self._market, self.schedule = market, Schedule([], [], [])
        self._ids: dict[TimedLot | TimedTrip | None, str] = {
            lot: f"L{number}" for number, lot in enumerate(timetable.lots, start=1)
        }
        self._volumes = {
            lot: costing.lot_volume(lot.share, lot.operation.order, market.rules.volume_step)
            for lot in timetable.lots
        }
        self._freights: dict[TimedLot, Decimal] = {}
        for trip in timetable.trips:
            self._write_trip(trip)
        self._batches = self._numbered_batches(timetable.lots)
        self.schedule.lots.extend(map(self._lot, timetable.lots))

    def _write_trip(self, trip: TimedTrip) -> None:
        volumes, journey = [self._volumes[lot] for lot in trip.cargo], trip.journey
        if journey.arrival > END_OF_TIME:
            raise ValueError("the draft runs past the year 9999")
        freights = costing.shared_by_volume(trip.route.cost, volumes)
        self._freights.update(zip(trip.cargo, freights, strict=True))
        fields = {
            "supplier": trip.supplier,
            "truck": journey.truck,
            "departure": from_ticks(journey.departure),
            "arrival": from_ticks(journey.arrival),
            "truck_back": from_ticks(min(END_OF_TIME, journey.back)),
            "load": sum(volumes, ZERO),
            "km": trip.route.km,
            "lots": tuple(self._ids[lot] for lot in trip.cargo),
            "cost": trip.route.cost,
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
        draft, has_pieces = lot.draft, lot.operation.order.quantity is not None
        work, (batch, delivery) = lot.operation.hours * lot.share, self._batches[lot]
        waited = lot.trip.journey.departure - lot.released if lot.trip else 0
        rate = self._market.suppliers[lot.offer.supplier].holding_per_hour
        return Lot(
            id=self._ids[lot],
            order=draft.order,
            batch=batch,
            step=draft.step,
            offer=draft.offer,
            supplier=lot.offer.supplier,
            share=round(_as_decimal(lot.share), 12),
            pieces=draft.amount if has_pieces else None,
            work_hours=stated_hours(work) if has_pieces else _as_decimal(work),
            machine_hours=lot.machine_hours,
            continues=draft.continues,
            volume=self._volumes[lot],
            start=from_ticks(lot.start),
            finish=from_ticks(lot.finish),
            transfer=self._ids[lot.trip] if lot.trip and lot.following else None,
            delivery=delivery,
            production_cost=lot.terms.production_cost(
                lot.share, draft.continues, lot.machine_hours
            ),
            transport_cost=self._freights.get(lot, ZERO),
            holding_cost=costing.holding_cost(waited, rate),
        )


def _as_decimal(value: Fraction) -> Decimal:
    return _STATED_DIGITS.divide(value.numerator, value.denominator)
