"""The routes for distances between suppliers and customers."""

from typing import Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import Using
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.pool.roads import distances
from millpool.domain.model.records import Distance
from millpool.messages.pages import Page
from millpool.messages.records import DistanceFilter

router = keyed_router("distances")


@router.put("/distances", response_model=Distance, **open_to(errors=(409, 413)))
def put_distance(
    using: Using, road: Annotated[Distance, examples.body(examples.DISTANCE)]
) -> Response:
    """State the distance of a pair. It takes the place of any that their locations give."""
    return using.write(lambda tx: distances.put(tx, road))


@router.get("/distances", response_model=Page[Distance], **open_to("supplier", "customer"))
def list_distances(using: Using, request: Annotated[DistanceFilter, Query()]) -> Response:
    """Page through the stated distances that the key may see."""
    return using.read(lambda tx: distances.page(tx, request))
