"""Reading a form from a body that has already passed its size limit."""

import json
from typing import NamedTuple

from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException
from starlette.requests import Request
from starlette.types import Message

from app.wording import Server
from millpool.domain.errors import InvalidInputError
from millpool.sheets.grids import File

MOST_FILES = 10
_MOST_FIELDS = 20_000  # A mapping's form has a few for each column.


class Form(NamedTuple):
    """The fields and files of a submitted form."""

    fields: dict[str, str]
    files: list[File]


async def read_form(request: Request, body: bytes) -> Form:
    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    form = Form({}, [])
    try:
        limits = {"max_files": MOST_FILES + 1, "max_fields": _MOST_FIELDS}
        async with Request(request.scope, receive).form(**limits) as parts:
            for name, part in parts.multi_items():
                if not isinstance(part, UploadFile):
                    form.fields[name] = part
                elif name == "mapping":
                    form.fields[name] = _text_of(await part.read())
                elif part.filename or part.size:
                    form.files.append(File((part.filename or "")[:100], await part.read()))
    except (HTTPException, MultiPartException, ValueError) as error:
        cause = getattr(error, "detail", error)
        raise InvalidInputError(Server.UNREADABLE_FORM(cause=cause), code="invalid_form") from None
    if len(form.files) > MOST_FILES:
        raise InvalidInputError(Server.MANY_FILES(most=MOST_FILES), code="invalid_form")
    return form


def _text_of(document: bytes) -> str:
    return document.decode(json.detect_encoding(document))
