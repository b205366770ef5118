"""Makes workspaces: the problem's tables, shared, and a thread's own working tables."""

import numpy as np

from millpool.domain.model.orders import MOST_STEPS
from millpool.domain.model.records import MOST_TRUCKS
from millpool.engine.arrays import Table, table_of
from millpool.engine.encoding import Encoding
from millpool.engine.kernels import tables
from millpool.engine.kernels.workspace import Workspace

NO_ORDERS = np.zeros(0, np.int64)
NO_GENES = np.zeros(0, tables.GENE)


def new_workspace(encoding: Encoding) -> Workspace:
    limit, offers = encoding.lot_limit, len(encoding.machines)
    lots, suppliers = limit + tables.SPARE_LOTS, len(encoding.market.suppliers)
    orders = encoding.tables["orders"]
    own = {
        # Loading a plan journals up to five edits a lot.
        "counters": table_of(tables.COUNTERS, 1, lot_limit=limit, edit_limit=5 * lots),
        "probabilities": np.zeros(1, tables.PROBABILITIES),
        "edits": np.zeros(5 * lots + tables.SPARE_EDITS, tables.EDIT),
        "lots": np.zeros(lots, tables.LOT),
        "lot_slots": np.zeros(lots, tables.INDEX),
        "trips": np.zeros(lots, tables.TRIP),
        "trip_slots": np.zeros(lots, tables.INDEX),
        "machines": np.zeros(offers, tables.MACHINE),
        "shops": table_of(tables.SHOP, suppliers, active=1),
        "needs": np.zeros(len(encoding.operations), tables.NEED),
        "targets": table_of(
            tables.TARGET, len(orders), due=orders["limit"], gate=orders["gate"], weight=1
        ),
        "touched": np.zeros(suppliers, tables.INDEX),
        "touched_machines": np.zeros(offers, tables.INDEX),
        "retimed_lots": np.zeros(lots, tables.INDEX),
        "retimed_trips": np.zeros(lots, tables.INDEX),
        "events": np.zeros(2 * (lots + suppliers), tables.EVENT),
        "infeasible": np.zeros(suppliers, tables.INDEX),
        "labels": np.zeros(MOST_STEPS * tables.LABELS_PER_STEP, tables.LABEL),
        "seats": np.zeros(len(encoding.customers) + suppliers, tables.SEAT),
        "search": np.zeros(1, tables.SEARCH),
        "legs": np.zeros(MOST_STEPS, tables.LEG),
        "scratch": np.zeros(2 * lots + MOST_TRUCKS, tables.INDEX),
        "best": np.zeros(lots, tables.GENE),
        "offer_penalties": np.zeros(offers, tables.OFFER_PENALTY),
        "supplier_penalties": np.zeros(suppliers, tables.SUPPLIER_PENALTY),
    }
    return Workspace(encoding.tables | own)


def saved_genes(space: Workspace) -> Table:
    genes: Table = space.best[: space.counters["best_lots"]].copy()
    return genes
