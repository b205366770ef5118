"""Facts about booked work, its forecast and history, replans, and plans that are booked in part."""

from typing import Any

import sqlalchemy as sa
from alembic import op

from app.db.columns import Exact, Moment, Serial

revision = "0004"
down_revision = "0003"

_JSON = sa.JSON(none_as_null=True)

_NEW_COLUMNS: list[tuple[str, Any, str, Any]] = [
    ("offers", _JSON, "past_calendar", None),
    ("orders", Moment(), "expected_arrival delivered_at closed_at", None),
    ("orders", sa.Boolean(), "is_announced", sa.false()),
    ("allocations", sa.Boolean(), "replan accept_partial", sa.false()),
    ("allocations", _JSON, "skipped", "[]"),
    ("lots", Moment(), "expected_start expected_finish progress_at declined_at ready", None),
    ("lots", Exact(), "setup_hours done_hours billing_step_hours", None),
    ("lots", sa.Boolean(), "is_retimed", sa.false()),
    ("lots", Exact(), "resetup_hours forwarding_cost", "0"),
    ("lots", sa.Integer(), "done_pieces", None),
    ("lots", sa.Text(), "replaces", None),
    ("deliveries transfers", Moment(), "delayed_to expected_departure", None),
    ("deliveries transfers", Moment(), "expected_arrival expected_back", None),
    ("transfers", sa.Text(), "forwards marked_with", None),
    ("webhook_messages", sa.Text(), "order", None),
]
_NEW_INDEXES = [
    ("orders", "status is_announced due"),
    ("lots", "expected_finish"),
    ("deliveries", "expected_back"),
    ("transfers", "expected_back"),
    ("transfers", "forwards"),
    *(("outages", f"{name} seq") for name in ("offer", "supplier")),
    *(("history_entries", f"{n} seq") for n in ("order", "subject", "supplier", "customer")),
]


def _create(table: str, *parts: Any, links: str, nullable: bool) -> None:
    op.create_table(
        table,
        sa.Column("seq", Serial, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=nullable) for name in links.split()),
        *parts,
        sa.PrimaryKeyConstraint("seq", name=op.f(f"pk_{table}")),
        *(
            sa.ForeignKeyConstraint(
                [name], [f"{name}s.id"], name=op.f(f"fk_{table}_{name}"), ondelete="CASCADE"
            )
            for name in links.split()
        ),
        sqlite_autoincrement=True,
    )


def _required(kind: Any, names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names.split()]


def _forecast_as_booked() -> None:
    """Nothing has been reported yet, so all work is expected just as it is booked."""
    is_live = "status <> 'cancelled'"
    op.execute(f"UPDATE lots SET expected_start = start, expected_finish = finish WHERE {is_live}")
    ready = 'SELECT orders.ready FROM orders WHERE orders.id = lots."order"'
    op.execute(f"UPDATE lots SET ready = ({ready}) WHERE step = 1")
    times = "expected_departure = departure, expected_arrival = arrival, expected_back = truck_back"
    for table in ("deliveries", "transfers"):
        op.execute(f"UPDATE {table} SET {times} WHERE {is_live}")
    op.execute(
        "UPDATE orders SET expected_arrival = ("
        " SELECT max(coalesce(deliveries.delivered_at, deliveries.arrival))"
        " FROM lots JOIN deliveries ON deliveries.id = lots.delivery"
        """ WHERE lots."order" = orders.id AND lots.status <> 'cancelled'"""
        ") WHERE status IN ('allocated', 'delivered')"
    )
    op.execute("UPDATE orders SET delivered_at = expected_arrival WHERE status = 'delivered'")


def upgrade() -> None:
    for tables, kind, names, default in _NEW_COLUMNS:
        for table in tables.split():
            for name in names.split():
                column = sa.Column(name, kind, nullable=default is None, server_default=default)
                op.add_column(table, column)
    _create(
        "outages",
        *_required(sa.Text(), "id"),
        *_required(sa.Integer(), "version"),
        *_required(Moment(), "created_at updated_at start end"),
        *_required(sa.Boolean(), "by_calendar"),
        sa.UniqueConstraint("id", name=op.f("uq_outages_id")),
        links="offer supplier",
        nullable=False,
    )
    _create(
        "history_entries",
        *_required(Moment(), "at"),
        *_required(sa.Text(), "event subject detail"),
        sa.Column("order", sa.Text()),
        *(sa.Column(name, _JSON) for name in ("before", "after")),
        links="supplier customer",
        nullable=True,
    )
    for table, names in _NEW_INDEXES:
        op.create_index(op.f(f"ix_{table}_{'_'.join(names.split())}"), table, names.split())
    _forecast_as_booked()
