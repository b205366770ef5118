"""A booked order's material comes at another time."""

from collections.abc import Mapping
from datetime import datetime

from millpool.domain.booked.facts.forecast import Forecast
from millpool.domain.booked.state.records import work_on
from millpool.domain.model.booked_work import BookedWork


def with_material_at(
    forecast: Forecast, readies: Mapping[str, datetime | None], now: int
) -> BookedWork:
    """By order. A lot that has begun had its material, so no later date unmakes its work."""
    board = forecast.board
    for order, ready in readies.items():
        for lot in board.lots_of(order):
            if lot.step == 1 and not forecast.has_begun(lot.id, now):
                board.put_lot(lot.id, lot.model_copy(update={"ready": ready}))
    return work_on(board, ())
