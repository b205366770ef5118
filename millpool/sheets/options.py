"""What a user may say about a sheet, where the sheet does not say it."""

from typing import Literal

from pydantic import Field

from millpool.domain.values import Value

ListName = Literal[
    "suppliers", "customers", "distances", "supplier_distances", "offers", "orders", "quotes"
]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy"]
Encoding = Literal["utf-8", "utf-16", "gb18030", "windows-1252"]


class SheetOptions(Value):
    kind: ListName | None = Field(
        default=None,
        description="What a sheet lists. Left out: read from its header.",
        examples=["orders"],
    )
    decimal: DecimalMark | None = Field(
        default=None, description="The decimal mark, which settles `1,234`.", examples=["point"]
    )
    date_order: DateOrder | None = Field(
        default=None,
        description="Day or month first, which settles `03/04/2037`.",
        examples=["dmy"],
    )
    encoding: Encoding | None = Field(
        default=None, description="A CSV file's encoding. Left out: detected.", examples=["utf-8"]
    )
