"""What the reading of a sheet may ask of the pool. Each question takes a transaction of its own."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from sqlalchemy import select

from app.db.tables import suppliers
from app.services.callers import Caller
from app.services.pool import time_zones
from app.services.pool.calendars import shop_calendars
from app.services.pool.kinds import OFFER, ORDER
from app.services.pool.roads import supplier_distances
from app.services.transactions import Service, Transaction
from app.wording import Import
from millpool.domain.deadlines import Deadline
from millpool.domain.errors import ConflictError
from millpool.domain.model.calendars import Shifts
from millpool.sheets.scope import Known, Namesake

SECONDS_TO_READ = 300

Answer = TypeVar("Answer")
Calendars = Mapping[Any, Shifts | None]
Question = Callable[[Transaction, Collection[str]], Calendars]


class Premises:
    """The stored calendars that an import builds on, and would write back."""

    def __init__(self) -> None:
        self.answers: list[tuple[Question, Collection[str], Calendars]] = []

    def require_unchanged(self, tx: Transaction) -> None:
        for ask, names, before in self.answers:
            now = ask(tx, names)
            if any(now.get(name, shifts) != shifts for name, shifts in before.items()):
                raise ConflictError(Import.CALENDAR_CHANGED())


def known_to(service: Service, caller: Caller, premises: Premises) -> Known:
    def asked(ask: Callable[..., Answer], *terms: Any) -> Answer:
        with service.reading(caller) as tx:
            return ask(tx, *terms)

    def premise(ask: Question) -> Callable[[Collection[str]], Calendars]:
        def remembered(names: Collection[str]) -> Calendars:
            premises.answers.append((ask, names, answer := asked(ask, names)))
            return answer

        return remembered

    parties = asked(time_zones.directory)
    is_customer = caller.role == "customer"
    return Known(
        parties,
        service.clock().astimezone(parties.zone_of(caller.role, None)).date(),
        service.settings.currency,
        calendars=Known.calendars if is_customer else premise(shop_calendars.of),
        machines=Known.machines if is_customer else premise(shop_calendars.of_machines),
        namesakes=lambda kind, references: asked(_namesakes, kind, references),
        roads=(lambda shops: asked(_roads, shops)) if caller.is_operator else Known.roads,
        deadline=Deadline(SECONDS_TO_READ),
    )


def _namesakes(
    tx: Transaction, name: str, references: Collection[str]
) -> dict[tuple[str | None, str], Namesake]:
    kind = ORDER if name == ORDER.plural else OFFER
    work = Namesake._fields if kind is ORDER else Namesake._fields[:1]
    table, names = kind.table, (str(kind.owner), "reference", *work)
    among = tx.is_among(table.c.reference, references)
    has_ended = table.c.status == kind.ended
    query = select(has_ended, *(table.c[name] for name in names if name in table.c))
    # The last one stays: that which is live, or else the latest.
    query = query.where(among, tx.caller.own_rows(table)).order_by(has_ended.desc(), table.c.seq)
    owners = () if tx.caller.is_operator else (None,)
    return {
        (party, reference): Namesake(*terms)._replace(has_ended=is_over)
        for is_over, own, reference, *terms in tx.connection.execute(query)
        for party in (own, *owners)
    }


def _roads(tx: Transaction, shops: Collection[str]) -> tuple[set[frozenset[str]], set[str]]:
    among = tx.is_among(suppliers.c.id, shops)
    located = select(suppliers.c.id).where(among, suppliers.c.location.is_not(None))
    return set(supplier_distances.among(tx, shops)), set(tx.connection.scalars(located))
