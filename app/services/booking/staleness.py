"""Whether the pool is still as a plan's problem froze it, in every part that the plan uses."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Table, select

from app.db import tables
from app.db.database import is_among
from app.services.callers import SYSTEM
from app.services.paging import as_model
from app.services.planning.freezing import Basis, state_of
from app.services.pool import quotes, supplier_distances
from app.services.transactions import Row, Transaction
from millpool.domain.errors import Fault
from millpool.domain.orders import Quote
from millpool.domain.problem import Rules
from millpool.domain.records import Customer, Offer, Party, Supplier
from millpool.domain.roads import road_km
from millpool.domain.units import show_number

Current = dict[str, dict[str, Row]]


def current_rows(tx: Transaction, lots: Sequence[Row], trips: Sequence[Row]) -> Current:
    """The pool's rows for every record that a plan names, by table and id."""

    def rows(table: Table, ids: set[str]) -> dict[str, Row]:
        query = select(table).where(is_among(tx.connection, table.c.id, list(ids)))
        return {row["id"]: row for row in tx.rows(query)}

    return {
        "orders": rows(tables.orders, {lot["order"] for lot in lots}),
        "offers": rows(tables.offers, {lot["offer"] for lot in lots}),
        "suppliers": rows(tables.suppliers, {lot["supplier"] for lot in lots}),
        "customers": rows(tables.customers, {trip["customer"] for trip in trips}),
    }


class Frozen(NamedTuple):
    """What a plan's problem said, as far as accepting needs it."""

    basis: Basis
    rules: Rules
    offers: dict[str, Offer]  # Those that the plan uses.
    suppliers: dict[str, Supplier]
    customers: dict[str, Customer]
    quotes: dict[tuple[str, int, str], Quote]  # Those for the orders that it places.


def frozen_terms(tx: Transaction, allocation_id: str, current: Current) -> Frozen:
    documents = tables.allocation_documents.c
    query = select(documents.basis, documents.problem).where(documents.allocation == allocation_id)
    basis, text = tx.connection.execute(query).one()
    problem = json.loads(text)
    quoted = (Quote(**q) for q in problem.get("quotes", ()) if q["order"] in current["orders"])
    return Frozen(
        basis,
        Rules(**problem["rules"]),
        {o["id"]: Offer(**o) for o in problem["offers"] if o["id"] in current["offers"]},
        {s["id"]: Supplier(**s) for s in problem["suppliers"] if s["id"] in current["suppliers"]},
        {c["id"]: Customer(**c) for c in problem["customers"] if c["id"] in current["customers"]},
        {quote.subject: quote for quote in quoted},
    )


def _zone_now(tx: Transaction, row: Row, frozen: Party) -> str:
    # A worker need not be told the deployment's zone.
    default = frozen.time_zone or "UTC" if tx.caller is SYSTEM else tx.settings.time_zone
    return str(row["time_zone"] or default)


def changed_zones(tx: Transaction, frozen: Frozen, current: Current) -> Iterator[Fault]:
    """The shifts and dock of a supplier with no zone of its own move with the deployment's."""
    in_shifts = {offer.supplier for offer in frozen.offers.values() if offer.shifts}
    for name, supplier in frozen.suppliers.items():
        row = current["suppliers"][name]
        then, now = supplier.time_zone or "UTC", _zone_now(tx, row, supplier)
        if (name in in_shifts or supplier.dock) and row["time_zone"] is None and then != now:
            message = f"the shifts of the supplier {name!r} have moved from {then} to {now}"
            yield Fault(f"suppliers/{name}", "changed", message)


def changed_docks(tx: Transaction, frozen: Frozen, current: Current) -> Iterator[Fault]:
    """Of a customer's record, a plan depends only on where it is and when it unloads."""
    for name, then in frozen.customers.items():
        row = current["customers"][name]
        had_zone = name in frozen.basis.get("customers_with_own_zones", ())
        has_lost_zone = had_zone and row["time_zone"] is None
        has_moved = then.dock and (has_lost_zone or then.time_zone != _zone_now(tx, row, then))
        if has_moved or as_model(Customer, row).dock != then.dock:
            message = f"the dock hours of the customer {name!r} have changed"
            yield Fault(f"customers/{name}", "changed", message)


def changed_quotes(tx: Transaction, frozen: Frozen, lots: Sequence[Row]) -> Iterator[Fault]:
    """A quote that came since also counts: its machine no longer works at the hourly rate."""
    rows = quotes.by_subject(tx, {lot["order"] for lot in lots})
    stored = {subject: (row["hours"], row["price"]) for subject, row in rows.items()}
    for subject in dict.fromkeys((lot["order"], lot["step"], lot["offer"]) for lot in lots):
        then, (order, step, offer) = frozen.quotes.get(subject), subject
        if stored.get(subject) != (then and (then.hours, then.price)):
            message = f"the quote of {offer!r} for step {step} of {order!r} has changed"
            yield Fault(f"offers/{offer}", "changed", message)


def changed_records(basis: Basis, current: Current, lots: Sequence[Row]) -> Iterator[Fault]:
    for kind in ("order", "offer", "supplier"):
        for name in dict.fromkeys(lot[kind] for lot in lots):
            row, frozen = current[f"{kind}s"].get(name), basis[f"{kind}s"][name]
            if row is None or row["seq"] != frozen[0]:
                code, cause = "removed", "has been removed"
            elif row.get("status") in ("allocated", "delivered") or state_of(row)[2] != frozen[2]:
                code, cause = "booked", "has been booked by another plan"
            elif row["version"] != frozen[1]:
                status = row.get("status", "open")
                code, cause = "changed", "has changed" if status == "open" else f"has been {status}"
            else:
                continue
            yield Fault(f"{kind}s/{name}", code, f"the {kind} {name!r} {cause}")


def changed_distances(
    tx: Transaction, rules: Rules, current: Current, trips: Sequence[Row]
) -> Iterator[Fault]:
    """A distance also changes when a party moves, or one is stated where none was."""
    suppliers = {name: as_model(Supplier, row) for name, row in current["suppliers"].items()}
    customers = {name: as_model(Customer, row) for name, row in current["customers"].items()}
    columns = tables.distances.c
    query = select(columns.supplier, columns.customer, columns.km)
    query = query.where(is_among(tx.connection, columns.supplier, list(suppliers)))
    stated = {(supplier, customer): km for supplier, customer, km in tx.connection.execute(query)}
    roads = supplier_distances.among(
        tx, {t[end] for t in trips if "to" in t for end in ("supplier", "to")}
    )
    ways = {(t["supplier"], t.get("customer"), t.get("to")): t["km"] for t in trips}
    receiver: Party | None
    for (sender, customer, to), km in ways.items():
        if to is None:
            now, receiver = stated.get((sender, customer)), customers.get(str(customer))
        else:
            road, receiver = roads.get(frozenset((sender, to))), suppliers.get(to)
            now = None if road is None else road["km"]
        if now is None and sender in suppliers and receiver is not None:
            now = road_km(suppliers[sender].location, receiver.location, rules.road_factor)
        if now != km:
            way = f"from {sender!r} to {to or customer!r}"
            path = f"supplier_distances/{sender}/{to}" if to else f"distances/{sender}/{customer}"
            yield Fault(path, "changed", f"the distance {way} is no longer {show_number(km)} km")
