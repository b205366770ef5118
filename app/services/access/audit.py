"""Reading the audit trail. `Transaction.audit` writes it."""

from app.db.tables import audit_entries
from app.services.paging import as_models, page_of
from app.services.transactions import Transaction
from millpool.messages.audit import AuditEntry, AuditFilter
from millpool.messages.pages import Page


def page(tx: Transaction, request: AuditFilter) -> Page[AuditEntry]:
    return page_of(tx, audit_entries, request, as_models(AuditEntry))
