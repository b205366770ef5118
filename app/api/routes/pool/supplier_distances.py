"""The routes for distances between suppliers."""

from typing import Annotated

from fastapi import Query, Response

from app.api import examples
from app.api.handling.exchange import Using
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.pool.roads import supplier_distances
from millpool.domain.model.records import SupplierDistance
from millpool.messages.pages import Page
from millpool.messages.records import SupplierDistanceFilter

router = keyed_router("supplier distances")


@router.put("/supplier-distances", response_model=SupplierDistance, **open_to(errors=(409, 413)))
def put_supplier_distance(
    using: Using, road: Annotated[SupplierDistance, examples.body(examples.SUPPLIER_DISTANCE)]
) -> Response:
    """State the distance between two suppliers, for both ways."""
    return using.write(lambda tx: supplier_distances.put(tx, road))


@router.get("/supplier-distances", response_model=Page[SupplierDistance], **open_to("supplier"))
def list_supplier_distances(
    using: Using, request: Annotated[SupplierDistanceFilter, Query()]
) -> Response:
    """Page through the stated distances between suppliers. A supplier sees its own roads."""
    return using.read(lambda tx: supplier_distances.page(tx, request))
