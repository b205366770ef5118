"""The kinds of work and the capabilities that are on offer. It names no shop and no price."""

from collections import Counter
from typing import NamedTuple

from sqlalchemy import Text, cast, func, select

from app.db.tables import offers, suppliers
from app.services.ledger.markets import is_on_offer
from app.services.transactions import Transaction
from millpool.domain.model.values import resource_key

MOST_ENTRIES, MOST_CAPABILITIES = 500, 40


class Catalogue(NamedTuple):
    """What is on offer: each name as it is spelt, by the form in which it is compared."""

    types: dict[str, str]
    capabilities: dict[str, str]  # Those that the most shops have.
    has_more_capabilities: bool

    @property
    def is_whole(self) -> bool:
        return len(self.types) <= MOST_ENTRIES

    def lacks(self, resource_type: str) -> bool:
        return self.is_whole and resource_key(resource_type) not in self.types


def read(tx: Transaction) -> Catalogue:
    tx.caller.require("customer")
    key, is_current = offers.c.resource_key, is_on_offer(tx.now)
    query = select(key, func.min(offers.c.resource_type)).where(is_current).group_by(key)
    types = dict(tx.connection.execute(query.order_by(key).limit(MOST_ENTRIES + 1)).all())
    names, holders = dict[str, str](), set[tuple[str, str]]()
    for table, shop in ((offers, offers.c.supplier), (suppliers, suppliers.c.id)):
        # PostgreSQL cannot compare JSON, so one row stands for all a shop's whose text is the same.
        text = cast(table.c.capabilities, Text)
        one_each = select(func.min(table.c.seq)).select_from(offers.join(suppliers))
        one_each = one_each.where(is_current, text != "[]").group_by(shop, text).correlate(None)
        lists = select(shop, table.c.capabilities).where(table.c.seq.in_(one_each))
        for holder, own in tx.connection.execute(lists.limit(MOST_ENTRIES)):
            keys = {resource_key(name): name for name in own}
            names.update(keys)
            holders.update((key, holder) for key in keys)
    commonest = Counter(key for key, _ in sorted(holders)).most_common(MOST_CAPABILITIES)
    shown = {key: names[key] for key, _ in sorted(commonest)}
    return Catalogue(types, shown, len(names) > len(shown))
