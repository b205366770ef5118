"""The tables of suppliers, their booked trips and their routes."""

from collections.abc import Sequence

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.rules.market import Market
from millpool.domain.rules.supply import Supply
from millpool.domain.rules.transport import TransportMode
from millpool.domain.wording import Unsolved
from millpool.engine.arrays import Table, firsts, ranges, table_of
from millpool.engine.kernels import tables
from millpool.engine.kernels.tables import NONE

MOST_ROUTES = 2_000_000


def supplier_tables(supply: Supply, owners: Table) -> dict[str, Table]:
    market, suppliers = supply.market, supply.market.problem.suppliers
    offers = ranges(owners, len(suppliers))
    bookings = [
        [
            (truck - 1, start - market.start, end - market.start)
            for truck, periods in sorted(market.booked_trips(supplier.id).items())
            for start, end in periods
        ]
        for supplier in suppliers
    ]
    table = table_of(
        tables.SUPPLIER,
        len(suppliers),
        truck_units=[market.fleet(supplier.id).units for supplier in suppliers],
        trucks=[supplier.trucks for supplier in suppliers],
        first_offer=offers["first"],
        offers=offers["count"],
        first_booking=firsts([len(own) for own in bookings]),
        bookings=[len(own) for own in bookings],
        holding_per_tick=[market.fleet(s.id).holding_per_tick * 100 for s in suppliers],
    )
    rows = [row for own in bookings for row in own]
    return {"suppliers": table, "bookings": np.array(rows, tables.BOOKING)}


def route_table(market: Market, customers: Sequence[str], owners: Table, has_chains: bool) -> Table:
    """Only suppliers with a machine in use have routes."""
    names = list(market.suppliers)
    places = len(customers) + len(names) * has_chains
    if (count := len(names) * places) > MOST_ROUTES:
        wording = Unsolved.MANY_ROUTES_WITH_TRANSFERS if has_chains else Unsolved.MANY_ROUTES
        raise UnsupportedProblemError(wording(count=count, most=MOST_ROUTES))
    table = table_of(tables.ROUTE, count, drive=NONE).reshape(len(names), places)
    senders = np.unique(owners).tolist()
    for sender in senders:
        market.deadline.check()
        name, row = names[sender], table[sender]
        row[: len(customers)] = [_row(market.route(name, customer)) for customer in customers]
        for receiver in senders if has_chains else ():
            if receiver != sender:
                row[len(customers) + receiver] = _row(market.transfer_route(name, names[receiver]))
    return table.ravel()


def _row(route: TransportMode | None) -> tuple[int, float]:
    return (route.drive_ticks, float(route.tariff.fixed * 100)) if route else (NONE, 0.0)
