"""Deleting old jobs that booked nothing. Each holds a whole problem and plan."""

from datetime import timedelta

from app.db.tables import allocations, webhook_messages
from app.services.transactions import Transaction
from millpool.messages.allocations import Age, Pruned


def prune(tx: Transaction, age: Age) -> Pruned:
    tx.caller.require()
    tx.lock_market()
    cutoff = tx.now - timedelta(days=age.older_than_days)
    is_spent = (allocations.c.finished_at <= cutoff, allocations.c.accepted_at.is_(None))
    ids = tx.connection.scalars(
        allocations.delete().where(*is_spent).returning(allocations.c.id)
    ).all()
    for name in ids:
        tx.audit("pruned", "allocation", name)
    messages = webhook_messages.c
    is_settled = (messages.created_at <= cutoff, messages.status != "pending")
    tx.run(webhook_messages.delete().where(*is_settled))
    return Pruned(allocations=len(ids))
