"""A form is read as a sheet of one row, so numbers, dates and shifts mean the same in both."""

from typing import Any

from app.services.pool import time_zones
from app.services.transactions import Transaction
from millpool.domain.errors import Fault, InvalidInputError
from millpool.sheets.columns import LISTS
from millpool.sheets.grids import Cell, Grid
from millpool.sheets.headers import Header
from millpool.sheets.options import SheetOptions
from millpool.sheets.reading import Reading
from millpool.sheets.rows import read_rows


def record_in(tx: Transaction, form: dict[str, str], kind: str, model: Any) -> Any:
    columns = [column for column in LISTS[kind] if column.field in form]
    headings: list[Cell] = [column.field for column in columns]
    cells: list[Cell] = [form[column.field].strip() or None for column in columns]
    header = Header(kind, 0, list(map(str, headings)), dict(enumerate(columns)), [])
    grid = Grid("", [(1, [*headings, None]), (2, cells)])
    reading = Reading()
    # A browser sends the number in a number field with a point, whatever its language.
    reading.rows[kind] = read_rows(
        grid, header, SheetOptions(decimal="point"), time_zones.directory(tx)
    )
    records = reading.records(dict.fromkeys(LISTS, model))[kind]
    if reading.faults:
        raise InvalidInputError.of(
            [Fault(fault.column or "", fault.code, fault.message) for fault in reading.faults]
        )
    return records[0]
