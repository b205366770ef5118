"""What people call orders, machines and parties. Ids are for programs."""

import re
from dataclasses import dataclass, field
from typing import Self

from millpool.domain.model.problem import Problem

MADE_ID = re.compile(r"[a-z]{3}_[0-9a-f]{22}")


def short_id(name: str) -> str:
    """An id that the server made is long, and its end tells it from the others."""
    return f"#{name[-6:]}" if MADE_ID.fullmatch(name) else name


def label_of(name: str, reference: str | None, what: str | None = None) -> str:
    """`what` is a part or a type of work, which says more than a made id does."""
    short = short_id(name)
    return reference or (f"{what} {short}" if what and short != name else short)


@dataclass
class Labels:
    """By kind of record, and then by id."""

    names: dict[str, dict[str, str]] = field(default_factory=dict)
    # An order's number never changes, so it can choose a colour that stays.
    numbers: dict[str, int] = field(default_factory=dict)

    def name(self, kind: str, record: str) -> str:
        return self.names.get(kind, {}).get(record) or short_id(record)

    def order(self, record: str) -> str:
        return self.name("order", record)

    def offer(self, record: str) -> str:
        return self.name("offer", record)

    def supplier(self, record: str) -> str:
        return self.name("supplier", record)

    def customer(self, record: str) -> str:
        return self.name("customer", record)

    def carrier(self, record: str) -> str:
        return self.name("carrier", record)

    def over(self, others: "Labels") -> "Labels":
        """These, and the others' where these have none."""
        kinds = others.names.keys() | self.names.keys()
        names = {kind: others.names.get(kind, {}) | self.names.get(kind, {}) for kind in kinds}
        return Labels(names, others.numbers | self.numbers)

    @classmethod
    def of_problem(cls, problem: Problem) -> Self:
        names = {
            "order": {o.id: label_of(o.id, o.reference, o.part) for o in problem.orders},
            "offer": {o.id: label_of(o.id, o.reference, o.resource_type) for o in problem.offers},
            "supplier": {party.id: label_of(party.id, party.name) for party in problem.suppliers},
            "customer": {party.id: label_of(party.id, party.name) for party in problem.customers},
            "carrier": {firm.id: label_of(firm.id, firm.name) for firm in problem.carriers},
        }
        return cls(names, {order.id: number for number, order in enumerate(problem.orders)})
