"""A draft holds a plan's decisions. Its times and costs follow from them."""

from collections.abc import Sequence
from typing import NamedTuple


class DraftLot(NamedTuple):
    """Lots of one offer run in the order listed. A supplier's trucks leave in order of `trip`."""

    order: str
    offer: str
    amount: int  # Of the order's whole amount.
    trip: int  # It is passed over where the next step is at the same supplier.
    batch: int | None = None  # Any number that the lots of one batch share within their order.
    step: int = 1
    continues: bool = False
    trip_delay: int = 0  # The ticks that its trip waits, once the cargo is ready.
    not_before: int = 0  # The end of a booked time that its run waits for, if that is decided.
    carrier: str | None = None  # Who takes its trip, in place of a truck.


Draft = Sequence[DraftLot]
