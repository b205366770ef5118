"""A real server on loopback, for the benchmarks that go through HTTP."""

import os
import secrets
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from millpool.client import Client
from millpool.domain.errors import MillpoolError

MILLPOOL = [sys.executable, "-m", "app.cli"]
Answer = TypeVar("Answer")


class Server(NamedTuple):
    port: int
    key: str
    client: Client


@contextmanager
def serving(database_url: str, processes: int = 1) -> Iterator[Server]:
    key = secrets.token_urlsafe()
    own = {"DATABASE_URL": database_url, "OPERATOR_KEY": key, "BROKER_URL": ""}
    env = os.environ | {f"MILLPOOL_{name}": value for name, value in own.items()}
    command = [*MILLPOOL, "serve", "--port", "0", "--processes", str(processes)]
    # The log is written as in production, and then thrown away.
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=env, text=True, **streams) as server:  # type: ignore[call-overload]
        try:
            address = server.stdout.readline().partition("127.0.0.1:")[2].partition("/")[0]
            if not address:
                raise MillpoolError("The server did not start. Is the database's URL right?")
            with Client(f"http://127.0.0.1:{address}", key, timeout=600) as client:
                yield Server(int(address), key, client)
        finally:
            server.terminate()


def timed(action: Callable[[], Answer]) -> tuple[float, Answer]:
    began = time.perf_counter()
    answer = action()
    return time.perf_counter() - began, answer


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        time.sleep(0.02)
