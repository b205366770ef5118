"""Each party's saved mapping. The operator's keys share one."""

from sqlalchemy import select

from app.db.database import upsert_into
from app.db.tables import mappings
from app.services.transactions import Transaction
from app.wording import Import
from millpool.domain.errors import TooLargeError
from millpool.sheets.mappings import MOST_MAPPING_BYTES, ImportMapping


def get(tx: Transaction) -> ImportMapping:
    query = select(mappings.c.mapping).filter_by(holder=tx.caller.holding["holder"])
    return ImportMapping.model_validate(tx.connection.scalar(query) or {})


def put(tx: Transaction, mapping: ImportMapping) -> ImportMapping:
    if len(mapping.model_dump_json(exclude_defaults=True).encode()) > MOST_MAPPING_BYTES:
        raise TooLargeError(Import.LARGE_MAPPING(most=MOST_MAPPING_BYTES))
    stored = {"mapping": mapping.model_dump(mode="json", exclude_defaults=True)}
    insert = upsert_into(tx.connection, mappings).values(tx.caller.holding | stored)
    tx.run(insert.on_conflict_do_update(index_elements=["holder"], set_=stored))
    _audit(tx, "saved mapping")
    return mapping


def forget(tx: Transaction) -> None:
    if tx.run(mappings.delete().filter_by(holder=tx.caller.holding["holder"])):
        _audit(tx, "removed mapping")


def _audit(tx: Transaction, action: str) -> None:
    caller = tx.caller
    tx.audit(action, *((caller.role, caller.party) if caller.party else ("key", caller.key)))
