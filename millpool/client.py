"""A typed client for a Millpool server."""

import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.parse import quote

import httpx
from pydantic import BaseModel
from pydantic_core import to_json

from millpool.domain.errors import Fault, MillpoolError
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.records import SupplierDistance
from millpool.messages.advice import MachineAdvice
from millpool.messages.allocations import UNDER_WAY, Allocation
from millpool.messages.estimates import Estimate
from millpool.messages.facts import StoredOutage
from millpool.messages.history import HistoryEntry
from millpool.messages.imports import ImportReport
from millpool.messages.quotes import QuoteRequest, StoredQuote
from millpool.messages.records import (
    ShopCalendar,
    StoredCarrier,
    StoredCustomer,
    StoredOffer,
    StoredOrder,
    StoredSupplier,
)
from millpool.messages.work import BookedDelivery, BookedLot, BookedTransfer

Model = TypeVar("Model", bound=BaseModel)
Record = BaseModel | Mapping[str, Any]
Time = datetime | str

_PASSING = (429, 502, 503, 504)
_LONGEST_PAUSE_SECONDS = 60


class ApiError(MillpoolError):
    """The server refused a request. `status` is None where it could not be reached."""

    code = "unreachable"
    status: int | None = None


class Client:
    """A connection to a Millpool server, with one key.

    Every call is safe to repeat, and is repeated while the server is away or busy.
    """

    def __init__(self, url: str, key: str, *, timeout: float = 120, retries: int = 6) -> None:
        self._retries = retries
        if not (key.strip() and key.isascii() and key.strip().isprintable()):
            raise MillpoolError("The key is empty, or has a character that no key has.")
        try:
            self._http = httpx.Client(
                base_url=f"{url.rstrip('/')}/v1",
                headers={"Authorization": f"Bearer {key.strip()}"},
                timeout=httpx.Timeout(timeout, connect=min(timeout, 10)),
                # A proxy from the environment would not reach a server on this machine.
                trust_env=httpx.URL(url).host not in ("localhost", "127.0.0.1", "::1"),
            )
        except httpx.InvalidURL as error:
            raise MillpoolError(f"The server's address is not a URL: {error}") from None
        if self._http.base_url.scheme not in ("http", "https"):
            raise MillpoolError("The server's address should start with http:// or https://.")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def submit(
        self,
        source: Record | str | Path,
        mapping: Record | str | Path | None = None,
        **options: Any,
    ) -> ImportReport:
        """Import a problem or any of its lists, or a sheet or JSON file by its path."""
        if mapping is None:
            return _read(ImportReport, self._send("POST", "/imports", _content(source), options))
        name = Path(source).name if isinstance(source, str | Path) else "batch.json"
        files = {"file": (name, _content(source)), "mapping": ("mapping.json", _content(mapping))}
        return _read(ImportReport, self._send("POST", "/imports", None, options, files))

    def add_offer(self, offer: Record) -> StoredOffer:
        return _read(StoredOffer, self._send("POST", "/offers", _json(offer)))

    def add_order(self, order: Record) -> StoredOrder:
        return _read(StoredOrder, self._send("POST", "/orders", _json(order)))

    def add_carrier(self, carrier: Record) -> StoredCarrier:
        return _read(StoredCarrier, self._send("POST", "/carriers", _json(carrier)))

    def add_quote(self, quote: Record) -> StoredQuote:
        return _read(StoredQuote, self._send("POST", "/quotes", _json(quote)))

    def estimate(self, order: Record) -> Estimate:
        return _read(Estimate, self._send("POST", "/estimates", _json(order)))

    def allocate(self, **request: Any) -> Allocation:
        """Start a job. The keywords are the fields of `POST /v1/allocations`."""
        return _read(Allocation, self._send("POST", "/allocations", _json(request)))

    def allocation(self, job: Allocation | str) -> Allocation:
        return _read(Allocation, self._send("GET", _path(job)))

    def wait(
        self,
        job: Allocation | str,
        *,
        on_progress: Callable[[Allocation], None] | None = None,
        timeout: float | None = None,
    ) -> Allocation:
        """Return the job once it has succeeded. Any other end raises `MillpoolError`."""
        began = time.monotonic()
        while True:
            state, waited = self.allocation(job), time.monotonic() - began
            if on_progress is not None:
                on_progress(state)
            if state.status == "succeeded":
                return state
            if state.status not in UNDER_WAY:
                cause = f"failed: {state.error}" if state.error else "was cancelled."
                raise MillpoolError(f"The allocation {state.id} {cause}", code=state.status)
            if timeout is not None and waited >= timeout:
                detail = f"The allocation {state.id} is still {state.status} after {timeout:g} s."
                raise MillpoolError(detail, code="timeout")
            time.sleep(min(2.0, 0.1 + waited / 50))

    def stop(self, job: Allocation | str) -> Allocation:
        return _read(Allocation, self._send("POST", f"{_path(job)}/stop"))

    def cancel(self, job: Allocation | str) -> Allocation:
        return _read(Allocation, self._send("POST", f"{_path(job)}/cancel"))

    def accept(
        self, job: Allocation | str, *, allow_past_start: bool = False, partial: bool = False
    ) -> Allocation:
        """With `partial`, the answer's `skipped` names the orders that no longer held."""
        terms = _json(
            {"allow_past_start": allow_past_start} | ({"partial": True} if partial else {})
        )
        return _read(Allocation, self._send("POST", f"{_path(job)}/accept", terms))

    def plan(self, job: Allocation | str) -> Plan:
        return _read(Plan, self._send("GET", f"{_path(job)}/plan"))

    def problem(self, job: Allocation | str) -> Problem:
        return _read(Problem, self._send("GET", f"{_path(job)}/problem"))

    def export(self, job: Allocation | str, *, format: str = "xlsx", table: str = "lots") -> bytes:
        query = {"format": format, "table": table}
        return self._send("GET", f"{_path(job)}/export", query=query).content

    def order(self, order: str) -> StoredOrder:
        return _read(StoredOrder, self._send("GET", _of("orders", order)))

    def change_order(self, order: str, **fields: Any) -> StoredOrder:
        return _read(StoredOrder, self._send("PATCH", _of("orders", order), _json(fields)))

    def close_order(self, order: str, *, at: Time | None = None) -> StoredOrder:
        """What is made is kept, delivered and paid, and the rest is freed."""
        return self._post(StoredOrder, f"{_of('orders', order)}/close", at=at)

    def report_outage(self, offer: str, start: Time, end: Time) -> StoredOutage:
        return self._post(StoredOutage, f"{_of('offers', offer)}/outages", start=start, end=end)

    def change_outage(self, outage: StoredOutage, **times: Time) -> StoredOutage:
        return _read(StoredOutage, self._send("PATCH", _outage_path(outage), _json(times)))

    def delete_outage(self, outage: StoredOutage) -> None:
        self._send("DELETE", _outage_path(outage))

    def report_progress(self, lot: str, **report: Any) -> BookedLot:
        """The keywords are `done_hours` or `done_pieces`, and perhaps `at`."""
        return self._post(BookedLot, f"{_of('lots', lot)}/progress", **report)

    def decline_lot(self, lot: str, *, at: Time | None = None) -> BookedLot:
        return self._post(BookedLot, f"{_of('lots', lot)}/decline", at=at)

    def delay_delivery(self, delivery: str, arrival: Time) -> BookedDelivery:
        return self._post(BookedDelivery, f"{_of('deliveries', delivery)}/delay", arrival=arrival)

    def delay_transfer(self, transfer: str, arrival: Time) -> BookedTransfer:
        return self._post(BookedTransfer, f"{_of('transfers', transfer)}/delay", arrival=arrival)

    def track_delivery(self, delivery: str, tracking: str | None) -> BookedDelivery:
        number = _json({"tracking": tracking})
        return _read(BookedDelivery, self._send("PATCH", _of("deliveries", delivery), number))

    def track_transfer(self, transfer: str, tracking: str | None) -> BookedTransfer:
        number = _json({"tracking": tracking})
        return _read(BookedTransfer, self._send("PATCH", _of("transfers", transfer), number))

    def shop_calendar(self, supplier: str) -> ShopCalendar:
        return _read(ShopCalendar, self._send("GET", f"{_of('suppliers', supplier)}/calendar"))

    def set_shop_calendar(self, supplier: str, calendar: Record) -> ShopCalendar:
        """Its `closed` dates are holidays, which close the shop's dock and all its offers."""
        path = f"{_of('suppliers', supplier)}/calendar"
        return _read(ShopCalendar, self._send("PUT", path, _json(calendar)))

    def outages(self, offer: str) -> Iterator[StoredOutage]:
        return self._items(StoredOutage, f"{_of('offers', offer)}/outages", {})

    def history(self, **filters: Any) -> Iterator[HistoryEntry]:
        return self._items(HistoryEntry, "/history", filters)

    def suppliers(self, **filters: Any) -> Iterator[StoredSupplier]:
        return self._items(StoredSupplier, "/suppliers", filters)

    def customers(self, **filters: Any) -> Iterator[StoredCustomer]:
        return self._items(StoredCustomer, "/customers", filters)

    def carriers(self, **filters: Any) -> Iterator[StoredCarrier]:
        return self._items(StoredCarrier, "/carriers", filters)

    def offers(self, **filters: Any) -> Iterator[StoredOffer]:
        return self._items(StoredOffer, "/offers", filters)

    def orders(self, **filters: Any) -> Iterator[StoredOrder]:
        return self._items(StoredOrder, "/orders", filters)

    def allocations(self, **filters: Any) -> Iterator[Allocation]:
        return self._items(Allocation, "/allocations", filters)

    def lots(self, **filters: Any) -> Iterator[BookedLot]:
        return self._items(BookedLot, "/lots", filters)

    def deliveries(self, **filters: Any) -> Iterator[BookedDelivery]:
        return self._items(BookedDelivery, "/deliveries", filters)

    def transfers(self, **filters: Any) -> Iterator[BookedTransfer]:
        return self._items(BookedTransfer, "/transfers", filters)

    def quotes(self, **filters: Any) -> Iterator[StoredQuote]:
        return self._items(StoredQuote, "/quotes", filters)

    def requests(self, **filters: Any) -> Iterator[QuoteRequest]:
        """The steps of open orders that invite quotes."""
        return self._items(QuoteRequest, "/requests", filters)

    def advice(self, **filters: Any) -> Iterator[MachineAdvice]:
        """The machines that won no work in the latest rounds, each with the cause."""
        return self._items(MachineAdvice, "/advice", filters)

    def supplier_distances(self, **filters: Any) -> Iterator[SupplierDistance]:
        return self._items(SupplierDistance, "/supplier-distances", filters)

    def request(self, method: str, path: str, body: Record | None = None, **query: Any) -> Any:
        """Call any other route, by its path after `/v1`, and return its JSON."""
        answer = self._send(method.upper(), path, None if body is None else _json(body), query)
        return _truth_in(answer) if answer.content else None

    def _post(self, model: type[Model], path: str, **fields: Any) -> Model:
        return _read(model, self._send("POST", path, _json(fields)))

    def _items(self, model: type[Model], path: str, filters: dict[str, Any]) -> Iterator[Model]:
        while True:
            page = _truth_in(self._send("GET", path, query=filters))
            yield from (model.model_validate(item, extra="ignore") for item in page["items"])
            if page["next_cursor"] is None:
                return
            filters = filters | {"cursor": page["next_cursor"]}

    def _send(
        self,
        method: str,
        path: str,
        content: bytes | None = None,
        query: Mapping[str, Any] = {},
        files: Mapping[str, tuple[str, bytes]] | None = None,
    ) -> httpx.Response:
        # One key for all the attempts: a request whose answer was lost then acts only once.
        headers = {"Idempotency-Key": str(uuid.uuid4())} if method == "POST" else {}
        stated = {name: value for name, value in query.items() if value is not None}
        attempt = 0
        while True:
            pause, attempt = 0.25 * 2**attempt, attempt + 1
            try:
                answer = self._http.request(
                    method, path, content=content, files=files, params=stated, headers=headers
                )
            except httpx.TransportError as error:
                if attempt > self._retries:
                    server = self._http.base_url.netloc.decode()
                    raise ApiError(f"Cannot reach the server at {server}: {error}") from None
            else:
                if answer.is_success:
                    return answer
                if answer.status_code not in _PASSING or attempt > self._retries:
                    raise _error_in(answer)
                with suppress(ValueError):
                    pause = max(pause, int(answer.headers.get("Retry-After", "")))
            time.sleep(min(pause, _LONGEST_PAUSE_SECONDS))


def _of(collection: str, name: str) -> str:
    return f"/{collection}/{quote(name, safe='')}"


def _path(job: Allocation | str) -> str:
    return _of("allocations", job if isinstance(job, str) else job.id)


def _outage_path(outage: StoredOutage) -> str:
    return _of("offers", outage.offer) + _of("outages", outage.id)


def _content(source: Record | str | Path) -> bytes:
    return Path(source).read_bytes() if isinstance(source, str | Path) else _json(source)


def _json(record: Record) -> bytes:
    def stated(value: Any) -> Any:
        is_model = isinstance(value, BaseModel)
        return value.model_dump(mode="json", exclude_unset=True) if is_model else value

    fields = record if isinstance(record, Mapping) else stated(record)
    return to_json({name: stated(value) for name, value in fields.items()})


def _truth_in(answer: httpx.Response) -> Any:
    """The server gives earlier releases stand-ins, with the true values beside them."""

    def restored(fields: dict[str, Any]) -> dict[str, Any]:
        if isinstance(fields.get("true_values"), dict):
            fields.update(fields.pop("true_values"))
        return fields

    return answer.json(object_hook=restored)


def _read(model: type[Model], answer: httpx.Response) -> Model:
    """Fields that a newer server adds are passed over."""
    try:
        return model.model_validate(_truth_in(answer), extra="ignore")
    except ValueError:
        raise _error_in(answer) from None


def _error_in(answer: httpx.Response) -> ApiError:
    try:
        document = answer.json()
        faults = [
            Fault(*(fault.get(name) for name in Fault.__dataclass_fields__))
            for fault in document["errors"]
        ]
        error = ApiError(document["detail"], faults, code=document["code"])
    except (ValueError, KeyError, TypeError):
        detail = f"The answer, HTTP {answer.status_code}, is not a Millpool server's."
        error = ApiError(detail, code="unexpected_answer")
    error.status = answer.status_code
    return error
