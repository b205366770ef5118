from typing import Annotated

from fastapi import Depends, Query, Request, Response
from pydantic import Field

from app.api import examples
from app.api.exchange import IdempotencyKey, Using
from app.api.routing import keyed_router, open_to, read_body
from app.domain.documents import read_document
from app.domain.values import Value
from app.services import imports
from app.services.imports import Batch, ImportReport

MOST_IMPORT_BYTES = 64 * 2**20

router = keyed_router("imports")

_BODY = {
    "required": True,
    "content": {
        "application/json": {
            "schema": {"$ref": "#/components/schemas/Batch"},
            "examples": {"example": {"value": examples.IMPORT}},
        }
    },
}


class ImportOptions(Value):
    dry_run: bool = Field(default=False, description="Only check; store nothing.", examples=[False])
    update: bool = Field(
        default=False, description="Let a known id change its record.", examples=[False]
    )


async def _content(request: Request) -> bytes:
    """Left unparsed here, so that a large body does not hold up the event loop."""
    content = request.state.body = await read_body(request, MOST_IMPORT_BYTES)
    return content


@router.post(
    "/imports",
    response_model=ImportReport,
    **open_to("supplier", "customer", errors=(409, 413), requestBody=_BODY),
)
def import_records(
    using: Using,
    options: Annotated[ImportOptions, Query()],
    content: Annotated[bytes, Depends(_content)],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Store the lists of a problem document, all or nothing.

    A record with a known `reference` updates the one that has it. A supplier may import its own
    offers, and a customer its own orders.
    """
    batch = read_document(Batch, content)
    return using.create(
        lambda tx: imports.import_batch(tx, batch, **vars(options)), 200, idempotency_key
    )
