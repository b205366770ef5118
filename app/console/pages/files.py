"""Uploading sheets, and downloading templates and plans."""

from typing import Annotated

from fastapi import Query, Response

from app.api.exports import file_response
from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.booking import exports
from app.services.pool import uploads
from millpool.domain.documents import validated
from millpool.domain.errors import InvalidInputError
from millpool.domain.values import Text
from millpool.messages.exports import ExportOptions, FileFormat
from millpool.messages.imports import ImportOptions
from millpool.sheets.templates import TemplateName

router = console_router()

_PARTIES = ("supplier", "customer")


@router.get("/upload", **open_to(*_PARTIES))
def show_upload(visit: Visiting) -> Response:
    return visit.page("upload", report=None)


@router.post("/upload", **open_to(*_PARTIES, takes_files=True))
def upload_files(visit: Visiting) -> Response:
    report = None
    with visit.mending():
        if not visit.upload.files:
            raise InvalidInputError("Choose a file.")
        options = validated(ImportOptions, {k: v for k, v in visit.form.items() if v})
        store = uploads.prepare(visit.service, visit.caller, visit.upload.files, options)
        with visit.service.writing(visit.caller) as tx:
            report = store(tx)
    return visit.page("upload", report=report)


@router.get("/templates/{name}", **open_to(*_PARTIES))
def download_template(
    visit: Visiting, name: TemplateName, options: Annotated[FileFormat, Query()]
) -> Response:
    return file_response(exports.template(visit.caller.role, name, options.format))


@router.get("/jobs/{id}/export", **open_to())
def download_plan(
    visit: Visiting, id: Text, options: Annotated[ExportOptions, Query()]
) -> Response:
    return file_response(exports.of_allocation(visit.service, visit.caller, id, options))


@router.get("/export", **open_to(*_PARTIES))
def download_booked_work(visit: Visiting, options: Annotated[ExportOptions, Query()]) -> Response:
    return file_response(exports.of_booked_work(visit.service, visit.caller, options))
