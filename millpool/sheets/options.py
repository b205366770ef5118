"""What a user may say about a sheet, where the sheet does not say it."""

import codecs
import re
from contextlib import suppress
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from millpool.domain.model.values import Value
from millpool.sheets.wording import BadFile

ListName = Literal[
    "suppliers",
    "customers",
    "distances",
    "supplier_distances",
    "offers",
    "orders",
    "quotes",
    "carriers",
]
DecimalMark = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DATE_ORDERS: tuple[str, ...] = get_args(DateOrder)

# Python has other codecs, which run programs of a sort or take very long.
_CODE_PAGE = re.compile(
    r"utf-(?:8|16|32).*|cp\d+|iso8859-\d+|koi8-.|mac-.+|gb.+|big5.*|euc_.+|shift_jis.*|tis-620|ascii"
)


def _check_encoding(name: str) -> str:
    with suppress(LookupError, ValueError):
        if _CODE_PAGE.fullmatch(codecs.lookup(name.lower().replace("windows-", "cp")).name):
            return name.lower().replace("windows-", "cp")
    raise ValueError(BadFile.NOT_A_CODE_PAGE())


Encoding = Annotated[str, AfterValidator(_check_encoding)]


class SheetOptions(Value):
    """What a user says of how sheets are to be read."""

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
        description="Day, month or year first, which settles `03/04/2037`.",
        examples=["dmy"],
    )
    encoding: Encoding | None = Field(
        default=None,
        description="A CSV file's encoding: any common code page. Left out: detected.",
        examples=["utf-8"],
    )
    include_hidden: bool = Field(
        default=False,
        description="Also take the rows that are hidden or struck through.",
        examples=[False],
    )
