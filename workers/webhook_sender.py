"""Sends webhook messages from the outbox, each webhook on a thread of its own."""

import json
import logging
import socket
import threading
from collections.abc import Sequence
from datetime import UTC, datetime
from ipaddress import ip_address

import httpx
from sqlalchemy.exc import SQLAlchemyError
from standardwebhooks.webhooks import Webhook

from app.services.transactions import Row, Service
from app.services.webhooks import outbox
from app.services.webhooks.addresses import is_public
from app.services.webhooks.registering import PRIVATE_ADDRESS
from millpool.domain.errors import ForbiddenError

_TIMEOUT = httpx.Timeout(15, connect=5)
_MOST_ADDRESSES_TRIED = 3
_log = logging.getLogger("millpool.webhooks")


class WebhookSender:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._threads: dict[str, threading.Thread] = {}
        self._is_closed = False

    def send_due(self) -> None:
        """Returns at once, so that a slow receiver holds up no job and no other receiver."""
        self._threads = {name: t for name, t in self._threads.items() if t.is_alive()}
        with self._service.reading() as tx:
            waiting = outbox.webhooks_with_mail(tx, list(self._threads))
        for name in waiting:
            self._threads[name] = threading.Thread(target=self._drain, args=(name,), daemon=True)
            self._threads[name].start()

    def close(self) -> None:
        self._is_closed = True
        for thread in self._threads.values():
            thread.join(0.5)

    def _drain(self, webhook_id: str) -> None:
        try:
            while not self._is_closed:
                with self._service.writing() as tx:
                    message = outbox.claim_next(tx, webhook_id)
                if message is None:
                    return
                error = deliver(message, self._service.settings.allow_private_webhooks)
                with self._service.writing() as tx:
                    outbox.settle(tx, message, error)
                if error:
                    _log.warning("A webhook failed: %s", error, extra={"webhook": webhook_id})
        except SQLAlchemyError:
            _log.warning("The outbox is unavailable.", extra={"webhook": webhook_id})


def deliver(message: Row, allow_private: bool) -> str | None:
    """Send one message; return why it failed, if it did."""
    url = httpx.URL(message["url"])
    host = url.raw_host.decode()
    try:
        found = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        addresses = permitted([str(entry[4][0]) for entry in found], allow_private)
    except (OSError, UnicodeError):
        return f"The name {host} does not resolve"
    except ForbiddenError as error:
        return error.detail
    body, headers = _signed(message)
    failure = None
    # Connecting to the address that was checked leaves a name no second chance to change.
    with httpx.Client(timeout=_TIMEOUT, follow_redirects=False, trust_env=False) as http:
        for address in addresses[:_MOST_ADDRESSES_TRIED]:
            try:
                with http.stream(
                    "POST",
                    url.copy_with(host=address),
                    content=body,
                    headers=headers | {"Host": url.netloc.decode()},
                    extensions={"sni_hostname": host},
                ) as answer:
                    return None if answer.is_success else f"HTTP {answer.status_code}"
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                failure = f"Cannot connect: {error}"
            except httpx.HTTPError as error:
                return f"No answer: {type(error).__name__}"
    return failure


def permitted(addresses: Sequence[str], allow_private: bool) -> list[str]:
    """One private address among a name's is enough to refuse it."""
    if not allow_private and not all(is_public(ip_address(address)) for address in addresses):
        raise ForbiddenError(PRIVATE_ADDRESS)
    return list(dict.fromkeys(addresses))


def _signed(message: Row) -> tuple[bytes, dict[str, str]]:
    event = {
        "type": message["event"],
        "timestamp": f"{message['created_at']:%Y-%m-%dT%H:%M:%S.%fZ}",
        "data": {"allocation": message["allocation"]},
    }
    body, now = json.dumps(event), datetime.now(UTC)
    return body.encode(), {
        "Content-Type": "application/json",
        "User-Agent": "millpool",
        "webhook-id": message["id"],
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(message["secret"]).sign(message["id"], now, body),
    }
