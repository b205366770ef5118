"""The routes that start, follow, compare and accept allocation jobs."""

from typing import Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import IdempotencyKey, Using, id_of, json_response
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.booking import accepting
from app.services.planning import allocations, comparisons, plans, pruning
from millpool.domain.model.plan import Plan
from millpool.domain.model.problem import Problem
from millpool.domain.model.values import Text
from millpool.messages.allocations import (
    Acceptance,
    Age,
    Allocation,
    AllocationFilter,
    AllocationRequest,
    Pruned,
)
from millpool.messages.comparisons import Comparison
from millpool.messages.pages import Page

router = keyed_router("allocations")

AllocationId = Annotated[Text, id_of("allocation", "round-1")]
_WISHES = examples.body(examples.ALLOCATION, long=examples.LONG_ALLOCATION)


@router.post(
    "/allocations", status_code=202, response_model=Allocation, **open_to(errors=(409, 413))
)
def create_allocation(
    using: Using,
    wish: Annotated[AllocationRequest | None, _WISHES] = None,
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Freeze the pool into a problem and queue a job on it. Poll the `Location` for the result."""
    request = wish or AllocationRequest()
    return using.create(lambda tx: allocations.request(tx, request), 202, idempotency_key)


@router.get("/allocations", response_model=Page[Allocation], **open_to())
def list_allocations(using: Using, request: Annotated[AllocationFilter, Query()]) -> Response:
    """Page through the jobs."""
    return using.read(lambda tx: allocations.page(tx, request))


@router.get("/allocations/{id}", response_model=Allocation, **open_to(errors=(404,)))
def get_allocation(using: Using, id: AllocationId) -> Response:
    """Read a job's status and progress. It is light enough to poll."""
    return using.read(lambda tx: allocations.get(tx, id))


@router.post("/allocations/{id}/stop", response_model=Allocation, **open_to(errors=(404, 409)))
def stop_allocation(using: Using, id: AllocationId) -> Response:
    """Have the job finish now with the best plan that it has."""
    return using.write(lambda tx: allocations.stop(tx, id))


@router.get("/allocations/{id}/plan", response_model=Plan, **open_to(errors=(404, 409)))
def get_plan(using: Using, id: AllocationId) -> Response:
    """Fetch the plan as it was proposed. `/v1/lots` and `/v1/deliveries` show what became of it."""
    return using.read(lambda tx: plans.get(tx, id))


@router.get("/allocations/{id}/problem", response_model=Problem, **open_to(errors=(404,)))
def get_problem(using: Using, id: AllocationId) -> Response:
    """Fetch the frozen input, which `millpool solve` replays."""
    with using.service.reading(using.caller) as tx:
        return json_response(allocations.problem_json(tx, id))


@router.get(
    "/allocations/{id}/compare/{other_id}", response_model=Comparison, **open_to(errors=(404, 409))
)
def compare_allocations(
    using: Using, id: AllocationId, other_id: Annotated[Text, id_of("other allocation", "round-1")]
) -> Response:
    """Set two plans side by side: settings, costs, utilisation and the orders that moved."""
    return using.read(lambda tx: comparisons.compare(tx, id, other_id))


@router.post(
    "/allocations/{id}/accept", response_model=Allocation, **open_to(errors=(404, 409, 413))
)
def accept_allocation(
    using: Using,
    id: AllocationId,
    terms: Annotated[Acceptance | None, examples.body({"allow_past_start": False})] = None,
) -> Response:
    """Book the plan. Accepting twice is harmless.

    The answer is 409 when its start has passed, or when a change since it was made has left it
    invalid or dearer; `partial` then books the orders that still hold. A price cut is booked at
    the lower price.
    """
    return using.write(lambda tx: accepting.accept(tx, id, **vars(terms or Acceptance())))


@router.post("/allocations/{id}/cancel", response_model=Allocation, **open_to(errors=(404, 409)))
def cancel_allocation(
    using: Using, id: Annotated[Text, id_of("allocation", "round-2")]
) -> Response:
    """Drop a job that is queued or running. To try it, first post the example named `long`."""
    return using.write(lambda tx: allocations.cancel(tx, id))


@router.post("/allocations/prune", response_model=Pruned, **open_to(errors=(413,)))
def prune_allocations(
    using: Using, age: Annotated[Age, examples.body({"older_than_days": 30})]
) -> Response:
    """Delete the jobs that ended long ago and were never accepted, with their plans."""
    return using.write(lambda tx: pruning.prune(tx, age))
