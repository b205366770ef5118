"""Registering webhooks, and reading what was sent to them."""

import base64
import secrets

import httpx
from sqlalchemy import select

from app.db.tables import webhook_messages, webhooks
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.transactions import Transaction, new_id
from app.services.webhooks.addresses import is_plainly_private
from app.wording import Pool
from millpool.domain.errors import ConflictError, Fault, InvalidInputError
from millpool.messages.pages import Page, PageRequest
from millpool.messages.webhooks import (
    Message,
    NewWebhook,
    Webhook,
    WebhookRequest,
)

MOST_WEBHOOKS = 20


def register(tx: Transaction, request: WebhookRequest) -> NewWebhook:
    tx.caller.require()
    if not tx.settings.allow_private_webhooks and is_plainly_private(httpx.URL(request.url).host):
        raise InvalidInputError.of([Fault("url", "private_address", Pool.PRIVATE_ADDRESS())])
    tx.lock_market()
    ids = set(tx.connection.scalars(select(webhooks.c.id)))
    if request.id in ids:
        raise ConflictError(Pool.DUPLICATE_WEBHOOK(id=request.id), code="duplicate")
    if len(ids) >= MOST_WEBHOOKS:
        raise ConflictError(Pool.MANY_WEBHOOKS(most=MOST_WEBHOOKS), code="too_many")
    secret = f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    row = vars(request) | {"id": request.id or new_id("whk"), "created_at": tx.now}
    tx.run(webhooks.insert().values(secret=secret, **row))
    tx.audit("created", "webhook", row["id"])
    return NewWebhook(secret=secret, **row)


def page(tx: Transaction, request: PageRequest) -> Page[Webhook]:
    return page_of(tx, webhooks, request, as_models(Webhook))


def get(tx: Transaction, webhook_id: str) -> Webhook:
    return as_model(Webhook, own_row(tx, webhooks, "webhook", webhook_id))


def message_page(tx: Transaction, webhook_id: str, request: PageRequest) -> Page[Message]:
    is_own = webhook_messages.c.webhook == get(tx, webhook_id).id
    return page_of(tx, webhook_messages, request, as_models(Message), is_own)


def remove(tx: Transaction, webhook_id: str) -> None:
    """Its unsent messages go with it."""
    tx.run(webhooks.delete().where(webhooks.c.id == get(tx, webhook_id).id))
    tx.audit("removed", "webhook", webhook_id)
