"""What keeps an order's goods standing on their fastest way: waits, pickups and closed docks."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.model.operations import Operation
from millpool.domain.rules.market import Market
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


class _Way(NamedTuple):
    """From one shop of a step, with the ticks that goods wait at its two ends."""

    arrival: int
    sender: str
    at_sender: int = 0
    at_receiver: int = 0
    is_carried: bool = False


def hold_ups(
    market: Market, operations: tuple[Operation, ...], windows: TimeWindows
) -> list[HoldUp]:
    """The longest first."""
    found, receiver = list[HoldUp](), None
    for operation, releases in reversed(
        list(zip(operations, windows.earliest_releases, strict=True))
    ):
        market.deadline.check()
        if (
            way := min(_ways(market, windows, operation, releases, receiver), default=None)
        ) is None:
            break
        _, receiver, at_sender, at_receiver, is_carried = way
        after = Unplaced.MADE() if operation.is_only else Unplaced.STEP(step=operation.number)
        dock = Unplaced.WAIT_AT_CUSTOMER if operation.is_last else Unplaced.WAIT_AT_NEXT_SHOP
        pickup = Unplaced.WAIT_FOR_CARRIER if is_carried else Unplaced.WAIT_TO_LEAVE
        found += [
            HoldUp(operation.wait_ticks, Unplaced.WAIT_HOURS, after),
            HoldUp(at_sender, pickup, after),
            HoldUp(at_receiver, dock, after),
        ]
    return sorted((own for own in found if own.ticks), key=lambda own: -own.ticks)


def _ways(
    market: Market,
    windows: TimeWindows,
    operation: Operation,
    releases: Times,
    receiver: str | None,
) -> Iterator[_Way]:
    for sender, released in releases.items():
        if sender == receiver:
            yield _Way(released, sender)
            continue
        if receiver is None:
            modes = windows.deliveries(market.delivery(operation.order, sender))
        else:
            modes = windows.transfers(sender, receiver)
        for mode in modes:
            if trip := mode.unhindered(released):
                waits = trip.start - released, mode.wait_at_receiver(trip)
                yield _Way(trip.arrival, sender, *waits, mode.carrier is not None)
