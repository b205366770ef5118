"""Saved mappings, uploads that wait for their mapping, and the calendars that shops state once."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from app.db.columns import Moment, Serial

revision = "0005"
down_revision = "0004"

_JSON = sa.JSON(none_as_null=True)


def _link(table: str, name: str, *, nullable: bool = True) -> tuple[Any, ...]:
    key = op.f(f"fk_{table}_{name}")
    return (
        sa.Column(name, sa.Text(), nullable=nullable),
        sa.ForeignKeyConstraint([name], [f"{name}s.id"], name=key, ondelete="CASCADE"),
    )


def upgrade() -> None:
    op.create_table(
        "mappings",
        sa.Column("holder", sa.Text(), nullable=False),
        *_link("mappings", "supplier"),
        *_link("mappings", "customer"),
        sa.Column("mapping", _JSON, nullable=False),
        sa.PrimaryKeyConstraint("holder", name=op.f("pk_mappings")),
    )
    op.create_table(
        "held_files",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("upload", sa.Text(), nullable=False),
        sa.Column("holder", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        *_link("held_files", "supplier"),
        *_link("held_files", "customer"),
        sa.Column("expires_at", Moment(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_held_files")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f("ix_held_files_holder_seq"), "held_files", ["holder", "seq"])
    op.create_index(op.f("ix_held_files_expires_at"), "held_files", ["expires_at"])
    op.create_table(
        "shop_calendars",
        *_link("shop_calendars", "supplier", nullable=False),
        sa.Column("shifts", _JSON, nullable=False),
        sa.PrimaryKeyConstraint("supplier", name=op.f("pk_shop_calendars")),
    )
