"""Downloading templates and plans."""

from typing import Annotated

from fastapi import Query, Response

from app.api.routes.booking.exports import file_response
from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.booking import exports
from millpool.domain.model.values import Text
from millpool.messages.exports import ExportOptions, FileFormat, WorkExportOptions
from millpool.sheets.templates import TemplateName

router = console_router()

_PARTIES = ("supplier", "customer")


@router.get("/templates/{name}", **open_to(*_PARTIES))
def download_template(
    visit: Visiting, name: TemplateName, options: Annotated[FileFormat, Query()]
) -> Response:
    return file_response(exports.template(visit.caller.role, name, options.format))


@router.get("/jobs/{id}/export", **open_to())
def download_plan(
    visit: Visiting, id: Text, options: Annotated[ExportOptions, Query()]
) -> Response:
    return file_response(
        exports.of_allocation(visit.service, visit.caller, id, options, visit.translator())
    )


@router.get("/export", **open_to(*_PARTIES))
def download_booked_work(
    visit: Visiting, options: Annotated[WorkExportOptions, Query()]
) -> Response:
    return file_response(
        exports.of_booked_work(visit.service, visit.caller, options, visit.translator())
    )
