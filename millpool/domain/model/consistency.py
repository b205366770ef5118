"""Faults between records: one that stands twice, or names another that is not there."""

from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from millpool.domain.errors import Fault, path_of
from millpool.domain.model.offers import Offer
from millpool.domain.model.orders import Order
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import SupplierDistance
from millpool.domain.model.values import resource_key
from millpool.domain.wording import Input, Json, word

Lists = Mapping[str, Sequence[Any]]

# A list, its field, and the role of the party that the field names.
_PARTY_FIELDS = (
    ("distances", "supplier", "supplier"),
    ("distances", "customer", "customer"),
    ("supplier_distances", "supplier", "supplier"),
    ("supplier_distances", "to", "supplier"),
    ("offers", "supplier", "supplier"),
    ("orders", "customer", "customer"),
    ("booked_trips", "supplier", "supplier"),
)


def faults_in_problem(lists: Lists) -> Iterator[Fault]:
    yield from repeated_records(lists)
    known = {role: {party.id for party in lists[f"{role}s"]} for role in ("supplier", "customer")}
    for name, field, role in _PARTY_FIELDS:
        for position, record in enumerate(lists[name]):
            if (party := getattr(record, field)) not in known[role]:
                yield unknown(path_of((name, position, field)), role, party)
    for name, field in (("orders", "excluded_suppliers"), ("carriers", "suppliers")):
        yield from _unknown_suppliers(name, lists[name], field, known["supplier"])
    orders, offers = ({r.id: r for r in lists[name]} for name in ("orders", "offers"))
    for position, quote in enumerate(lists["quotes"]):
        path = f"quotes[{position}]."
        yield from faults_in_quote(quote, orders.get(quote.order), offers.get(quote.offer), path)
    for position, time in enumerate(lists["booked_times"]):
        if time.offer not in offers:
            yield unknown(path_of(("booked_times", position, "offer")), "offer", time.offer)


def repeated_records(lists: Lists) -> Iterator[Fault]:
    """Name each id, reference, distance and quote that stands twice."""
    for name in ("suppliers", "customers", "offers", "orders", "quotes", "carriers"):
        yield from _repeats(name, "id", (record.id for record in lists[name]))
    for name, owner in (("offers", "supplier"), ("orders", "customer")):
        keys = (r.reference and (getattr(r, owner), r.reference) for r in lists[name])
        yield from _repeats(name, "reference", keys)
    pairs = ((distance.supplier, distance.customer) for distance in lists["distances"])
    yield from _repeats("distances", "customer", pairs)
    yield from _two_lengths(lists["supplier_distances"])
    yield from _repeats("quotes", "offer", (quote.subject for quote in lists["quotes"]))


def _repeats(name: str, field: str, keys: Iterable[Hashable]) -> Iterator[Fault]:
    first_seen: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        if key is not None and (first := first_seen.setdefault(key, position)) != position:
            message = Json.DUPLICATE(key=repr(key), twin=f"{name}[{first}]")
            yield Fault(path_of((name, position, field)), "duplicate", message)


def _two_lengths(roads: Sequence[SupplierDistance]) -> Iterator[Fault]:
    """A road may be listed from both its ends, with one length."""
    first_seen: dict[frozenset[str], int] = {}
    for position, road in enumerate(roads):
        if roads[first := first_seen.setdefault(road.ends, position)].km != road.km:
            message = Json.TWO_LENGTHS(km=roads[first].km, twin=f"supplier_distances[{first}]")
            yield Fault(path_of(("supplier_distances", position, "km")), "duplicate", message)


def _unknown_suppliers(
    name: str, records: Sequence[Any], field: str, suppliers: Container[str]
) -> Iterator[Fault]:
    """A misspelt name would let an unwanted shop in, or leave one with no carrier."""
    for position, record in enumerate(records):
        for index, supplier in enumerate(getattr(record, field) or ()):
            if supplier not in suppliers:
                yield unknown(path_of((name, position, field, index)), "supplier", supplier)


def faults_in_quote(
    quote: Quote, order: Order | None, offer: Offer | None, path: str = ""
) -> Iterator[Fault]:
    if order is None:
        yield unknown(f"{path}order", "order", quote.order)
    elif quote.step > len(order.work):
        message = Input.NO_SUCH_STEP(step=quote.step, last=len(order.work))
        yield Fault(f"{path}step", "no_such_step", message)
    elif offer is not None:
        wanted = order.work[quote.step - 1].resource_type
        if resource_key(wanted) != resource_key(offer.resource_type):
            message = Input.OTHER_TYPE(step=quote.step, wanted=wanted, type=offer.resource_type)
            yield Fault(f"{path}offer", "other_type", message)
    if offer is None:
        yield unknown(f"{path}offer", "offer", quote.offer)
    else:
        yield from faults_in_terms(quote, offer, path)


def faults_in_terms(quote: Quote, offer: Offer, path: str) -> Iterator[Fault]:
    if offer.is_service and quote.price is None:
        yield Fault(f"{path}price", "missing", Input.QUOTE_NEEDS_PRICE())
    elif not offer.is_service and quote.hours is None:
        yield Fault(f"{path}hours", "missing", Input.QUOTE_NEEDS_HOURS())


def unknown(path: str, kind: str, name: str) -> Fault:
    return Fault(path, f"unknown_{kind}", Input.UNKNOWN_RECORD(kind=word(kind), text=name))
