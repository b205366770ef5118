"""Bearer keys. Only a digest is stored: a key is 256 random bits, so a fast hash is enough."""

import hashlib
import hmac
import secrets

from sqlalchemy import bindparam, select

from app.db.database import Lock, hold_lock, insert_if_new
from app.db.tables import keys
from app.services.access import idempotency
from app.services.access.parties import require_parties
from app.services.callers import Caller
from app.services.paging import as_model, as_models, own_row, page_of
from app.services.transactions import Service, Transaction, new_id
from app.wording import Access, Pool
from millpool.domain.errors import ConflictError, Fault, UnauthorizedError
from millpool.messages.keys import Key, KeyFilter, KeyRequest, NewKey
from millpool.messages.pages import Page

SETTING_OPERATOR = Caller("MILLPOOL_OPERATOR_KEY", "operator")

_IS_LIVE = keys.c.revoked_at.is_(None)
_BY_DIGEST = select(keys.c.id, keys.c.role, keys.c.supplier, keys.c.customer).where(
    keys.c.digest == bindparam("digest"), _IS_LIVE
)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def authenticate(service: Service, secret: str | None) -> Caller:
    if not secret:
        raise UnauthorizedError(Access.NO_KEY())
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
        raise UnauthorizedError(Access.UNKNOWN_KEY())
    return Caller(row.id, row.role, row.supplier or row.customer)


def issue(tx: Transaction, request: KeyRequest) -> NewKey:
    tx.caller.require()
    require_parties(tx, request.model_dump(exclude_none=True))
    return _made(tx, request)


def _made(tx: Transaction, request: KeyRequest) -> NewKey:
    secret = f"mp_{secrets.token_urlsafe(32)}"
    row = vars(request) | {"id": request.id or new_id("key"), "created_at": tx.now}
    if not insert_if_new(tx.connection, keys, row | {"digest": digest_of(secret)}):
        fault = Fault("id", "duplicate", Pool.DUPLICATE_KEY(id=request.id))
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
    if row.revoked_at is None:
        tx.run(keys.update().where(keys.c.id == key_id).values(revoked_at=tx.now))
        tx.audit("revoked", "key", key_id)


def replace(tx: Transaction, key_id: str) -> NewKey:
    """Revoke a key and make another for the same holder."""
    tx.lock_market(shared=True)
    row = own_row(tx, keys, "key", key_id, lock=True)
    if row.revoked_at is not None:
        raise ConflictError(Access.REVOKED(id=key_id), code="revoked")
    revoke(tx, key_id)
    return _made(tx, as_model(KeyRequest, row, id=None))


def lost_replacement(service: Service, key_id: str, secret: str, scope: str) -> bytes | None:
    """The answer that a key got when it replaced itself. It is all that a revoked key may read."""
    with service.reading() as tx:
        if not tx.finds(
            select(keys.c.id).where(keys.c.id == key_id, keys.c.digest == digest_of(secret))
        ):
            return None
        service.rate_limit.count(key_id)
        return idempotency.remembered(tx, secret, scope)


def replace_operator_keys(tx: Transaction) -> tuple[NewKey, int]:
    """For a lost key: revoke every stored operator key. Returns a new one, and how many went."""
    hold_lock(tx.connection, Lock.KEYS)
    old = tx.rows(keys.select().where(keys.c.role == "operator", _IS_LIVE))
    for row in old:
        revoke(tx, row.id)
    return issue(tx, KeyRequest(role="operator", name="Made at the command line")), len(old)


def ensure_operator_key(tx: Transaction) -> NewKey | None:
    """Make the first operator key, unless one is set or stored."""
    hold_lock(tx.connection, Lock.KEYS)
    if tx.settings.operator_key or tx.finds(select(keys.c.id).where(keys.c.role == "operator")):
        return None
    return issue(tx, KeyRequest(role="operator", name="Made at first start"))
