"""The part of `serve` that sends jobs and webhooks, recovers lost jobs and watches the clock."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf

from celery import Celery

from app.services.access import idempotency, sessions
from app.services.ledger import risks
from app.services.planning import jobs, timetable
from app.services.pool.importing import held_files
from app.services.transactions import Service, Transaction
from workers.broker import TASK, celery_app
from workers.webhook_sender import WebhookSender

_SECONDS_BETWEEN_SWEEPS = 1.0
_MOST_SECONDS_TO_RECONNECT = 20
_log = logging.getLogger("millpool.sweeper")


@contextmanager
def sweeper(service: Service) -> Iterator[None]:
    sender, leaving = WebhookSender(service), threading.Event()
    errands = [partial(_if_needed, service, risks.overdue, risks.announce_overdue), sender.send_due]
    if service.settings.broker_url is not None:
        errands.insert(0, partial(_send, service, celery_app(service.settings)))

    def repeat(chores: Sequence[Callable[[], None]], alarm: threading.Event) -> None:
        last_trouble: dict[int, str] = {}
        while not leaving.is_set():
            alarm.clear()
            for index, chore in enumerate(chores):
                try:
                    chore()
                    last_trouble.pop(index, None)
                except Exception as error:
                    # An outage is said once, and not at every sweep until it ends.
                    if last_trouble.get(index) != (trouble := str(getattr(error, "orig", error))):
                        _log.warning("The sweep is held up: %s", trouble)
                    last_trouble[index] = trouble
            alarm.wait(_SECONDS_BETWEEN_SWEEPS)

    # Apart, so that neither a slow broker nor the freezing of a large round holds up the others.
    rounds = partial(_if_needed, service, timetable.is_due, timetable.start_due_round)
    loops = [(errands, service.errands)]
    loops += [([chore], threading.Event()) for chore in (_LeaseWatch(service).sweep, rounds)]
    threads = [
        threading.Thread(target=repeat, args=loop, name="millpool-sweeper", daemon=True)
        for loop in loops
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        leaving.set()
        for thread, (_, alarm) in zip(threads, loops, strict=True):
            alarm.set()
            thread.join(5)
        sender.close()


class _LeaseWatch:
    """No lease can be renewed while the database is away, so runners get time after its return."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._last_contact = self._unbroken_since = -inf

    def sweep(self) -> None:
        lease = self._service.settings.lease_seconds
        previous, self._last_contact = self._last_contact, -inf
        with self._service.writing() as tx:
            now = time.monotonic()
            if now - previous > _SECONDS_BETWEEN_SWEEPS + lease / 2:
                self._unbroken_since = now
            is_fair = now - self._unbroken_since >= min(lease, _MOST_SECONDS_TO_RECONNECT)
            lost = jobs.recover_lost(tx) if is_fair else []
            idempotency.forget_old(tx)
            sessions.forget_old(tx)
            held_files.forget_old(tx)
        self._last_contact = now
        for allocation_id in lost:
            _log.warning("A runner's lease ran out.", extra={"job_id": allocation_id})


def _if_needed(
    service: Service, need: Callable[[Transaction], object], act: Callable[[Transaction], None]
) -> None:
    """Most sweeps find nothing, and so take no lock."""
    with service.reading() as tx:
        is_needed = bool(need(tx))
    if is_needed:
        with service.writing() as tx:
            act(tx)


def _send(service: Service, broker: Celery) -> None:
    with service.reading() as tx:
        ids = jobs.unsent(tx)
    for allocation_id in ids:
        broker.send_task(TASK, [allocation_id])
        with service.writing() as tx:
            jobs.mark_sent(tx, allocation_id)
