"""Importing files: a JSON document, or sheets, whose faults are said by row and column."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from app.services.callers import Caller
from app.services.pool.importing import imports, mappings
from app.services.pool.importing.sheet_lookups import Premises, known_to
from app.services.pool.kinds import KINDS, Kind
from app.services.transactions import Service, Transaction
from millpool.domain.errors import ConflictError, InvalidInputError
from millpool.domain.model.documents import (
    looks_like_json,
    parse_json,
    require_few_values,
    validated,
)
from millpool.messages.imports import Batch, ImportOptions, ImportReport
from millpool.sheets.columns import OWNERS, RECORD_TYPES
from millpool.sheets.grids import File
from millpool.sheets.mappings import ImportMapping, read_mapping
from millpool.sheets.parties import Directory
from millpool.sheets.reading import read_files
from millpool.sheets.records import Reading

MODELS = RECORD_TYPES | {kind.plural: kind.new for kind in KINDS.values()}


@dataclass(frozen=True)
class Upload:
    """Files that are read and matched, and not yet stored."""

    matching: imports.Matching
    options: ImportOptions
    reading: Reading | None = None  # Of sheets, as are the two below.
    mapping: ImportMapping | None = None
    parties: Directory | None = None

    def store(
        self, tx: Transaction, *, dry_run: bool = False, may_update: Collection[Kind] = ()
    ) -> ImportReport:
        reading, kinds = self.reading, KINDS.values() if self.options.update else may_update
        # With bad rows the rest are still tried, so that their faults are listed too.
        dry_run = dry_run or self.options.dry_run or bool(reading and reading.faults)
        try:
            report = imports.store(tx, self.matching, dry_run=dry_run, may_update=kinds)
        except (InvalidInputError, ConflictError) as error:
            if reading is None or not error.faults:
                raise
            refusal = reading.refusal(error.faults)
            if reading.faults or isinstance(error, InvalidInputError):
                raise refusal from None
            raise ConflictError(refusal.detail, refusal.faults, code=error.code) from None
        if reading is None:
            return report
        if reading.faults:
            raise reading.refusal()
        return report.model_copy(
            update={"ignored": tuple(reading.ignored), "notes": (*reading.notes, *report.notes)}
        )


def prepare(
    service: Service,
    caller: Caller,
    files: Sequence[File],
    options: ImportOptions,
    mapping: ImportMapping | None = None,
    adapt: Callable[[Any], Any] = lambda document: document,
) -> Upload:
    """All that needs no lock. With no mapping here or in the options, the saved one is used.

    A JSON document goes through `adapt` before it is checked.
    """
    if len(files) == 1 and looks_like_json(*files[0]):
        require_few_values(files[0].content)
        batch = validated(Batch, adapt(parse_json(files[0].content)))
        with service.reading(caller) as tx:
            return Upload(imports.matching(tx, batch, {}, Premises()), options)
    if options.mapping is not None:
        mapping = read_mapping(options.mapping.encode(errors="surrogateescape"))
    known, is_saved = known_to(service, caller, premises := Premises()), mapping is None
    if is_saved:
        with service.reading(caller) as tx:
            mapping = mappings.get(tx)
    reading = read_files(files, options, known, mapping, is_saved=is_saved)
    if not caller.is_operator:
        _take_ids_as_references(reading)
    batch = validated(Batch, reading.records(MODELS))
    calendars = {} if reading.faults else reading.calendars
    with service.reading(caller) as tx:
        matching = imports.matching(tx, batch, calendars, premises)
    return Upload(matching, options, reading, mapping, known.parties)


def _take_ids_as_references(reading: Reading) -> None:
    """Only the operator chooses ids, so in a party's sheet `id` can only be its own number."""
    for row in (row for name in OWNERS for row in reading.rows[name]):
        own_number = row.fields.pop("id", None)
        if "reference" not in row.headings:
            row.fields.setdefault("reference", own_number)
