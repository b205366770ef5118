"""The audit trail."""

from typing import Any, Literal

from pydantic import Field

from millpool.domain.model.values import Instant, Text, Value
from millpool.messages.keys import Role
from millpool.messages.pages import PageRequest

Subject = Literal[
    "supplier",
    "customer",
    "distance",
    "carrier",
    "offer",
    "order",
    "allocation",
    "lot",
    "delivery",
    "key",
    "webhook",
]


class AuditEntry(Value):
    """One change."""

    at: Instant = Field(description="When it was made.", examples=["2027-01-03T09:00:00Z"])
    key: str = Field(description="The id of the key that made it, or `system`.", examples=["key_1"])
    role: Role = Field(description="That key's role.", examples=["supplier"])
    party: str | None = Field(description="That key's supplier or customer.", examples=["M1"])
    action: str = Field(description="What was done.", examples=["changed"])
    kind: Subject = Field(
        description="What it was done to. A quote is listed under its offer, and a transfer as a "
        "delivery.",
        examples=["offer"],
    )
    record: str = Field(description="That record's id.", examples=["lathe-1"])
    changes: dict[str, Any] = Field(
        description="The fields `before` and `after`, or the cause.",
        examples=[{"before": {"price_per_hour": "180"}, "after": {"price_per_hour": "175"}}],
    )


class AuditFilter(PageRequest):
    """Which entries of the audit trail to list."""

    kind: Subject | None = Field(default=None, description="Only this kind.", examples=["offer"])
    record: Text | None = Field(default=None, description="Only this id.", examples=["lathe-1"])
    key: Text | None = Field(default=None, description="Only by this key id.", examples=["key_1"])
