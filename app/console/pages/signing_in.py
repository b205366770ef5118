"""Signing in and out."""

import re
import secrets
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from app.console.guard import ANYONE, SESSION_COOKIE, SIGN_IN, console_router, csrf_token, open_to
from app.console.rendering import render
from app.console.visits import Visiting
from app.services.access import sessions
from app.wording import Form
from millpool.domain.errors import MillpoolError, UnauthorizedError

router = console_router()

_SAYS_HTTPS = re.compile(r'(^|[ ,]|proto="?)https\b')
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")
_NEEDS_HTTPS = MillpoolError(Form.NEEDS_HTTPS())


def _is_https(request: Request) -> bool:
    """Behind a proxy that ends TLS, the request arrives as HTTP, and the proxy or browser says so.

    Anybody is believed, since saying so can only make the cookie stricter.
    """
    headers = request.headers
    stated = " ".join(headers.getlist("x-forwarded-proto") + headers.getlist("forwarded")).lower()
    pages = (str(request.url), headers.get("origin", ""))
    return bool(_SAYS_HTTPS.search(stated)) or any(page.startswith("https:") for page in pages)


def _may_be_plain(request: Request) -> bool:
    """Some browsers drop a Secure cookie that comes over HTTP, even from this machine."""
    # A proxy often puts a loopback address in Host, wherever the browser is.
    is_relayed = any(name in request.headers for name in _PROXY_HEADERS)
    is_local = request.url.hostname in ("localhost", "127.0.0.1", "::1") and not is_relayed
    is_allowed = is_local or request.app.state.service.settings.allow_insecure_cookies
    return is_allowed and not _is_https(request)


def _with_cookie(request: Request, response: Response, token: str) -> Response:
    seconds, is_secure = int(sessions.LIFETIME.total_seconds()), not _may_be_plain(request)
    response.set_cookie(
        SESSION_COOKIE, token, seconds, secure=is_secure, httponly=True, samesite="lax"
    )
    return response


def _form(request: Request, error: MillpoolError | None, status: int) -> Response:
    """Before signing in, the cookie holds a token of no session, which ties the form to it."""
    token = request.cookies.get(SESSION_COOKIE)
    fresh = token or secrets.token_urlsafe(32)
    page = render(
        "sign_in", request.state.language, visit=None, csrf=csrf_token(fresh), error=error
    )
    response = HTMLResponse(page, status)
    return response if token else _with_cookie(request, response, fresh)


@router.get("/sign-in", **open_to(ANYONE))
def show_sign_in(request: Request) -> Response:
    return _form(
        request, None if _is_https(request) or _may_be_plain(request) else _NEEDS_HTTPS, 200
    )


@router.post("/sign-in", **open_to(ANYONE))
def sign_in(request: Request) -> Response:
    key = request.state.form.fields.get("key", "").strip()
    try:
        token = sessions.begin(request.app.state.service, key)
    except UnauthorizedError:
        return _form(request, UnauthorizedError(Form.UNKNOWN_KEY()), 401)
    return _with_cookie(request, RedirectResponse("/", 303), token)


@router.get("/enter/{token}", **open_to(ANYONE))
def enter_by_link(request: Request, token: str, job: str = "") -> Response:
    """The demo's link. A browser that is sent here from another site is not signed in."""
    if request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
        return RedirectResponse(SIGN_IN, 303)
    response = RedirectResponse(f"/console/jobs/{quote(job, safe='')}" if job else "/", 303)
    return _with_cookie(request, response, sessions.fork(request.app.state.service, token))


@router.post("/sign-out", **open_to("supplier", "customer"))
def sign_out(visit: Visiting) -> Response:
    with visit.service.writing(visit.caller) as tx:
        sessions.end(tx, visit.token)
    response = RedirectResponse(SIGN_IN, 303)
    response.delete_cookie(SESSION_COOKIE)
    return response
