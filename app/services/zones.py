"""The time zone in which a party's times are read and shown: its own, else the deployment's."""

from datetime import tzinfo
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.services.context import Transaction
from app.services.kinds import KINDS
from app.sheets.rows import ZoneOf


def of_caller(tx: Transaction) -> tzinfo:
    if tx.caller.is_operator:
        return ZoneInfo(tx.settings.time_zone)
    return of_parties(tx)(tx.caller.role, tx.caller.party)


def of_parties(tx: Transaction) -> ZoneOf:
    """A look-up of the parties that the caller may see, which outlives the transaction."""
    caller, fallback = tx.caller, tx.settings.time_zone
    stated: dict[tuple[str, str | None], str] = {}
    for role in ("supplier", "customer") if caller.is_operator else (caller.role,):
        table = KINDS[role].table
        query = select(table.c.id, table.c.time_zone).where(table.c.time_zone.is_not(None))
        stated |= {
            (role, r["id"]): r["time_zone"] for r in tx.rows(query.where(caller.own_rows(table)))
        }
    return lambda role, party: ZoneInfo(stated.get((role, party or caller.party), fallback))
