"""What was read, as validated records. Bad rows are gathered, so that all are listed at once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from pydantic import ValidationError

from millpool.domain.errors import MOST_FAULTS, Fault, InvalidInputError, faults_in
from millpool.domain.model.values import Value
from millpool.domain.wording import Joint, Message, clauses
from millpool.sheets.columns import LISTS
from millpool.sheets.faults import gathered
from millpool.sheets.headers.finding import no_header
from millpool.sheets.headers.layouts import Sheet
from millpool.sheets.mappings import IGNORED
from millpool.sheets.notes import Question
from millpool.sheets.rows.calendars import Change
from millpool.sheets.rows.sheet_rows import SheetRow, with_defaults
from millpool.sheets.wording import BadCell, BadRow

_LACKS = ("missing", "needs_quantity")
_RECORD_PATH = re.compile(rf"({'|'.join(LISTS)})\[(\d+)\]\.?")


@dataclass
class Reading:
    """All that an import's sheets gave: their rows, and what a person should be told."""

    rows: dict[str, list[SheetRow]] = field(default_factory=lambda: defaultdict(list))
    faults: list[Fault] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    ended_steps: list[SheetRow] = field(default_factory=list)  # Of routings.
    calendars: dict[str, Change] = field(default_factory=dict)
    # The parties whose own rows are bad. Rows that name them are not at fault for that.
    bad_parties: set[str] = field(default_factory=set)

    @property
    def other_sheets(self) -> list[Sheet]:
        """Those in which nothing was recognised."""
        return [
            sheet
            for sheet in self.sheets
            if sheet.kind == IGNORED and not (sheet.said or sheet.why_not)
        ]

    def records(self, models: Mapping[str, type[Value]]) -> dict[str, list[Value]]:
        """Validate the rows. The bad ones leave `rows`, which so stays in step with the result."""
        found: dict[str, list[Value]] = {}
        self.faults += [fault for row in self.rows.pop("calendars", ()) for fault in row.faults]
        for name in LISTS:
            pairs = [(row, self._record(models[name], row)) for row in self.rows[name]]
            if name in ("suppliers", "customers"):
                self.bad_parties |= {repr(row.fields.get("id")) for row, ok in pairs if not ok}
            self.rows[name] = [row for row, record in pairs if record]
            found[name] = [record for _, record in pairs if record]
        return found

    def _record(self, model: type[Value], row: SheetRow) -> Value | None:
        if len(self.faults) >= MOST_FAULTS:
            return None
        record, spoilt = None, {fault.column for fault in row.faults}
        try:
            record = model.model_validate(with_defaults(model, row.fields) | {**row.assumed})
            record.model_fields_set.difference_update(row.assumed)
        except ValidationError as error:
            for fault in faults_in(error.errors(include_url=False, include_input=False)):
                message = BadCell.BLANK() if fault.code == "missing" else fault.message
                placed = row.fault(fault.path, fault.code, message)
                follows = row.lacking or (
                    spoilt and fault.path.endswith(("hours", "_piece", "_hour", "_kg"))
                )
                if placed.column not in spoilt and not (follows and fault.code in _LACKS):
                    row.faults.append(placed)
        self.faults += row.faults
        return None if row.faults or row.lacking else record

    def placed(self, faults: Iterable[Fault]) -> list[Fault]:
        """Say faults that were found in the records in terms of their rows."""

        def row_of(match: re.Match[str]) -> SheetRow:
            return self.rows[match[1]][int(match[2])]

        found = []
        for fault in faults:
            values = fault.message.values if isinstance(fault.message, Message) else {}
            if fault.code.startswith("unknown_") and repr(values.get("text")) in self.bad_parties:
                continue
            if match := _RECORD_PATH.match(fault.path):
                message = fault.message
                if twin := _RECORD_PATH.fullmatch(values.get("twin", "")):
                    wording = BadRow.TWO_LENGTHS if "km" in values else BadRow.DUPLICATE
                    message = wording(row=row_of(twin).number, **values)
                    if match[1] == "orders":
                        message = clauses(message, BadRow.SEVERAL_ROWS())
                if (match[1], fault.code) == ("orders", "unknown_customer"):
                    message = Joint.CLAUSES(first=message, rest=BadRow.LIST_THE_CUSTOMER())
                fault = row_of(match).fault(fault.path[match.end() :], fault.code, message)
            found.append(fault)
        return found

    def refusal(self, more: Iterable[Fault] = ()) -> InvalidInputError:
        faults = [*self.faults, *self.placed(more)]
        # A sheet that was passed over may be the one that lists the missing parties.
        if any(fault.code in ("unknown_supplier", "unknown_customer") for fault in faults):
            faults += [no_header(sheet.grid, None) for sheet in self.other_sheets]
        return InvalidInputError.of(gathered(list(dict.fromkeys(faults))))
