"""Reading the audit trail. `Transaction.audit` writes it."""

from app.db.tables import audit_entries
from app.services.context import Transaction
from app.services.pages import as_models, page_of
from millpool.messages.audit import AuditEntry, AuditFilter
from millpool.messages.pages import Page


def page(tx: Transaction, request: AuditFilter) -> Page[AuditEntry]:
    return page_of(tx, audit_entries, request, as_models(AuditEntry))
