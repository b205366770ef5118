"""Orders with steps and pieces, docks, capabilities, quotes, and transfers between suppliers."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from app.db.columns import Exact, Moment, Serial

revision = "0003"
down_revision = "0002"

_JSON = sa.JSON(none_as_null=True)


def _add(table: str, kind: Any, names: str, default: Any = None) -> None:
    for name in names.split():
        op.add_column(
            table, sa.Column(name, kind, nullable=default is None, server_default=default)
        )


def _columns(kind: Any, names: str, *, nullable: bool = False) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name in names.split()]


def _create(
    table: str,
    *columns: sa.Column[Any],
    links: dict[str, str],
    ondelete: str | None,
    unique: tuple[str, ...] = (),
    filters: str,
) -> None:
    keys = [
        sa.ForeignKeyConstraint(
            [name], [f"{target}.id"], name=op.f(f"fk_{table}_{name}"), ondelete=ondelete
        )
        for name, target in links.items()
    ]
    uniques = [
        sa.UniqueConstraint(*names.split(), name=op.f(f"uq_{table}_{'_'.join(names.split())}"))
        for names in unique
    ]
    op.create_table(
        table,
        *_columns(Serial, "seq"),
        *_columns(sa.Text(), " ".join(links)),
        *columns,
        sa.PrimaryKeyConstraint("seq", name=op.f(f"pk_{table}")),
        *keys,
        *uniques,
        sqlite_autoincrement=True,
    )
    for name in filters.split():
        op.create_index(op.f(f"ix_{table}_{name}_seq"), table, [name, "seq"])


def _trip() -> list[sa.Column[Any]]:
    return [
        *_columns(sa.Text(), "id"),
        *_columns(sa.Integer(), "truck"),
        *_columns(Moment(), "departure arrival truck_back"),
        *_columns(Exact(), "load km cost"),
    ]


def _extend_records() -> None:
    for table in ("suppliers", "customers"):
        _add(table, sa.Text(), "address")
        _add(table, _JSON, "dock")
    for table in ("suppliers", "offers"):
        _add(table, _JSON, "capabilities", "[]")
    _add("orders", _JSON, "steps")
    _add("orders", _JSON, "requires", "[]")
    _add("orders", sa.Text(), "part notes step_keys")
    _add("orders", sa.Integer(), "quantity")
    _add("orders", Exact(), "minutes_per_piece setup_hours")
    _add("orders", Exact(), "wait_hours", "0")
    _add("orders", Moment(), "ready latest")
    _add("orders", sa.Boolean(), "invite_quotes quoted_only", sa.false())


def _extend_work() -> None:
    for table in ("planned_lots", "lots"):
        _add(table, sa.Integer(), "batch pieces")
        _add(table, sa.Integer(), "step", "1")
        _add(table, sa.Boolean(), "continues", sa.false())
        _add(table, sa.Text(), "transfer")
    _add("lots", sa.Text(), "inbound_transfer outbound_transfer")
    op.create_index(op.f("ix_lots_outbound_transfer_seq"), "lots", ["outbound_transfer", "seq"])
    _add("planned_deliveries", Moment(), "truck_back")


def upgrade() -> None:
    _extend_records()
    _extend_work()
    _create(
        "supplier_distances",
        *_columns(Exact(), "km"),
        links={"supplier": "suppliers", "to": "suppliers"},
        ondelete="CASCADE",
        unique=("supplier to",),
        filters="supplier to",
    )
    _create(
        "quotes",
        *_columns(sa.Text(), "id"),
        *_columns(sa.Integer(), "version step"),
        *_columns(Moment(), "created_at updated_at"),
        *_columns(Exact(), "hours"),
        *_columns(Exact(), "price", nullable=True),
        links={"order": "orders", "offer": "offers", "supplier": "suppliers"},
        ondelete="CASCADE",
        unique=("id", "order step offer"),
        filters="offer supplier",
    )
    _create(
        "planned_transfers",
        *_columns(sa.Text(), "supplier to"),
        *_trip(),
        links={"allocation": "allocations"},
        ondelete="CASCADE",
        filters="allocation",
    )
    _create(
        "transfers",
        *_columns(sa.Text(), "status"),
        *_trip(),
        *_columns(Moment(), "dispatched_at delivered_at", nullable=True),
        links={"allocation": "allocations", "supplier": "suppliers", "to": "suppliers"},
        ondelete=None,
        unique=("id",),
        filters="allocation supplier to status",
    )
    op.create_index(op.f("ix_transfers_truck_back"), "transfers", ["truck_back"])
