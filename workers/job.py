"""Runs one allocation: claim it, solve it with no transaction open, and write the plan."""

import logging
import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from sqlalchemy.exc import SQLAlchemyError

from app.services.booking import accepting
from app.services.planning import allocations, jobs
from app.services.planning.jobs import Claim
from app.services.transactions import Service, Transaction
from app.wording import Job
from millpool.domain.deadlines import Deadline, OutOfTimeError
from millpool.domain.errors import MillpoolError
from millpool.domain.model.advice import Advice
from millpool.domain.model.documents import read_document
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.engine.advising import advise
from millpool.engine.solving import solve_within
from workers.heartbeat import Heartbeat

Result = TypeVar("Result")

_LONGEST_OUTAGE_SECONDS = 86_400
_SECONDS_TO_ADVISE, _SECONDS_TO_ADVISE_PER_LOT = 5, 0.001
_log = logging.getLogger("millpool.job")


class _Solved(NamedTuple):
    plan: Plan
    advice: list[Advice] | None


def run_job(service: Service, allocation_id: str, is_leaving: Callable[[], bool]) -> None:
    """Safe to call any number of times, anywhere: only the caller that gets the claim works.

    Once `is_leaving` returns true, the job is handed back for another runner.
    """
    with service.writing() as tx:
        claim = jobs.claim(tx, allocation_id)
    if claim is not None:
        # The heartbeat also covers the writing, which may have to wait for a long import.
        with Heartbeat(service, claim, is_leaving) as heartbeat:
            _Attempt(service, claim, heartbeat).run()


class _Attempt:
    def __init__(self, service: Service, claim: Claim, heartbeat: Heartbeat) -> None:
        self._service, self._claim, self._heartbeat = service, claim, heartbeat
        self._about: dict[str, object] = {"job_id": claim.id}

    def run(self) -> None:
        _log.info("Job started.", extra=self._about)
        outcome = self._outcome()
        if self._heartbeat.is_abandoned:
            self._let_go()
            _log.info(
                "Job dropped: it was cancelled, taken over or handed back.", extra=self._about
            )
        elif isinstance(outcome, str):
            self._fail(outcome)
        else:
            self._store(*outcome)

    def _outcome(self) -> _Solved | str:
        """The plan, or the cause of a failure that trying again would only repeat."""
        claim, heartbeat = self._claim, self._heartbeat
        frozen = self._patiently(lambda tx: allocations.problem_json(tx, claim.id))
        try:
            problem = read_document(Problem, frozen.encode())
            plan = solve_within(
                problem,
                claim.options,
                self._service.settings.threads,
                heartbeat.stop,
                heartbeat.note,
                Deadline(interrupt=self._require_wanted),
            )
        except MillpoolError as error:
            return error.detail
        except Exception as error:
            _log.exception("The search crashed.", extra=self._about)
            return Job.CRASHED(error=type(error).__name__)
        return _Solved(plan, self._advice(problem, plan))

    def _advice(self, problem: Problem, plan: Plan) -> list[Advice] | None:
        """A plan is kept whatever becomes of this. An empty list clears the advice before it."""
        seconds = _SECONDS_TO_ADVISE + _SECONDS_TO_ADVISE_PER_LOT * len(plan.lots)
        deadline = Deadline().within(seconds, lambda: self._heartbeat.is_abandoned)
        try:
            return advise(problem, plan, deadline)
        except OutOfTimeError:
            _log.info("The time ran out for advice to idle machines.", extra=self._about)
        except Exception:
            _log.exception("The advice to idle machines crashed.", extra=self._about)
        return []

    def _require_wanted(self) -> None:
        if self._heartbeat.is_abandoned:
            raise MillpoolError(Job.DROPPED())

    def _store(self, plan: Plan, advice: list[Advice] | None) -> None:
        claim = self._claim
        try:
            is_stored = self._patiently(lambda tx: accepting.finish_job(tx, claim, plan, advice))
        except SQLAlchemyError:
            if self._heartbeat.is_cut_off:
                raise
            _log.exception("The database refuses the plan.", extra=self._about)
            self._fail(Job.NOT_STORED())
            return
        if is_stored:
            figures = {"gap": plan.gap, "seconds": plan.solver.seconds}
            _log.info("Job succeeded.", extra=self._about | figures)
        else:
            self._let_go()
            _log.warning("Plan discarded: this runner no longer holds the job.", extra=self._about)

    def _fail(self, cause: str) -> None:
        self._patiently(lambda tx: jobs.fail(tx, self._claim, cause))
        _log.warning("Job failed: %s", cause, extra=self._about)

    def _let_go(self) -> None:
        is_held = self._patiently(lambda tx: jobs.release(tx, self._claim))
        if not is_held and self._heartbeat.is_cut_off:
            self._patiently(lambda tx: jobs.refund_attempt(tx, self._claim.id))

    def _patiently(self, use_case: Callable[[Transaction], Result]) -> Result:
        """Wait out an outage. A database that is up, and still refuses, gets one lease."""
        lease, heartbeat = self._service.settings.lease_seconds, self._heartbeat
        began = last_excused = time.monotonic()
        while True:
            try:
                with self._service.writing() as tx:
                    return use_case(tx)
            except SQLAlchemyError:
                now = time.monotonic()
                if heartbeat.is_cut_off and not heartbeat.is_leaving():
                    last_excused = min(now, began + _LONGEST_OUTAGE_SECONDS)
                if now > last_excused + lease:
                    raise
                time.sleep(0.5)
