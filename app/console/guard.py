"""What every console request passes: its session, its role, the CSRF check and the headers."""

import hmac
from collections.abc import Callable, Coroutine
from contextlib import ExitStack
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, RedirectResponse
from fastapi.routing import APIRoute
from sqlalchemy.exc import SQLAlchemyError

from app import wording
from app.api.handling.errors import as_known_error, status_of
from app.api.handling.forms import Form, read_form
from app.api.handling.keyed_routes import MOST_RECORD_BYTES, read_body
from app.api.routes.pool.imports import MOST_IMPORT_BYTES
from app.console.languages import Language, language_for
from app.console.rendering import render
from app.services.access import sessions
from millpool.domain.errors import ForbiddenError, MillpoolError, PassingError, UnauthorizedError

SESSION_COOKIE = "millpool_session"
SIGN_IN = "/console/sign-in"
ANYONE = "anyone"

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; "
    "img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
    "Vary": "Accept-Language",
}


def csrf_token(cookie: str) -> str:
    """Derived from the cookie, which no other site and no script can read."""
    return hmac.new(cookie.encode(), b"csrf", "sha256").hexdigest()


class ConsoleRoute(APIRoute):
    """A route that checks the session, the role and the form, and shows a refusal as a page."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        rules = self.openapi_extra or {}

        async def handle_guarded(request: Request) -> Response:
            language = language_for(request.headers.get("accept-language", ""))
            request.state.language = language
            try:
                with ExitStack() as request.state.until_answered:
                    await _admit(request, rules["roles"], rules["most_bytes"])
                    response = await handle(request)
            except UnauthorizedError:
                response = RedirectResponse(SIGN_IN, 303)
            except (MillpoolError, SQLAlchemyError, RequestValidationError) as failure:
                if (error := as_known_error(failure)).code == "internal_error":
                    raise
                response = _error_page(error, language)
            response.headers.update(_HEADERS | {"Content-Language": language.tag})
            return response

        return handle_guarded


async def _admit(request: Request, roles: tuple[str, ...], most_bytes: int) -> None:
    state, cookie = request.state, request.cookies.get(SESSION_COOKIE, "")
    if ANYONE not in roles:
        state.caller = await run_in_threadpool(
            sessions.caller_of, request.app.state.service, cookie
        )
        state.caller.require(*roles)
    state.form = Form({}, [])
    if request.method == "POST":
        state.form = await read_form(request, await read_body(request, most_bytes))
        stated = state.form.fields.pop("csrf", "").encode(errors="replace")
        is_ours = request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
        if not (is_ours and cookie and hmac.compare_digest(stated, csrf_token(cookie).encode())):
            raise ForbiddenError(wording.Form.FORGED())


def _error_page(error: MillpoolError, language: Language) -> Response:
    status = status_of(error)
    page = render("error", language, visit=None, status=status, error=error)
    headers = {"Retry-After": str(error.retry_seconds)} if isinstance(error, PassingError) else {}
    return HTMLResponse(page, status, headers)


def console_router(prefix: str = "/console") -> APIRouter:
    return APIRouter(prefix=prefix, route_class=ConsoleRoute, include_in_schema=False)


def open_to(*roles: str, takes_files: bool = False) -> dict[str, Any]:
    """A route's options: the roles that may call it beside the operator."""
    most_bytes = MOST_IMPORT_BYTES if takes_files else MOST_RECORD_BYTES
    return {"openapi_extra": {"roles": roles, "most_bytes": most_bytes}, "response_model": None}
