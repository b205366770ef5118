"""What one sheet says of another's records, and what the sheets together leave unsaid."""

from millpool.domain.errors import Fault, printable
from millpool.sheets import notes
from millpool.sheets.cells.values import read_column
from millpool.sheets.columns import COLUMNS
from millpool.sheets.faults import some
from millpool.sheets.grids import Unreadable, text_of
from millpool.sheets.headers.uses import plain_use
from millpool.sheets.records import Reading
from millpool.sheets.rows import calendars, roads
from millpool.sheets.rows.bodies import body_of
from millpool.sheets.rows.sheet_rows import SheetRow, id_from
from millpool.sheets.scope import Scope


def join_sheets(reading: Reading, scope: Scope, between_suppliers: str | None) -> None:
    rows, known = reading.rows, scope.known
    reading.calendars = calendars.shop_calendars(rows, scope)
    calendars.give_machines(rows["offers"], reading.calendars, scope)
    reading.notes += map(printable, notes.on_machines(rows["offers"]))
    reading.notes += map(printable, notes.on_what_is_left_out(rows))
    reading.notes += map(printable, notes.on_orders(rows, known))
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


def add_customers(reading: Reading, scope: Scope) -> None:
    """They get the time zone of the file's shops, where those have just one."""
    parties, added = scope.known.parties, []
    zones = {row.fields.get("time_zone") for row in reading.rows["suppliers"]}
    zone = {"time_zone": zones.pop()} if len(zones) == 1 else {}
    for sheet in reading.sheets:
        if not (header := sheet.header) or sheet.kind != "orders":
            continue
        for index in (index for index, use in header.uses.items() if use.key == "customer"):
            headings = {"id": header.row.labels[index]}
            for line in body_of(sheet.grid, header, scope).lines:
                name = " ".join(text_of(line.cells[index]).split())
                if name and not parties.knows("customer", name):
                    fields = {"id": (id := id_from(name)), "name": name} | zone
                    parties.add("customer", id, name, fields.get("time_zone"))
                    added.append(SheetRow(sheet.grid.name, line.number, headings, fields))
    reading.rows["customers"] += added
    if added:
        names, where = some(row.fields["name"] for row in added), zone.get("time_zone")
        reading.notes.append(printable(f"new customers{f', in {where}' if where else ''}: {names}"))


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
