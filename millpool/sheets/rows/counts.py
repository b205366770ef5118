"""A row with a count of like machines becomes a row for each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from millpool.domain.model.like_machines import MOST_LIKE_MACHINES, numbered, numbered_references
from millpool.domain.model.problem import MOST_RECORDS
from millpool.domain.wording import Input
from millpool.sheets.grids import refusal
from millpool.sheets.headers.headings import plain
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Scope
from millpool.sheets.wording import BadCell

# On a rate card, these are the pieces that a price is for.
_QUANTITIES = ("qty", "quantity", "数量")

# A shop and a name; and the row's number, unless the name is only its process, which rows share.
Group = tuple[str | None, str, int]


def like_machines(rows: Sequence[SheetRow], scope: Scope, so_far: int) -> list[SheetRow]:
    """`so_far` counts the offers of the import's other sheets."""
    counts = [_count(row) for row in rows]
    if any(counts) and so_far + sum(counts) > (limit := MOST_RECORDS["offers"]):
        raise refusal(rows[0].sheet, "too_long", Input.LONG_LIST(most=limit))
    totals = Counter[Group]()
    for row, count in zip(rows, counts, strict=True):
        totals[_group(row)] += count
    references, found = _references(totals, scope), []
    for row, count in zip(rows, counts, strict=True):
        id = row.fields.get("id")
        # Only the operator's ids are ids. A party's are its references.
        if not count or (count == 1 and id and scope.known.parties.own is None):
            found.append(row)
            continue
        dates = (row.fields.get(name) or () for name in ("closed", "windows"))
        scope.closed_days.spend((count - 1) * sum(map(len, dates)))
        for number in range(1, count + 1):
            fields = row.fields | {"reference": next(references[_group(row)])}
            # The first keeps the row's id, by which a quote may name it.
            fields |= {"id": numbered(id, number)} if id and number > 1 else {}
            found.append(replace(row, fields=fields, faults=list(row.faults)))
    if len(found) > len(rows):
        scope.note("each of a row's like machines has all its hours, and a number in its reference")
    return found


def _count(row: SheetRow) -> int:
    """0 for a row that stays as it is."""
    count: int | None = row.fields.pop("count", None)
    if count is None:
        # A rate card names its services by their process alone, and is sent again all the same.
        is_nameless = not (row.fields.get("reference") or row.fields.get("id"))
        return int(is_nameless and bool(row.fields.get("turnaround_days") and _group(row)[1]))
    if not 1 <= count <= MOST_LIKE_MACHINES:
        message = BadCell.BAD_COUNT(most=MOST_LIKE_MACHINES)
        row.faults.append(row.fault("count", "out_of_range", message))
    is_a_quantity = count > 1 and plain(row.headings["count"]) in _QUANTITIES
    if is_a_quantity and row.fields.get("turnaround_days"):
        row.faults.append(row.fault("count", "contradiction", BadCell.COUNT_OF_A_SERVICE()))
    return 0 if row.faults or not _group(row)[1] else count


def _group(row: SheetRow) -> Group:
    shop, own = row.fields.get("supplier"), row.fields.get("reference") or row.fields.get("id")
    return (shop, own, row.number) if own else (shop, row.fields.get("resource_type") or "", 0)


def _references(totals: Counter[Group], scope: Scope) -> dict[Group, Iterator[str]]:
    """The first machine keeps the name that it has in the pool, whatever its count has become."""
    counted = {group: total for group, total in totals.items() if total}
    asked = {
        own
        for (_, name, _), total in counted.items()
        for own in (name, numbered(name, 1), numbered(name, total + 1))
    }
    stored = scope.known.namesakes("offers", asked) if asked else {}
    live = {key for key, namesake in stored.items() if not namesake.has_ended}
    found = {}
    for group, total in counted.items():
        shop, name, _ = group
        references = numbered_references(name, total)
        if len(firsts := [own for own in (name, numbered(name, 1)) if (shop, own) in live]) == 1:
            references[0] = firsts[0]
        if (shop, extra := numbered(name, total + 1)) in live:
            scope.note(
                f"the pool has more than {total} of {name!r}; withdraw those from {extra!r} on"
            )
        found[group] = iter(references)
    return found
