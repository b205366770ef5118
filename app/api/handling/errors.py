"""Every error leaves as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from sqlalchemy import exc
from starlette.exceptions import HTTPException

from app.wording import Server
from millpool.domain import errors
from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.errors import Fault, MillpoolError, faults_in, printable
from millpool.messages.errors import ErrorDocument, FieldError

MEDIA_TYPE = "application/problem+json"

_log = logging.getLogger("millpool.api")
_STATUSES = {
    errors.UnauthorizedError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.StaleVersionError: 412,
    errors.TooLargeError: 413,
    errors.InvalidInputError: 422,
    errors.TooManyError: 429,
    errors.UnavailableError: 503,
    OutOfTimeError: 503,
}
# Python 3.13 renames these two, and an answer must not depend on the Python that gives it.
_PHRASES = {413: "Request Entity Too Large", 422: "Unprocessable Entity"}


def phrase_of(status: int) -> str:
    return _PHRASES.get(status) or HTTPStatus(status).phrase


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ErrorDocument"}}}
    return {status: {"description": phrase_of(status), "content": content} for status in statuses}


def status_of(error: MillpoolError) -> int:
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 500)


def as_known_error(error: Exception) -> MillpoolError:
    """Give any failure a cause that is safe to show."""
    if isinstance(error, MillpoolError):
        return error
    if isinstance(error, RequestValidationError):
        # The first part of a location says body, query or header, which the name makes plain.
        found = ({**item, "loc": item["loc"][1:] or item["loc"]} for item in error.errors())
        return errors.InvalidInputError.of(faults_in(found))
    if isinstance(error, exc.IntegrityError):
        return errors.ConflictError(Server.COLLIDED())
    is_cut_off = isinstance(error, exc.DBAPIError) and error.connection_invalidated
    if is_cut_off or isinstance(error, exc.OperationalError | exc.TimeoutError):
        _log.warning("The database is unavailable: %s", getattr(error, "orig", error))
        return errors.UnavailableError(Server.NO_DATABASE())
    return MillpoolError(Server.FAILED(), code="internal_error")


def _answer(error: MillpoolError, status: int, headers: Mapping[str, str]) -> Response:
    faults: tuple[Fault, ...] = error.faults[: errors.MOST_FAULTS]
    document = ErrorDocument(
        type="about:blank",
        title=phrase_of(status),
        status=status,
        code=error.code,
        detail=printable(error.detail),
        errors=[FieldError(**vars(fault)) for fault in faults],
    )
    return Response(document.model_dump_json(exclude_none=True), status, headers, MEDIA_TYPE)


async def _handle(request: Request, failure: Exception) -> Response:
    if isinstance(failure, HTTPException):
        code = phrase_of(failure.status_code).lower().replace(" ", "_")
        path = request.url.path[:200]
        detail = Server.NO_ROUTE(cause=failure.detail, method=request.method, path=path)
        return _answer(MillpoolError(detail, code=code), failure.status_code, failure.headers or {})
    error, headers = as_known_error(failure), {}
    if isinstance(error, errors.UnauthorizedError):
        headers["WWW-Authenticate"] = "Bearer"
    if error.code == "internal_error":
        # This answer is sent from outside the middleware that adds the id to all others.
        headers["X-Request-ID"] = getattr(request.state, "request_id", "")
    if isinstance(error, errors.PassingError):
        headers["Retry-After"] = str(error.retry_seconds)
    return _answer(error, status_of(error), headers)


def install(app: FastAPI) -> None:
    # `Exception` is answered too, and then raised again for the server to log.
    for kind in (
        MillpoolError,
        RequestValidationError,
        HTTPException,
        exc.OperationalError,
        exc.InternalError,
        exc.IntegrityError,
        exc.TimeoutError,
        Exception,
    ):
        app.add_exception_handler(kind, _handle)
