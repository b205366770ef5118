"""Why machines won no work, and the timetable of rounds."""

import sqlalchemy as sa
from alembic import op

from app.db.columns import Moment, Serial

revision = "0006"
down_revision = "0005"

_JSON = sa.JSON(none_as_null=True)
_OWNERS = ("offer", "supplier")


def upgrade() -> None:
    op.add_column("allocation_documents", sa.Column("advice", _JSON))
    op.create_table(
        "advice",
        sa.Column("seq", Serial, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in _OWNERS),
        sa.Column("accepted_at", Moment(), nullable=False),
        sa.Column("finding", _JSON, nullable=False),
        *(
            sa.ForeignKeyConstraint(
                [name], [f"{name}s.id"], name=op.f(f"fk_advice_{name}"), ondelete="CASCADE"
            )
            for name in _OWNERS
        ),
        sa.PrimaryKeyConstraint("seq", name=op.f("pk_advice")),
        sqlite_autoincrement=True,
    )
    for name in _OWNERS:
        op.create_index(op.f(f"ix_advice_{name}_seq"), "advice", [name, "seq"])
    op.create_table(
        "timetables",
        sa.Column("id", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("terms", _JSON, nullable=False),
        sa.Column("next_at", Moment(), nullable=False),
        sa.Column("last_at", Moment()),
        *(sa.Column(name, sa.Text()) for name in ("last_allocation", "last_skip", "last_error")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_timetables")),
    )
