"""The operator's suppliers, customers, distances and keys."""

from typing import Any

from fastapi import Response

from app.console import forms
from app.console.guard import console_router, open_to
from app.console.pages.profiles import READERS, Role, location_in, trucks_in
from app.console.visits import Visit, Visiting
from app.services.access import keys
from app.services.pool import carriers, records
from app.services.pool.kinds import CUSTOMER, KINDS, SUPPLIER
from app.services.pool.lookups import labels
from app.services.pool.roads import distances, supplier_distances
from app.services.transactions import Transaction
from app.wording import Form
from millpool.domain.errors import Fault, InvalidInputError
from millpool.domain.model.documents import validated
from millpool.domain.model.records import Distance, SupplierDistance
from millpool.domain.model.values import Text, known_time_zones
from millpool.messages.keys import KeyFilter, KeyRequest, NewKey
from millpool.messages.records import DistanceFilter, PartyFilter, SupplierDistanceFilter

router = console_router()

_SAVED = "/console/parties?done=saved"


def _page(visit: Visit, new_key: NewKey | None = None) -> Response:
    with visit.reading() as tx:
        lists = {
            kind.plural: records.page(tx, kind, visit.paging(PartyFilter, kind.plural))
            for kind in (SUPPLIER, CUSTOMER)
        }
        roads = distances.page(tx, visit.paging(DistanceFilter, "distances"))
        links = supplier_distances.page(tx, visit.paging(SupplierDistanceFilter, "links"))
        issued = keys.page(tx, visit.paging(KeyFilter, "keys"))
        names = labels.of(tx, (*roads.items, *links.items, *issued.items, new_key))
        choices = {kind.name: labels.choices(tx, kind) for kind in (SUPPLIER, CUSTOMER)}
        shops: list[Any] = lists["suppliers"].items
        cut_off = {s.id for s in shops if not (s.trucks or carriers.collecting_at(tx, s.id))}
    shown: dict[str, Any] = {"distances": roads, "links": links, "keys": issued, "new_key": new_key}
    shown |= {"cut_off": cut_off}
    return visit.page(
        "parties", names=names, choices=choices, zones=sorted(known_time_zones()), **shown, **lists
    )


@router.get("/parties", **open_to())
def show_parties(visit: Visiting) -> Response:
    return _page(visit)


@router.post("/parties/{role}", **open_to())
def add_party(visit: Visiting, role: Role) -> Response:
    def add(tx: Transaction) -> str:
        kind, fields = KINDS[role], forms.stated(visit.form, READERS[role] | {"id": str})
        if not fields.keys() & {"id", "name"}:
            raise InvalidInputError.of([Fault("name", "missing", Form.NO_NAME())])
        fields |= location_in(visit.form) | (trucks_in(visit.form) if kind is SUPPLIER else {})
        records.create(tx, kind, validated(kind.new, fields))
        return _SAVED

    return visit.submit(add, _page)


@router.post("/distances", **open_to())
def put_distance(visit: Visiting) -> Response:
    def put(tx: Transaction) -> str:
        fields = forms.stated(visit.form, dict.fromkeys(("supplier", "customer", "to", "km"), str))
        if "to" in fields:
            supplier_distances.put(tx, validated(SupplierDistance, fields))
        else:
            distances.put(tx, validated(Distance, fields))
        return _SAVED

    return visit.submit(put, _page)


@router.post("/keys", **open_to())
def make_key(visit: Visiting) -> Response:
    """The secret is shown in this answer, so that it is never in an address."""
    made = None
    with visit.mending(), visit.service.writing(visit.caller) as tx:
        made = keys.issue(tx, validated(KeyRequest, visit.form))
    return _page(visit, made)


@router.post("/keys/{id}/revoke", **open_to())
def revoke_key(visit: Visiting, id: Text) -> Response:
    def revoke(tx: Transaction) -> str:
        keys.revoke(tx, id)
        return "/console/parties?done=revoked"

    return visit.submit(revoke, _page)
