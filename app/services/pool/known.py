"""What the reading of a sheet may ask of the pool. Each question takes a transaction of its own."""

from collections.abc import Callable, Collection
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy import select

from app.db.database import is_among
from app.db.tables import suppliers
from app.services.callers import Caller
from app.services.pool import shop_calendars, supplier_distances, time_zones
from app.services.pool.kinds import OFFER, ORDER
from app.services.transactions import Service, Transaction
from millpool.domain.deadlines import Deadline
from millpool.sheets.scope import Known

SECONDS_TO_READ = 300

Question = ParamSpec("Question")
Answer = TypeVar("Answer")


def known_to(service: Service, caller: Caller) -> Known:
    def asking(
        ask: Callable[Concatenate[Transaction, Question], Answer],
    ) -> Callable[Question, Answer]:
        def asked(*terms: Question.args, **named: Question.kwargs) -> Answer:
            with service.reading(caller) as tx:
                return ask(tx, *terms, **named)

        return asked

    parties = asking(time_zones.directory)()
    today = service.clock().astimezone(parties.zone_of(caller.role, None)).date()
    is_customer = caller.role == "customer"
    return Known(
        parties,
        today,
        service.settings.currency,
        calendars=Known.calendars if is_customer else asking(shop_calendars.of),
        machines=Known.machines if is_customer else asking(shop_calendars.of_machines),
        live=asking(_live),
        roads=asking(_roads) if caller.is_operator else Known.roads,
        deadline=Deadline(SECONDS_TO_READ),
    )


def _live(tx: Transaction, name: str, references: Collection[str]) -> set[tuple[str | None, str]]:
    kind = ORDER if name == ORDER.plural else OFFER
    table, owner = kind.table, str(kind.owner)
    among = is_among(tx.connection, table.c.reference, list(references))
    query = select(table.c[owner], table.c.reference).where(among, tx.caller.own_rows(table))
    rows = tx.connection.execute(query.where(table.c.status != kind.ended))
    owners = () if tx.caller.is_operator else (None,)
    return {(party, reference) for own, reference in rows for party in (own, *owners)}


def _roads(tx: Transaction, shops: Collection[str]) -> tuple[set[frozenset[str]], set[str]]:
    among = is_among(tx.connection, suppliers.c.id, list(shops))
    located = select(suppliers.c.id).where(among, suppliers.c.location.is_not(None))
    return set(supplier_distances.among(tx, shops)), set(tx.connection.scalars(located))
