"""What must be true of a market at any time, worked out from the answers that its parties get."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

Record = Mapping[str, Any]
# Lists a route for a role and a party, or with neither for the operator.
Lister = Callable[[str, str | None, str | None], list[Record]]


def _number(value: object) -> Decimal:
    return Decimal(str(value))


def _time(text: str) -> datetime:
    return datetime.fromisoformat(text)


def _without_stand_ins(record: Record) -> Record:
    return {**record, **record.get("true_values", {})}


class Audit:
    """It remembers what was booked and made, so it is asked again as the market goes on."""

    def __init__(self, items: Lister) -> None:
        self._items = items
        self._booked: set[str] = set()
        self._made: dict[str, tuple[str, Decimal]] = {}

    def faults(self, now: datetime) -> list[str]:
        lots, orders, offers, *trips = (
            [*map(_without_stand_ins, self._items(f"/{name}", None, None))]
            for name in ("lots", "orders", "offers", "deliveries", "transfers")
        )
        return [
            *_machines_are_sold_once(lots, offers),
            *_trucks_are_sold_once([*trips[0], *trips[1]]),
            *_goods_are_there(lots, {trip["id"]: trip for own in trips for trip in own}),
            *_nothing_arrives_early(orders),
            *self._orders_are_whole(lots, orders),
            *self._made_work_stays(lots, now),
            *self._money_adds_up(lots, orders, [*trips[0], *trips[1]]),
        ]

    def forget(self, order: str) -> None:
        """For an order that its customer has freed."""
        self._booked.discard(order)

    def _orders_are_whole(self, lots: Sequence[Record], orders: Sequence[Record]) -> Iterator[str]:
        shares: dict[str, Counter[int]] = defaultdict(Counter)
        for lot in lots:
            shares[lot["order"]][lot["step"]] += lot["share"]
        for order in orders:
            name, is_booked = order["id"], order["status"] in ("allocated", "delivered")
            if name in self._booked and not is_booked:
                yield f"{name} was booked, and is {order['status']}"
            self._booked |= {name} if is_booked else set()
            steps = range(1, len(order["steps"] or [order]) + 1)
            is_whole = all(abs(shares[name][step] - is_booked) < 1e-6 for step in steps)
            if not (is_whole or order["closed_at"]):
                yield f"{name} is {order['status']}, with the shares {dict(shares[name])}"

    def _made_work_stays(self, lots: Sequence[Record], now: datetime) -> Iterator[str]:
        found = {lot["id"]: (lot["offer"], _number(lot["work_hours"])) for lot in lots}
        for name, (offer, hours) in self._made.items():
            if name not in found or found[name][0] != offer or found[name][1] < hours:
                yield f"{name} had made {hours} h on {offer}, and is now {found.get(name)}"
        self._made = {}
        for lot in lots:
            finish = lot["expected_finish"]
            if lot["status"] != "booked" or (finish and _time(finish) <= now):
                self._made[lot["id"]] = found[lot["id"]]

    def _money_adds_up(
        self, lots: Sequence[Record], orders: Sequence[Record], trips: Sequence[Record]
    ) -> Iterator[str]:
        paid = sum(
            _number(order["placement"]["cost"]["total"])
            for customer in {order["customer"] for order in orders}
            for order in self._items("/orders", "customer", customer)
            if order["placement"]
        )
        earned = _sum((trip for trip in trips if trip.get("carrier")), "cost")
        for shop in {lot["supplier"] for lot in lots} | {trip["supplier"] for trip in trips}:
            own, *sent = (
                self._items(f"/{name}", "supplier", shop)
                for name in ("lots", "deliveries", "transfers")
            )
            earned += _sum(own, "production_cost", "holding_cost")
            driven = (t for kind in sent for t in kind if not t.get("carrier"))
            earned += _sum((trip for trip in driven if trip["supplier"] == shop), "cost")
        booked = _sum(lots, "production_cost", "transport_cost", "holding_cost")
        if not paid == earned == booked:
            yield f"customers pay {paid}, shops and carriers earn {earned}, and lots cost {booked}"


def _sum(records: Iterable[Record], *fields: str) -> Decimal:
    return sum((_number(record[field]) for record in records for field in fields), Decimal(0))


def _machines_are_sold_once(lots: Sequence[Record], offers: Sequence[Record]) -> Iterator[str]:
    """On a machine with no set-up, a lot may pause around another."""
    for offer in offers:
        own = [lot for lot in lots if lot["offer"] == offer["id"]]
        booked, most = _number(offer["booked_hours"]), offer["hours"]
        if _sum(own, "machine_hours") != booked or (most is not None and booked > most + 1e-9):
            yield f"{offer['id']} has {offer['booked_hours']} h of {offer['hours']} h booked"
        if offer["setup_hours"]:
            running = [lot for lot in own if lot["expected_start"] and lot["machine_hours"]]
            yield from _overlaps(running, "start", "finish")


def _trucks_are_sold_once(trips: Sequence[Record]) -> Iterator[str]:
    trucks = defaultdict(list)
    for trip in (trip for trip in trips if not trip.get("carrier")):
        trucks[trip["supplier"], trip["truck"]].append(trip)
    for own in trucks.values():
        yield from _overlaps([x for x in own if x["expected_departure"]], "departure", "truck_back")


def _nothing_arrives_early(orders: Sequence[Record]) -> Iterator[str]:
    for order in (order for order in orders if order["status"] == "allocated"):
        times = order["expected_arrival"], order["earliest"]
        if all(times) and _time(times[0]) < _time(times[1]):
            yield f"{order['id']} arrives before its earliest date"


def _overlaps(records: Sequence[Record], start: str, end: str) -> Iterator[str]:
    spans = sorted((_time(own[start]), _time(own[end]), own["id"]) for own in records)
    spans = [span for span in spans if span[0] < span[1]]
    for one, two in pairwise(spans):
        if two[0] < one[1]:
            yield f"{one[2]} and {two[2]} overlap"


def _goods_are_there(lots: Sequence[Record], trips: Mapping[str, Record]) -> Iterator[str]:
    """By the forecast, nothing is worked on or sent before it is there, unless a shop says so."""
    by_id = {lot["id"]: lot for lot in lots}
    for trip in (t for t in trips.values() if t["status"] == "booked" and not t.get("forwards")):
        for lot in (by_id[name] for name in trip["lots"]):
            times = lot["expected_finish"], trip["expected_departure"]
            if all(times) and _time(times[0]) > _time(times[1]):
                yield f"{trip['id']} leaves before {lot['id']} is finished"
    for lot in (lot for lot in lots if lot["inbound_transfer"] and lot["status"] == "booked"):
        times = trips[lot["inbound_transfer"]]["expected_arrival"], lot["expected_start"]
        if all(times) and lot["done_hours"] is None and _time(times[0]) > _time(times[1]):
            yield f"{lot['id']} starts before its goods are there"
