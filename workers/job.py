"""Runs one allocation: claim it, solve it with no transaction open, and write the plan."""

import logging
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy.exc import SQLAlchemyError

from app.services.booking import accepting
from app.services.planning import allocations, jobs
from app.services.planning.jobs import Claim
from app.services.transactions import Service, Transaction
from millpool.domain.documents import read_document
from millpool.domain.errors import MillpoolError
from millpool.domain.plan import Plan
from millpool.domain.problem import Problem
from millpool.engine.budget import Progress
from millpool.engine.solving import solve

Result = TypeVar("Result")

_SECONDS_BETWEEN_BEATS = 0.2
_log = logging.getLogger("millpool.job")


class Heartbeat:
    """Renews the lease, reports progress, and ends the search when told to."""

    def __init__(self, service: Service, claim: Claim, is_leaving: Callable[[], bool]) -> None:
        self.stop = threading.Event()
        self.is_abandoned = False
        self._service = service
        self._claim = claim
        self._is_leaving = is_leaving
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
            now, is_stopped = self._progress, False
            try:
                with self._service.writing() as tx:
                    figures = now.fraction, now.iterations, now.best_cost, now.orders_placed
                    answer = jobs.renew(tx, self._claim, *figures)
                self.is_abandoned, is_stopped = answer is None, bool(answer)
            except SQLAlchemyError:
                # The search goes on: the claim may well still hold when the database is back.
                _log.warning("Cannot renew the lease.", extra={"job_id": self._claim.id})
                self._is_done.wait(1)
            self.is_abandoned |= self._is_leaving()
            if is_stopped or self.is_abandoned:
                self.stop.set()
            if self.is_abandoned:
                return
            self._is_done.wait(_SECONDS_BETWEEN_BEATS)


def run_job(service: Service, allocation_id: str, is_leaving: Callable[[], bool]) -> None:
    """Safe to call any number of times, anywhere: only the caller that gets the claim works.

    Once `is_leaving` returns true, the job is handed back for another runner.
    """
    with service.writing() as tx:
        claim = jobs.claim(tx, allocation_id)
    if claim is None:
        return
    about = {"job_id": claim.id}
    _log.info("Job started.", extra=about)
    with Heartbeat(service, claim, is_leaving) as heartbeat:
        outcome = _outcome(service, claim, heartbeat)
    if heartbeat.is_abandoned:
        _patiently(service, lambda tx: jobs.release(tx, claim))
        _log.info("Job dropped: it was cancelled, taken over or handed back.", extra=about)
    elif isinstance(outcome, str):
        _patiently(service, lambda tx: jobs.fail(tx, claim, outcome))
        _log.warning("Job failed: %s", outcome, extra=about)
    elif _patiently(service, lambda tx: accepting.finish_job(tx, claim, outcome)):
        _log.info(
            "Job succeeded.", extra=about | {"gap": outcome.gap, "seconds": outcome.solver.seconds}
        )
    else:
        _log.warning("Plan discarded: this runner no longer holds the job.", extra=about)


def _outcome(service: Service, claim: Claim, heartbeat: Heartbeat) -> Plan | str:
    """The plan, or the cause of a failure that trying again would only repeat."""
    frozen = _patiently(service, lambda tx: allocations.problem_json(tx, claim.id))
    try:
        return solve(
            read_document(Problem, frozen.encode()),
            claim.options,
            threads=service.settings.threads,
            stop=heartbeat.stop,
            on_progress=heartbeat.note,
        )
    except MillpoolError as error:
        return error.detail
    except Exception as error:
        _log.exception("The search crashed.", extra={"job_id": claim.id})
        return f"The search crashed with {type(error).__name__}; see the runner's log."


def _patiently(service: Service, use_case: Callable[[Transaction], Result]) -> Result:
    """Wait out a restart of the database. After one lease the sweeper takes over anyway."""
    deadline = time.monotonic() + service.settings.lease_seconds
    while True:
        try:
            with service.writing() as tx:
                return use_case(tx)
        except SQLAlchemyError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.5)
