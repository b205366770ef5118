"""The fields that the rows of many tables have."""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

from sqlalchemy import false

from app.db.typed_tables import Row, Sql

JsonObject = dict[str, Any]

SupplierLink = Annotated[str, Sql("suppliers")]
CustomerLink = Annotated[str, Sql("customers")]
# A row with one of these is deleted with the record that it names.
OfSupplier = Annotated[str, Sql("suppliers", cascades=True)]
OfCustomer = Annotated[str, Sql("customers", cascades=True)]
OfOffer = Annotated[str, Sql("offers", cascades=True)]

# For a column that was added to a table which already had rows.
FalseByDefault = Annotated[bool, Sql(default=false())]
ZeroByDefault = Annotated[Decimal, Sql(default="0")]
NoNamesByDefault = Annotated[list[str], Sql(default="[]")]


class PagedRow(Row):
    """A row of a table that is listed in the order in which it was filled."""

    seq: Annotated[int, Sql(primary_key=True, counts_up=True)]


class IdentifiedRow(PagedRow):
    """A row that callers name by its id."""

    id: Annotated[str, Sql(unique=True)]


class VersionedRow(IdentifiedRow):
    """A row that callers may change, and whose changes are counted."""

    version: int
    created_at: datetime
    updated_at: datetime
