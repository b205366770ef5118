"""What the service keeps of what has happened. All of it is stored."""

from millpool.domain.wording import Message, Wording


class Event(Wording):
    """A line of an order's history, which never speaks of another order."""

    ACCEPTED = "A plan has been accepted."
    OUTAGE = "A machine is down."
    OUTAGE_CHANGED = "A machine's outage has changed."
    OUTAGE_REMOVED = "A machine's outage has been taken back."
    SERVICE_OUTAGE = "A service is down."
    SERVICE_OUTAGE_CHANGED = "A service's outage has changed."
    SERVICE_OUTAGE_REMOVED = "A service's outage has been taken back."
    SERVICE_GIVEN_BACK = "A service has given back work."
    SERVICE_TAKEN_ON_AGAIN = "A service has taken on again what it gave back."
    TIME_LOST = "A machine has lost free time."
    TRIP_TIMES_CHANGED = "A carrier or a dock has new days or times."
    TIME_TAKEN = "A change to its calendar has taken time from booked work."
    GIVEN_BACK = "A machine has given back work."
    TAKEN_ON_AGAIN = "A machine has taken on again what it gave back."
    PROGRESS = "A shop has reported its progress."
    DECLINED = "A shop has declined the order."
    DISPATCHED = "A trip has been marked dispatched."
    DELIVERED = "A trip has been marked delivered."
    UNMARKED = "A mark is taken back."
    TRUCK_LATE = "A truck is late."
    TRUCK_ON_TIME = "A truck is no longer late."
    TRACKED = "A trip has been given a tracking number."
    NOT_TRACKED = "A trip's tracking number has been taken back."
    CANCELLED = "The order is cancelled."
    EDITED = "The order was edited."
    WORK_CHANGED = "The order has changed its work."
    REDATED = "The order has new dates."
    CLOSED = "This order was closed short."
    SOME_ORDER_REDATED = "An order has new dates."
    SOME_ORDER_CLOSED = "An order has been closed short."
    OTHER_WORK_FREED = "Other work has been freed."
    OVERDUE = "Its due date has passed, and no delivery is marked."
    EXPECTED_LATE = "It is expected after its due date."
    NO_MACHINE = "Some work has no machine."


_OF_A_SERVICE = {
    Event.OUTAGE(): Event.SERVICE_OUTAGE(),
    Event.OUTAGE_CHANGED(): Event.SERVICE_OUTAGE_CHANGED(),
    Event.OUTAGE_REMOVED(): Event.SERVICE_OUTAGE_REMOVED(),
    Event.GIVEN_BACK(): Event.SERVICE_GIVEN_BACK(),
    Event.TAKEN_ON_AGAIN(): Event.SERVICE_TAKEN_ON_AGAIN(),
}


def of_a_service(event: Message) -> Message:
    """The same event, in words that speak of no machine."""
    return _OF_A_SERVICE.get(event, event)


class Job(Wording):
    """Why a job did not start, failed, or did not book its plan."""

    QUEUE_FULL = (
        "The queue is at its limit of {most:integer} jobs (MILLPOOL_MAX_QUEUED_JOBS). "
        "Wait for one to start, or cancel one."
    )
    MANY_RECORDS = (
        "One allocation takes at most {most:number} {kind:words}, and the pool has more. "
        "Name the orders to place in `orders`, or withdraw records."
    )
    RUNNERS_DIED = (
        "Its runner died or froze on each of {attempts:integer} attempts, or could not reach the "
        "database. The runner's log, or its machine's, says which."
    )
    CRASHED = "The search crashed with {error}; see the runner's log."
    DROPPED = "The job was dropped."
    NOT_STORED = "The database refused to store the plan; see the runner's log."
    ENDED = "The allocation has already ended: {status:words}."
    NO_PLAN = "The allocation {id!r} has no plan; its status is {status:words}."
    FAILED = "The allocation {id!r} has no plan; its status is {status:words}: {error:words}"
    START_PASSED = (
        "The plan's start, {time}, has passed. Allocate again, or accept with allow_past_start."
    )
    STALE = (
        "Since the plan was made, {causes:words}. "
        "Allocate again, or accept with `partial` to book the orders that still hold."
    )
