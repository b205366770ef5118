"""The route that prices an order before it is placed."""

from typing import TYPE_CHECKING, Annotated

from fastapi import Response

from app.api import examples
from app.api.handling.exchange import Using, json_response
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.planning import estimates
from millpool.messages.estimates import Estimate

if TYPE_CHECKING:
    from millpool.domain.model.values import Value as EstimateRequest
else:
    from millpool.messages.estimates import EstimateRequest

router = keyed_router("estimates")


@router.post("/estimates", response_model=Estimate, **open_to("customer", errors=(413,)))
def estimate_order(
    using: Using, order: Annotated[EstimateRequest, examples.body(examples.ESTIMATE)]
) -> Response:
    """Price one order against what is free now, or say why it does not fit. Nothing is booked.

    Other open orders are not counted: in an allocation they may share its trucks, or take the
    cheapest hours first. The search ends after about 2 s, with the best that it has by then.
    """
    answer = estimates.estimate_order(using.service, using.caller, order)
    return json_response(answer.model_dump_json())
