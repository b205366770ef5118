"""What happens to every request under /v1 before its route sees it."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import ExitStack
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from fastapi.security.utils import get_authorization_scheme_param

from app.api import stand_ins
from app.api.handling.concurrency import turn
from app.api.handling.errors import documented
from app.services.access import keys
from app.wording import Server
from millpool.domain.errors import InvalidInputError, TooLargeError
from millpool.domain.model.documents import parse_json

MOST_RECORD_BYTES = 2 * 2**20
_SECONDS_FOR_A_BODY = 600

_BEARER = HTTPBearer(auto_error=False, scheme_name="Key", description="A key of any role.")


async def read_body(request: Request, most_bytes: int) -> bytes:
    """Refuse a body as soon as it is known to be too large, or one large body too many."""
    is_large = False

    def admit(size: int) -> None:
        nonlocal is_large
        if size > most_bytes:
            raise TooLargeError(Server.LARGE_BODY(most=most_bytes))
        if size > MOST_RECORD_BYTES and not is_large:
            is_large, slots = True, request.app.state.service.large_bodies
            request.state.until_answered.enter_context(slots.taken_by(request.state.caller.holder))

    stated = request.headers.get("content-length", "")
    admit(int(stated[:30]) if stated.isdecimal() else 0)
    body = bytearray()
    try:
        async with asyncio.timeout(_SECONDS_FOR_A_BODY):
            async for chunk in request.stream():
                body += chunk
                admit(len(body))
    except TimeoutError:
        raise InvalidInputError(Server.SLOW_BODY(seconds=_SECONDS_FOR_A_BODY)) from None
    return bytes(body)


class _ParsedRequest(Request):
    """A request whose body is JSON whatever its Content-Type says, as curl's -d does not."""

    def __init__(self, request: Request, body: bytes) -> None:
        headers = [pair for pair in request.scope["headers"] if pair[0] != b"content-type"]
        headers.append((b"content-type", b"application/json"))
        super().__init__({**request.scope, "headers": headers}, request.receive)
        self._content = body
        self._document = stand_ins.out_of_request(parse_json(body)) if body else None

    async def body(self) -> bytes:
        return self._content

    async def json(self) -> Any:
        return self._document


class KeyedRoute(APIRoute):
    """A route that checks the key and its role first, so that a stranger's body is never read."""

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
                with ExitStack() as request.state.until_answered:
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
