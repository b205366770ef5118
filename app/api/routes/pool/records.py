"""The routes that suppliers, customers, carriers, offers and orders have in common."""

from typing import TYPE_CHECKING, Annotated, TypeAlias

from fastapi import APIRouter, Query, Response

from app.api import examples
from app.api.handling.exchange import IdempotencyKey, IfMatch, Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.booking import withdrawals
from app.services.pool import records
from app.services.pool.kinds import CARRIER, Kind
from millpool.domain.model.values import Text, Value
from millpool.messages.pages import Page, PageRequest

_WITHDRAWAL = {
    "supplier": "Remove a supplier with no open offers or bookings, and its distances and keys.",
    "customer": "Remove a customer with no open orders or bookings, and its distances and keys.",
    "carrier": "Remove a carrier with no trips for orders that are still to be delivered.",
    "offer": "Withdraw an offer that has no booked work waiting. It stays readable.",
    "order": "Cancel an order before work starts, and free what was booked. It stays readable.",
}
_ON_BOOKINGS = {
    "supplier": "Booked prices stay. A trip on a date that its dock now closes is moved.",
    "customer": "Booked prices stay. A trip on a date that its dock now closes is moved.",
    "carrier": "Booked prices stay. A trip that no longer fits its days or times is moved.",
    "offer": "Booked prices stay. Time that a running lot loses counts as an outage.",
    "order": "A booked one keeps its booking through new dates, priority and labels. Other work "
    "frees it and opens it again, until it starts.",
}


def router_for(kind: Kind) -> APIRouter:
    router, name, plural = keyed_router(kind.plural), kind.name, kind.plural
    readers = [] if kind is CARRIER else [kind.owner or name]
    writers = [kind.owner] if kind.owner else []
    if TYPE_CHECKING:
        new: TypeAlias = Value
        changes: TypeAlias = Value
        filters: TypeAlias = PageRequest
        known_id: TypeAlias = str
    else:
        new = Annotated[kind.new, examples.body(examples.NEW[name])]
        changes = Annotated[kind.changes, examples.body(examples.CHANGES[name])]
        filters = Annotated[kind.filter, Query()]
        known_id = Annotated[Text, id_of(name, examples.NEW[name]["id"])]

    @router.post(
        f"/{plural}",
        name=f"create_{name}",
        description=f"Add one {name} to the pool.",
        status_code=201,
        response_model=kind.stored,
        **open_to(*writers, errors=(409, 413)),
    )
    def create(using: Using, record: new, idempotency_key: IdempotencyKey = None) -> Response:
        return using.create(lambda tx: records.create(tx, kind, record), 201, idempotency_key)

    @router.get(
        f"/{plural}",
        name=f"list_{plural}",
        description=f"Page through the {plural} that the key may see.",
        response_model=Page[kind.stored],  # type: ignore[name-defined]
        **open_to(*readers),
    )
    def page(using: Using, request: filters) -> Response:
        return using.read(lambda tx: records.page(tx, kind, request))

    @router.get(
        f"/{plural}/{{id}}",
        name=f"get_{name}",
        description=f"Read one {name}. The answer carries its ETag.",
        response_model=kind.stored,
        **open_to(*readers, errors=(404,)),
    )
    def get(using: Using, id: known_id) -> Response:
        return using.read(lambda tx: records.get(tx, kind, id))

    @router.patch(
        f"/{plural}/{{id}}",
        name=f"change_{name}",
        description=f"Change some of the {name}'s fields. {_ON_BOOKINGS[kind.name]}",
        response_model=kind.stored,
        **open_to(*readers, errors=(404, 409, 412, 413)),
    )
    def change(using: Using, id: known_id, fields: changes, versions: IfMatch) -> Response:
        return using.write(lambda tx: records.change(tx, kind, id, fields, versions))

    return router


def add_withdrawal(router: APIRouter, kind: Kind) -> None:
    @router.delete(
        f"/{kind.plural}/{{id}}",
        name=f"withdraw_{kind.name}",
        description=_WITHDRAWAL[kind.name],
        status_code=204,
        **open_to(*([kind.owner] if kind.owner else []), errors=(404, 409, 412)),
    )
    def withdraw(
        using: Using, id: Annotated[Text, id_of(kind.name, f"spare-{kind.name}")], versions: IfMatch
    ) -> None:
        using.act(lambda tx: withdrawals.withdraw(tx, kind, id, versions))
