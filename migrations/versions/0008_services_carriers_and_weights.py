"""Services, carriers, weights and spares; offers with no hours, and shops with no truck."""

import sqlalchemy as sa
from alembic import op

from app.db.columns import Document, Exact, Moment, Serial

revision = "0008"
down_revision = "0007"

_PLANNED_TRIPS, _BOOKED_TRIPS = "planned_deliveries planned_transfers", "deliveries transfers"
_TRIPS = f"{_PLANNED_TRIPS} {_BOOKED_TRIPS}"

_NOW_OPTIONAL = (
    ("suppliers", "truck_capacity freight_per_km speed_kmh"),
    ("offers", "hours price_per_hour"),
    ("quotes", "hours"),
    (_TRIPS, "truck km truck_back"),
)
_ADDED = (
    ("offers", Exact, "hours_per_week"),
    ("offers lots", Exact, "price_per_piece price_per_kg"),
    ("offers lots", sa.Integer, "turnaround_days"),
    ("orders", Moment, "earliest"),
    (f"orders planned_lots lots {_TRIPS}", Exact, "weight_kg"),
    (_TRIPS, sa.Text, "carrier"),
    (_TRIPS, Moment, "leave_by"),
    (_BOOKED_TRIPS, sa.Text, "tracking"),
    (_BOOKED_TRIPS, Moment, "expected_held_from"),
)


def upgrade() -> None:
    for tables, names in _NOW_OPTIONAL:
        for table in tables.split():
            # SQLite builds the table anew, and would forget that it never reuses a `seq`.
            with op.batch_alter_table(table, table_kwargs={"sqlite_autoincrement": True}) as batch:
                for name in names.split():
                    batch.alter_column(name, nullable=True)
    for tables, kind, names in _ADDED:
        for table in tables.split():
            for name in names.split():
                op.add_column(table, sa.Column(name, kind()))
    op.add_column("orders", sa.Column("spares", sa.Integer(), nullable=False, server_default="0"))
    for table in _BOOKED_TRIPS.split():
        op.execute(f"UPDATE {table} SET expected_held_from = expected_departure")
    _create_carriers()


def _create_carriers() -> None:
    charges = ("base_charge", "price_per_kg", "price_per_km", "minimum_charge")
    op.create_table(
        "carriers",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        *(sa.Column(name, Moment(), nullable=False) for name in ("created_at", "updated_at")),
        sa.Column("name", sa.Text()),
        sa.Column("suppliers", Document),
        *(sa.Column(name, Document, nullable=False) for name in ("days", "closed")),
        sa.Column("transit_days", sa.Integer()),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("pickup", "drop_off")),
        *(sa.Column(name, Exact(), nullable=False) for name in charges),
        *(sa.Column(name, Exact()) for name in ("speed_kmh", "most_kg", "most_km")),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_carriers")),
        sa.UniqueConstraint("id", name=op.f("uq_carriers_id")),
        sqlite_autoincrement=True,
    )
