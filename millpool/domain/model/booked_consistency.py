"""Faults in the booked work of a problem: it names what is not there, or its batches are broken."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any

from millpool.domain.errors import Fault
from millpool.domain.model.booked_work import BookedWork, HeldLot, HeldTrip
from millpool.domain.model.consistency import unknown
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.wording import Broken, Message

_KINDS = {"to": "supplier", "forwards": "lot"}


def faults_in_booked_work(problem: Mapping[str, Any]) -> Iterator[Fault]:
    booked: BookedWork | None = problem["booked"]
    if booked is None:
        return
    known: dict[str, dict[str, Any]] = {
        kind: {record.id: record for record in problem[f"{kind}s"]}
        for kind in ("supplier", "customer", "offer", "order", "carrier")
    }
    known["lot"] = {lot.id: lot for lot in booked.lots}
    known["delivery"] = {trip.id: trip for trip in booked.trips if trip.customer}
    known["transfer"] = {trip.id: trip for trip in booked.trips if trip.to}
    faults = [*_unknown_names(booked, known), *_repeated_ids(booked)]
    yield from faults
    if not faults:
        stages = Counter((lot.batch_key, lot.step) for lot in booked.lots)
        for position, lot in enumerate(booked.lots):
            trip = known["transfer"].get(lot.transfer or "") or known["delivery"][lot.delivery]
            records = known["order"][lot.order], known["offer"][lot.offer]
            if message := _fault_in(lot, *records, trip, stages):
                yield Fault(f"booked.lots[{position}]", "broken_booking", message)
        yield from _empty_trips(booked.lots, booked.trips, stages)


def _unknown_names(booked: BookedWork, known: Mapping[str, Container[str]]) -> Iterator[Fault]:
    for name, records in booked:
        for position, record in enumerate(records if isinstance(records, tuple) else ()):
            for field, value in vars(record).items():
                kind = _KINDS.get(field, field)
                if kind in known and value is not None and value not in known[kind]:
                    yield unknown(f"booked.{name}[{position}].{field}", kind, value)


def _repeated_ids(booked: BookedWork) -> Iterator[Fault]:
    counts = Counter(work.id for own in (booked.lots, booked.trips) for work in own)
    for name in (name for name, count in counts.items() if count > 1 or not name):
        yield Fault("booked", "duplicate", Broken.SAME_ID(id=name))


def _fault_in(
    lot: HeldLot, order: Order, offer: Offer, trip: HeldTrip, stages: Container[object]
) -> Message | None:
    goes_on = (lot.batch_key, lot.step + 1) in stages
    if not 1 <= lot.step <= len(order.work):
        return Broken.NO_SUCH_STEP(step=lot.step)
    if lot.step > 1 and (lot.batch_key, lot.step - 1) not in stages:
        return Broken.STEP_MISSING(step=lot.step - 1)
    if (lot.supplier, lot.customer) != (offer.supplier, order.customer):
        return Broken.OTHER_PARTIES()
    if (lot.pieces is None) != (order.quantity is None):
        return Broken.PIECES()
    if lot.is_service != offer.is_service and not lot.is_empty:
        return Broken.OTHER_KIND()
    wait = 0 if lot.is_empty else order.work[lot.step - 1].wait_hours
    if lot.wait_hours != wait:
        return Broken.OTHER_WAIT()
    if lot.transfer and not goes_on:
        return Broken.LAST_LOT()
    if (lot.transfer or not goes_on) and (trip.supplier != lot.supplier or trip.forwards):
        return Broken.OTHER_TRIP(id=trip.id)
    return None


def _empty_trips(
    lots: Sequence[HeldLot], trips: Sequence[HeldTrip], stages: Container[object]
) -> Iterator[Fault]:
    ridden = {x.transfer if (x.batch_key, x.step + 1) in stages else x.delivery for x in lots}
    for position, trip in enumerate(trips):
        if not (trip.id in ridden or (trip.forwards and trip.to)):
            yield Fault(f"booked.trips[{position}]", "broken_booking", Broken.EMPTY_TRIP())
