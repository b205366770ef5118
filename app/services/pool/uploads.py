"""Importing files: a JSON document, or sheets, whose faults are said by row and column."""

from collections.abc import Callable, Sequence
from functools import partial

from app.services.callers import Caller
from app.services.pool import time_zones
from app.services.pool.imports import import_batch
from app.services.pool.kinds import KINDS
from app.services.transactions import Service, Transaction
from millpool.domain.documents import looks_like_json, read_document, require_few_values, validated
from millpool.domain.errors import ConflictError, InvalidInputError
from millpool.messages.imports import Batch, ImportOptions, ImportReport
from millpool.sheets.columns import OWNERS, RECORD_TYPES
from millpool.sheets.reading import File, Reading, read_files

MODELS = RECORD_TYPES | {kind.plural: kind.new for kind in KINDS.values()}


def prepare(
    service: Service, caller: Caller, files: Sequence[File], options: ImportOptions
) -> Callable[[Transaction], ImportReport]:
    """Read the files with no transaction open, and return the use case that stores them."""
    if len(files) == 1 and looks_like_json(*files[0]):
        require_few_values(files[0].content)
        batch = read_document(Batch, files[0].content)
        return partial(import_batch, batch=batch, dry_run=options.dry_run, update=options.update)
    with service.reading(caller) as tx:
        parties = time_zones.directory(tx)
    reading = read_files(files, options, parties)
    if not caller.is_operator:
        _take_ids_as_references(reading)
    batch = validated(Batch, reading.records(MODELS))

    def store(tx: Transaction) -> ImportReport:
        # With bad rows the rest are still tried, so that their faults are listed too.
        is_trial = options.dry_run or bool(reading.faults)
        try:
            report = import_batch(tx, batch, dry_run=is_trial, update=options.update)
        except (InvalidInputError, ConflictError) as error:
            refusal = reading.refusal(error.faults)
            if reading.faults or isinstance(error, InvalidInputError):
                raise refusal from None
            raise ConflictError(refusal.detail, refusal.faults, code=error.code) from None
        if reading.faults:
            raise reading.refusal()
        return report.model_copy(
            update={"ignored": tuple(reading.ignored), "notes": (*reading.notes, *report.notes)}
        )

    return store


def _take_ids_as_references(reading: Reading) -> None:
    """Only the operator chooses ids, so in a party's sheet `id` can only be its own number."""
    for row in (row for name in OWNERS for row in reading.rows[name]):
        own_number = row.fields.pop("id", None)
        if "reference" not in row.headings:
            row.fields["reference"] = own_number
