"""What an import's report says of shops' calendars, which are no field of their records."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from app.services.pool.importing.matching import Entry, first_notes
from millpool.sheets.faults import some
from millpool.sheets.rows.calendars import ALWAYS, Change


def recount(counts: Counter[str], shops: Sequence[Entry], changes: Mapping[str, Change]) -> None:
    """A shop is updated by a new calendar alone, even one that the import does not list."""
    listed = {entry.fields["id"] for entry in shops}
    same = {entry.fields["id"] for entry in shops if entry.row is not None and not entry.after}
    counts["unchanged"] -= len(same & changes.keys())
    counts["updated"] += sum(shop in same or shop not in listed for shop in changes)


def notes_on(shops: Sequence[Entry], changes: Mapping[str, Change]) -> Iterator[str]:
    """Lost holidays come first: work may now be planned on them."""
    new = {entry.fields["id"] for entry in shops if entry.row is None}
    losses, others = [], []
    for shop in (shop for shop in changes if shop not in new):
        name = f"The supplier {shop!r}"
        before, after = changes[shop].before or ALWAYS, changes[shop].after
        if lost := sorted(set(before.closed).difference(after.closed)):
            losses.append(f"{name} loses these holidays: {some(map(str, lost))}")
        if gained := sorted(set(after.closed).difference(before.closed)):
            others.append(f"{name} gains these holidays: {some(map(str, gained))}")
        if before.weekly != after.weekly:
            others.append(f"{name} changes its shifts")
    yield from first_notes(losses, "suppliers")
    yield from first_notes(others, "suppliers")
