"""The routes by which shops speak of their trips. Deliveries and transfers have the same."""

from typing import Annotated, Any

from fastapi import Response

from app.api import examples
from app.api.handling.exchange import Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.db.tables import deliveries, transfers
from app.services.booking import shipping, work
from app.services.booking.work import Trip, TripTable
from app.services.transactions import Transaction
from millpool.domain.model.values import Text
from millpool.messages.facts import Delay, Dispatch, Occasion, Tracking
from millpool.messages.work import BookedDelivery, BookedTransfer

router = keyed_router("trips")


def _add_routes(table: TripTable, noun: str, model: Any, example: str) -> None:
    options = {"response_model": model} | open_to("supplier", errors=(404, 409, 413))
    path, trip_id = f"/{table.name}/{{id}}", id_of(noun, example)

    @router.patch(path, name=f"change_{noun}", **options)
    def track(
        using: Using,
        id: Annotated[Text, trip_id],
        fields: Annotated[Tracking, examples.body({})],
    ) -> Response:
        """Give a carrier's trip its tracking number, as the shop that sends it."""
        if not fields.model_fields_set:
            return using.read(lambda tx: work.get_trip(tx, table, id))
        return using.write(lambda tx: shipping.track(tx, table, id, fields.tracking))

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

    mark = "mark_transfer" if noun == "transfer" else "mark"

    @router.post(f"{path}/dispatch", name=f"{mark}_dispatched", **options)
    def dispatch(
        using: Using,
        id: Annotated[Text, trip_id],
        sent: Annotated[Dispatch | None, examples.body({})] = None,
    ) -> Response:
        """Mark that the goods have left. Their orders can no longer be cancelled or declined, and
        the transfers that brought them count as delivered."""

        def act(tx: Transaction) -> Trip:
            if sent and sent.tracking:
                shipping.track(tx, table, id, sent.tracking)
            return shipping.mark(tx, table, id, "dispatched", sent.at if sent else None)

        return using.write(act)

    @router.delete(f"{path}/dispatch", name=f"un{mark}_dispatched", **options)
    def undo_dispatch(using: Using, id: Annotated[Text, trip_id]) -> Response:
        """Take back the mark of dispatch, and any mark of delivery."""
        return using.write(lambda tx: shipping.unmark(tx, table, id, "dispatched"))

    @router.post(f"{path}/deliver", name=f"{mark}_delivered", **options)
    def deliver(
        using: Using,
        id: Annotated[Text, trip_id],
        when: Annotated[Occasion | None, examples.body({})] = None,
    ) -> Response:
        """Mark that the goods have arrived. An order is delivered once all its deliveries are.
        Either shop may mark a transfer."""
        at = when.at if when else None
        return using.write(lambda tx: shipping.mark(tx, table, id, "delivered", at))

    @router.delete(f"{path}/deliver", name=f"un{mark}_delivered", **options)
    def undo_delivery(using: Using, id: Annotated[Text, trip_id]) -> Response:
        """Take back a mark of delivery, with the marks that came of it."""
        return using.write(lambda tx: shipping.unmark(tx, table, id, "delivered"))


_add_routes(transfers, "transfer", BookedTransfer, "round-1.T1")
_add_routes(deliveries, "delivery", BookedDelivery, "round-1.D1")
