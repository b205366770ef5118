"""The part of `serve` that sends jobs and webhooks on their way, and recovers lost jobs."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from celery import Celery

from app.services.access import idempotency, sessions
from app.services.planning import jobs
from app.services.transactions import Service
from workers.broker import TASK, celery_app
from workers.webhook_sender import WebhookSender

_SECONDS_BETWEEN_SWEEPS = 1.0
_log = logging.getLogger("millpool.sweeper")


@contextmanager
def sweeper(service: Service) -> Iterator[None]:
    chores: list[Callable[[], None]] = [partial(_recover, service)]
    if service.settings.broker_url is not None:
        chores.append(partial(_send, service, celery_app(service.settings)))
    sender = WebhookSender(service)
    chores.append(sender.send_due)
    leaving = threading.Event()

    def sweep() -> None:
        last_trouble: dict[int, str] = {}
        while not leaving.is_set():
            service.errands.clear()
            for index, chore in enumerate(chores):
                try:
                    chore()
                    last_trouble.pop(index, None)
                except Exception as error:
                    # An outage is said once, and not at every sweep until it ends.
                    if last_trouble.get(index) != (trouble := str(getattr(error, "orig", error))):
                        _log.warning("The sweep is held up: %s", trouble)
                    last_trouble[index] = trouble
            service.errands.wait(_SECONDS_BETWEEN_SWEEPS)

    thread = threading.Thread(target=sweep, name="millpool-sweeper", daemon=True)
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        service.errands.set()
        thread.join(5)
        sender.close()


def _recover(service: Service) -> None:
    with service.writing() as tx:
        lost = jobs.recover_lost(tx)
        idempotency.forget_old(tx)
        sessions.forget_old(tx)
    for allocation_id in lost:
        _log.warning("A runner's lease ran out.", extra={"job_id": allocation_id})


def _send(service: Service, broker: Celery) -> None:
    with service.reading() as tx:
        ids = jobs.unsent(tx)
    for allocation_id in ids:
        broker.send_task(TASK, [allocation_id])
        with service.writing() as tx:
            jobs.mark_sent(tx, allocation_id)
