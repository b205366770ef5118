"""The schema: each table's name and indexes. Its columns are the fields of its class in `rows`."""

from sqlalchemy import Index, MetaData, UniqueConstraint, text
from sqlalchemy.schema import SchemaItem

from app.db.rows.access import AnswerRow, AuditRow, KeyRow, SessionRow
from app.db.rows.booked import DeliveryRow, HistoryRow, LotRow, OutageRow, TransferRow
from app.db.rows.planning import (
    AdviceRow,
    AllocationDocumentsRow,
    AllocationRow,
    PlannedDeliveryRow,
    PlannedLotRow,
    PlannedTransferRow,
    TimetableRow,
)
from app.db.rows.pool import (
    CarrierRow,
    DistanceRow,
    HeldFileRow,
    MappingRow,
    OfferRow,
    OrderRow,
    PartyRow,
    QuoteRow,
    ShopCalendarRow,
    SupplierDistanceRow,
    SupplierRow,
)
from app.db.rows.webhooks import MessageRow, WebhookRow
from app.db.typed_tables import RowT, RowTable, table_of

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


def _table(name: str, row: type[RowT], *more: SchemaItem, filters: str = "") -> RowTable[RowT]:
    """Each filter of its list has an index, in which a page is a range of `seq`."""
    indexes = [Index(None, *columns.split("+"), "seq") for columns in filters.split()]
    return table_of(name, metadata, row, *more, *indexes)


def _unique_reference(table: str, owner: str, ended: str) -> Index:
    """A reference is free again once its record has been withdrawn or cancelled."""
    live = text(f"status <> '{ended}'")
    name = f"uq_{table}_reference"
    return Index(name, owner, "reference", unique=True, sqlite_where=live, postgresql_where=live)


suppliers = _table("suppliers", SupplierRow)
customers = _table("customers", PartyRow)
distances = _table(
    "distances", DistanceRow, UniqueConstraint("supplier", "customer"), filters="supplier customer"
)
supplier_distances = _table(
    "supplier_distances",
    SupplierDistanceRow,
    UniqueConstraint("supplier", "to"),
    filters="supplier to",
)
carriers = _table("carriers", CarrierRow)
offers = _table(
    "offers",
    OfferRow,
    _unique_reference("offers", "supplier", "withdrawn"),
    filters="supplier status resource_key reference",
)
orders = _table(
    "orders",
    OrderRow,
    Index(None, "status", "is_announced", "due"),
    _unique_reference("orders", "customer", "cancelled"),
    filters="customer status customer+status resource_key reference",
)
quotes = _table(
    "quotes", QuoteRow, UniqueConstraint("order", "step", "offer"), filters="offer supplier"
)
shop_calendars = _table("shop_calendars", ShopCalendarRow)
mappings = _table("mappings", MappingRow)
held_files = _table("held_files", HeldFileRow, filters="holder")

allocations = _table("allocations", AllocationRow, filters="status")
allocation_documents = _table("allocation_documents", AllocationDocumentsRow)
planned_lots = _table("planned_lots", PlannedLotRow, filters="allocation")
planned_deliveries = _table("planned_deliveries", PlannedDeliveryRow, filters="allocation")
planned_transfers = _table("planned_transfers", PlannedTransferRow, filters="allocation")
advice = _table("advice", AdviceRow, filters="offer supplier")
timetables = _table("timetables", TimetableRow)

lots = _table(
    "lots",
    LotRow,
    Index(None, "finish"),
    Index(None, "expected_finish"),
    filters="allocation order offer supplier customer delivery status outbound_transfer",
)
deliveries = _table(
    "deliveries",
    DeliveryRow,
    Index(None, "truck_back"),
    Index(None, "expected_back"),
    filters="allocation supplier customer status",
)
transfers = _table(
    "transfers",
    TransferRow,
    Index(None, "truck_back"),
    Index(None, "expected_back"),
    filters="allocation supplier to status",
)
outages = _table("outages", OutageRow, filters="offer supplier")
history_entries = _table("history_entries", HistoryRow, filters="order subject supplier customer")

keys = _table("keys", KeyRow, filters="supplier customer")
sessions = _table("sessions", SessionRow)
remembered_answers = _table("remembered_answers", AnswerRow)
audit_entries = _table("audit_entries", AuditRow, filters="record key kind")

webhooks = _table("webhooks", WebhookRow)
webhook_messages = _table("webhook_messages", MessageRow, filters="webhook")
