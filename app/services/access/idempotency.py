"""Idempotency keys: a request that is sent again gets its first answer, and acts once."""

import base64
import hashlib
import hmac
from collections.abc import Callable
from datetime import timedelta

from cryptography.fernet import Fernet
from sqlalchemy import select

from app.db.database import insert_if_new
from app.db.tables import remembered_answers as answers
from app.services.transactions import Transaction
from app.wording import Server
from millpool.domain.errors import Fault, InvalidInputError

REMEMBERED_FOR = timedelta(hours=24)


def _digest_and_seal(secret: str, scope: str) -> tuple[str, Fernet]:
    """An answer can hold a new bearer key, so it is sealed with the caller's unstored one."""

    def derived(purpose: bytes) -> bytes:
        return hmac.digest(secret.encode(), purpose + scope.encode(), "sha256")

    return derived(b"find").hex(), Fernet(base64.urlsafe_b64encode(derived(b"seal")))


def once(
    tx: Transaction, secret: str, scope: str, request: bytes, act: Callable[[], bytes]
) -> tuple[bytes, bool]:
    """Return the answer, and whether it is a replay. `scope` holds the route and the key."""
    digest, seal = _digest_and_seal(secret, scope)
    fingerprint = hashlib.sha256(request).hexdigest()
    # A twin that arrives meanwhile waits on this row until the transaction ends.
    row = {"digest": digest, "fingerprint": fingerprint, "created_at": tx.now}
    if insert_if_new(tx.connection, answers, row):
        answer = act()
        tx.run(
            answers.update().where(answers.c.digest == digest).values(answer=seal.encrypt(answer))
        )
        return answer, False
    first = tx.row(answers.select().where(answers.c.digest == digest))
    if first is None:  # It has just been forgotten.
        return once(tx, secret, scope, request, act)
    if first.fingerprint != fingerprint:
        message = Server.KEY_REUSED()
        fault = Fault("Idempotency-Key", "idempotency_key_reused", message)
        raise InvalidInputError(str(fault), [fault], code=fault.code)
    return seal.decrypt(first.answer or b""), True


def remembered(tx: Transaction, secret: str, scope: str) -> bytes | None:
    """The first answer, if there was one."""
    digest, seal = _digest_and_seal(secret, scope)
    is_kept = (answers.c.digest == digest, answers.c.created_at >= tx.now - REMEMBERED_FOR)
    sealed = tx.connection.scalar(select(answers.c.answer).where(*is_kept))
    return None if sealed is None else seal.decrypt(sealed)


def forget_old(tx: Transaction) -> None:
    tx.run(answers.delete().where(answers.c.created_at < tx.now - REMEMBERED_FOR))
