"""Bearer keys. Only a digest is stored: a key is 256 random bits, so a fast hash is enough."""

import hashlib
import hmac
import secrets
from typing import Self

from pydantic import Field, model_validator
from sqlalchemy import bindparam, select

from app.db.database import Lock, hold_lock, insert_if_new
from app.db.tables import keys
from app.services import pool
from app.services.access import Caller, Role
from app.services.context import Service, Transaction, new_id
from app.services.kinds import ByCustomer, BySupplier
from app.services.pages import Page, PageRequest, as_model, as_models, own_row, page_of
from millpool.domain.errors import ConflictError, Fault, UnauthorizedError
from millpool.domain.values import Id, Instant, Text, Value

SETTING_OPERATOR = Caller("MILLPOOL_OPERATOR_KEY", "operator")

_IS_LIVE = keys.c.revoked_at.is_(None)
_BY_DIGEST = select(keys.c.id, keys.c.role, keys.c.supplier, keys.c.customer).where(
    keys.c.digest == bindparam("digest"), _IS_LIVE
)


class KeyRequest(Value):
    """Whom a key is for."""

    role: Role = Field(description="What the key may do.", examples=["supplier"])
    supplier: Id | None = Field(
        default=None, description="The supplier, for that role.", examples=["riverside"]
    )
    customer: Id | None = Field(
        default=None, description="The customer, for that role.", examples=["northgate"]
    )
    name: Text | None = Field(default=None, description="A label.", examples=["Planning office"])
    id: Id | None = Field(
        default=None, description="Made by the server if left out.", examples=["riverside-key"]
    )

    @model_validator(mode="after")
    def _names_its_party(self) -> Self:
        for party in ("supplier", "customer"):
            if (getattr(self, party) is None) == (self.role == party):
                need = "needs" if self.role == party else "takes no"
                raise ValueError(f"A key with the role {self.role} {need} `{party}`")
        return self


class Key(KeyRequest):
    """A key, without its secret."""

    id: Id = Field(description="Names the key in lists and the audit trail.", examples=["key_1"])
    created_at: Instant = Field(description="When it was made.", examples=["2027-01-03T09:00:00Z"])
    revoked_at: Instant | None = Field(
        default=None, description="When it stopped working.", examples=["2027-06-01T09:00:00Z"]
    )


class NewKey(Key):
    """A key with its secret, which is shown this once."""

    key: str = Field(repr=False, description="Send it as a bearer token.", examples=["mp_..."])


class KeyFilter(PageRequest):
    supplier: BySupplier = None
    customer: ByCustomer = None


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def authenticate(service: Service, secret: str | None) -> Caller:
    if not secret:
        raise UnauthorizedError("Send a key in the header `Authorization: Bearer KEY`.")
    return caller_of(service, digest_of(secret))


def caller_of(service: Service, digest: str) -> Caller:
    """Who holds the key with this digest. The call counts against the key's rate."""
    caller = _holder(service, digest)
    service.rate_limit.count(caller.key)
    return caller


def _holder(service: Service, digest: str) -> Caller:
    setting = service.settings.operator_key
    if setting and hmac.compare_digest(digest, digest_of(setting.get_secret_value())):
        return SETTING_OPERATOR
    with service.database.glancing() as connection:
        row = connection.execute(_BY_DIGEST, {"digest": digest}).first()
    if row is None:
        raise UnauthorizedError("The key is unknown or has been revoked.")
    return Caller(row.id, row.role, row.supplier or row.customer)


def issue(tx: Transaction, request: KeyRequest) -> NewKey:
    tx.caller.require()
    pool.require_parties(tx, request.model_dump(exclude_none=True))
    return _made(tx, request)


def _made(tx: Transaction, request: KeyRequest) -> NewKey:
    secret = f"mp_{secrets.token_urlsafe(32)}"
    row = vars(request) | {"id": request.id or new_id("key"), "created_at": tx.now}
    if not insert_if_new(tx.connection, keys, row | {"digest": digest_of(secret)}):
        fault = Fault("id", "duplicate", f"Duplicate: there is a key {request.id!r} already")
        raise ConflictError(str(fault), [fault], code="duplicate")
    tx.audit("created", "key", row["id"], after=request.model_dump(exclude_none=True))
    return NewKey(key=secret, **row)


def page(tx: Transaction, request: KeyFilter) -> Page[Key]:
    return page_of(tx, keys, request, as_models(Key))


def get(tx: Transaction, key_id: str) -> Key:
    return as_model(Key, own_row(tx, keys, "key", key_id))


def revoke(tx: Transaction, key_id: str) -> None:
    """A party may revoke its own keys, so that a leak need not wait for the operator."""
    row = own_row(tx, keys, "key", key_id, lock=True)
    if row["revoked_at"] is None:
        tx.run(keys.update().where(keys.c.id == key_id).values(revoked_at=tx.now))
        tx.audit("revoked", "key", key_id)


def replace(tx: Transaction, key_id: str) -> NewKey:
    """Revoke a key and make another for the same holder."""
    hold_lock(tx.connection, Lock.MARKET, shared=True)
    row = own_row(tx, keys, "key", key_id, lock=True)
    if row["revoked_at"] is not None:
        raise ConflictError(f"The key {key_id!r} is revoked already.", code="revoked")
    revoke(tx, key_id)
    return _made(tx, as_model(KeyRequest, row, id=None))


def replace_operator_keys(tx: Transaction) -> tuple[NewKey, int]:
    """For a lost key: revoke every stored operator key. Returns a new one, and how many went."""
    hold_lock(tx.connection, Lock.KEYS)
    old = tx.rows(select(keys.c.id).where(keys.c.role == "operator", _IS_LIVE))
    for row in old:
        revoke(tx, row["id"])
    return issue(tx, KeyRequest(role="operator", name="Made at the command line")), len(old)


def ensure_operator_key(tx: Transaction) -> NewKey | None:
    """Make the first operator key, unless one is set or stored."""
    hold_lock(tx.connection, Lock.KEYS)
    if tx.settings.operator_key or tx.row(select(keys.c.id).where(keys.c.role == "operator")):
        return None
    return issue(tx, KeyRequest(role="operator", name="Made at first start"))
