"""Shows in microseconds that an order fits into an empty market, by laying it in greedily."""

from functools import cached_property

import numpy as np

from millpool.domain.model.orders import Order
from millpool.engine.encoding import Encoding
from millpool.engine.encoding.workspaces import NO_GENES, NO_ORDERS, new_workspace
from millpool.engine.kernels.insertion.orders import remove_and_insert
from millpool.engine.kernels.state.genomes import load
from millpool.engine.kernels.workspace import Workspace
from millpool.engine.violations import live_lots


class SoloPlans:
    """An empty plan, in which orders are tried one at a time."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._index = {order.id: index for index, order in enumerate(encoding.orders)}
        self._names = list(encoding.market.suppliers)

    @cached_property
    def _space(self) -> Workspace:
        space = new_workspace(self._encoding)
        load(space, NO_GENES, True)
        return space

    def suppliers_for(self, order: Order) -> set[str]:
        """Those of a plan of this order alone; none where the greedy way finds no plan."""
        if order.id not in self._index:
            return set()
        orders = np.array([self._index[order.id]])
        remove_and_insert(self._space, NO_ORDERS, orders, True)
        suppliers = {self._names[index] for index in live_lots(self._space)["supplier"].tolist()}
        remove_and_insert(self._space, orders, NO_ORDERS, False)
        return suppliers
