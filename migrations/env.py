"""Runs migrations on the connection that `app.db.schema` passes, or on MILLPOOL_DATABASE_URL."""

from typing import Any, Literal

from alembic import context
from sqlalchemy import Connection

from app.db import columns
from app.db.database import Database
from app.db.tables import metadata
from app.settings import load_settings


def _render(kind: str, item: Any, _: Any) -> str | Literal[False]:
    """Write this project's column types by the names that the template imports."""
    if kind == "type":
        if isinstance(item, columns.Exact | columns.Moment):
            return f"{type(item).__name__}()"
        if item is columns.Serial:
            return "Serial"
    return False


def _run(connection: Connection) -> None:
    context.configure(
        connection=connection, target_metadata=metadata, render_as_batch=True, render_item=_render
    )
    with context.begin_transaction():
        context.run_migrations()


if (given := context.config.attributes.get("connection")) is not None:
    _run(given)
else:
    with Database(load_settings().database_url).engine.begin() as own:
        if own.dialect.name == "sqlite":
            own.exec_driver_sql("PRAGMA foreign_keys = OFF")
        _run(own)
