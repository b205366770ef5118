"""One signed-in request: its form, its way into the use cases, and its page."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar
from urllib.parse import urlencode

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from app.api.errors import status_of
from app.api.forms import Form
from app.console.guard import SESSION_COOKIE, csrf_token
from app.console.rendering import render
from app.services.access import idempotency
from app.services.access.keys import digest_of
from app.services.callers import Caller
from app.services.pool import time_zones
from app.services.transactions import Service, Transaction
from millpool.domain.documents import validated
from millpool.domain.errors import (
    ConflictError,
    InvalidInputError,
    MillpoolError,
    StaleVersionError,
    TooLargeError,
    TooManyError,
)
from millpool.messages.pages import PageRequest

Filter = TypeVar("Filter", bound=PageRequest)

ROWS_PER_PAGE = 50
# The refusals that a person can put right in the form.
_MENDABLE = (InvalidInputError, ConflictError, StaleVersionError, TooLargeError, TooManyError)
# A notice is named in the address, and never spelt out there, so a link cannot put words here.
_NOTICES = {
    "saved": "Saved.",
    "withdrawn": "The offer is withdrawn.",
    "ordered": "The order is placed. It is planned in the next round.",
    "cancelled": "Cancelled.",
    "declined": "Declined. The order is open again for other suppliers.",
    "marked": "The trip is marked.",
    "accepted": "The plan is booked.",
    "forgotten": "The saved mapping is forgotten.",
    "revoked": "The key is revoked.",
}


class Visit:
    def __init__(self, request: Request) -> None:
        self.service: Service = request.app.state.service
        self.caller: Caller = request.state.caller
        self.path, self.query = request.url.path, dict(request.query_params)
        self.upload: Form = request.state.form
        self.form = self.upload.fields
        # Which of the page's forms was sent, so that it alone gets its values back.
        self.form_name = self.form.pop("form", "")
        self._sent_nonce = self.form.pop("nonce", "")
        self.nonce = secrets.token_hex(8)
        self.token = request.cookies[SESSION_COOKIE]
        self.csrf = csrf_token(self.token)
        self.notice = _NOTICES.get(self.query.pop("done", ""))
        self.error: MillpoolError | None = None

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        with self.service.reading(self.caller) as tx:
            yield tx

    @contextmanager
    def mending(self) -> Iterator[None]:
        """Keep a refusal for the page to show."""
        try:
            yield
        except _MENDABLE as error:
            self.error = error

    def submit(
        self, use_case: Callable[[Transaction], str], again: Callable[["Visit"], Response]
    ) -> Response:
        """Act, and go to the address that the use case returns; or show the page `again`.

        A form that is sent twice, by a double click, acts once.
        """
        with self.mending():
            with self.service.writing(self.caller) as tx:
                scope = digest_of(repr((self.path, self._sent_nonce, self.form)))
                address, _ = idempotency.once(
                    tx, self.token, scope, b"", lambda: use_case(tx).encode()
                )
            return RedirectResponse(address.decode(), 303)
        return again(self)

    def page(self, template: str, /, **values: Any) -> Response:
        with self.reading() as tx:
            zone = time_zones.of_caller(tx)
        currency = self.service.settings.currency
        html = render(template, visit=self, zone=zone, currency=currency, **values)
        return HTMLResponse(html, status_of(self.error) if self.error else 200)

    def paging(self, kind: type[Filter], cursor: str = "cursor", **stated: Any) -> Filter:
        """A list's filter, from the query. `cursor` names this list's own parameter."""
        filters = {k: v for k, v in self.query.items() if v and k in kind.model_fields}
        position = {"limit": ROWS_PER_PAGE, "cursor": self.query.get(cursor) or None}
        return validated(kind, {"newest_first": True} | filters | position | stated)

    def link(self, **changes: Any) -> str:
        """This page's query, with changes."""
        return "?" + urlencode({k: v for k, v in (self.query | changes).items() if v})


Visiting = Annotated[Visit, Depends(Visit)]
