"""The routes that list booked work, and end an order early."""

from typing import Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.booking import cancelling, work
from millpool.domain.model.values import Text
from millpool.messages.facts import Occasion
from millpool.messages.pages import Page
from millpool.messages.records import StoredOrder
from millpool.messages.work import (
    BookedDelivery,
    BookedLot,
    BookedTransfer,
    DeliveryFilter,
    LotFilter,
    Refusal,
    TransferFilter,
)

router = keyed_router("booked work")

DeliveryId = Annotated[Text, id_of("delivery", "round-1.D1")]
TransferId = Annotated[Text, id_of("transfer", "round-1.T1")]
_PARTIES = ("supplier", "customer")


@router.get("/lots", response_model=Page[BookedLot], **open_to(*_PARTIES))
def list_lots(using: Using, request: Annotated[LotFilter, Query()]) -> Response:
    """Page through booked lots: a supplier's schedule, or the split of a customer's orders."""
    return using.read(lambda tx: work.lot_page(tx, request))


@router.get("/lots/{id}", response_model=BookedLot, **open_to(*_PARTIES, errors=(404,)))
def get_lot(using: Using, id: Annotated[Text, id_of("lot", "round-1.L1")]) -> Response:
    """Read one booked lot."""
    return using.read(lambda tx: work.get_lot(tx, id))


@router.get("/transfers", response_model=Page[BookedTransfer], **open_to(*_PARTIES))
def list_transfers(using: Using, request: Annotated[TransferFilter, Query()]) -> Response:
    """Page through booked transfers: those that a shop sends or gets, or that carry an order."""
    return using.read(lambda tx: work.transfer_page(tx, request))


@router.get("/transfers/{id}", response_model=BookedTransfer, **open_to(*_PARTIES, errors=(404,)))
def get_transfer(using: Using, id: TransferId) -> Response:
    """Read one booked transfer."""
    return using.read(lambda tx: work.get_transfer(tx, id))


@router.get("/deliveries", response_model=Page[BookedDelivery], **open_to(*_PARTIES))
def list_deliveries(using: Using, request: Annotated[DeliveryFilter, Query()]) -> Response:
    """Page through booked deliveries."""
    return using.read(lambda tx: work.delivery_page(tx, request))


@router.get("/deliveries/{id}", response_model=BookedDelivery, **open_to(*_PARTIES, errors=(404,)))
def get_delivery(using: Using, id: DeliveryId) -> Response:
    """Read one booked delivery."""
    return using.read(lambda tx: work.get_delivery(tx, id))


@router.post(
    "/orders/{id}/cancel", response_model=StoredOrder, **open_to("customer", errors=(404, 409))
)
def cancel_order(using: Using, id: Annotated[Text, id_of("order", "covers")]) -> Response:
    """Cancel an order whose work has not started, and free what was booked for it."""
    return using.write(lambda tx: cancelling.cancel_order(tx, id))


@router.post("/orders/{id}/decline", status_code=204, **open_to("supplier", errors=(404, 409, 413)))
def decline_order(
    using: Using,
    id: Annotated[Text, id_of("order", "housings")],
    refusal: Annotated[Refusal | None, examples.body({"supplier": "hillside"})] = None,
) -> None:
    """Decline a booked part of an order whose work has not started.

    Every supplier's part is freed, and the order is open again without the one that declined.
    Declining twice is harmless.
    """
    using.act(lambda tx: cancelling.decline(tx, id, refusal.supplier if refusal else None))


@router.post(
    "/orders/{id}/close", response_model=StoredOrder, **open_to("customer", errors=(404, 413))
)
def close_order(
    using: Using,
    id: Annotated[Text, id_of("order", "covers")],
    when: Annotated[Occasion | None, examples.body({})] = None,
) -> Response:
    """Close an order short: what is made is kept, delivered and paid, and the rest is freed."""
    return using.write(lambda tx: cancelling.close_order(tx, id, when.at if when else None))
