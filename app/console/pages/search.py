"""One search over all that the caller may see."""

from typing import Any

from fastapi import Response

from app.console.guard import console_router, open_to
from app.console.visits import Visiting
from app.services.booking import agenda
from app.services.pool import records
from app.services.pool.kinds import CUSTOMER, OFFER, ORDER, SUPPLIER
from app.services.pool.lookups import labels
from millpool.domain.model.documents import validated

router = console_router()

_EACH = 10
_KINDS = {
    "operator": (ORDER, OFFER, SUPPLIER, CUSTOMER),
    "supplier": (OFFER,),
    "customer": (ORDER,),
}


@router.get("/search", **open_to("supplier", "customer"))
def search(visit: Visiting) -> Response:
    text, role = visit.text("search"), visit.caller.role
    found: dict[str, list[Any]] = {name: [] for name in ("orders", "offers", "lots")}
    found |= {"suppliers": [], "customers": []}
    with visit.reading() as tx:
        for kind in _KINDS[role] if text else ():
            wanted = validated(kind.filter, {"search": text, "limit": _EACH, "newest_first": True})
            found[kind.plural] = records.page(tx, kind, wanted).items
        if text and role != "customer" and not found["orders"]:
            for is_delivered in (False, True):
                choice = agenda.Choice(search=text, is_delivered=is_delivered)
                found["lots"] += agenda.lots_in_turn(
                    tx, choice, slice(0, _EACH - len(found["lots"]))
                )[0]
        shown = (record for own in found.values() for record in own)
        ids = {kind.name: [own.id for own in found[kind.plural]] for kind in (ORDER, OFFER)}
        names = labels.of(tx, shown, **ids)
    return visit.page("search", found=found, text=text, each=_EACH, names=names)
