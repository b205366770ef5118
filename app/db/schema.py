"""Brings a database up to this release's schema."""

from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

import migrations
from app.db.database import Database, Lock, hold_lock
from millpool.domain.errors import MillpoolError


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


def _upgrade(connection: Connection) -> None:
    revision = MigrationContext.configure(connection).get_current_revision()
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
