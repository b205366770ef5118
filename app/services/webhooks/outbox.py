"""Webhook messages are stored with the change that they announce, and sent after its commit."""

from collections.abc import Collection, Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, or_, select

from app.db.rows.webhooks import MessageRow, WebhookRow
from app.db.tables import webhook_messages as messages
from app.db.tables import webhooks
from app.services.paging import own_row
from app.services.transactions import Transaction, new_id

# The waits between attempts, in seconds: about three days in all.
RETRY_SECONDS = (2, 10, 60, 300, 1_800, 7_200, 18_000, 36_000, 50_400, 72_000, 86_400)
# A message whose sender dies is sent again after this.
_CLAIM = timedelta(seconds=45)


class Attempt(NamedTuple):
    """How the sending of one message went."""

    error: str | None = None
    is_gone: bool = False
    retry_seconds: float = 0.0  # How long the receiver asked to be left alone.


def announce(tx: Transaction, event: str, allocation_id: str) -> None:
    announce_all(tx, event, [(allocation_id, None)])


def announce_all(tx: Transaction, event: str, subjects: Sequence[tuple[str, str | None]]) -> None:
    """Each subject is an allocation, and perhaps an order."""
    # The lock keeps a webhook from being deleted before its message is in.
    query = webhooks.select().where(webhooks.c.disabled_at.is_(None))
    query = query.with_for_update(read=True, key_share=True)
    message = {"event": event, "status": "pending", "attempts": 0}
    times = {"created_at": tx.now, "next_attempt_at": tx.now}
    rows = [
        {"id": new_id("msg"), "webhook": hook.id, "allocation": job, "order": order}
        | message
        | times
        for hook in tx.rows(query)
        if event in hook.events
        for job, order in subjects
    ]
    tx.run(messages.insert(), rows)
    tx.has_errands |= bool(rows)


def _is_due(tx: Transaction) -> ColumnElement[bool]:
    is_welcome = or_(webhooks.c.paused_until.is_(None), webhooks.c.paused_until <= tx.now)
    return (messages.c.next_attempt_at <= tx.now) & is_welcome


def webhooks_with_mail(tx: Transaction, busy: Collection[str]) -> list[str]:
    query = select(messages.c.webhook).join(webhooks).distinct()
    return list(tx.connection.scalars(query.where(_is_due(tx), messages.c.webhook.not_in(busy))))


def claim_next(tx: Transaction, webhook_id: str) -> tuple[WebhookRow, MessageRow] | None:
    """The webhook, with its oldest due message."""
    query = messages.select().join(webhooks).where(messages.c.webhook == webhook_id, _is_due(tx))
    query = query.order_by(messages.c.seq).limit(1)
    message = tx.row(query.with_for_update(of=messages, skip_locked=True))
    if message is None:
        return None
    _update(tx, message, next_attempt_at=tx.now + _CLAIM)
    return own_row(tx, webhooks, "webhook", webhook_id), message


def settle(tx: Transaction, row: MessageRow, attempt: Attempt) -> None:
    status, next_attempt_at = "failed" if attempt.error else "delivered", None
    asked = timedelta(seconds=min(attempt.retry_seconds, RETRY_SECONDS[-1]))
    if attempt.is_gone:
        _disable(tx, row.webhook)
    elif asked:
        tx.run(
            webhooks.update()
            .where(webhooks.c.id == row.webhook)
            .values(paused_until=tx.now + asked)
        )
    if attempt.error and not attempt.is_gone and row.attempts < len(RETRY_SECONDS):
        status = "pending"
        next_attempt_at = tx.now + max(asked, timedelta(seconds=RETRY_SECONDS[row.attempts]))
    outcome = {"status": status, "last_error": attempt.error, "next_attempt_at": next_attempt_at}
    _update(tx, row, attempts=row.attempts + 1, **outcome)


def _disable(tx: Transaction, webhook_id: str) -> None:
    tx.run(webhooks.update().where(webhooks.c.id == webhook_id).values(disabled_at=tx.now))
    waiting = messages.update().where(
        messages.c.webhook == webhook_id, messages.c.status == "pending"
    )
    cause = "Not sent: the receiver has answered 410 Gone"
    tx.run(waiting.values(status="failed", last_error=cause, next_attempt_at=None))
    tx.audit("disabled", "webhook", webhook_id)


def _update(tx: Transaction, row: MessageRow, **values: object) -> None:
    tx.run(messages.update().where(messages.c.seq == row.seq).values(values))
