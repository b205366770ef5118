"""Starts the parts of a server, and stops them in good order."""

import gc
import signal
import socket
import time
from contextlib import ExitStack

import uvicorn
from sqlalchemy.exc import DBAPIError

from app.db.schema import migrate
from app.logs import configure_logging
from app.services.access import keys
from app.services.transactions import Service
from app.settings import Settings
from app.web import create_site
from millpool.domain.errors import MillpoolError
from workers.sweeper import sweeper

_SECONDS_TO_AWAIT_DATABASE = 10


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise MillpoolError(
            f"Cannot listen on {host}:{port}: {cause}. Try --port or --host."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def open_service(settings: Settings) -> Service:
    """Connect and migrate, giving a database that is starting a little time."""
    configure_logging(settings)
    service = Service(settings)
    deadline = time.monotonic() + _SECONDS_TO_AWAIT_DATABASE
    while True:
        try:
            migrate(service.database)
            return service
        except DBAPIError as error:
            if service.database.is_sqlite or time.monotonic() > deadline:
                cause = str(error.orig).partition("\n")[0]
                raise MillpoolError(f"Cannot open {service.database.address}: {cause}") from None
            time.sleep(1)


def show_first_key(service: Service) -> None:
    with service.writing() as tx:
        made = keys.ensure_operator_key(tx)
    if made is not None:
        print(f"Operator key, shown only this once: {made.key}", flush=True)


def serve(service: Service, listener: socket.socket) -> None:
    """Serve until SIGINT or SIGTERM."""
    config = uvicorn.Config(
        create_site(service), log_config=None, access_log=False, timeout_graceful_shutdown=20
    )
    server = uvicorn.Server(config)
    # uvicorn raises the signal again once it has stopped, which would skip the stopping below.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: setattr(server, "should_exit", True))
    with ExitStack() as parts:
        parts.callback(service.database.close)
        parts.enter_context(sweeper(service))
        # A full collection would otherwise walk every loaded module, and stall all requests.
        gc.freeze()
        # At the default of 700, a large import spends much of its time on needless collections.
        gc.set_threshold(50_000)
        server.run(sockets=[listener])
