"""Ask before ordering: a price and an arrival against what is free now. Nothing is booked."""

from app.services.access.parties import require_parties
from app.services.callers import Caller
from app.services.planning import freezing
from app.services.pool import intake
from app.services.pool.kinds import ORDER
from app.services.transactions import Service
from millpool.domain.deadlines import OutOfTimeError
from millpool.domain.model.orders import Order
from millpool.domain.model.plan import Placement
from millpool.domain.model.problem import default_start
from millpool.domain.model.values import Value
from millpool.estimating.estimates import estimate
from millpool.estimating.explaining.reasons import out_of_time
from millpool.messages.estimates import Estimate

SECONDS_FOR_AN_ESTIMATE = 2.0


def estimate_order(service: Service, caller: Caller, request: Value) -> Estimate:
    """The pool is read in a short transaction, and the search runs after it."""
    with (
        service.estimates.taken_by(caller.holder),
        service.processor.turns(caller.holder, SECONDS_FOR_AN_ESTIMATE) as deadline,
    ):
        with service.reading(caller) as tx:
            fields = intake.claimed(tx, ORDER, request)
            require_parties(tx, fields)
            start = fields["start"] or default_start(tx.now)
            order = Order(**{name: fields[name] for name in Order.model_fields})
            pool, is_whole = freezing.snapshot_for(tx, start, order)
        try:
            problem = freezing.problem_of(pool, vars(request)["rules"], [order], deadline)
            answer = estimate(problem, deadline)
        except OutOfTimeError:
            answer = out_of_time(order)
    if isinstance(answer, Placement):
        dates = {"arrival": answer.arrival, "days_late": answer.days_late}
        return Estimate(feasible=True, start=start, total=answer.cost.total, **dates)
    if not is_whole:  # Nothing is proven about offers that were not read.
        answer = out_of_time(order)
    return Estimate(feasible=False, start=start, **vars(answer))
