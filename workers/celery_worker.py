"""A Celery worker that runs allocations."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from celery import signals

from app.services.transactions import Service
from millpool.engine.kernels.precompiling import warm_up
from workers.alive_file import alive_file_step
from workers.broker import TASK, celery_app
from workers.job import run_job
from workers.niceness import yield_to_the_api


@contextmanager
def _sigterm_noted() -> Iterator[Callable[[], bool]]:
    """systemd signals the pool's children too, and Celery's handler would end one in mid-job."""
    received: list[int] = []
    if threading.current_thread() is not threading.main_thread():
        yield lambda: False
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: received.append(number))
    try:
        yield lambda: bool(received)
    finally:
        signal.signal(signal.SIGTERM, previous)


def run_worker(service: Service, concurrency: int, alive_file: Path | None) -> int:
    """Work until told to stop; return the exit status."""
    yield_to_the_api()
    warm_up()
    # No connection may cross the fork, and the flag must: it is in memory that children share.
    service.database.close()
    leaving = multiprocessing.RawValue("b", 0)
    app = celery_app(service.settings)

    @app.task(name=TASK)
    def allocate(allocation_id: str) -> None:
        with _sigterm_noted() as is_terminated:
            run_job(service, allocation_id, lambda: bool(leaving.value) or is_terminated())

    def hand_jobs_back(**_: object) -> None:
        leaving.value = 1

    if alive_file is not None:
        app.steps["consumer"].add(alive_file_step(alive_file, str(service.settings.broker_url)))
    signals.worker_shutting_down.connect(hand_jobs_back, weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)
    worker = app.Worker(
        hostname=f"millpool-{os.getpid()}@%h",
        concurrency=concurrency,
        # With prefork a crash takes only the child. Elsewhere forking is unsafe or missing.
        pool_cls="prefork" if sys.platform == "linux" else "threads",
        # With Redis away, sending a heartbeat retries for ever, and the worker is deaf to SIGTERM.
        without_heartbeat=True,
        without_gossip=True,
        without_mingle=True,
        quiet=True,
    )
    worker.start()
    # Celery reports a stop by Ctrl-C as a failure.
    return 0 if leaving.value else int(worker.exitcode or 0)
