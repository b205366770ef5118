"""When a job was last queued, and when a webhook's receiver wants no messages."""

import sqlalchemy as sa
from alembic import op

from app.db.columns import Moment

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("allocations", sa.Column("requeued_at", Moment()))
    op.add_column("webhooks", sa.Column("paused_until", Moment()))
    op.add_column("webhooks", sa.Column("disabled_at", Moment()))
