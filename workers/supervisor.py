"""Keeps an embedded runner alive for as long as `serve` runs."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_log = logging.getLogger("millpool.runner")


@contextmanager
def embedded_runner() -> Iterator[None]:
    leaving = threading.Event()
    thread = threading.Thread(target=_supervise, args=(leaving,), name="millpool-supervisor")
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join()


def _supervise(leaving: threading.Event) -> None:
    # -P keeps a folder named `app` or `workers` in the working directory from being imported.
    command = [sys.executable, "-P", "-m", "workers.embedded"]
    while not leaving.is_set():
        # In a session of its own it misses Ctrl-C, and leaves in good order when its stdin closes.
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as runner:
            _log.info("Runner started.", extra={"pid": runner.pid})
            while runner.poll() is None and not leaving.wait(0.2):
                pass
        if not leaving.wait(1):
            _log.warning("The runner ended with status %s. Starting another.", runner.returncode)
