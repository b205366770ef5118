"""The faults by which an order of a plan no longer holds."""

from millpool.domain.errors import Fault
from millpool.domain.wording import Message, Stale

Faults = dict[str, list[Fault]]  # By order.


def changed(kind: str, name: str, how: Message, code: str = "changed") -> Fault:
    return Fault(f"{kind}s/{name}", code, Stale[kind.upper()](id=name, how=how))
