"""The routes by which shops speak of their trips. Deliveries and transfers have the same."""

from typing import Annotated, Any

from fastapi import Response

from app.api import examples
from app.api.handling.exchange import Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.db.tables import deliveries, transfers
from app.services.booking import shipping
from app.services.booking.work import TripTable
from millpool.domain.booked.facts.marks import Mark
from millpool.domain.model.values import Text
from millpool.messages.facts import Delay, Occasion
from millpool.messages.work import BookedDelivery, BookedTransfer

router = keyed_router("trips")

When = Annotated[Occasion | None, examples.body({})]
_ABOUT: dict[Mark, tuple[str, str, str]] = {
    "dispatched": (
        "dispatch",
        "Mark that the truck has left. Its orders can no longer be cancelled or declined, and the "
        "transfers that brought its goods count as delivered.",
        "Take back the mark of dispatch, and any mark of delivery.",
    ),
    "delivered": (
        "deliver",
        "Mark that the goods have arrived. An order is delivered once all its deliveries are. "
        "Either shop may mark a transfer.",
        "Take back a mark of delivery, with the marks that came of it.",
    ),
}


def _add_routes(table: TripTable, noun: str, model: Any, example: str) -> None:
    options = {"response_model": model} | open_to("supplier", errors=(404, 409, 413))
    path, trip_id = f"/{table.name}/{{id}}", id_of(noun, example)

    @router.post(f"{path}/delay", name=f"delay_{noun}", **options)
    def delay(
        using: Using,
        id: Annotated[Text, trip_id],
        late: Annotated[Delay, examples.body({"arrival": "2037-02-01T15:00:00Z"})],
    ) -> Response:
        """Say that the truck will be late. The forecast follows at once."""
        return using.write(lambda tx: shipping.delay(tx, table, id, late.arrival))

    @router.delete(f"{path}/delay", name=f"undo_delay_of_{noun}", **options)
    def undo_delay(using: Using, id: Annotated[Text, trip_id]) -> Response:
        """Say that the truck will not be late after all."""
        return using.write(lambda tx: shipping.delay(tx, table, id, None))

    def add_mark(status: Mark, verb: str, about: str, about_undoing: str) -> None:
        name = f"mark_transfer_{status}" if noun == "transfer" else f"mark_{status}"

        @router.post(f"{path}/{verb}", name=name, description=about, **options)
        def mark(using: Using, id: Annotated[Text, trip_id], when: When = None) -> Response:
            at = when.at if when else None
            return using.write(lambda tx: shipping.mark(tx, table, id, status, at))

        @router.delete(f"{path}/{verb}", name=f"un{name}", description=about_undoing, **options)
        def unmark(using: Using, id: Annotated[Text, trip_id]) -> Response:
            return using.write(lambda tx: shipping.unmark(tx, table, id, status))

    for status, words in _ABOUT.items():
        add_mark(status, *words)


_add_routes(transfers, "transfer", BookedTransfer, "round-1.T1")
_add_routes(deliveries, "delivery", BookedDelivery, "round-1.D1")
