"""Which lots are on which truck."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from millpool.domain.grouping import grouped
from millpool.domain.model.schedule import Lot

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
