"""A mapping: what a person says that a file's sheets and columns mean."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from millpool.domain.errors import InvalidInputError
from millpool.domain.model.documents import read_document
from millpool.domain.model.lists import at_most
from millpool.domain.model.values import Value
from millpool.sheets.columns import COLUMNS, Column
from millpool.sheets.grids import MOST_COLUMNS
from millpool.sheets.options import DATE_ORDERS, DateOrder, DecimalMark, Encoding, ListName
from millpool.sheets.wording import BadHeading

MOST_SHEETS_MAPPED = 200
MOST_WORDS = 200
MOST_MAPPING_BYTES = 2**20

MATRIX, IGNORED = "distance_matrix", "ignored"
SheetKind = Literal[ListName, "steps", "calendars", "distance_matrix", "ignored"]
DATED = ("from", "until", "days", "windows")
SWAPPED, AS_CONVERTED = "day and month swapped", "as Excel has them"
DATE_UNITS = (*DATE_ORDERS, SWAPPED, AS_CONVERTED)
PRIORITY_UNITS = ("1 first", "0 first", "highest first")

Label = Annotated[str, StringConstraints(max_length=1_000, pattern=r"^[^\x00]*$")]
# A number is as good as its text.
Entry = Annotated[Label, BeforeValidator(lambda v: str(v) if type(v) in (int, float) else v)]


def units_of(column: Column) -> tuple[str, ...]:
    if column.form in DATED:
        return DATE_UNITS
    if column.form == "priority":
        return PRIORITY_UNITS
    return tuple(column.measure.factors) if column.measure else ()


class ColumnMapping(Value):
    """What one column holds."""

    field: Label | None = Field(
        default="",
        description="Its field. Null: never read. Empty: as its heading and cells say.",
        examples=["minutes_per_piece"],
    )
    unit: Label | None = Field(
        default=None,
        description="The unit of its bare figures. Left out: as its heading says.",
        examples=["s"],
    )
    words: dict[Label, Entry] = Field(
        default={},
        max_length=MOST_WORDS,
        description="Cells that are read as other text, in any letter case.",
        examples=[{"ask Monday": ""}],
    )


class SheetMapping(Value):
    """How to read one sheet. Columns that it does not name are read by their headings."""

    sheet: Label | None = Field(
        default=None,
        description="The sheet's name. A sheet of another name fits too, if it has these columns.",
        examples=["Open orders"],
    )
    kind: SheetKind = Field(description="What it lists.", examples=["orders"])
    header_row: int | None = Field(
        default=None,
        ge=0,
        le=2**20,
        description="The row of its headings; with 0, columns go by letter. Left out: searched.",
        examples=[1],
    )
    columns: dict[Label, ColumnMapping] = Field(
        default={}, max_length=MOST_COLUMNS, description="By their headings."
    )
    values: dict[Label, Entry] = Field(
        default={},
        max_length=50,
        description="One value for all rows, for each field that has no column. Written as a cell.",
        examples=[{"volume": "1"}],
    )
    unit: Literal["km", "mi", "m"] | None = Field(
        default=None, description="The unit of a distance matrix.", examples=["mi"]
    )
    decimal: DecimalMark | None = Field(
        default=None, description="As the import's option.", examples=["point"]
    )
    date_order: DateOrder | None = Field(default=None, description="Likewise.", examples=["mdy"])
    encoding: Encoding | None = Field(default=None, description="Likewise.", examples=["cp1250"])

    @model_validator(mode="after")
    def _names_its_kinds_fields(self) -> Self:
        known = COLUMNS.get(self.kind, {})
        read = [column for column in self.columns.values() if column.field]
        if any((own.unit or own.words) and own.field == "" for own in self.columns.values()):
            raise ValueError(BadHeading.UNIT_WITHOUT_FIELD())
        if not {"status", "unit"}.isdisjoint(self.values):
            raise ValueError(BadHeading.VALUE_NEEDS_COLUMN())
        for field in (*(column.field for column in read), *self.values):
            if field not in known:
                fields = ", ".join(known) or "none"
                raise ValueError(
                    BadHeading.NO_SUCH_FIELD(kind=self.kind, field=f"{field!r:.60}", fields=fields)
                )
        for column in read:
            if column.unit not in (None, *(units := units_of(known[str(column.field)]))):
                own = ", ".join(units) or "none"
                raise ValueError(
                    BadHeading.NO_SUCH_UNIT(
                        field=column.field, unit=f"{column.unit!r:.60}", units=own
                    )
                )
        return self


class ImportMapping(Value):
    """What the sheets of a planner's own files mean, and what they leave unsaid."""

    sheets: Annotated[tuple[SheetMapping, ...], *at_most(MOST_SHEETS_MAPPED)] = Field(
        default=(), description="A sheet that none of these fits is read by its headings."
    )
    between_suppliers: Entry | None = Field(
        default=None,
        description="The distance between any two shops of the import for which none is known, "
        "in km or with its unit. Empty: none, on purpose.",
        examples=["60 mi"],
    )
    add_customers: bool = Field(
        default=False,
        description="Add the customers that orders name and nothing lists. For the operator.",
        examples=[False],
    )


def read_mapping(content: bytes) -> ImportMapping:
    try:
        return read_document(ImportMapping, content)
    except InvalidInputError as error:
        faults = (replace(f, path=f"mapping.{f.path}".removesuffix(".")) for f in error.faults)
        raise InvalidInputError.of(faults) from None
