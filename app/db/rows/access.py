"""The rows that say who may act, and who did."""

from datetime import datetime
from typing import Annotated

from app.db.rows.common import IdentifiedRow, JsonObject, OfCustomer, OfSupplier, PagedRow
from app.db.typed_tables import Row, Sql
from millpool.messages.keys import Role


class KeyRow(IdentifiedRow):
    """A bearer key, of which only the digest is kept."""

    digest: Annotated[str, Sql(unique=True)]
    role: Role
    supplier: OfSupplier | None
    customer: OfCustomer | None
    name: str | None
    created_at: datetime
    revoked_at: datetime | None


class SessionRow(Row):
    """A console session, which ends when the key that opened it is revoked."""

    digest: Annotated[str, Sql(primary_key=True)]
    key_digest: str
    expires_at: Annotated[datetime, Sql(index=True)]


class AnswerRow(Row):
    """The first answer to a request that carried an idempotency key."""

    digest: Annotated[str, Sql(primary_key=True)]
    fingerprint: str
    answer: bytes | None
    created_at: Annotated[datetime, Sql(index=True)]


class AuditRow(PagedRow):
    """One change, and who made it."""

    at: datetime
    key: str
    role: Role
    party: str | None
    action: str
    kind: str
    record: str
    changes: JsonObject
