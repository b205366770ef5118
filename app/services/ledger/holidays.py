"""The dates on which shops are closed. They are folded into each market that is loaded."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta

from app.db.tables import shop_calendars
from app.services.transactions import Transaction

Holidays = Mapping[str, Sequence[date]]  # By shop.

# Covers a night shift, and any offset from UTC.
_MARGIN = timedelta(days=2)


def of(tx: Transaction, shops: Iterable[str], since: datetime | None = None) -> Holidays:
    """Whoever asks: a customer's estimate keeps to them too."""
    shops, first = list(shops), date.min if since is None else since.date() - _MARGIN
    query = shop_calendars.select().where(tx.is_among(shop_calendars.c.supplier, shops))
    return dict.fromkeys(shops, ()) | {
        row.supplier: [day for day in map(date.fromisoformat, row.shifts["closed"]) if day >= first]
        for row in tx.rows(query)
    }
