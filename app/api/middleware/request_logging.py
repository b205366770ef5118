"""Gives each request an id, a line in the log and a count in the metrics."""

import logging
import re
import secrets
import time
from http import HTTPMethod

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from structlog.contextvars import bind_contextvars

from app.api.middleware.metrics import Metrics

_log = logging.getLogger("millpool.request")
_PLAIN_ID = re.compile(r"[A-Za-z0-9.-]{1,64}")
_PROBES = ("/healthz", "/readyz", "/metrics")


class RequestLogging:
    """Middleware that names, logs and counts each request."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app, self._metrics = app, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began, status, request_id = time.perf_counter(), 500, _request_id(Headers(scope=scope))
        # Each request runs in a task of its own, so the id needs no unbinding.
        bind_contextvars(request_id=request_id)
        scope.setdefault("state", {})["request_id"] = request_id

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id.encode())]
            await send(message)

        try:
            await self._app(scope, receive, send_with_id)
        finally:
            self._note(scope, status, time.perf_counter() - began)

    def _note(self, scope: Scope, status: int, seconds: float) -> None:
        """Only the route's pattern is noted: a path or a query could hold a key."""
        method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "OTHER"
        route = getattr(scope.get("route"), "path", "other")
        self._metrics.count(method, route, status, seconds)
        facts = {"method": method, "route": route, "status": status, "ms": round(seconds * 1e3, 1)}
        if caller := scope["state"].get("caller"):
            facts["key_id"] = caller.key
        level = logging.DEBUG if route in _PROBES and status == 200 else logging.INFO
        _log.log(level, "Request answered.", extra=facts)


def _request_id(headers: Headers) -> str:
    """A proxy's id is kept, so that its log and this one can be joined."""
    stated = headers.get("x-request-id", "")
    is_usable = _PLAIN_ID.fullmatch(stated) and stated not in headers.get("authorization", "")
    return stated if is_usable else secrets.token_hex(8)
