"""What monitors and proxies expect of any site: HEAD is answered, and redirects keep HTTPS."""

from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class HeadAsGet:
    """Middleware that answers HEAD as GET, without the body."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return

        async def send_without_body(message: Message) -> None:
            await send({**message, "body": b""} if "body" in message else message)

        # A copy, since the server reads the method again when it writes the answer.
        as_get = {**scope, "method": "GET"}
        try:
            await self._app(as_get, receive, send_without_body)
        finally:
            scope.update(as_get, method="HEAD")


class RelativeRedirects:
    """Middleware that takes the scheme and host, which are the proxy's, out of redirects."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_relative(message: Message) -> None:
            if message["type"] == "http.response.start" and 300 <= message["status"] < 400:
                headers = MutableHeaders(scope=message)
                if (target := urlsplit(headers.get("location", ""))).netloc:
                    path = "/" + target.path.lstrip("/")
                    headers["location"] = target._replace(scheme="", netloc="", path=path).geturl()
            await send(message)

        await self._app(scope, receive, send_relative)
