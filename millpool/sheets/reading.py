"""From files to validated records. Every bad row is gathered, so that all are listed at once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pydantic import ValidationError

from millpool.domain.errors import MOST_FAULTS, Fault, InvalidInputError, faults_in, printable
from millpool.domain.values import Value
from millpool.sheets.columns import LISTS
from millpool.sheets.delimited import read_csv
from millpool.sheets.grids import Grid, refusal, text_of
from millpool.sheets.headers import Header, find_header, is_exact
from millpool.sheets.options import SheetOptions
from millpool.sheets.parties import Directory
from millpool.sheets.rows import SheetRow, ignored_parts, read_rows, with_defaults
from millpool.sheets.steps import joined_orders
from millpool.sheets.workbooks import read_workbook

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_RECORD_PATH = re.compile(rf"({'|'.join(LISTS)})\[(\d+)\]\.?")


class File(NamedTuple):
    name: str
    content: bytes


@dataclass
class Reading:
    rows: dict[str, list[SheetRow]] = field(default_factory=lambda: defaultdict(list))
    faults: list[Fault] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    other_sheets: list[Grid] = field(default_factory=list)
    # The parties whose own rows are bad. Rows that name them are not at fault for that.
    bad_parties: set[str] = field(default_factory=set)

    def records(self, models: Mapping[str, type[Value]]) -> dict[str, list[Value]]:
        """Validate the rows. The bad ones leave `rows`, which so stays in step with the result."""
        found: dict[str, list[Value]] = {}
        for name in LISTS:
            pairs = [(row, self._record(models[name], row)) for row in self.rows[name]]
            if name in ("suppliers", "customers"):
                self.bad_parties |= {repr(row.fields.get("id")) for row, ok in pairs if not ok}
            self.rows[name] = [row for row, record in pairs if record]
            found[name] = [record for _, record in pairs if record]
        return found

    def _record(self, model: type[Value], row: SheetRow) -> Value | None:
        record, spoilt = None, {fault.column for fault in row.faults}
        try:
            record = model.model_validate(with_defaults(model, row.fields))
        except ValidationError as error:
            for fault in faults_in(error.errors(include_url=False, include_input=False)):
                message = "It needs a value" if fault.code == "missing" else fault.message
                if (placed := row.fault(fault.path, fault.code, message)).column not in spoilt:
                    row.faults.append(placed)
        self.faults += row.faults
        if len(self.faults) >= MOST_FAULTS:
            raise self.refusal()
        return None if row.faults else record

    def placed(self, faults: Iterable[Fault]) -> list[Fault]:
        """Say faults that were found in the records in terms of their rows."""

        def row_of(match: re.Match[str]) -> SheetRow:
            return self.rows[match[1]][int(match[2])]

        found = []
        for fault in faults:
            if (
                fault.code.startswith("unknown_")
                and fault.message.split(" ", 2)[2] in self.bad_parties
            ):
                continue
            if match := _RECORD_PATH.match(fault.path):
                message = fault.message
                if twin := re.search(f"by {_RECORD_PATH.pattern}$", message):
                    message = f"{message[: twin.start()]}in row {row_of(twin).number}"
                fault = row_of(match).fault(fault.path[match.end() :], fault.code, message)
            found.append(fault)
        return found

    def refusal(self, more: Iterable[Fault] = ()) -> InvalidInputError:
        faults = [*self.faults, *self.placed(more)]
        # A sheet that was passed over may be the one that lists the missing parties.
        if any(fault.code in ("unknown_supplier", "unknown_customer") for fault in faults):
            message = "It was passed over, as no header was recognised in it"
            faults += [Fault(printable(g.name), "no_header", message) for g in self.other_sheets]
        return InvalidInputError.of(
            sorted(faults, key=lambda fault: (fault.path.partition("row ")[0], fault.row or 0))
        )


def read_files(files: Sequence[File], options: SheetOptions, parties: Directory) -> Reading:
    grids, ignored = [], []
    for name, content in files:
        if content.startswith(_OLD_OFFICE):
            message = "This is an old xls file, or has a password; save it as plain xlsx or CSV"
            raise refusal(name, "not_a_sheet", message)
        if content.startswith(_ZIP):
            shown, hidden = read_workbook(name, content)
            grids += shown
            ignored += [f"hidden sheet {printable(title)}" for title in hidden]
        else:
            grids.append(read_csv(name, content, options.encoding))
    reading = read_grids(grids, options, parties)
    reading.ignored += ignored
    return reading


def read_grids(grids: Sequence[Grid], options: SheetOptions, parties: Directory) -> Reading:
    reading = Reading()
    headed = [(grid, find_header(grid, options.kind)) for grid in grids]
    # Parties come first, so that the time zones that they state apply to the other sheets.
    for kind in LISTS:
        if kind == "distances" and options.kind is None:
            headed = [(grid, _by_its_ends(grid, header, parties)) for grid, header in headed]
        for grid, header in ((g, h) for g, h in headed if h is not None and h.kind == kind):
            reading.faults += header.faults
            prefix = f"{printable(grid.name)}, " if grid.name else ""
            reading.ignored += [prefix + name for name in ignored_parts(grid, header)]
            if not header.faults:
                rows = read_rows(grid, header, options, parties)
                reading.rows[kind] += joined_orders(rows) if kind == "orders" else rows
                reading.notes += [prefix + note for note in _notes_on(header)]
        for row in reading.rows[kind] if kind in ("suppliers", "customers") else ():
            row.fields["id"] = row.fields.get("id") or row.fields.get("name")
            if row.fields["id"]:
                terms = row.fields["id"], row.fields.get("name"), row.fields.get("time_zone")
                parties.add(kind.removesuffix("s"), *terms)
    reading.other_sheets = [grid for grid, header in headed if header is None]
    is_any_headed = len(reading.other_sheets) < len(grids)
    for grid in reading.other_sheets:
        if grid.delimiter or not is_any_headed:
            message = (
                "No header row was found. It takes headings like resource_type, hours, volume "
                "and due; start from a template, or set `kind`"
            )
            raise refusal(grid.name, "no_header", message)
        reading.ignored.append(f"sheet {printable(grid.name)}")
    return reading


def _by_its_ends(grid: Grid, header: Header | None, parties: Directory) -> Header | None:
    """A column `to` may hold customers or suppliers, and only its first row can say which."""
    if header is None or header.kind != "distances" or len(grid.rows) <= header.position + 1:
        return header
    other, cells = find_header(grid, "supplier_distances"), grid.rows[header.position + 1][1]
    ends = [] if other is None or other.faults else other.columns.items()
    name = next((text_of(cells[i]) for i, c in ends if c.field == "to" and i < len(cells)), "")
    is_shop = parties.knows("supplier", name) and not parties.knows("customer", name)
    return other if is_shop else header


def _notes_on(header: Header) -> Iterator[str]:
    """A heading that was taken for the wrong field would otherwise go unseen."""
    guesses = [
        f"{header.headings[index]!r} as {column.field}"
        for index, column in sorted(header.columns.items())
        if not is_exact(header.headings[index], column)
    ]
    if guesses:
        yield f"read {', '.join(guesses)}"
    forms = {column.form for column in header.columns.values()}
    if header.kind == "offers" and not forms & {"shifts", "windows"}:
        yield "with no column `shifts`, new machines run around the clock"
