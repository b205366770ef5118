"""The tables of suppliers and their booked trips."""

import numpy as np

from millpool.domain.rules.supply import Supply
from millpool.engine.arrays import Table, firsts, ranges, table_of
from millpool.engine.kernels import tables

# A shop with no truck has no unit of load, so a full parcel counts as this many.
_UNITS_OF_A_PARCEL = 100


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
    fleets = [market.fleet(supplier.id) for supplier in suppliers]
    table = table_of(
        tables.SUPPLIER,
        len(suppliers),
        truck_units=[fleet.units for fleet in fleets],
        usual_units=[max(1, f.units) if f.trucks else _UNITS_OF_A_PARCEL for f in fleets],
        trucks=[supplier.trucks for supplier in suppliers],
        first_offer=offers["first"],
        offers=offers["count"],
        first_booking=firsts([len(own) for own in bookings]),
        bookings=[len(own) for own in bookings],
        holding_per_tick=[fleet.holding_per_tick * 100 for fleet in fleets],
    )
    rows = [row for own in bookings for row in own]
    return {"suppliers": table, "bookings": np.array(rows, tables.BOOKING)}
