"""The route that lists who changed what."""

from typing import Annotated

from fastapi import Query, Response

from app.api.handling.exchange import Using
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.access import audit
from millpool.messages.audit import AuditEntry, AuditFilter
from millpool.messages.pages import Page

router = keyed_router("audit")


@router.get("/audit", response_model=Page[AuditEntry], **open_to())
def list_audit_entries(using: Using, request: Annotated[AuditFilter, Query()]) -> Response:
    """Page through the changes to quotes, orders, bookings and keys. Entries are never altered."""
    return using.read(lambda tx: audit.page(tx, request))
