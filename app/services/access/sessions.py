"""Console sessions. The browser holds a random token, and never the key."""

import secrets
from datetime import timedelta

from app.db.tables import sessions
from app.services.access import keys
from app.services.access.keys import digest_of
from app.services.callers import Caller
from app.services.transactions import Service, Transaction
from app.wording import Access
from millpool.domain.errors import UnauthorizedError

LIFETIME = timedelta(hours=12)
# No other token has a dot, so a cookie cannot be renewed by using it as a link.
_LINK = "link."


def begin(service: Service, key: str, *, as_link: bool = False) -> str:
    """Return a new session's token, or that of a sign-in link."""
    with service.writing(keys.authenticate(service, key)) as tx:
        return _opened(tx, digest_of(key), _LINK * as_link)


def fork(service: Service, token: str) -> str:
    """A session of its own for whoever follows a sign-in link."""
    if not token.startswith(_LINK):
        raise UnauthorizedError(Access.NOT_A_LINK())
    key_digest = _key_digest(service, token)
    with service.writing(keys.caller_of(service, key_digest)) as tx:
        return _opened(tx, key_digest)


def _opened(tx: Transaction, key_digest: str, prefix: str = "") -> str:
    token = prefix + secrets.token_urlsafe(32)
    row = {"digest": digest_of(token), "key_digest": key_digest, "expires_at": tx.now + LIFETIME}
    tx.run(sessions.insert().values(row))
    return token


def caller_of(service: Service, token: str) -> Caller:
    return keys.caller_of(service, _key_digest(service, token))


def _key_digest(service: Service, token: str) -> str:
    with service.reading() as tx:
        is_live = (sessions.c.digest == digest_of(token), sessions.c.expires_at > tx.now)
        row = tx.row(sessions.select().where(*is_live))
    if row is None:
        raise UnauthorizedError(Access.SESSION_ENDED())
    return row.key_digest


def end(tx: Transaction, token: str) -> None:
    tx.run(sessions.delete().where(sessions.c.digest == digest_of(token)))


def forget_old(tx: Transaction) -> None:
    tx.run(sessions.delete().where(sessions.c.expires_at < tx.now))
