"""Finding records by part of an id, a reference or a name, in any case."""

from string import punctuation

from sqlalchemy import ColumnElement, Table, or_, select

from app.db.tables import carriers, customers, lots, offers, orders, suppliers

# Each table's own columns, and the records that it is also found by. None is a column that the
# table's readers may not see: a search that matched one would tell of it.
_COLUMNS: dict[Table, tuple[str, ...]] = {
    suppliers: ("id", "name"),
    customers: ("id", "name"),
    carriers: ("id", "name"),
    offers: ("id", "reference", "resource_type"),
    orders: ("id", "reference", "part"),
    lots: ("id",),
}
_LINKS: dict[Table, dict[str, Table]] = {
    offers: {"supplier": suppliers},
    orders: {"customer": customers},
    lots: {"order": orders},
}


def matching(table: Table, text: str) -> ColumnElement[bool]:
    pattern = "".join(map(_in_any_case, text.strip()))
    found = [table.c[name].regexp_match(pattern) for name in _COLUMNS[table]]
    for name, other in _LINKS.get(table, {}).items():
        found.append(table.c[name].in_(select(other.c.id).where(matching(other, text))))
    if table is lots:  # A cancelled lot's order is no longer its shop's concern.
        return found[0] | (or_(*found[1:]) & (lots.c.status != "cancelled"))
    return or_(*found)


def _in_any_case(letter: str) -> str:
    """Spelt out, since SQLite folds only A to Z, and so does PostgreSQL in the locale C."""
    forms = {own for own in (letter, letter.lower(), letter.upper()) if len(own) == 1}
    if len(forms) > 1:
        return f"[{''.join(sorted(forms))}]"
    return f"\\{letter}" if letter in punctuation else letter
