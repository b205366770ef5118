"""A form is read as a sheet of one row, so numbers, dates and shifts mean the same in both."""

from typing import Any

from app.services.pool import time_zones
from app.services.transactions import Transaction
from millpool.domain.errors import Fault, InvalidInputError
from millpool.sheets.columns import LISTS
from millpool.sheets.grids import Cell, Grid
from millpool.sheets.headers.assigning import Header
from millpool.sheets.headers.header_rows import HeaderRow
from millpool.sheets.headers.uses import plain_use
from millpool.sheets.options import SheetOptions
from millpool.sheets.records import Reading
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.fields import read_rows
from millpool.sheets.rows.nesting import nest_week
from millpool.sheets.rows.step_lines import Line
from millpool.sheets.scope import Known, Scope


def record_in(tx: Transaction, form: dict[str, str], kind: str, model: Any) -> Any:
    columns = [column for column in LISTS[kind] if column.field in form]
    headings = [column.field for column in columns]
    cells: list[Cell] = [form[field].strip() or None for field in headings]
    uses = dict(enumerate(map(plain_use, columns)))
    header = Header(kind, HeaderRow(1, 0, 1, headings), uses, {}, [])
    grid = Grid("", [(1, [*headings]), (2, cells)])
    body = Body([Line(2, dict(enumerate(cells)), len(cells))])
    known = Known(time_zones.directory(tx), tx.now.date())
    reading = Reading()
    # A browser sends the number in a number field with a point, whatever its language.
    rows = read_rows(grid, header, body, Scope(known, SheetOptions(decimal="point")))
    for row in rows:
        nest_week(row, "shifts", "closed")
    reading.rows[kind] = rows
    records = reading.records(dict.fromkeys(LISTS, model))[kind]
    if reading.faults:
        raise InvalidInputError.of(
            [Fault(fault.column or "", fault.code, fault.message) for fault in reading.faults]
        )
    return records[0]
