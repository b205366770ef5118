"""What keeps an order's goods standing on their fastest way: waits, and closed docks."""

from collections.abc import Iterator
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
from millpool.domain.rules.transport import TransportMode
from millpool.estimating.explaining.time_windows import Times, TimeWindows


class HoldUp(NamedTuple):
    """A time for which goods stand still, and why."""

    ticks: int
    cause: str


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
        after = "it is made" if operation.is_only else f"step {operation.number}"
        dock = "the customer's dock" if operation.is_last else "the next shop's dock"
        found += [
            HoldUp(operation.wait_ticks, f"after {after} (wait_hours)"),
            HoldUp(at_sender, f"for the shop's dock after {after}"),
            HoldUp(at_receiver, f"for {dock} after {after}"),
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
