"""What happens to every request under /v1 before its route sees it."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from app.api.concurrency import turn
from app.api.errors import documented
from app.services.access import keys
from millpool.domain.documents import parse_json
from millpool.domain.errors import TooLargeError

MOST_RECORD_BYTES = 2 * 2**20

_BEARER = HTTPBearer(auto_error=False, scheme_name="Key", description="A key of any role.")


async def read_body(request: Request, most_bytes: int) -> bytes:
    """Refuse a body as soon as it is known to be too large."""
    stated = request.headers.get("content-length", "")
    is_too_large = stated.isdecimal() and int(stated[:30]) > most_bytes
    body = bytearray()
    if not is_too_large:
        async for chunk in request.stream():
            body += chunk
            if is_too_large := len(body) > most_bytes:
                break
    if is_too_large:
        raise TooLargeError(f"The body is over this route's limit of {most_bytes:,} bytes.")
    return bytes(body)


class _ParsedRequest(Request):
    """A request whose body is JSON whatever its Content-Type says, as curl's -d does not."""

    def __init__(self, request: Request, body: bytes) -> None:
        headers = [pair for pair in request.scope["headers"] if pair[0] != b"content-type"]
        headers.append((b"content-type", b"application/json"))
        super().__init__({**request.scope, "headers": headers}, request.receive)
        self._content = body
        self._document = parse_json(body) if body else None

    async def body(self) -> bytes:
        return self._content

    async def json(self) -> Any:
        return self._document


class KeyedRoute(APIRoute):
    """Checks the key and its role first, so that a stranger's body is never read."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        roles = (self.openapi_extra or {})["x-roles"]

        async def handle_keyed(request: Request) -> Response:
            scheme, secret = get_authorization_scheme_param(request.headers.get("authorization"))
            state = request.state
            state.secret = secret if scheme.lower() == "bearer" else None
            state.caller = await run_in_threadpool(
                keys.authenticate, request.app.state.service, state.secret
            )
            state.caller.require(*roles)
            if self.body_field is not None:
                state.body = await read_body(request, MOST_RECORD_BYTES)
                request = _ParsedRequest(request, state.body)
            return await handle(request)

        async def handle_in_turn(request: Request) -> Response:
            async with turn():
                return await handle_keyed(request)

        return handle_in_turn


def keyed_router(tag: str) -> APIRouter:
    return APIRouter(
        prefix="/v1",
        tags=[tag],
        route_class=KeyedRoute,
        dependencies=[Depends(_BEARER)],
        responses=documented(401, 403, 422, 429, 503),
    )


def open_to(*roles: str, errors: tuple[int, ...] = (), **extra: Any) -> dict[str, Any]:
    """A route's options: the roles that may call it beside the operator, and its own errors."""
    return {
        "openapi_extra": {"x-roles": ["operator", *roles], **extra},
        "responses": documented(*errors),
    }
