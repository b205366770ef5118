"""Keeps a runner's claim alive while it works."""

import logging
import threading
import time
from collections.abc import Callable

from sqlalchemy.exc import SQLAlchemyError

from app.services.planning import jobs
from app.services.planning.jobs import Claim
from app.services.transactions import Service
from millpool.engine.budget import Progress

_SECONDS_BETWEEN_BEATS = 0.2
_log = logging.getLogger("millpool.job")


class Heartbeat:
    """A runner's companion that renews its lease, reports progress, and ends the search if told."""

    def __init__(self, service: Service, claim: Claim, is_leaving: Callable[[], bool]) -> None:
        self.stop = threading.Event()
        self.is_abandoned = False
        # Whether the database has been out of reach since the claim was last seen to hold.
        self.is_cut_off = False
        self.is_leaving = is_leaving
        self._service = service
        self._claim = claim
        self._progress = Progress()
        self._is_done = threading.Event()
        self._thread = threading.Thread(target=self._beat, name="millpool-heartbeat", daemon=True)

    def __enter__(self) -> "Heartbeat":
        self._thread.start()
        return self

    def __exit__(self, *failure: object) -> None:
        self._is_done.set()
        self._thread.join()

    def note(self, progress: Progress) -> None:
        self._progress = progress

    def _beat(self) -> None:
        while not self._is_done.is_set():
            self._renew()
            if self.is_abandoned or self.is_leaving():
                self.is_abandoned = True
                self.stop.set()
                return
            self._is_done.wait(_SECONDS_BETWEEN_BEATS)

    def _renew(self) -> None:
        now, began = self._progress, time.monotonic()
        try:
            with self._service.writing() as tx:
                figures = now.fraction, now.iterations, now.best_cost, now.orders_placed
                is_stopped = jobs.renew(tx, self._claim, *figures)
        except SQLAlchemyError:
            # The search goes on: the claim may well still hold when the database is back.
            if not self.is_cut_off:
                _log.warning("Cannot renew the lease.", extra={"job_id": self._claim.id})
            self.is_cut_off = True
            return
        if is_stopped is None:
            self.is_cut_off |= time.monotonic() - began > self._service.settings.lease_seconds / 2
            self.is_abandoned = True
        else:
            self.is_cut_off = False
        if is_stopped:
            self.stop.set()
