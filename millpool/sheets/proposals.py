"""A reading as a mapping, for a person to correct; and whether one needs to."""

from millpool.sheets.columns import OWNERS, WORK_COLUMNS
from millpool.sheets.headers.finding import widest_row
from millpool.sheets.headers.layouts import Sheet
from millpool.sheets.headers.needs import missing_columns
from millpool.sheets.mappings import IGNORED, ColumnMapping, ImportMapping, SheetMapping
from millpool.sheets.notes import BETWEEN_SUPPLIERS, unread_columns
from millpool.sheets.records import Reading
from millpool.sheets.rows.matrices import unit_of


def lacking(sheet: Sheet, *, needs_owner: bool) -> list[str]:
    """The required fields that have no column, and those that an unread one may hold."""
    if sheet.header is None:
        return []
    read = sheet.header.fields_in_columns
    owner = OWNERS.get(sheet.kind) if needs_owner else None
    work = WORK_COLUMNS if sheet.has_routings else set()
    fields = [owner] if owner and owner not in read else []
    fields += [field for field in missing_columns(sheet.kind, read) if field not in work]
    fields += [field for field in sheet.header.in_doubt if field not in read]
    # Stated again each week, what is free tops a machine up, where a total would run out.
    return ["free_hours" if (sheet.kind, f) == ("offers", "hours") else f for f in fields]


def proposal(reading: Reading, encoding: str | None) -> ImportMapping:
    """Values that are wanted stand in it empty."""
    parts = []
    for sheet in reading.sheets:
        part = {"sheet": sheet.grid.name[:1_000], "kind": sheet.kind, "encoding": encoding}
        if header := sheet.header:
            labels, asked = header.row.labels, reading.questions
            columns = {labels[i]: ColumnMapping() for i in unread_columns(sheet.grid, header)}
            for index, use in header.uses.items():
                unit = use.unit if use.converts else None
                columns[labels[index]] = ColumnMapping(field=use.column.field, unit=unit)
            wanted = [q.field for q in asked if q.sheet == sheet.grid.name and q.field]
            values = dict.fromkeys([*lacking(sheet, needs_owner=True), *wanted], "")
            ordered = {label: columns[label] for label in labels if label in columns}
            parts.append(SheetMapping.model_validate(part | {"columns": ordered, "values": values}))
        else:
            unit = sheet.matrix and unit_of(sheet.grid, sheet.matrix)
            labels = [] if sheet.matrix else widest_row(sheet.grid).labels
            columns = dict.fromkeys(labels, ColumnMapping())
            parts.append(SheetMapping.model_validate(part | {"unit": unit, "columns": columns}))
    is_asked = any(question.field == BETWEEN_SUPPLIERS for question in reading.questions)
    return ImportMapping(sheets=tuple(parts), between_suppliers="" if is_asked else None)


def needs_a_look(reading: Reading, mapping: ImportMapping) -> bool:
    """Something is guessed, unread or unsaid, and no mapping has settled it."""
    unsaid = {(question.sheet, question.field) for question in reading.questions if question.field}
    if reading.faults or (("", BETWEEN_SUPPLIERS) in unsaid and mapping.between_suppliers is None):
        return True
    return any(_is_open(sheet, unsaid) for sheet in reading.sheets)


def _is_open(sheet: Sheet, unsaid: set[tuple[str, str]]) -> bool:
    said, header = sheet.said, sheet.header
    if header is None:
        return said is None or (sheet.kind == IGNORED) != (said.kind == IGNORED)
    labels, known = header.row.labels, said.columns if said else {}
    unsure = [i for i, use in header.uses.items() if use.is_guess]
    unsure += unread_columns(sheet.grid, header)
    asked = {field for name, field in unsaid if name == sheet.grid.name}
    # A zone alone is no reason to stop, unless there are shifts for it to move.
    asked -= set() if {"shifts", "shift_start"} & header.fields else {"time_zone"}
    return (
        any(labels[index] not in known for index in unsure)
        or any(column.field and label not in labels for label, column in known.items())
        or bool(asked - set(said.values if said else ()))
    )
