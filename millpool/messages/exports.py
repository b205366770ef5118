"""Which file to download."""

from typing import Literal

from pydantic import Field

from millpool.domain.model.values import Text, Value
from millpool.messages.records import BySupplier, search_in
from millpool.sheets.exports import TableName
from millpool.sheets.writing import Format


class FileFormat(Value):
    """The kind of file to download."""

    format: Format = Field(default="xlsx", description="The kind of file.", examples=["xlsx"])


class ExportOptions(FileFormat):
    """What an export holds, and how it is laid out."""

    table: TableName = Field(
        default="lots",
        description="The table that a CSV file holds. A workbook holds them all.",
        examples=["lots"],
    )
    layout: Literal["fields", "plain"] = Field(
        default="fields",
        description="`fields` is for programs. `plain` has names, plain headings and local times.",
        examples=["fields"],
    )


class WorkExportOptions(ExportOptions):
    """An export of booked work, and whose work it holds."""

    supplier: BySupplier = None
    search: Text | None = search_in("an order's id, reference, part or customer")
