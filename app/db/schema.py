"""Brings a database up to this release's schema."""

import logging
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

import migrations
from app.db.database import Database, Lock, hold_lock
from app.db.engines import wrong_encoding
from millpool.domain.errors import MillpoolError

_log = logging.getLogger("millpool.database")


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    folder = str(Path(migrations.__file__).parent)
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config


@cache
def _revisions() -> list[str]:
    """Newest first."""
    scripts = ScriptDirectory.from_config(alembic_config())
    return [script.revision for script in scripts.walk_revisions()]


def is_current(connection: Connection) -> bool:
    return MigrationContext.configure(connection).get_current_revision() == _revisions()[0]


def migrate(database: Database) -> None:
    """Upgrade in one transaction. Any number of processes may call this at once."""
    with database.engine.connect() as connection:
        if database.is_sqlite:
            # Batch mode drops and rebuilds tables, which with foreign keys on deletes children.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        try:
            hold_lock(connection, Lock.SCHEMA)
            _upgrade(connection)
            connection.commit()
        finally:
            connection.invalidate()


def _check_encoding(connection: Connection, *, is_new: bool) -> None:
    """A database that already holds a pool keeps opening, whatever its encoding."""
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar_one()
    if encoding != "UTF8":
        if is_new:
            raise wrong_encoding(encoding)
        _log.warning("The database's encoding is %s, so some names cannot be stored.", encoding)


def _upgrade(connection: Connection) -> None:
    revision = MigrationContext.configure(connection).get_current_revision()
    if connection.dialect.name == "postgresql":
        _check_encoding(connection, is_new=revision is None)
    if revision == _revisions()[0]:
        return
    if revision is not None and revision not in _revisions():
        raise MillpoolError(
            f"The database has schema {revision}, from a newer Millpool. Upgrade this one.",
            code="newer_schema",
        )
    command.upgrade(alembic_config(connection), "head")
    is_sqlite = connection.dialect.name == "sqlite"
    if is_sqlite and (row := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
        raise MillpoolError(f"The upgrade was undone: it would break a link in table {row[0]}.")
