"""What one sheet says of another's records, and what the sheets together leave unsaid."""

from millpool.domain.errors import Fault, printable
from millpool.sheets import notes
from millpool.sheets.cells.values import read_column
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import Unreadable
from millpool.sheets.headers.uses import plain_use
from millpool.sheets.records import Reading
from millpool.sheets.rows import calendars, roads
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Scope


def join_sheets(reading: Reading, scope: Scope, between_suppliers: str | None) -> None:
    rows, known = reading.rows, scope.known
    reading.calendars = calendars.shop_calendars(rows, scope)
    calendars.give_machines(rows["offers"], reading.calendars, scope)
    reading.notes += map(printable, notes.on_machines(rows["offers"]))
    if between_suppliers and len(rows["suppliers"]) + len(rows["offers"]) > 1:
        _add_roads(reading, scope, between_suppliers)
    elif question := notes.question_of_roads(rows, known):
        reading.questions.append(question)
    reading.questions += notes.questions(reading.sheets, rows, known)
    reading.notes += [
        printable(f"{q.sheet}, {q.text}".removeprefix(", ")) for q in reading.questions
    ]
    if scope.currency.sign and not scope.currency.is_the_deployments:
        reading.notes.append(f"prices in {printable(scope.currency.sign)} are stored as they stand")


def _add_roads(reading: Reading, scope: Scope, length: str) -> None:
    (km,) = read_column(plain_use(COLUMNS["distances"]["km"]), [length.strip()], [], scope)
    if isinstance(km, Unreadable):
        reading.faults.append(Fault(notes.BETWEEN_SUPPLIERS, km.code, printable(km.cause)))
    elif pairs := roads.missing_roads(reading.rows, scope.known):
        for shop, other in pairs:
            fields = {"supplier": shop, "to": other, "km": km}
            reading.rows["supplier_distances"].append(
                SheetRow(notes.BETWEEN_SUPPLIERS, 0, {}, fields)
            )
        reading.notes.append(
            printable(f"{len(pairs):,} pairs of shops are taken as {length} apart")
        )
