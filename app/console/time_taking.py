"""A change of hours that takes time from booked work is asked about, and not just refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.console.visits import QuestionError, Visit
from app.services.pool.booked import calendar_changes
from app.services.pool.booked.limits import Taking
from millpool.domain.errors import ConflictError

_OF_LOST_TIME = {(field, "below_booked") for field in (*calendar_changes.FIELDS, "closed")}


@contextmanager
def asking_before_time_is_taken(visit: Visit) -> Iterator[Taking]:
    try:
        yield "always" if visit.is_sure else "never"
    except ConflictError as error:
        paths = {(fault.path, fault.code) for fault in error.faults}
        if paths and paths <= _OF_LOST_TIME:
            raise QuestionError("lost_time", faults=error.faults) from None
        raise
