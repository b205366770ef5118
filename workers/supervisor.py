"""Keeps a child process alive for as long as `serve` runs."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

_log = logging.getLogger("millpool.supervisor")


@contextmanager
def supervised(module: str, descriptors: Sequence[int] = ()) -> Iterator[None]:
    """Run a module as a program. It inherits the descriptors, and gets them as its arguments."""
    leaving = threading.Event()
    thread = threading.Thread(target=_supervise, args=(module, descriptors, leaving), name=module)
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join()


def _supervise(module: str, descriptors: Sequence[int], leaving: threading.Event) -> None:
    # -P keeps a folder named `app` or `workers` in the working directory from being imported.
    command = [sys.executable, "-P", "-m", module, *map(str, descriptors)]
    while not leaving.is_set():
        # In a session of its own it misses Ctrl-C, and leaves in good order when its stdin closes.
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, pass_fds=descriptors, start_new_session=True
        ) as child:
            _log.info("Started %s.", module, extra={"pid": child.pid})
            while child.poll() is None and not leaving.wait(0.2):
                pass
        if not leaving.wait(1):
            _log.warning("%s ended with status %s. Starting another.", module, child.returncode)


def when_parent_ends(leave: Callable[[], None]) -> None:
    """For a supervised child. The pipe closes however the parent ends, even by SIGKILL."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        leave()

    threading.Thread(target=watch, daemon=True).start()
