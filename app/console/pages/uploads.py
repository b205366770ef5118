"""Uploading sheets. One that is not wholly understood goes through the mapping page."""

from collections.abc import Sequence
from dataclasses import replace

from fastapi import Response
from fastapi.responses import RedirectResponse

from app.console import mapping_form
from app.console.guard import console_router, open_to
from app.console.mapping_view import MOST_SHEETS_SHOWN, UNITS, SheetView
from app.console.previews import previews
from app.console.visits import Visit, Visiting
from app.services.pool.importing import held_files, mappings, uploads
from app.services.pool.importing.uploads import Upload
from app.services.pool.kinds import CUSTOMER, SUPPLIER
from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.documents import validated
from millpool.domain.model.values import Text, known_time_zones
from millpool.messages.imports import ImportOptions, ImportReport
from millpool.sheets.mappings import ImportMapping
from millpool.sheets.notes import BETWEEN_SUPPLIERS
from millpool.sheets.proposals import needs_a_look

router = console_router()

_PARTIES = ("supplier", "customer")
# The report names each party that changes, and a person is there to read it.
_MAY_UPDATE = (SUPPLIER, CUSTOMER)
# What the page has in the place of an option. Other languages name the control themselves.
_CONTROLS = {
    "set the option `update`": "tick “Let it take steps out of orders” below",
    "set `add_customers` in a mapping": "tick “Add the customers” below",
    " in a mapping": " below",
}


def _upload_page(visit: Visit, report: ImportReport | None = None) -> Response:
    with visit.reading() as tx:
        saved = mappings.get(tx)
    return visit.page("upload", report=report, saved=saved)


@router.get("/upload", **open_to(*_PARTIES))
def show_upload(visit: Visiting) -> Response:
    return _upload_page(visit)


@router.post("/upload", **open_to(*_PARTIES, takes_files=True))
def upload_files(visit: Visiting) -> Response:
    upload, files = None, visit.upload.files
    with visit.mending():
        if not files:
            raise InvalidInputError(Form.NO_FILE())
        options = validated(ImportOptions, {k: v for k, v in visit.form.items() if v})
        upload = uploads.prepare(visit.service, visit.caller, files, options)
        reading, mapping = upload.reading, upload.mapping or ImportMapping()
        if not reading or not (options.dry_run or needs_a_look(reading, mapping)):
            with visit.service.writing(visit.caller) as tx:
                report = upload.store(tx, may_update=_MAY_UPDATE)
            return _upload_page(visit, report)
    if upload is None or upload.reading is None:
        return _upload_page(visit)
    with visit.service.writing(visit.caller) as tx:
        held = held_files.hold(tx, files)
    return _mapping_page(visit, held, upload)


@router.post("/upload/{id}", **open_to(*_PARTIES))
def map_files(visit: Visiting, id: Text) -> Response:
    upload, form = None, visit.form
    with visit.reading() as tx:
        files = held_files.get(tx, id)
    with visit.mending():
        mapping = mapping_form.mapping_in(form)
        options = ImportOptions(update="update" in form, include_hidden="include_hidden" in form)
        upload = uploads.prepare(visit.service, visit.caller, files, options, mapping)
        if "import" in form and not mapping_form.has_unseen_columns(form):
            with visit.service.writing(visit.caller) as tx:
                report = upload.store(tx, may_update=_MAY_UPDATE)
                held_files.release(tx, id)
                if "save" in form:
                    mappings.put(tx, mapping_form.joined(mappings.get(tx), mapping))
            return _upload_page(visit, report)
    return _upload_page(visit) if upload is None else _mapping_page(visit, id, upload)


def _mapping_page(visit: Visit, held: str, upload: Upload) -> Response:
    report, reading, parties = None, upload.reading, upload.parties
    if reading is None or parties is None:
        return _upload_page(visit)
    if visit.error is None:
        with visit.mending(), visit.service.writing(visit.caller) as tx:
            report = upload.store(tx, dry_run=True, may_update=_MAY_UPDATE)
    faults, is_operator = visit.error.faults if visit.error else (), visit.caller.is_operator
    shown = reading.sheets[:MOST_SHEETS_SHOWN]
    sheets = [SheetView(sheet, faults, reading.questions, is_operator) for sheet in shown]
    if visit.error and faults:
        visit.error = InvalidInputError.of(_with_wants_in_brief(faults, sheets))
    roads = next((q.text for q in reading.questions if q.field == BETWEEN_SUPPLIERS), "")
    return visit.page(
        "mapping",
        held=held,
        sheets=sheets,
        upload=upload,
        report=report,
        roads=roads,
        has_strangers=any(fault.code == "unknown_customer" for fault in faults),
        previews=list(previews(upload.matching.batch, parties)),
        controls=_CONTROLS,
        units=UNITS,
        zones=sorted(known_time_zones()),
    )


def _with_wants_in_brief(faults: Sequence[Fault], sheets: Sequence[SheetView]) -> list[Fault]:
    """The page has a field for each value that is wanted, so one line a sheet will do."""
    wants = {s.name: any(not s.values.get(f) for f in s.required) for s in sheets}
    brief = [
        Fault(name, "missing_column", Form.NO_COLUMN())
        for name, is_wanting in wants.items()
        if is_wanting
    ]
    rest = [f for f in faults if not (f.code == "missing_column" and not f.column and brief)]
    rest = [replace(f, message=Form.NO_HEADINGS()) if f.code == "no_header" else f for f in rest]
    return [*brief, *rest]


@router.get("/mapping", **open_to(*_PARTIES))
def download_mapping(visit: Visiting) -> Response:
    with visit.reading() as tx:
        text = mappings.get(tx).model_dump_json(indent=1, exclude_defaults=True)
    headers = {"Content-Disposition": 'attachment; filename="mapping.json"'}
    return Response(text, 200, headers, "application/json")


@router.post("/mapping/forget", **open_to(*_PARTIES))
def forget_mapping(visit: Visiting) -> Response:
    with visit.service.writing(visit.caller) as tx:
        mappings.forget(tx)
    return RedirectResponse("/console/upload?done=forgotten", 303)
