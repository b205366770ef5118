"""An upload is kept while its mapping is worked out, so that it need not be chosen again."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, func, select

from app.db.tables import held_files
from app.services.transactions import Transaction, new_id
from app.wording import Import
from millpool.domain.errors import NotFoundError, printable
from millpool.sheets.grids import File

HELD_FOR = timedelta(hours=4)
_MOST_FOR_A_PARTY = 3


def hold(tx: Transaction, files: Sequence[File]) -> str:
    own, upload = tx.caller.holding, new_id("upl")
    latest = (
        select(held_files.c.upload)
        .filter_by(holder=own["holder"])
        .group_by(held_files.c.upload)
        .order_by(func.max(held_files.c.seq).desc())
        .limit(_MOST_FOR_A_PARTY - 1)
    )
    tx.run(
        held_files.delete()
        .filter_by(holder=own["holder"])
        .where(held_files.c.upload.not_in(latest))
    )
    about = own | {"upload": upload, "expires_at": tx.now + HELD_FOR}
    rows = [about | {"name": printable(name), "content": content} for name, content in files]
    tx.run(held_files.insert(), rows)
    return upload


def get(tx: Transaction, upload: str) -> list[File]:
    rows = tx.rows(held_files.select().where(_is_kept(tx, upload)).order_by(held_files.c.seq))
    if not rows:
        raise NotFoundError(Import.GONE())
    return [File(row.name, row.content) for row in rows]


def release(tx: Transaction, upload: str) -> None:
    """A second click on Import finds it gone, and so stores nothing."""
    if not tx.run(held_files.delete().where(_is_kept(tx, upload))):
        raise NotFoundError(Import.GONE())


def _is_kept(tx: Transaction, upload: str) -> ColumnElement[bool]:
    is_own = held_files.c.holder == tx.caller.holding["holder"]
    return is_own & (held_files.c.upload == upload) & (held_files.c.expires_at > tx.now)


def forget_old(tx: Transaction) -> None:
    tx.run(held_files.delete().where(held_files.c.expires_at < tx.now))
