"""Keys, sessions, idempotency and the audit trail: who may act, and who did."""
