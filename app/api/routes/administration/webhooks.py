"""The routes that register webhooks, and list their messages."""

from typing import Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import IdempotencyKey, Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.webhooks import registering
from millpool.domain.model.values import Text
from millpool.messages.pages import Page, PageRequest
from millpool.messages.webhooks import Message, NewWebhook, Webhook, WebhookRequest

router = keyed_router("webhooks")

WebhookId = Annotated[Text, id_of("webhook", "erp")]
Paging = Annotated[PageRequest, Query()]


@router.post("/webhooks", status_code=201, response_model=NewWebhook, **open_to(errors=(409, 413)))
def create_webhook(
    using: Using,
    request: Annotated[WebhookRequest, examples.body(examples.WEBHOOK)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Register a webhook. Its signing secret is shown in this answer and never again."""
    return using.create(lambda tx: registering.register(tx, request), 201, idempotency_key)


@router.get("/webhooks", response_model=Page[Webhook], **open_to())
def list_webhooks(using: Using, request: Paging) -> Response:
    """Page through the webhooks."""
    return using.read(lambda tx: registering.page(tx, request))


@router.get("/webhooks/{id}/messages", response_model=Page[Message], **open_to(errors=(404,)))
def list_webhook_messages(using: Using, id: WebhookId, request: Paging) -> Response:
    """Page through a webhook's messages, with their attempts and last errors."""
    return using.read(lambda tx: registering.message_page(tx, id, request))


@router.get("/webhooks/{id}", response_model=Webhook, **open_to(errors=(404,)))
def get_webhook(using: Using, id: WebhookId) -> Response:
    """Read one webhook, without its secret."""
    return using.read(lambda tx: registering.get(tx, id))


@router.delete("/webhooks/{id}", status_code=204, **open_to(errors=(404,)))
def delete_webhook(using: Using, id: WebhookId) -> None:
    """Remove a webhook, with the messages that still wait for it."""
    using.act(lambda tx: registering.remove(tx, id))
