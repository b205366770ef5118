"""The time zone in which a party's times are read and shown: its own, else the deployment's."""

from datetime import datetime, tzinfo
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.services.pool.kinds import KINDS
from app.services.transactions import Transaction
from millpool.domain.units import in_zone
from millpool.sheets.parties import Directory


def of_caller(tx: Transaction) -> tzinfo:
    if tx.caller.is_operator:
        return ZoneInfo(tx.settings.time_zone)
    return directory(tx).zone_of(tx.caller.role, None)


def local(tx: Transaction, moment: datetime) -> datetime:
    """A time for a message to the caller."""
    return in_zone(moment, of_caller(tx))


def directory(tx: Transaction) -> Directory:
    """The parties that the caller may see."""
    caller, found = tx.caller, Directory(ZoneInfo(tx.settings.time_zone), tx.caller.party)
    for role in ("supplier", "customer") if caller.is_operator else (caller.role,):
        table = KINDS[role].table
        query = select(table.c.id, table.c.name, table.c.time_zone, table.c.address)
        for row in tx.connection.execute(query.where(caller.own_rows(table))):
            found.add(role, *row)
    return found
