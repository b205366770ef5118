"""Distances: which two parties a row joins, and the roads between shops that no sheet states."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any

from millpool.domain.model.problem import MOST_RECORDS
from millpool.domain.model.values import resource_key
from millpool.domain.wording import Input
from millpool.sheets.faults import some
from millpool.sheets.grids import refusal
from millpool.sheets.parties import Directory
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.sheet_rows import SheetRow, shops_in
from millpool.sheets.scope import Known, Scope
from millpool.sheets.wording import BadRow

MOST_SHOPS_JOINED = 300
_ROLES = ("supplier", "customer")

Rows = MutableMapping[str, list[SheetRow]]


def between_parties(loose: Sequence[SheetRow], body: Body, scope: Scope) -> list[SheetRow]:
    """A town stands for each party whose address it is. A table of towns may have others too."""
    parties = scope.known.parties
    names = {row.fields.get(role) or "" for row in loose for role in _ROLES}
    unknown = {name for name in names if not any(parties.knows(role, name) for role in _ROLES)}
    towns = {name: parties.at(name) for name in unknown if name}
    if not any(towns.values()):
        return list(loose)
    scope.note("a town is read as each party that has it as its address")
    if empty := sorted(name for name, there in towns.items() if not there):
        body.ignored.append(f"distances to {some(empty)}, where no party is")
    found: list[SheetRow] = []
    for row in loose:
        stated: list[Any] = [row.fields.get(role) for role in _ROLES]
        ends = [towns.get(name, [name]) for name in stated]
        if len(found) + len(ends[0]) * len(ends[1]) > (limit := MOST_RECORDS["distances"]):
            raise refusal(row.sheet, "too_long", Input.LONG_LIST(most=limit))
        for pair in product(*ends):
            fields = row.fields | dict(zip(_ROLES, pair, strict=True))
            found.append(replace(row, fields=fields, faults=list(row.faults)))
    return found


def sort_by_ends(loose: Sequence[SheetRow], rows: Rows, parties: Directory) -> int:
    """File rows that only say from and to. Returns how many join two customers."""
    seen: dict[frozenset[str], SheetRow] = {}
    between_customers = 0
    for row in loose:
        ends = [row.fields.get(role) or "" for role in _ROLES]
        shops, buyers = ([parties.knows(role, end) for end in ends] for role in _ROLES)
        if all(shops) and not buyers[1]:
            row.fields.pop("customer")
            row.fields["to"] = parties.id_of("supplier", ends[1])
            row.headings = row.headings | {"to": row.headings.get("customer", "")}
            if row.fields["to"] != row.fields["supplier"] and _is_new(row, "to", seen):
                rows["supplier_distances"].append(row)
        elif all(buyers) and not any(shops):
            between_customers += 1
        else:
            if (buyers[0] or shops[1]) and not (shops[0] or buyers[1]):
                row.fields |= {
                    r: parties.id_of(r, e) for r, e in zip(_ROLES, ends[::-1], strict=True)
                }
            if _is_new(row, "customer", seen):
                rows["distances"].append(row)
    return between_customers


def _is_new(row: SheetRow, other: str, seen: dict[frozenset[str], SheetRow]) -> bool:
    """A table may state a road from both its ends. It has one length all the same."""
    ends = f"{row.fields.get('supplier')}", f"{row.fields.get(other)}"
    key = frozenset(ends if other == "to" else (ends[0], f"/{ends[1]}"))
    if (twin := seen.setdefault(key, row)) is row or row.faults:
        return True
    if twin.fields.get("km") != row.fields.get("km"):
        message = BadRow.OTHER_LENGTH(row=twin.number)
        row.faults.append(row.fault("km", "contradiction", message))
    return bool(row.faults)


def missing_roads(rows: Mapping[str, Sequence[SheetRow]], known: Known) -> list[tuple[str, str]]:
    """The pairs of the import's shops that no truck could drive between."""
    shops = shops_in(rows, known.parties)
    if len(shops) > MOST_SHOPS_JOINED:
        message = BadRow.MANY_SHOPS(most=MOST_SHOPS_JOINED)
        raise refusal("between_suppliers", "too_long", message)
    roads, located = known.roads(shops) if len(shops) > 1 else (set(), set())
    located |= {
        row.fields.get("id") or "" for row in rows["suppliers"] if row.fields.get("location")
    }
    roads |= {
        frozenset((row.fields.get("supplier") or "", row.fields.get("to") or ""))
        for row in rows["supplier_distances"]
    }
    pairs = combinations(shops, 2)
    return [pair for pair in pairs if frozenset(pair) not in roads and not located >= set(pair)]


def orders_that_travel(rows: Mapping[str, Sequence[SheetRow]]) -> Iterator[SheetRow]:
    """Those whose steps are all on offer in this import, but not in one shop."""
    shops: dict[str, set[Any]] = defaultdict(set)
    for row in rows["offers"]:
        shops[resource_key(row.fields.get("resource_type") or "")].add(row.fields.get("supplier"))
    for row in rows["orders"]:
        steps = row.fields.get("steps") or ()
        able = [shops.get(resource_key(step.get("resource_type") or ""), set()) for step in steps]
        if len(able) > 1 and all(able) and not set.intersection(*able):
            yield row
