"""Webhooks, and what is sent to them."""

from typing import Annotated, Literal, get_args

import httpx
from pydantic import AfterValidator, Field

from millpool.domain.model.lists import at_most
from millpool.domain.model.values import Id, Instant, Value
from millpool.domain.wording import Input

AllocationEvent = Literal[
    "allocation.succeeded", "allocation.failed", "allocation.cancelled", "allocation.accepted"
]
Event = Literal[AllocationEvent, "order.at_risk", "order.changed"]
_WHEN = ["2027-01-03T09:00:00Z"]


def _check_url(text: str) -> str:
    try:
        url = httpx.URL(text)
        is_valid = url.scheme in ("http", "https") and url.host and 0 < (url.port or 1) < 2**16
    except (httpx.InvalidURL, ValueError):
        is_valid = False
    if not is_valid or url.userinfo:
        raise ValueError(Input.NOT_A_URL())
    return text


class WebhookRequest(Value):
    """Where to send which messages."""

    url: Annotated[str, Field(max_length=2_000), AfterValidator(_check_url)] = Field(
        description="It gets a signed POST.", examples=["https://erp.example.com/millpool"]
    )
    events: Annotated[tuple[Event, ...], Field(min_length=1), *at_most(len(get_args(Event)))] = (
        Field(
            default=get_args(AllocationEvent),
            description="Left out: those of allocations. The events of orders must be named.",
            examples=[["allocation.accepted"]],
        )
    )
    id: Id | None = Field(
        default=None, description="Made by the server if left out.", examples=["erp"]
    )


class Webhook(WebhookRequest):
    """A webhook, without its secret."""

    id: Id = Field(description="The webhook's id.", examples=["erp"])
    created_at: Instant = Field(description="When it was registered.", examples=_WHEN)
    disabled_at: Instant | None = Field(
        default=None, description="When its receiver answered 410. It gets no more.", examples=_WHEN
    )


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
    order: str | None = Field(default=None, description="In an order's event.", examples=["B1"])
    status: Literal["pending", "delivered", "failed"] = Field(
        description="`failed` once every attempt is used, or after a 410.", examples=["delivered"]
    )
    attempts: int = Field(description="How often it was sent.", examples=[1])
    last_error: str | None = Field(description="Why the last one failed.", examples=["HTTP 500"])
    created_at: Instant = Field(description="When the event happened.", examples=_WHEN)
    next_attempt_at: Instant | None = Field(description="When it is sent next.", examples=_WHEN)
