"""Registering webhooks, and reading what was sent to them."""

import base64
import secrets
from typing import Annotated, Literal, get_args

import httpx
from pydantic import AfterValidator, Field
from sqlalchemy import select

from app.db.database import Lock, hold_lock
from app.db.tables import webhook_messages, webhooks
from app.services.context import Transaction, new_id
from app.services.pages import Page, PageRequest, as_model, as_models, own_row, page_of
from millpool.domain.addresses import is_plainly_private
from millpool.domain.errors import ConflictError, Fault, InvalidInputError
from millpool.domain.values import Id, Instant, Value

MOST_WEBHOOKS = 20
PRIVATE_ADDRESS = "The address is private; set MILLPOOL_ALLOW_PRIVATE_WEBHOOKS=true to allow it"

Event = Literal[
    "allocation.succeeded", "allocation.failed", "allocation.cancelled", "allocation.accepted"
]
_WHEN = ["2027-01-03T09:00:00Z"]


def _check_url(text: str) -> str:
    try:
        url = httpx.URL(text)
        is_valid = url.scheme in ("http", "https") and url.host and 0 < (url.port or 1) < 2**16
    except (httpx.InvalidURL, ValueError):
        is_valid = False
    if not is_valid or url.userinfo:
        raise ValueError("Input should be an http or https URL, with no user name or password")
    return text


class WebhookRequest(Value):
    """Where to send which messages."""

    url: Annotated[str, Field(max_length=2_000), AfterValidator(_check_url)] = Field(
        description="It gets a signed POST.", examples=["https://erp.example.com/millpool"]
    )
    events: tuple[Event, ...] = Field(
        default=get_args(Event),
        min_length=1,
        max_length=len(get_args(Event)),
        description="Left out: all of them. Work is booked when an allocation is accepted.",
        examples=[["allocation.accepted"]],
    )
    id: Id | None = Field(
        default=None, description="Made by the server if left out.", examples=["erp"]
    )


class Webhook(WebhookRequest):
    """A webhook, without its secret."""

    id: Id = Field(description="The webhook's id.", examples=["erp"])
    created_at: Instant = Field(description="When it was registered.", examples=_WHEN)


class NewWebhook(Webhook):
    """A webhook with its secret, which is shown this once."""

    secret: str = Field(
        repr=False, description="Verifies Standard Webhooks signatures.", examples=["whsec_..."]
    )


class Message(Value):
    """One event on its way to one webhook."""

    id: str = Field(description="The `webhook-id` header of every attempt.", examples=["msg_1"])
    event: Event = Field(description="What happened.", examples=["allocation.accepted"])
    allocation: str = Field(description="The allocation's id.", examples=["round-1"])
    status: Literal["pending", "delivered", "failed"] = Field(
        description="`failed` once every attempt is used.", examples=["delivered"]
    )
    attempts: int = Field(description="How often it was sent.", examples=[1])
    last_error: str | None = Field(description="Why the last one failed.", examples=["HTTP 500"])
    created_at: Instant = Field(description="When the event happened.", examples=_WHEN)
    next_attempt_at: Instant | None = Field(description="When it is sent next.", examples=_WHEN)


def register(tx: Transaction, request: WebhookRequest) -> NewWebhook:
    tx.caller.require()
    if not tx.settings.allow_private_webhooks and is_plainly_private(httpx.URL(request.url).host):
        raise InvalidInputError.of([Fault("url", "private_address", PRIVATE_ADDRESS)])
    hold_lock(tx.connection, Lock.MARKET)
    ids = set(tx.connection.scalars(select(webhooks.c.id)))
    if request.id in ids:
        raise ConflictError(f"There is a webhook {request.id!r} already.", code="duplicate")
    if len(ids) >= MOST_WEBHOOKS:
        raise ConflictError(f"The limit of {MOST_WEBHOOKS} webhooks is reached.", code="too_many")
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
