"""Which lots are on which truck, and what each pays for it."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple, TypeVar

from millpool.domain.costing import shared_by_volume
from millpool.domain.plan import Lot
from millpool.domain.summaries import ZERO, grouped

AnyLot = TypeVar("AnyLot", bound=Lot)


def deliveries_cargo(lots: Sequence[AnyLot]) -> dict[str, list[AnyLot]]:
    """Every lot of a batch names the delivery, and only its last one is on board."""
    last_steps: dict[tuple[str, str], int] = {}
    for lot in lots:
        last_steps[lot.delivery, lot.order] = max(
            lot.step, last_steps.get((lot.delivery, lot.order), 1)
        )
    on_board = (lot for lot in lots if lot.step == last_steps[lot.delivery, lot.order])
    return grouped(on_board, lambda lot: lot.delivery)


def transfers_cargo(lots: Iterable[AnyLot]) -> dict[str, list[AnyLot]]:
    return grouped((lot for lot in lots if lot.transfer), lambda lot: str(lot.transfer))


class Stay(NamedTuple):
    """The transfers on which a batch comes to a supplier and leaves it, where there are any."""

    inbound_transfer: str | None
    outbound_transfer: str | None


def stays_of(lots: Iterable[Lot]) -> dict[str, Stay]:
    """By lot. Successive steps at one supplier share a stay."""
    stays: dict[str, Stay] = {}
    batches = grouped(lots, lambda lot: lot.id if lot.batch is None else (lot.order, lot.batch))
    for batch in batches.values():
        inbound = None
        for _, run in groupby(sorted(batch, key=lambda x: x.step), key=lambda x: x.supplier):
            own = list(run)
            stays |= dict.fromkeys((lot.id for lot in own), Stay(inbound, own[-1].transfer))
            inbound = own[-1].transfer
    return stays


def freights_after_unloading(
    left: Sequence[Lot], freed: Sequence[Lot], customers: Mapping[str, str]
) -> dict[str, Decimal]:
    """What each lot that is left pays. `customers` are by order.

    A customer's part of a trip stands while it has a lot on board. No other customer pays it.
    """
    freights: dict[str, Decimal] = {}
    for customer, own in grouped(left, lambda lot: customers[lot.order]).items():
        payers = [*own, *(lot for lot in freed if customers[lot.order] == customer)]
        part = sum((lot.transport_cost for lot in payers), ZERO)
        shares = shared_by_volume(part, [lot.volume for lot in own])
        freights |= dict(zip((lot.id for lot in own), shares, strict=True))
    return freights
