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
from app.services.transactions import Row, Transaction
from millpool.domain.errors import Fault
from millpool.domain.problem import Rules
from millpool.domain.records import Customer, Offer, Supplier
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
    time_zones: dict[str, str]  # By supplier.


def frozen_terms(tx: Transaction, allocation_id: str, current: Current) -> Frozen:
    documents = tables.allocation_documents.c
    query = select(documents.basis, documents.problem).where(documents.allocation == allocation_id)
    basis, text = tx.connection.execute(query).one()
    problem = json.loads(text)
    return Frozen(
        basis,
        Rules(**problem["rules"]),
        {o["id"]: Offer(**o) for o in problem["offers"] if o["id"] in current["offers"]},
        {supplier["id"]: supplier.get("time_zone", "UTC") for supplier in problem["suppliers"]},
    )


def changed_zones(tx: Transaction, frozen: Frozen, current: Current) -> Iterator[Fault]:
    """The shifts of a supplier with no zone of its own move with the deployment's."""
    if tx.caller is SYSTEM:  # A worker need not be told the deployment's zone.
        return
    for name in dict.fromkeys(offer.supplier for offer in frozen.offers.values() if offer.shifts):
        row, then, now = (
            current["suppliers"].get(name),
            frozen.time_zones[name],
            tx.settings.time_zone,
        )
        if row is not None and row["time_zone"] is None and then != now:
            message = f"the shifts of the supplier {name!r} have moved from {then} to {now}"
            yield Fault(f"suppliers/{name}", "changed", message)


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
    for (supplier, customer), km in {
        (t["supplier"], t["customer"]): t["km"] for t in trips
    }.items():
        now = stated.get((supplier, customer))
        if now is None and supplier in suppliers and customer in customers:
            now = road_km(
                suppliers[supplier].location, customers[customer].location, rules.road_factor
            )
        if now != km:
            message = (
                f"the distance from {supplier!r} to {customer!r} is no longer {show_number(km)} km"
            )
            yield Fault(f"distances/{supplier}/{customer}", "changed", message)
