"""The schema. Columns carry the names of the fields that they hold."""

from typing import Any

from sqlalchemy import (
    Boolean,
    Column,
    Float,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
    text,
)

from app.db.columns import Document, Exact, Moment, Serial

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


def _required(kind: Any, names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names.split()]


def _optional(kind: Any, names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names.split()]


def _defaulted(kind: Any, names: str, default: Any) -> list[Column[Any]]:
    """The default is what a row from an earlier schema holds."""
    return [Column(name, kind, nullable=False, server_default=default) for name in names.split()]


def _link(name: str, *, nullable: bool = False, ondelete: str | None = None) -> Column[str]:
    target = "deliveries" if name == "delivery" else f"{name}s"
    return Column(name, Text, ForeignKey(f"{target}.id", ondelete=ondelete), nullable=nullable)


def _paged(name: str, *parts: Any, filters: str = "") -> Table:
    """A table that is listed in order of `seq`, with an index for each filter."""
    indexes = [Index(None, *columns.split("+"), "seq") for columns in filters.split()]
    seq = Column("seq", Serial, primary_key=True)
    return Table(name, metadata, seq, *parts, *indexes, sqlite_autoincrement=True)


def _id() -> Column[str]:
    return Column("id", Text, nullable=False, unique=True)


def _record() -> list[Column[Any]]:
    return [_id(), *_required(Integer, "version"), *_required(Moment, "created_at updated_at")]


def _party() -> list[Column[Any]]:
    return [
        *_record(),
        *_optional(Text, "name time_zone address"),
        *_optional(Document, "location dock"),
    ]


def _unique_reference(table: str, owner: str, ended: str) -> Index:
    """A reference is free again once its record has been withdrawn or cancelled."""
    live = text(f"status <> '{ended}'")
    name = f"uq_{table}_reference"
    return Index(name, owner, "reference", unique=True, sqlite_where=live, postgresql_where=live)


# `bookings` counts the accepted plans that have used a record.
suppliers = _paged(
    "suppliers",
    *_party(),
    *_required(Exact, "truck_capacity freight_per_km speed_kmh holding_per_hour"),
    *_required(Integer, "trucks bookings"),
    *_defaulted(Document, "capabilities", "[]"),
)
customers = _paged("customers", *_party())
distances = _paged(
    "distances",
    _link("supplier", ondelete="CASCADE"),
    _link("customer", ondelete="CASCADE"),
    *_required(Exact, "km"),
    UniqueConstraint("supplier", "customer"),
    filters="supplier customer",
)
# A road has one row, from whichever end it was first stated.
supplier_distances = _paged(
    "supplier_distances",
    _link("supplier", ondelete="CASCADE"),
    Column("to", Text, ForeignKey("suppliers.id", ondelete="CASCADE"), nullable=False),
    *_required(Exact, "km"),
    UniqueConstraint("supplier", "to"),
    filters="supplier to",
)
offers = _paged(
    "offers",
    *_record(),
    _link("supplier"),
    *_required(Text, "resource_type resource_key status"),
    *_required(Exact, "hours price_per_hour efficiency setup_hours min_lot_hours booked_hours"),
    *_required(Integer, "bookings"),
    *_optional(Text, "reference"),
    *_optional(Moment, "valid_until"),
    *_optional(Document, "windows shifts past_calendar"),
    *_defaulted(Document, "capabilities", "[]"),
    _unique_reference("offers", "supplier", "withdrawn"),
    filters="supplier status resource_key reference",
)
orders = _paged(
    "orders",
    *_record(),
    _link("customer"),
    *_required(Text, "resource_type resource_key status"),
    *_required(Exact, "hours volume"),
    *_required(Moment, "due"),
    *_required(Document, "excluded_suppliers declined_by"),
    *_optional(Document, "unplaced steps"),
    *_optional(Text, "reference part notes"),
    *_optional(Integer, "priority max_suppliers quantity"),
    *_optional(Exact, "min_share minutes_per_piece setup_hours"),
    *_optional(Moment, "ready latest"),
    *_defaulted(Exact, "wait_hours", "0"),
    *_defaulted(Document, "requires", "[]"),
    *_defaulted(Boolean, "invite_quotes quoted_only", false()),
    # With `steps`: the resource key of each, between line breaks, which no key holds.
    *_optional(Text, "step_keys"),
    *_optional(Moment, "expected_arrival delivered_at closed_at"),
    # Whether it is known to be at risk, and that has been said.
    *_defaulted(Boolean, "is_announced", false()),
    Index(None, "status", "is_announced", "due"),
    _unique_reference("orders", "customer", "cancelled"),
    filters="customer status customer+status resource_key reference",
)
quotes = _paged(
    "quotes",
    *_record(),
    *(_link(name, ondelete="CASCADE") for name in ("order", "offer", "supplier")),
    *_required(Integer, "step"),
    *_required(Exact, "hours"),
    *_optional(Exact, "price"),
    UniqueConstraint("order", "step", "offer"),
    filters="offer supplier",
)
outages = _paged(
    "outages",
    *_record(),
    *(_link(name, ondelete="CASCADE") for name in ("offer", "supplier")),
    *_required(Moment, "start end"),
    *_required(Boolean, "by_calendar"),
    filters="offer supplier",
)

allocations = _paged(
    "allocations",
    _id(),
    *_required(Text, "status"),
    *_required(Document, "options"),
    *_required(Moment, "start created_at"),
    *_required(Integer, "orders attempts iterations"),
    *_required(Float, "progress"),
    *_required(Boolean, "stop_requested accept allow_past_start"),
    *_optional(Integer, "orders_placed"),
    *_optional(Exact, "best_cost"),
    *_optional(Float, "gap seconds"),
    *_optional(Text, "claim error accept_error"),
    *_optional(Moment, "sent_at lease_until started_at finished_at accepted_at requeued_at"),
    *_defaulted(Boolean, "replan accept_partial", false()),
    *_defaulted(Document, "skipped", "[]"),
    filters="status",
)
# Kept apart from `allocations`, whose rows are polled and so must stay small.
allocation_documents = Table(
    "allocation_documents",
    metadata,
    Column("allocation", Text, ForeignKey("allocations.id", ondelete="CASCADE"), primary_key=True),
    *_required(Text, "problem"),
    *_required(Document, "basis"),
    *_optional(Document, "summary advice"),
)
# What shops are told. That of a plan which is only proposed stays in its documents.
advice = _paged(
    "advice",
    *(_link(name, ondelete="CASCADE") for name in ("offer", "supplier")),
    *_required(Moment, "accepted_at"),
    *_required(Document, "finding"),
    filters="offer supplier",
)
# It has one row, or none.
timetables = Table(
    "timetables",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    *_required(Document, "terms"),
    *_required(Moment, "next_at"),
    *_optional(Moment, "last_at"),
    *_optional(Text, "last_allocation last_skip last_error"),
)


def _lot_figures() -> list[Column[Any]]:
    return [
        *_required(Exact, "share work_hours machine_hours volume"),
        *_required(Exact, "production_cost transport_cost holding_cost"),
        *_required(Moment, "start finish"),
        *_optional(Integer, "batch pieces"),
        *_defaulted(Integer, "step", "1"),
        *_defaulted(Boolean, "continues", false()),
        *_optional(Text, "transfer"),
    ]


def _trip_figures() -> list[Column[Any]]:
    return [
        *_required(Integer, "truck"),
        *_required(Moment, "departure arrival"),
        *_required(Exact, "load km cost"),
    ]


# A plan is a proposal about a frozen problem, so its rows do not hold on to the pool's.
planned_lots = _paged(
    "planned_lots",
    _link("allocation", ondelete="CASCADE"),
    *_required(Text, "id order offer supplier delivery"),
    *_lot_figures(),
    filters="allocation",
)
planned_deliveries = _paged(
    "planned_deliveries",
    _link("allocation", ondelete="CASCADE"),
    *_required(Text, "id supplier customer"),
    *_trip_figures(),
    *_optional(Moment, "truck_back"),
    filters="allocation",
)
planned_transfers = _paged(
    "planned_transfers",
    _link("allocation", ondelete="CASCADE"),
    *_required(Text, "id supplier to"),
    *_trip_figures(),
    *_required(Moment, "truck_back"),
    filters="allocation",
)


def _booked_trips(name: str, receiver: Column[str], *more: Column[Any]) -> Table:
    return _paged(
        name,
        _id(),
        *map(_link, ("allocation", "supplier")),
        receiver,
        *_required(Text, "status"),
        *_trip_figures(),
        *_required(Moment, "truck_back"),
        *_optional(Moment, "dispatched_at delivered_at delayed_to"),
        *_optional(Moment, "expected_departure expected_arrival expected_back"),
        *more,
        Index(None, "truck_back"),
        Index(None, "expected_back"),
        filters=f"allocation supplier {receiver.name} status",
    )


deliveries = _booked_trips("deliveries", _link("customer"))
transfers = _booked_trips(
    "transfers",
    Column("to", Text, ForeignKey("suppliers.id"), nullable=False),
    Column("forwards", Text, index=True),
    Column("marked_with", Text),
)
lots = _paged(
    "lots",
    _id(),
    *map(_link, ("allocation", "order", "offer", "supplier", "customer", "delivery")),
    *_required(Text, "status resource_type"),
    *_lot_figures(),
    # The stretches of [start, finish] that this lot holds, in ticks: it pauses for earlier ones.
    *_required(Document, "periods"),
    # The transfers on which its batch comes to this supplier and leaves it.
    *_optional(Text, "inbound_transfer outbound_transfer"),
    *_optional(Moment, "expected_start expected_finish progress_at declined_at ready"),
    *_optional(Exact, "setup_hours done_hours billing_step_hours"),
    *_defaulted(Boolean, "is_retimed", false()),
    *_defaulted(Exact, "resetup_hours forwarding_cost", "0"),
    *_optional(Integer, "done_pieces"),
    *_optional(Text, "replaces"),
    Index(None, "finish"),
    Index(None, "expected_finish"),
    filters="allocation order offer supplier customer delivery status outbound_transfer",
)
# `supplier` and `customer` are the parties that may read an entry.
history_entries = _paged(
    "history_entries",
    *_required(Moment, "at"),
    *_required(Text, "event subject detail"),
    *(_link(name, nullable=True, ondelete="CASCADE") for name in ("supplier", "customer")),
    *_optional(Text, "order"),
    *_optional(Document, "before after"),
    filters="order subject supplier customer",
)

keys = _paged(
    "keys",
    _id(),
    Column("digest", Text, nullable=False, unique=True),
    *_required(Text, "role"),
    _link("supplier", nullable=True, ondelete="CASCADE"),
    _link("customer", nullable=True, ondelete="CASCADE"),
    *_optional(Text, "name"),
    *_required(Moment, "created_at"),
    *_optional(Moment, "revoked_at"),
    filters="supplier customer",
)
audit_entries = _paged(
    "audit_entries",
    *_required(Moment, "at"),
    *_required(Text, "key role action kind record"),
    *_optional(Text, "party"),
    *_required(Document, "changes"),
    filters="record key kind",
)
remembered_answers = Table(
    "remembered_answers",
    metadata,
    Column("digest", Text, primary_key=True),
    *_required(Text, "fingerprint"),
    *_optional(LargeBinary, "answer"),
    Column("created_at", Moment, nullable=False, index=True),
)
# A console session is as good as the key that opened it, so it ends when that key is revoked.
sessions = Table(
    "sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    *_required(Text, "key_digest"),
    Column("expires_at", Moment, nullable=False, index=True),
)

mappings = Table(
    "mappings",
    metadata,
    Column("holder", Text, primary_key=True),
    _link("supplier", nullable=True, ondelete="CASCADE"),
    _link("customer", nullable=True, ondelete="CASCADE"),
    *_required(Document, "mapping"),
)
held_files = _paged(
    "held_files",
    *_required(Text, "upload holder name"),
    _link("supplier", nullable=True, ondelete="CASCADE"),
    _link("customer", nullable=True, ondelete="CASCADE"),
    Column("expires_at", Moment, nullable=False, index=True),
    *_required(LargeBinary, "content"),
    filters="holder",
)
# Plans read each machine's own shifts. This is what a shop's next machine is given.
shop_calendars = Table(
    "shop_calendars",
    metadata,
    Column("supplier", Text, ForeignKey("suppliers.id", ondelete="CASCADE"), primary_key=True),
    *_required(Document, "shifts"),
)

# The secret signs each message, so unlike a key it cannot be stored as a digest.
webhooks = _paged(
    "webhooks",
    _id(),
    *_required(Text, "url secret"),
    *_required(Document, "events"),
    *_required(Moment, "created_at"),
    *_optional(Moment, "paused_until disabled_at"),
)
webhook_messages = _paged(
    "webhook_messages",
    _id(),
    _link("webhook", ondelete="CASCADE"),
    *_required(Text, "event allocation status"),
    *_required(Integer, "attempts"),
    *_required(Moment, "created_at"),
    *_optional(Moment, "next_attempt_at"),
    *_optional(Text, "last_error order"),
    Index(None, "next_attempt_at"),
    filters="webhook",
)
