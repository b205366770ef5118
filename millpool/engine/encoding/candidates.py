"""Which of the encoded machines each operation may use."""

from collections.abc import Sequence

import numpy as np

from millpool.domain.errors import UnsupportedProblemError
from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
from millpool.domain.rules.processing import Machine, Objection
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
        self._known: dict[object, tuple[set[int], tuple[int, int]]] = {}

    def range_of(self, operation: Operation, kind: int) -> tuple[int, int]:
        """Exclusions are left to the kernels."""
        quoted = (self.index[o] for o in self._market.quotes(operation) if o in self.index)
        able = {
            offer for offer in quoted if set(self._objections(offer, operation)) <= {"excluded"}
        }
        if operation.order.quoted_only:
            return self._listed(sorted(able))
        # Operations that ask alike share a range.
        order = operation.order
        stated = operation.is_timed, order.quantity is None, order.weight_kg is None
        if (key := (kind, frozenset(operation.requires), stated)) not in self._known:
            self._known[key] = self._by_their_rates(operation, kind)
        offers, shared = self._known[key]
        return shared if able <= offers else self._listed(sorted(able | offers))

    def _objections(self, offer: int, operation: Operation) -> list[Objection]:
        return self._machines[offer].objections(operation)

    def _by_their_rates(self, operation: Operation, kind: int) -> tuple[set[int], tuple[int, int]]:
        """The offers that could do it with no quote, and their range."""
        self._market.deadline.check()
        first, count = self.kinds[kind].tolist()
        machines = ((n, self._machines[n]) for n in self._by_kind[first:][:count].tolist())
        able = [n for n, m in machines if not (m.lacking(operation) or m.wants(operation, None))]
        return set(able), (first, count) if len(able) == count else self._listed(able)

    def _listed(self, offers: list[int]) -> tuple[int, int]:
        self._market.deadline.check()
        self._lists.append(np.array(offers, np.int64))
        self._length += len(offers)
        if self._length > MOST_CANDIDATES:
            raise UnsupportedProblemError(Unsolved.MANY_CANDIDATES(most=MOST_CANDIDATES))
        return self._length - len(offers), len(offers)

    def table(self) -> Table:
        return indexes(np.concatenate(self._lists))
