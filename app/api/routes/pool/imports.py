"""The routes for importing files, and for each party's saved mapping."""

import json
from hashlib import sha256
from typing import Annotated

from fastapi import Depends, Query, Request, Response

from app.api import examples, stand_ins
from app.api.handling.exchange import IdempotencyKey, Using
from app.api.handling.forms import Form, read_form
from app.api.handling.keyed_routes import keyed_router, open_to, read_body
from app.services.pool.importing import mappings, uploads
from app.wording import Import
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.documents import validated
from millpool.messages.imports import ImportOptions, ImportReport
from millpool.sheets.grids import File
from millpool.sheets.mappings import ImportMapping
from millpool.sheets.writing import MEDIA_TYPES

MOST_IMPORT_BYTES = 64 * 2**20

router = keyed_router("imports")

_FILE = {"type": "string", "format": "binary"}
_BODY = {
    "required": True,
    "content": {
        "application/json": {
            "schema": {"$ref": "#/components/schemas/Batch"},
            "examples": {"example": {"value": examples.IMPORT}},
        },
        "multipart/form-data": {
            "schema": {
                "type": "object",
                "required": ["file"],
                "properties": {"file": _FILE, "mapping": _FILE},
            }
        },
        **{media_type: {"schema": _FILE} for media_type in MEDIA_TYPES.values()},
    },
}


async def _upload(request: Request) -> Form:
    """Files are left unparsed here, so that a large one does not hold up the event loop."""
    body = request.state.body = await read_body(request, MOST_IMPORT_BYTES)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return Form({}, [File("", body)])
    form = await read_form(request, body)
    if not form.files:
        raise InvalidInputError.of([Fault("file", "missing", Import.NO_FILE())])
    # A form that is sent again has another boundary, and is still the same request.
    digests = [sha256(file.content).hexdigest() for file in form.files]
    request.state.body = json.dumps([form.fields, digests]).encode()
    return form


@router.post(
    "/imports",
    response_model=ImportReport,
    **open_to("supplier", "customer", errors=(409, 413), requestBody=_BODY),
)
def import_records(
    using: Using,
    stated: Annotated[ImportOptions, Query()],
    upload: Annotated[Form, Depends(_upload)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Store a CSV file, a workbook or the lists of a problem document, all or nothing.

    Send the file as the body, or as a form upload. A record with a known `reference` updates
    the one that has it. A supplier may import its own offers and quotes, and a customer its own
    orders.
    """
    options = validated(ImportOptions, vars(stated) | upload.fields)
    prepared = uploads.prepare(
        using.service, using.caller, upload.files, options, adapt=stand_ins.out_of_request
    )
    return using.create(prepared.store, 200, idempotency_key)


@router.get("/mapping", response_model=ImportMapping, **open_to("supplier", "customer"))
def read_mapping(using: Using) -> Response:
    """The mapping that is saved for the key's party. With none, an empty one."""
    return using.read(mappings.get)


@router.put(
    "/mapping", response_model=ImportMapping, **open_to("supplier", "customer", errors=(413,))
)
def save_mapping(
    using: Using, mapping: Annotated[ImportMapping, examples.body(examples.MAPPING)]
) -> Response:
    """Replace it. Every import that brings no mapping uses this one for the sheets that it fits."""
    return using.write(lambda tx: mappings.put(tx, mapping))


@router.delete("/mapping", status_code=204, **open_to("supplier", "customer"))
def forget_mapping(using: Using) -> None:
    """Forget the saved mapping."""
    using.act(mappings.forget)
