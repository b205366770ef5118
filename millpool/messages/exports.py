"""Which file to download."""

from pydantic import Field

from millpool.domain.values import Value
from millpool.sheets.exports import TableName
from millpool.sheets.writing import Format


class FileFormat(Value):
    format: Format = Field(default="xlsx", description="The kind of file.", examples=["xlsx"])


class ExportOptions(FileFormat):
    table: TableName = Field(
        default="lots",
        description="The table that a CSV file holds. A workbook holds them all.",
        examples=["lots"],
    )
