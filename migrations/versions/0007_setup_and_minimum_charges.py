"""An offer's set-up charge and minimum charge, and those that a lot was booked with."""

import sqlalchemy as sa
from alembic import op

from app.db.columns import Exact

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    for table in ("offers", "lots"):
        for name in ("setup_charge", "minimum_charge"):
            op.add_column(table, sa.Column(name, Exact()))
