"""Ask before ordering: a price and an arrival against what is free now. Nothing is booked."""

from app.services.access.parties import require_parties
from app.services.planning import freezing
from app.services.pool import intake
from app.services.pool.kinds import ORDER
from app.services.transactions import Transaction
from millpool.domain.problem import default_start
from millpool.domain.records import Order
from millpool.domain.values import Value
from millpool.estimating.estimates import Quote, estimate
from millpool.messages.estimates import Estimate


def estimate_order(tx: Transaction, request: Value) -> Estimate:
    fields = intake.claimed(tx, ORDER, request)
    require_parties(tx, fields)
    start = fields["start"] or default_start(tx.now)
    order = Order(**{name: fields[name] for name in Order.model_fields})
    answer = estimate(freezing.freeze_for_one(tx, start, vars(request)["rules"], order))
    if isinstance(answer, Quote):
        return Estimate(feasible=True, start=start, total=answer.cost.total, arrival=answer.arrival)
    return Estimate(feasible=False, start=start, **vars(answer))
