"""Makes workspaces: the problem's tables, shared, and a thread's own working tables."""

import numpy as np

from millpool.domain.records import MOST_TRUCKS
from millpool.engine.encoding import Encoding, Table, table_of
from millpool.engine.kernels import tables
from millpool.engine.kernels.workspace import Workspace

NO_ORDERS = np.zeros(0, np.int64)
NO_GENES = np.zeros(0, tables.GENE)


def new_workspace(encoding: Encoding) -> Workspace:
    lots, offers = encoding.lot_limit, len(encoding.machines)
    suppliers = len(encoding.market.suppliers)
    own = {
        # Loading a supplier journals three edits a lot. The margins cover one more relocation.
        "counters": table_of(tables.COUNTERS, 1, lot_limit=lots, edit_limit=3 * lots),
        "probabilities": np.zeros(1, tables.PROBABILITIES),
        "edits": np.zeros(4 * lots + 16, tables.EDIT),
        "lots": np.zeros(lots + 2, tables.LOT),
        "lot_slots": np.zeros(lots + 2, tables.INDEX),
        "trips": np.zeros(lots + 2, tables.TRIP),
        "trip_slots": np.zeros(lots + 2, tables.INDEX),
        "machines": np.zeros(offers, tables.MACHINE),
        "shops": table_of(tables.SHOP, suppliers, active=1),
        "needs": np.zeros(len(encoding.orders), tables.NEED),
        "touched": np.zeros(suppliers, tables.INDEX),
        "infeasible": np.zeros(suppliers, tables.INDEX),
        "scratch": np.zeros(2 * lots + MOST_TRUCKS, tables.INDEX),
        "best": np.zeros(lots + 2, tables.GENE),
        "offer_penalties": np.zeros(offers, tables.OFFER_PENALTY),
        "supplier_penalties": np.zeros(suppliers, tables.SUPPLIER_PENALTY),
    }
    return Workspace(encoding.tables | own)


def saved_genes(space: Workspace) -> Table:
    genes: Table = space.best[: space.counters["best_lots"]].copy()
    return genes
