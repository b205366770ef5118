"""The routes that give files: templates, plans and booked work."""

from typing import Annotated, Any

from fastapi import Path, Query, Response

from app.api.handling.exchange import Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.booking import exports
from app.services.booking.exports import Download
from millpool.domain.model.values import Text
from millpool.messages.exports import ExportOptions, FileFormat, WorkExportOptions
from millpool.sheets.templates import TemplateName
from millpool.sheets.writing import MEDIA_TYPES

router = keyed_router("spreadsheets")

Options = Annotated[ExportOptions, Query()]


def _gives_a_file(*errors: int) -> dict[str, Any]:
    options = open_to("supplier", "customer", errors=errors)
    file = {"schema": {"type": "string", "format": "binary"}}
    content = dict.fromkeys(MEDIA_TYPES.values(), file)
    options["responses"][200] = {"description": "The file", "content": content}
    return options | {"response_class": Response}


def file_response(download: Download) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{download.name}"'}
    return Response(download.content, 200, headers, download.media_type)


@router.get("/templates/{name}", **_gives_a_file())
def get_template(
    using: Using,
    name: Annotated[
        TemplateName,
        Path(
            description="One list, or a workbook with all of them.",
            openapi_examples={"workbook": {"value": "workbook"}},
        ),
    ],
    options: Annotated[FileFormat, Query()],
) -> Response:
    """Download a sheet to fill in and import. Replace its example rows."""
    return file_response(exports.template(using.caller.role, name, options.format))


@router.get("/allocations/{id}/export", **_gives_a_file(404, 409))
def export_plan(
    using: Using, id: Annotated[Text, id_of("allocation", "round-1")], options: Options
) -> Response:
    """Download a plan. A supplier or customer gets its own part, once that is booked."""
    return file_response(exports.of_allocation(using.service, using.caller, id, options))


@router.get("/exports", **_gives_a_file())
def export_booked_work(using: Using, options: Annotated[WorkExportOptions, Query()]) -> Response:
    """Download the booked lots and trips that the key may see."""
    return file_response(exports.of_booked_work(using.service, using.caller, options))
