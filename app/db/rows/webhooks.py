"""The rows of webhooks, and of their outbox."""

from datetime import datetime
from typing import Annotated

from app.db.rows.common import IdentifiedRow
from app.db.typed_tables import Sql


class WebhookRow(IdentifiedRow):
    """An address that is told of events."""

    url: str
    secret: str  # It signs each message, so unlike a key it cannot be stored as a digest.
    events: list[str]
    created_at: datetime
    paused_until: datetime | None
    disabled_at: datetime | None


class MessageRow(IdentifiedRow):
    """One event for one webhook, and how its sending has gone."""

    webhook: Annotated[str, Sql("webhooks", cascades=True)]
    event: str
    allocation: str
    order: str | None
    created_at: datetime
    status: str
    attempts: int
    next_attempt_at: Annotated[datetime, Sql(index=True)] | None
    last_error: str | None
