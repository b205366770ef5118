"""What keeps an order's goods standing on their fastest way: waits, and closed docks."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import TransportMode
from millpool.domain.units import TICKS_PER_HOUR
from millpool.domain.wording import Message, Unplaced
from millpool.estimating.explaining.time_windows import Times, TimeWindows


class HoldUp(NamedTuple):
    """A time for which goods stand still, and why."""

    ticks: int
    wording: Unplaced
    after: Message

    @property
    def message(self) -> Message:
        hours = round(Decimal(self.ticks) / TICKS_PER_HOUR, 2)
        return self.wording(hours=hours, after=self.after)


def hold_ups(
    market: Market, operations: tuple[Operation, ...], windows: TimeWindows
) -> list[HoldUp]:
    """The longest first."""
    found, receiver = list[HoldUp](), None
    for operation, releases in reversed(
        list(zip(operations, windows.earliest_releases, strict=True))
    ):
        market.deadline.check()
        if (way := min(_ways(market, operation, releases, receiver), default=None)) is None:
            break
        _, receiver, at_sender, at_receiver = way
        after = Unplaced.MADE() if operation.is_only else Unplaced.STEP(step=operation.number)
        dock = Unplaced.WAIT_AT_CUSTOMER if operation.is_last else Unplaced.WAIT_AT_NEXT_SHOP
        found += [
            HoldUp(operation.wait_ticks, Unplaced.WAIT_HOURS, after),
            HoldUp(at_sender, Unplaced.WAIT_TO_LEAVE, after),
            HoldUp(at_receiver, dock, after),
        ]
    return sorted((own for own in found if own.ticks), key=lambda own: -own.ticks)


def _ways(
    market: Market, operation: Operation, releases: Times, receiver: str | None
) -> Iterator[tuple[int, str, int, int]]:
    """From each shop of a step: the arrival, the shop, and the waits for the two docks."""
    route: TransportMode | None
    for sender, released in releases.items():
        if sender == receiver:
            yield released, sender, 0, 0
            continue
        if receiver is None:
            route = market.route(sender, operation.order.customer)
        else:
            route = market.transfer_route(sender, receiver)
        if route and (trip := route.unhindered(released)):
            yield trip.arrival, sender, trip.start - released, route.wait_at_receiver(trip)
