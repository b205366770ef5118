"""Finding records by part of an id, a reference or a name, in any case."""

from sqlalchemy import ColumnElement, Table, func, literal, or_, select

from app.db.tables import customers, lots, offers, orders, suppliers

# Each table's own columns, and the records that it is also found by. None is a column that the
# table's readers may not see: a search that matched one would tell of it.
_COLUMNS = {
    suppliers: ("id", "name"),
    customers: ("id", "name"),
    offers: ("id", "reference", "resource_type"),
    orders: ("id", "reference", "part"),
    lots: ("id",),
}
_LINKS = {offers: {"supplier": suppliers}, orders: {"customer": customers}, lots: {"order": orders}}


def matching(table: Table, text: str) -> ColumnElement[bool]:
    escaped = text.strip().replace("/", "//").replace("%", "/%").replace("_", "/_")
    pattern = func.lower(literal(f"%{escaped}%"))
    found = [func.lower(table.c[name]).like(pattern, escape="/") for name in _COLUMNS[table]]
    for name, other in _LINKS.get(table, {}).items():
        found.append(table.c[name].in_(select(other.c.id).where(matching(other, text))))
    if table is lots:  # A cancelled lot's order is no longer its shop's concern.
        return found[0] | (or_(*found[1:]) & (lots.c.status != "cancelled"))
    return or_(*found)
