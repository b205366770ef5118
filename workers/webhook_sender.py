"""Sends webhook messages from the outbox, each webhook on a thread of its own."""

import json
import logging
import socket
import ssl
import threading
from collections.abc import Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache
from ipaddress import ip_address
from pathlib import Path

import httpx
from sqlalchemy.exc import SQLAlchemyError
from standardwebhooks.webhooks import Webhook

from app.db.rows.webhooks import MessageRow, WebhookRow
from app.services.transactions import Service
from app.services.webhooks import outbox
from app.services.webhooks.addresses import is_public
from app.services.webhooks.outbox import Attempt
from app.settings import Settings
from app.wording import Pool
from millpool.domain.errors import ForbiddenError

_TIMEOUT = httpx.Timeout(15, connect=5)
_MOST_ADDRESSES_TRIED = 3
_log = logging.getLogger("millpool.webhooks")


class WebhookSender:
    """The threads that send due messages, one for each webhook that has any."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._threads: dict[str, threading.Thread] = {}
        self._is_closed = False

    def send_due(self) -> None:
        """Returns at once, so that a slow receiver holds up no job and no other receiver."""
        with self._service.reading() as tx:
            waiting = outbox.webhooks_with_mail(tx, self.busy_webhooks())
        for name in waiting:
            self._threads[name] = threading.Thread(target=self._drain, args=(name,), daemon=True)
            self._threads[name].start()

    def busy_webhooks(self) -> list[str]:
        self._threads = {name: t for name, t in self._threads.items() if t.is_alive()}
        return list(self._threads)

    def close(self) -> None:
        self._is_closed = True
        for thread in self._threads.values():
            thread.join(0.5)

    def _drain(self, webhook_id: str) -> None:
        try:
            while not self._is_closed:
                with self._service.writing() as tx:
                    claimed = outbox.claim_next(tx, webhook_id)
                if claimed is None:
                    return
                webhook, message = claimed
                attempt = deliver(webhook, message, self._service.settings)
                with self._service.writing() as tx:
                    outbox.settle(tx, message, attempt)
                if attempt.error:
                    _log.warning(
                        "A webhook failed: %s", attempt.error, extra={"webhook": webhook_id}
                    )
        except SQLAlchemyError:
            _log.warning("The outbox is unavailable.", extra={"webhook": webhook_id})


def deliver(webhook: WebhookRow, message: MessageRow, settings: Settings) -> Attempt:
    """Send one message."""
    url = httpx.URL(webhook.url)
    host = url.raw_host.decode()
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        addresses = permitted(
            [str(entry[4][0]) for entry in found], settings.allow_private_webhooks
        )
    except (OSError, UnicodeError):
        return Attempt(f"The name {host} does not resolve")
    except ForbiddenError as error:
        return Attempt(error.detail)
    body, headers = _signed(message, webhook.secret)
    failure, trust = None, _trust(settings.webhook_ca_file)
    # Connecting to the address that was checked leaves a name no second chance to change.
    with httpx.Client(
        verify=trust, timeout=_TIMEOUT, follow_redirects=False, trust_env=False
    ) as http:
        for address in addresses[:_MOST_ADDRESSES_TRIED]:
            try:
                with http.stream(
                    "POST",
                    url.copy_with(host=address),
                    content=body,
                    headers=headers | {"Host": url.netloc.decode()},
                    extensions={"sni_hostname": host},
                ) as answer:
                    return _attempt_of(answer)
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                failure = f"Cannot connect: {error}"
            except httpx.HTTPError as error:
                return Attempt(f"No answer: {type(error).__name__}")
    return Attempt(failure)


@cache
def _trust(ca_file: Path | None) -> ssl.SSLContext:
    """The public authorities, the machine's own, and the operator's."""
    context = httpx.create_ssl_context(trust_env=False)
    context.load_default_certs()
    if ca_file is not None:
        context.load_verify_locations(ca_file)
    return context


def _attempt_of(answer: httpx.Response) -> Attempt:
    if answer.is_success:
        return Attempt()
    asked = _seconds_in(answer.headers.get("Retry-After", "").strip())
    return Attempt(f"HTTP {answer.status_code}", answer.status_code == 410, asked)


def _seconds_in(retry_after: str) -> float:
    """The header holds seconds or a date. Anything else asks for nothing."""
    if retry_after.isascii() and retry_after.isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0.0
    return max(
        0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    )


def permitted(addresses: Sequence[str], allow_private: bool) -> list[str]:
    """One private address among a name's is enough to refuse it."""
    if not allow_private and not all(is_public(ip_address(address)) for address in addresses):
        raise ForbiddenError(Pool.PRIVATE_ADDRESS())
    return list(dict.fromkeys(addresses))


def _signed(message: MessageRow, secret: str) -> tuple[bytes, dict[str, str]]:
    event = {
        "type": message.event,
        "timestamp": f"{message.created_at:%Y-%m-%dT%H:%M:%S.%fZ}",
        "data": {"allocation": message.allocation}
        | ({"order": message.order} if message.order else {}),
    }
    body, now = json.dumps(event), datetime.now(UTC)
    return body.encode(), {
        "Content-Type": "application/json",
        "User-Agent": "millpool",
        "webhook-id": message.id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(secret).sign(message.id, now, body),
    }
