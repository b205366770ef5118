"""The first schema."""

import sqlalchemy as sa
from alembic import op

from app.db.columns import Exact, Moment, Serial

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "allocations",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("options", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("start", Moment(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("orders", sa.Integer(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("iterations", sa.Integer(), nullable=False),
        sa.Column("progress", sa.Float(), nullable=False),
        sa.Column("stop_requested", sa.Boolean(), nullable=False),
        sa.Column("accept", sa.Boolean(), nullable=False),
        sa.Column("allow_past_start", sa.Boolean(), nullable=False),
        sa.Column("orders_placed", sa.Integer(), nullable=True),
        sa.Column("best_cost", Exact(), nullable=True),
        sa.Column("gap", sa.Float(), nullable=True),
        sa.Column("seconds", sa.Float(), nullable=True),
        sa.Column("claim", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("accept_error", sa.Text(), nullable=True),
        sa.Column("sent_at", Moment(), nullable=True),
        sa.Column("lease_until", Moment(), nullable=True),
        sa.Column("started_at", Moment(), nullable=True),
        sa.Column("finished_at", Moment(), nullable=True),
        sa.Column("accepted_at", Moment(), nullable=True),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_allocations")),
        sa.UniqueConstraint("id", name=op.f("uq_allocations_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("allocations", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_allocations_status_seq"), ["status", "seq"], unique=False
        )

    op.create_table(
        "audit_entries",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("at", Moment(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("record", sa.Text(), nullable=False),
        sa.Column("party", sa.Text(), nullable=True),
        sa.Column("changes", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_audit_entries")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("audit_entries", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_audit_entries_key_seq"), ["key", "seq"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_audit_entries_kind_seq"), ["kind", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_audit_entries_record_seq"), ["record", "seq"], unique=False
        )

    op.create_table(
        "customers",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("updated_at", Moment(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("time_zone", sa.Text(), nullable=True),
        sa.Column("location", sa.JSON(none_as_null=True), nullable=True),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_customers")),
        sa.UniqueConstraint("id", name=op.f("uq_customers_id")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "remembered_answers",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("answer", sa.LargeBinary(), nullable=True),
        sa.Column("created_at", Moment(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_remembered_answers")),
    )
    with op.batch_alter_table("remembered_answers", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_remembered_answers_created_at"), ["created_at"], unique=False
        )

    op.create_table(
        "sessions",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("key_digest", sa.Text(), nullable=False),
        sa.Column("expires_at", Moment(), nullable=False),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_sessions")),
    )
    with op.batch_alter_table("sessions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_sessions_expires_at"), ["expires_at"], unique=False)

    op.create_table(
        "suppliers",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("updated_at", Moment(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("time_zone", sa.Text(), nullable=True),
        sa.Column("location", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("truck_capacity", Exact(), nullable=False),
        sa.Column("freight_per_km", Exact(), nullable=False),
        sa.Column("speed_kmh", Exact(), nullable=False),
        sa.Column("holding_per_hour", Exact(), nullable=False),
        sa.Column("trucks", sa.Integer(), nullable=False),
        sa.Column("bookings", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_suppliers")),
        sa.UniqueConstraint("id", name=op.f("uq_suppliers_id")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "webhooks",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("events", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_webhooks")),
        sa.UniqueConstraint("id", name=op.f("uq_webhooks_id")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "allocation_documents",
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.Column("basis", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("summary", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["allocation"],
            ["allocations.id"],
            name=op.f("fk_allocation_documents_allocation"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("allocation", name=op.f("pk_allocation_documents")),
    )
    op.create_table(
        "deliveries",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("truck", sa.Integer(), nullable=False),
        sa.Column("departure", Moment(), nullable=False),
        sa.Column("arrival", Moment(), nullable=False),
        sa.Column("load", Exact(), nullable=False),
        sa.Column("km", Exact(), nullable=False),
        sa.Column("cost", Exact(), nullable=False),
        sa.Column("truck_back", Moment(), nullable=False),
        sa.Column("dispatched_at", Moment(), nullable=True),
        sa.Column("delivered_at", Moment(), nullable=True),
        sa.ForeignKeyConstraint(
            ["allocation"], ["allocations.id"], name=op.f("fk_deliveries_allocation")
        ),
        sa.ForeignKeyConstraint(
            ["customer"], ["customers.id"], name=op.f("fk_deliveries_customer")
        ),
        sa.ForeignKeyConstraint(
            ["supplier"], ["suppliers.id"], name=op.f("fk_deliveries_supplier")
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_deliveries")),
        sa.UniqueConstraint("id", name=op.f("uq_deliveries_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("deliveries", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_deliveries_allocation_seq"), ["allocation", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_deliveries_customer_seq"), ["customer", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_deliveries_status_seq"), ["status", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_deliveries_supplier_seq"), ["supplier", "seq"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_deliveries_truck_back"), ["truck_back"], unique=False)

    op.create_table(
        "distances",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("km", Exact(), nullable=False),
        sa.ForeignKeyConstraint(
            ["customer"], ["customers.id"], name=op.f("fk_distances_customer"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["supplier"], ["suppliers.id"], name=op.f("fk_distances_supplier"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_distances")),
        sa.UniqueConstraint("supplier", "customer", name=op.f("uq_distances_supplier_customer")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("distances", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_distances_customer_seq"), ["customer", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_distances_supplier_seq"), ["supplier", "seq"], unique=False
        )

    op.create_table(
        "keys",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=True),
        sa.Column("customer", sa.Text(), nullable=True),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("revoked_at", Moment(), nullable=True),
        sa.ForeignKeyConstraint(
            ["customer"], ["customers.id"], name=op.f("fk_keys_customer"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["supplier"], ["suppliers.id"], name=op.f("fk_keys_supplier"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_keys")),
        sa.UniqueConstraint("digest", name=op.f("uq_keys_digest")),
        sa.UniqueConstraint("id", name=op.f("uq_keys_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("keys", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_keys_customer_seq"), ["customer", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_keys_supplier_seq"), ["supplier", "seq"], unique=False)

    op.create_table(
        "offers",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("updated_at", Moment(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("resource_type", sa.Text(), nullable=False),
        sa.Column("resource_key", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("hours", Exact(), nullable=False),
        sa.Column("price_per_hour", Exact(), nullable=False),
        sa.Column("efficiency", Exact(), nullable=False),
        sa.Column("setup_hours", Exact(), nullable=False),
        sa.Column("min_lot_hours", Exact(), nullable=False),
        sa.Column("booked_hours", Exact(), nullable=False),
        sa.Column("bookings", sa.Integer(), nullable=False),
        sa.Column("reference", sa.Text(), nullable=True),
        sa.Column("valid_until", Moment(), nullable=True),
        sa.Column("windows", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("shifts", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["supplier"], ["suppliers.id"], name=op.f("fk_offers_supplier")),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_offers")),
        sa.UniqueConstraint("id", name=op.f("uq_offers_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("offers", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_offers_reference_seq"), ["reference", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_offers_resource_key_seq"), ["resource_key", "seq"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_offers_status_seq"), ["status", "seq"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_offers_supplier_seq"), ["supplier", "seq"], unique=False
        )
        batch_op.create_index(
            "uq_offers_reference",
            ["supplier", "reference"],
            unique=True,
            sqlite_where=sa.text("status <> 'withdrawn'"),
            postgresql_where=sa.text("status <> 'withdrawn'"),
        )

    op.create_table(
        "orders",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("updated_at", Moment(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("resource_type", sa.Text(), nullable=False),
        sa.Column("resource_key", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("hours", Exact(), nullable=False),
        sa.Column("volume", Exact(), nullable=False),
        sa.Column("due", Moment(), nullable=False),
        sa.Column("excluded_suppliers", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("declined_by", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("unplaced", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("reference", sa.Text(), nullable=True),
        sa.Column("priority", sa.Integer(), nullable=True),
        sa.Column("max_suppliers", sa.Integer(), nullable=True),
        sa.Column("min_share", Exact(), nullable=True),
        sa.ForeignKeyConstraint(["customer"], ["customers.id"], name=op.f("fk_orders_customer")),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_orders")),
        sa.UniqueConstraint("id", name=op.f("uq_orders_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("orders", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_orders_customer_seq"), ["customer", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_orders_customer_status_seq"), ["customer", "status", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_orders_reference_seq"), ["reference", "seq"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_orders_resource_key_seq"), ["resource_key", "seq"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_orders_status_seq"), ["status", "seq"], unique=False)
        batch_op.create_index(
            "uq_orders_reference",
            ["customer", "reference"],
            unique=True,
            sqlite_where=sa.text("status <> 'cancelled'"),
            postgresql_where=sa.text("status <> 'cancelled'"),
        )

    op.create_table(
        "planned_deliveries",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("truck", sa.Integer(), nullable=False),
        sa.Column("departure", Moment(), nullable=False),
        sa.Column("arrival", Moment(), nullable=False),
        sa.Column("load", Exact(), nullable=False),
        sa.Column("km", Exact(), nullable=False),
        sa.Column("cost", Exact(), nullable=False),
        sa.ForeignKeyConstraint(
            ["allocation"],
            ["allocations.id"],
            name=op.f("fk_planned_deliveries_allocation"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_planned_deliveries")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("planned_deliveries", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_planned_deliveries_allocation_seq"), ["allocation", "seq"], unique=False
        )

    op.create_table(
        "planned_lots",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("order", sa.Text(), nullable=False),
        sa.Column("offer", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("delivery", sa.Text(), nullable=False),
        sa.Column("share", Exact(), nullable=False),
        sa.Column("work_hours", Exact(), nullable=False),
        sa.Column("machine_hours", Exact(), nullable=False),
        sa.Column("volume", Exact(), nullable=False),
        sa.Column("production_cost", Exact(), nullable=False),
        sa.Column("transport_cost", Exact(), nullable=False),
        sa.Column("holding_cost", Exact(), nullable=False),
        sa.Column("start", Moment(), nullable=False),
        sa.Column("finish", Moment(), nullable=False),
        sa.ForeignKeyConstraint(
            ["allocation"],
            ["allocations.id"],
            name=op.f("fk_planned_lots_allocation"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_planned_lots")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("planned_lots", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_planned_lots_allocation_seq"), ["allocation", "seq"], unique=False
        )

    op.create_table(
        "webhook_messages",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("webhook", sa.Text(), nullable=False),
        sa.Column("event", sa.Text(), nullable=False),
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("created_at", Moment(), nullable=False),
        sa.Column("next_attempt_at", Moment(), nullable=True),
        sa.Column("last_error", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["webhook"],
            ["webhooks.id"],
            name=op.f("fk_webhook_messages_webhook"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_webhook_messages")),
        sa.UniqueConstraint("id", name=op.f("uq_webhook_messages_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("webhook_messages", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_webhook_messages_next_attempt_at"), ["next_attempt_at"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_webhook_messages_webhook_seq"), ["webhook", "seq"], unique=False
        )

    op.create_table(
        "lots",
        sa.Column("seq", Serial, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("allocation", sa.Text(), nullable=False),
        sa.Column("order", sa.Text(), nullable=False),
        sa.Column("offer", sa.Text(), nullable=False),
        sa.Column("supplier", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=False),
        sa.Column("delivery", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("resource_type", sa.Text(), nullable=False),
        sa.Column("share", Exact(), nullable=False),
        sa.Column("work_hours", Exact(), nullable=False),
        sa.Column("machine_hours", Exact(), nullable=False),
        sa.Column("volume", Exact(), nullable=False),
        sa.Column("production_cost", Exact(), nullable=False),
        sa.Column("transport_cost", Exact(), nullable=False),
        sa.Column("holding_cost", Exact(), nullable=False),
        sa.Column("start", Moment(), nullable=False),
        sa.Column("finish", Moment(), nullable=False),
        sa.Column("periods", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["allocation"], ["allocations.id"], name=op.f("fk_lots_allocation")
        ),
        sa.ForeignKeyConstraint(["customer"], ["customers.id"], name=op.f("fk_lots_customer")),
        sa.ForeignKeyConstraint(["delivery"], ["deliveries.id"], name=op.f("fk_lots_delivery")),
        sa.ForeignKeyConstraint(["offer"], ["offers.id"], name=op.f("fk_lots_offer")),
        sa.ForeignKeyConstraint(["order"], ["orders.id"], name=op.f("fk_lots_order")),
        sa.ForeignKeyConstraint(["supplier"], ["suppliers.id"], name=op.f("fk_lots_supplier")),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_lots")),
        sa.UniqueConstraint("id", name=op.f("uq_lots_id")),
        sqlite_autoincrement=True,
    )
    with op.batch_alter_table("lots", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_lots_allocation_seq"), ["allocation", "seq"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_lots_customer_seq"), ["customer", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_delivery_seq"), ["delivery", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_finish"), ["finish"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_offer_seq"), ["offer", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_order_seq"), ["order", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_status_seq"), ["status", "seq"], unique=False)
        batch_op.create_index(batch_op.f("ix_lots_supplier_seq"), ["supplier", "seq"], unique=False)
