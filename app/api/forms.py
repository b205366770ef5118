"""Reading a form from a body that has already passed its size limit."""

from typing import NamedTuple

from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException
from starlette.requests import Request
from starlette.types import Message

from millpool.domain.errors import InvalidInputError
from millpool.sheets.reading import File

MOST_FILES = 10


class Form(NamedTuple):
    fields: dict[str, str]
    files: list[File]


async def read_form(request: Request, body: bytes) -> Form:
    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    form = Form({}, [])
    try:
        async with Request(request.scope, receive).form(max_files=MOST_FILES) as parts:
            for name, part in parts.multi_items():
                if not isinstance(part, UploadFile):
                    form.fields[name] = part
                elif part.filename or part.size:
                    form.files.append(File((part.filename or "")[:100], await part.read()))
    except (HTTPException, MultiPartException, ValueError) as error:
        cause = getattr(error, "detail", error)
        raise InvalidInputError(f"The form cannot be read: {cause}", code="invalid_form") from None
    return form
