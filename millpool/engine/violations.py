"""Which orders have a part in a broken rule."""

import numpy as np

from millpool.engine.arrays import Table
from millpool.engine.kernels.tables import NONE
from millpool.engine.kernels.workspace import Workspace


def live_lots(space: Workspace) -> Table:
    lots: Table = space.lots[space.lot_slots["index"][: space.counters["lots"]]]
    return lots


def violating_lots(space: Workspace) -> Table:
    """The lots on an overbooked machine, in an overloaded trip, or too late."""
    lots = live_lots(space)
    trips, shops = space.trips[lots["trip"]], space.shops[lots["supplier"]]
    is_late = (shops["late"] > 0) & (trips["arrival"] > space.targets["due"][lots["order"]])
    is_overloaded = trips["overload"] > 0
    is_violating = (is_late & (lots["after"] == NONE)) | (is_overloaded & (lots["trip"] != NONE))
    violating: Table = lots[is_violating | (space.machines["excess"][lots["offer"]] > 0)]
    return violating


def least_violators(space: Workspace, classes: Table) -> Table:
    """At each supplier that breaks a rule, the violating order that matters least."""
    lots = violating_lots(space)
    return _least_in_each(space, classes, lots["order"], lots["supplier"])


def least_competitors(space: Workspace, classes: Table) -> Table:
    """Orders that matter less than the violators may, and whose room repair can pass on to them:
    the least of each overbooked kind of work, and of each supplier that is late or overloaded."""
    lots, shops = live_lots(space), space.shops
    kinds = space.offers["kind"][lots["offer"]]
    is_short = np.isin(kinds, space.offers["kind"][space.machines["excess"] > 0])
    is_pressed = ((shops["late"] > 0) | (shops["overload"] > 0))[lots["supplier"]]
    return np.union1d(
        _least_in_each(space, classes, lots["order"][is_short], kinds[is_short]),
        _least_in_each(space, classes, lots["order"][is_pressed], lots["supplier"][is_pressed]),
    )


def _least_in_each(space: Workspace, classes: Table, orders: Table, groups: Table) -> Table:
    queue = np.lexsort((space.orders["work"][orders], -classes[orders]))
    _, firsts = np.unique(groups[queue], return_index=True)
    return np.unique(orders[queue][firsts])
