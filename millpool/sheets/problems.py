"""A workbook as a whole problem, for solving with no database."""

from collections import Counter
from dataclasses import replace
from datetime import datetime, tzinfo
from typing import Any

from millpool.domain.errors import InvalidInputError
from millpool.domain.model.documents import validated
from millpool.domain.model.holidays import shop_on_holiday
from millpool.domain.model.problem import Problem, Rules
from millpool.domain.model.records import Customer
from millpool.sheets.cells.values import read_column
from millpool.sheets.columns import OWNERS, RECORD_TYPES, Column, Form
from millpool.sheets.grids import File, Grid, Unreadable, fault_at, text_of
from millpool.sheets.headers.headings import plain
from millpool.sheets.headers.uses import plain_use
from millpool.sheets.mappings import IGNORED, ImportMapping
from millpool.sheets.options import SheetOptions
from millpool.sheets.parties import Directory
from millpool.sheets.reading import read_files
from millpool.sheets.records import Reading
from millpool.sheets.rows.sheet_rows import SheetRow, id_from
from millpool.sheets.scope import Known, Scope
from millpool.sheets.wording import BadFile

_RULE_FORMS: dict[str, Form] = dict.fromkeys(Rules.model_fields, "number")
_RULE_FORMS |= {"start": "from", "min_share": "ratio", "max_suppliers": "whole"}
_RULE_FORMS |= {"sequencing": "text", "split_deliveries": "truth"}


def read_problem(
    file: File,
    options: SheetOptions,
    zone: tzinfo,
    start: datetime,
    mapping: ImportMapping | None = None,
) -> tuple[Problem, list[str]]:
    """The problem, and remarks on its reading. A sheet `rules` may state rules and a start."""
    known = Known(Directory(zone), start.astimezone(zone).date())
    reading = read_files([file], options, known, mapping)
    if not reading.faults and not (reading.rows["orders"] and reading.rows["suppliers"]):
        message = BadFile.NOT_A_PROBLEM()
        raise InvalidInputError(message)
    for name, owner in OWNERS.items():
        _give_ids(reading.rows[name], owner)
    for row in (row for row in reading.rows["offers"] if "free_hours" in row.fields):
        row.fields["hours"] = row.fields.pop("free_hours")  # Nothing is booked in a workbook.
        row.headings["hours"] = row.headings["free_hours"]
    rules = _rules(reading, Scope(known, options), zone)
    document: dict[str, Any] = {"start": rules.pop("start", start), "rules": rules}
    document |= reading.records(RECORD_TYPES)
    holidays = {shop: change.after.closed for shop, change in reading.calendars.items()}
    shops = document["suppliers"]
    document["suppliers"] = [shop_on_holiday(shop, holidays.get(shop.id, ())) for shop in shops]
    if not document["customers"]:
        names = (record.customer for record in (*document["orders"], *document["distances"]))
        document["customers"] = [Customer(id=name) for name in dict.fromkeys(names)]
    try:
        problem = validated(Problem, document)
    except InvalidInputError as error:
        raise reading.refusal(error.faults) from None
    if reading.faults:
        raise reading.refusal()
    return problem, [f"Ignored: {part}" for part in reading.ignored] + [
        f"Note: {note}" for note in reading.notes
    ]


def _give_ids(rows: list[SheetRow], owner: str) -> None:
    """A row with no id goes by its reference, or by its owner and its row number."""
    uses = Counter(row.fields.get("id") or row.fields.get("reference") for row in rows)
    for row in rows:
        reference = row.fields.get("reference")
        name = f"{row.fields.get(owner)} {reference or f'row {row.number}'}"
        name = reference if reference and uses[reference] == 1 else name
        row.fields["id"] = row.fields.get("id") or id_from(name)


def _rules(reading: Reading, scope: Scope, zone: tzinfo) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    others = (sheet.grid for sheet in reading.sheets if sheet.kind == IGNORED)
    for grid in (grid for grid in others if plain(grid.name) in ("rules", "规则")):
        reading.ignored.remove(f"sheet {grid.name}")
        rules |= _rules_in(grid, reading, replace(scope, epoch=grid.epoch), zone)
    return rules


def _rules_in(grid: Grid, reading: Reading, scope: Scope, zone: tzinfo) -> dict[str, Any]:
    known, rules = {plain(name): name for name in _RULE_FORMS}, {}
    for number, cells in grid.rows:
        if len(cells) < 2 or plain(text_of(cells[1])) in ("value", "值"):
            continue
        value: Any = Unreadable("unknown_rule", BadFile.NO_SUCH_RULE(text=text_of(cells[0])[:60]))
        if name := known.get(plain(text_of(cells[0]))):
            use = plain_use(Column(name, _RULE_FORMS[name], ""))
            (value,) = read_column(use, cells[1:2], [zone], scope)
        if isinstance(value, Unreadable):
            reading.faults.append(fault_at(grid.name, number, None, *value))
        elif name and value is not None:
            rules[name] = value.lower() if isinstance(value, str) else value
    return rules
