"""The runner that `serve` starts when there is no broker. It polls the job table."""

import logging
import os
import signal
import threading

from sqlalchemy.exc import SQLAlchemyError

from app.logs import configure_logging
from app.services.planning import jobs
from app.services.transactions import Service
from app.settings import load_settings
from millpool.engine.kernels.precompiling import warm_up
from workers.job import run_job
from workers.niceness import yield_to_the_api
from workers.supervisor import when_parent_ends

_SECONDS_BETWEEN_POLLS = 0.1
_log = logging.getLogger("millpool.runner")


def main() -> None:
    service = Service(load_settings())
    configure_logging(service.settings)
    yield_to_the_api()
    leaving, is_busy = threading.Event(), threading.Lock()

    def leave_with_parent() -> None:
        leaving.set()
        is_busy.acquire(timeout=10)
        os._exit(0)

    when_parent_ends(leave_with_parent)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: leaving.set())
    warm_up()
    while not leaving.wait(_SECONDS_BETWEEN_POLLS):
        try:
            with service.reading() as tx:
                allocation_id = jobs.next_queued(tx)
            if allocation_id is not None:
                with is_busy:
                    run_job(service, allocation_id, leaving.is_set)
        except SQLAlchemyError as error:
            _log.warning("The database is unavailable: %s", getattr(error, "orig", error))
            leaving.wait(2)


if __name__ == "__main__":
    main()
