"""Which of the encoded machines each operation may use."""

from collections.abc import Sequence

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine
from millpool.domain.wording import Unsolved
from millpool.engine.arrays import Table, indexes, ranges

MOST_CANDIDATES = 20_000_000


class Candidates:
    """A list of each kind's offers, and then of those of operations that ask for more."""

    def __init__(self, market: Market, machines: Sequence[Machine], kinds: Sequence[int]) -> None:
        self._market, self._machines = market, machines
        self.index = {machine.offer.id: position for position, machine in enumerate(machines)}
        self._by_kind = np.argsort(np.array(kinds, np.int64), kind="stable")
        self.kinds = ranges(kinds, max(kinds, default=-1) + 1)
        self._lists, self._length = [self._by_kind], len(machines)
        self._known: dict[tuple[int, frozenset[str]], tuple[int, int]] = {}

    def range_of(self, operation: Operation, kind: int) -> tuple[int, int]:
        first, count = self.kinds[kind].tolist()
        if operation.order.quoted_only:
            quoted = {self.index[o] for o in self._market.quotes(operation) if o in self.index}
            return self._listed(sorted(quoted), operation)
        if not operation.requires:
            return first, count
        # Operations that ask alike share a range.
        key = kind, frozenset(operation.requires)
        if key not in self._known:
            self._known[key] = self._listed(self._by_kind[first:][:count].tolist(), operation)
        return self._known[key]

    def _listed(self, offers: list[int], operation: Operation) -> tuple[int, int]:
        self._market.deadline.check()
        capable = [offer for offer in offers if not self._machines[offer].lacking(operation)]
        self._lists.append(np.array(capable, np.int64))
        self._length += len(capable)
        if self._length > MOST_CANDIDATES:
            raise UnsupportedProblemError(Unsolved.MANY_CANDIDATES(most=MOST_CANDIDATES))
        return self._length - len(capable), len(capable)

    def table(self) -> Table:
        return indexes(np.concatenate(self._lists))
