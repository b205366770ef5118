"""The routes by which shops say what has happened to machines and lots."""

from typing import TYPE_CHECKING, Annotated, TypeAlias
from urllib.parse import quote

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import IdempotencyKey, IfMatch, Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.booking import outages, reports
from app.services.ledger import history
from millpool.domain.model.values import Text, Value
from millpool.messages.facts import NewOutage, Occasion, OutageChanges, Progress, StoredOutage
from millpool.messages.history import HistoryEntry, HistoryFilter
from millpool.messages.pages import Page, PageRequest
from millpool.messages.work import BookedLot

router = keyed_router("facts")

OfferId = Annotated[Text, id_of("offer", "lathe-1")]
OutageId = Annotated[Text, id_of("outage", examples.OUTAGE["id"])]
LotId = Annotated[Text, id_of("lot", "round-1.L1")]
if TYPE_CHECKING:
    Times: TypeAlias = Value
else:
    Times = Annotated[OutageChanges, examples.body({"end": "2037-01-05T16:00:00Z"})]

_OUTAGE = "/offers/{id}/outages/{outage_id}"
_ON_A_LOT = {"response_model": BookedLot} | open_to("supplier", errors=(404, 409, 413))


@router.post(
    "/offers/{id}/outages",
    status_code=201,
    response_model=StoredOutage,
    **open_to("supplier", errors=(404, 409, 413)),
)
def report_outage(
    using: Using,
    id: OfferId,
    outage: Annotated[NewOutage, examples.body(examples.OUTAGE)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Say that a machine is down. The forecast follows at once, and no new plan uses that time."""
    under = f"offers/{quote(id, safe='')}/outages"
    return using.create(lambda tx: outages.report(tx, id, outage), 201, idempotency_key, under)


@router.get(
    "/offers/{id}/outages", response_model=Page[StoredOutage], **open_to("supplier", errors=(404,))
)
def list_outages(using: Using, id: OfferId, request: Annotated[PageRequest, Query()]) -> Response:
    """Page through a machine's outages."""
    return using.read(lambda tx: outages.page(tx, id, request))


@router.get(_OUTAGE, response_model=StoredOutage, **open_to("supplier", errors=(404,)))
def get_outage(using: Using, id: OfferId, outage_id: OutageId) -> Response:
    """Read one outage. The answer carries its ETag."""
    return using.read(lambda tx: outages.get(tx, id, outage_id))


@router.patch(_OUTAGE, response_model=StoredOutage, **open_to("supplier", errors=(404, 412, 413)))
def change_outage(
    using: Using, id: OfferId, outage_id: OutageId, times: Times, versions: IfMatch
) -> Response:
    """Correct an outage, as when the repair takes more or less time."""
    return using.write(lambda tx: outages.change(tx, id, outage_id, times, versions))


@router.delete(_OUTAGE, status_code=204, **open_to("supplier", errors=(404, 412)))
def delete_outage(using: Using, id: OfferId, outage_id: OutageId, versions: IfMatch) -> None:
    """Take back an outage that never was. For one that is over, change its end."""
    using.act(lambda tx: outages.remove(tx, id, outage_id, versions))


@router.post("/lots/{id}/progress", **_ON_A_LOT)
def report_progress(
    using: Using, id: LotId, report: Annotated[Progress, examples.body({"done_hours": 1})]
) -> Response:
    """Say how much of a lot is made in all. The report takes the place of the one before it."""
    return using.write(lambda tx: reports.report_progress(tx, id, report))


@router.delete("/lots/{id}/progress", **_ON_A_LOT)
def delete_progress(using: Using, id: LotId) -> Response:
    """Take the report back. The lot then counts as running as it is booked."""
    return using.write(lambda tx: reports.report_progress(tx, id, None))


@router.post("/lots/{id}/decline", **_ON_A_LOT)
def decline_lot(
    using: Using, id: LotId, when: Annotated[Occasion | None, examples.body({})] = None
) -> Response:
    """Give back what this machine has not yet made. A replan finds it another machine."""
    return using.write(lambda tx: reports.give_back(tx, id, when.at if when else None))


@router.delete("/lots/{id}/decline", **_ON_A_LOT)
def undo_decline_of_lot(using: Using, id: LotId) -> Response:
    """Take on again what was given back, unless a replan has moved it."""
    return using.write(lambda tx: reports.take_on_again(tx, id))


@router.get("/history", response_model=Page[HistoryEntry], **open_to("supplier", "customer"))
def list_history(using: Using, request: Annotated[HistoryFilter, Query()]) -> Response:
    """Page through what has happened to the key's own booked work, and why."""
    return using.read(lambda tx: history.page(tx, request))
