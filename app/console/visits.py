"""One signed-in request: its form, its way into the use cases, and its page."""

import re
import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import tzinfo
from functools import cached_property
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, urlencode

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from app.api.handling.errors import status_of
from app.api.handling.forms import Form
from app.console.forms import Filled
from app.console.guard import SESSION_COOKIE, csrf_token
from app.console.languages import Language
from app.console.naming import Names
from app.console.numbered import Numbered, page_number
from app.console.rendering import field_labels, render
from app.console.saying import Audience
from app.services.access import idempotency
from app.services.access.keys import digest_of
from app.services.callers import Caller
from app.services.pool import time_zones
from app.services.pool.lookups import labels
from app.services.transactions import Service, Transaction
from millpool.domain.errors import (
    ConflictError,
    InvalidInputError,
    MillpoolError,
    StaleVersionError,
    TooLargeError,
    TooManyError,
)
from millpool.domain.model.documents import validated
from millpool.domain.model.values import LONGEST_TEXT
from millpool.domain.units import in_zone
from millpool.messages.pages import PageRequest

Filter = TypeVar("Filter", bound=PageRequest)
Item = TypeVar("Item")

ROWS_PER_PAGE = 50
# The refusals that a person can put right in the form.
_MENDABLE = (InvalidInputError, ConflictError, StaleVersionError, TooLargeError, TooManyError)
_OWN_PAGE = re.compile(r"/(console/[!-~]{0,2000})?(\?[!-~]{0,2000})?")


class QuestionError(Exception):
    """An act that waits for a yes. The form is then sent again, with `anyway`."""

    def __init__(self, topic: str, **values: Any) -> None:
        self.topic, self.values = topic, values


class Visit:
    """One request of a person who is signed in."""

    def __init__(self, request: Request) -> None:
        self.service: Service = request.app.state.service
        self.caller: Caller = request.state.caller
        self.language: Language = request.state.language
        self.path, self.query = quote(request.scope["path"]), dict(request.query_params)
        self.upload: Form = request.state.form
        self.form = self.upload.fields
        # Which of the page's forms was sent, so that it alone gets its values back.
        self.form_name = self.form.pop("form", "")
        self._sent_nonce = self.form.pop("nonce", "")
        self.is_sure = self.form.pop("anyway", None) is not None
        self.nonce = secrets.token_hex(8)
        self.token = request.cookies[SESSION_COOKIE]
        self.csrf = csrf_token(self.token)
        # A notice is named in the address and never spelt out, so a link cannot put words here.
        self.notice = self.query.pop("done", "")
        self.error: MillpoolError | None = None
        self.own_address = self.path + self.link().removesuffix("?")
        # The page that the person was on. It is one of ours, whatever a form says.
        self.back = self.form.pop("back", "/") if request.method == "POST" else self.own_address
        self.back = self.back.partition("#")[0] if _OWN_PAGE.fullmatch(self.back) else "/"

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        with self.service.reading(self.caller) as tx:
            yield tx

    @cached_property
    def _party(self) -> tuple[tzinfo, str]:
        role, party = self.caller.role, self.caller.party
        with self.reading() as tx:
            name = labels.of(tx, **{role: [party]}).name(role, party) if party else ""
            return time_zones.of_caller(tx), name

    @property
    def zone(self) -> tzinfo:
        """The first use reads it, so that comes before any transaction of the page's own."""
        return self._party[0]

    @cached_property
    def names(self) -> Names:
        zone = self.zone
        year = in_zone(self.service.clock(), zone).year
        return Names(
            self.service,
            self.caller,
            lambda moment: self.language.date(in_zone(moment, zone), "moment", year),
        )

    def translator(self) -> Callable[[str], str]:
        """For an export, whose texts are headings and messages."""
        language = self.language
        audience = Audience(language, field_labels(language), self.names.of, self.zone)
        return lambda text: own if (own := language.gettext(text)) != text else audience.say(text)

    @contextmanager
    def mending(self) -> Iterator[None]:
        """Keep a refusal for the page to show."""
        try:
            yield
        except _MENDABLE as error:
            self.error = error

    def submit(
        self,
        use_case: Callable[[Transaction], str],
        again: Callable[["Visit"], Response] | None = None,
    ) -> Response:
        """Act, and go to the address that the use case returns; or show the page `again`.

        A form that is sent twice, by a double click, acts once.
        """
        try:
            with self.mending():
                with self.service.writing(self.caller) as tx:
                    scope = digest_of(repr((self.own_address, self._sent_nonce, self.form)))
                    address, _ = idempotency.once(
                        tx, self.token, scope, b"", lambda: use_case(tx).encode()
                    )
                return RedirectResponse(address.decode(), 303)
        except QuestionError as question:
            return self.page("question", topic=question.topic, **question.values)
        return again(self) if again else self.page("refused")

    def act(self, use_case: Callable[[Transaction], object], notice: str) -> Response:
        """For a button that many pages have: act, and go back to where it was pressed."""

        def acted(tx: Transaction) -> str:
            use_case(tx)
            return self.back_with(notice)

        return self.submit(acted)

    def back_with(self, notice: str) -> str:
        place = quote(self.form.get("place", "")[:300], safe="")
        return (
            f"{self.back}{'&' if '?' in self.back else '?'}done={notice}{'#' * bool(place)}{place}"
        )

    def page(self, template: str, /, **values: Any) -> Response:
        zone, name = self._party
        settings = {"currency": self.service.settings.currency, "now": self.service.clock()}
        own = {"visit": self, "zone": zone, "own_name": name}
        html = render(template, self.language, **own | settings | values)
        return HTMLResponse(html, status_of(self.error) if self.error else 200)

    def filled(self, name: str, values: Mapping[str, str] | None = None) -> Filled:
        """A form as it was sent, if it is the one; otherwise with these values."""
        # Sent again over a record that has changed, the old values would undo that change.
        if self.form_name != name or (self.error and self.error.code == "stale_version"):
            return Filled(name, values or {})
        return Filled(name, self.form, self.error.faults if self.error else (), is_sent=True)

    def text(self, name: str) -> str | None:
        """A parameter of the query that the database can be asked for."""
        text = "".join(filter(str.isprintable, self.query.get(name, "")[:LONGEST_TEXT]))
        return text.strip() or None

    def paging(self, kind: type[Filter], cursor: str = "cursor", **stated: Any) -> Filter:
        """A list's filter, from the query. `cursor` names this list's own parameter."""
        filters = {name: text for name in kind.model_fields if (text := self.text(name))}
        position = {"limit": ROWS_PER_PAGE, "cursor": self.query.get(cursor) or None}
        return validated(kind, {"newest_first": True} | filters | position | stated)

    def numbered(
        self,
        name: str,
        read: Callable[[slice], tuple[Sequence[Item], int]],
        size: int = ROWS_PER_PAGE,
    ) -> Numbered[Item]:
        return Numbered.read(name, page_number(self.query, name), size, read)

    def link(self, **changes: Any) -> str:
        """This page's query, with changes."""
        return "?" + urlencode({k: v for k, v in (self.query | changes).items() if v})


Visiting = Annotated[Visit, Depends(Visit)]
