"""What a person should be told of a reading, and what they should be asked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, time
from typing import Any, NamedTuple

from millpool.domain.model.like_machines import numbered
from millpool.domain.model.values import resource_key
from millpool.sheets.columns import OWNERS
from millpool.sheets.faults import some
from millpool.sheets.grids import Grid, text_of
from millpool.sheets.headers.assigning import Header, sample
from millpool.sheets.headers.contents import holds_times
from millpool.sheets.headers.headings import plain
from millpool.sheets.headers.layouts import Sheet
from millpool.sheets.rows import roads
from millpool.sheets.rows.bodies import Body
from millpool.sheets.rows.sheet_rows import SheetRow
from millpool.sheets.scope import Known, ReadAs, Scope

BETWEEN_SUPPLIERS = "between_suppliers"

_ASSUMED_UNITS = {"weight_kg": "the whole order's, in kg", "piece_weight_kg": "one piece's, in kg"}


class Question(NamedTuple):
    """Something that a file leaves unsaid, and that a plan will turn on."""

    sheet: str
    field: str  # The value of a mapping that answers it, if one does.
    text: str


def unread_columns(grid: Grid, header: Header) -> list[int]:
    rows = grid.rows[header.row.first :]
    used = {index for _, cells in rows for index, cell in enumerate(cells) if cell is not None}
    return sorted(i for i in used - header.uses.keys() if i < len(header.row.headings))


def notes_on(grid: Grid, header: Header, body: Body, scope: Scope) -> Iterator[str]:
    """A heading that was taken for the wrong field would otherwise go unseen."""
    labels = header.row.labels
    if guesses := list(_guesses(header, scope)):
        yield f"read {', '.join(guesses)}"
    if header.values:
        yield f"every row has {', '.join(f'{k} {v[:60]}' for k, v in header.values.items())}"
    if hidden := [repr(labels[index]) for index in header.uses if index in grid.hidden_columns]:
        yield f"hidden columns were read too: {some(hidden)}"
    for index, use in header.uses.items():
        if use.is_assumed and (unit := _ASSUMED_UNITS.get(use.key)):
            yield f"a bare figure under {labels[index]!r} is {unit}"
    if header.kind == "calendars" and "supplier" not in header.fields:
        yield "no column names a shop, so each row holds for all the file's shops"
    if scope.years:
        yield f"dates with no year: {some(f'{k} is in {v}' for k, v in scope.years.items())}"
    yield from _still_in_the_pool(header, body, scope.known)


def _guesses(header: Header, scope: Scope) -> Iterator[str]:
    """Each column that is converted, or is read as anything but its heading."""
    for index, use in sorted(header.uses.items()):
        label = header.row.labels[index]
        ways = scope.read_as.get(use.key) or {ReadAs(use.column.field, use.unit, use.converts)}
        if any(way.converts or plain(label) != plain(way.field) for way in ways):
            names = (f"{way.field} ({way.unit})" if way.converts else way.field for way in ways)
            yield f"{label!r} as {' or '.join(sorted(names))}"


def _still_in_the_pool(header: Header, body: Body, known: Known) -> Iterator[str]:
    at = header.indexes
    if header.kind not in OWNERS or "reference" not in at or not body.left_out:
        return
    role, names = OWNERS[header.kind], set[tuple[str | None, str]]()
    kept = {text_of(line.cells[at["reference"]]) for line in body.lines}
    for line in body.left_out:
        owner, reference, part = (
            text_of(line.cells.get(at.get(name, -1))) for name in (role, "reference", "line")
        )
        whole = [] if reference in kept else [reference, numbered(reference, 1)]
        own = [f"{reference}/{part}"] * bool(part) + whole
        names |= {(known.parties.id_of(role, owner) or None, name) for name in own}
    stored = known.namesakes(header.kind, {name for _, name in names})
    if live := sorted(key[1] for key in names & stored.keys() if not stored[key].has_ended):
        verb = "cancel or close" if header.kind == "orders" else "withdraw"
        yield f"passed over, and still in the pool as before: {some(live)}; {verb} them yourself"


def on_machines(rows: Sequence[SheetRow]) -> Iterator[str]:
    unbound = [row for row in rows if not (row.fields.get("shifts") or "windows" in row.headings)]
    if services := [_name(row) for row in unbound if row.fields.get("turnaround_days")]:
        yield (
            "with no shifts, these services work on the days of their shop's dock, or on all seven "
            f"if it has none: {some(services)}"
        )
    unbound = [row for row in unbound if not row.fields.get("turnaround_days")]
    if any("shifts" not in row.fields for row in unbound):
        yield "with no column `shifts`, new machines run around the clock"
    if blank := [
        _name(row) for row in unbound if "shifts" in row.fields and "shifts" in row.headings
    ]:
        yield f"with no shifts, these machines run around the clock: {some(blank)}"


def on_what_is_left_out(rows: Mapping[str, Sequence[SheetRow]]) -> Iterator[str]:
    """Each of these may be meant, and may be an oversight."""
    for kind, is_without, text in _LEFT_OUT:
        if names := [_name(row) for row in rows[kind] if _is_good(row) and is_without(row)]:
            yield f"{text}: {some(names)}"


def _is_good(row: SheetRow) -> bool:
    return not (row.faults or row.lacking)


def _has_none(fields: Mapping[str, Any], *names: str) -> bool:
    return all(fields.get(name) is None for name in names)


def _has_an_untimed_step(order: SheetRow) -> bool:
    steps = order.fields.get("steps") or [order.fields]
    return any(_has_none(step, "hours", "minutes_per_piece") for step in steps)


_LEFT_OUT: tuple[tuple[str, Callable[[SheetRow], bool], str], ...] = (
    (
        "suppliers",
        lambda row: _has_none(row.fields, "truck_capacity"),
        "no truck is given for these shops, and one that has none sends all by carrier",
    ),
    (
        "offers",
        lambda row: _has_none(
            row.fields, "hours", "free_hours", "hours_per_week", "turnaround_days"
        ),
        "no hours are given for these machines, and one that has none may be booked whenever free",
    ),
    (
        "orders",
        _has_an_untimed_step,
        "no time is given for a step of these orders, and one with none needs a service or quote",
    ),
    (
        "orders",
        lambda row: _has_none(row.fields, "volume"),
        "no volume is given for these orders, and one that has none takes no room in a truck",
    ),
)


def on_orders(rows: Mapping[str, Sequence[SheetRow]], known: Known) -> Iterator[str]:
    """What stands out beside the file's own shops and machines."""
    offered = {resource_key(row.fields.get("resource_type") or "") for row in rows["offers"]}
    steps = (step for row in rows["orders"] for step in row.fields.get("steps") or [row.fields])
    wanted = filter(None, (step.get("resource_type") for step in steps))
    if offered and (lacking := [repr(n) for n in wanted if resource_key(n) not in offered]):
        yield f"no machine in this file offers {some(lacking)}"
    parties, default = known.parties, str(known.parties.default_zone)
    is_elsewhere = {row.fields.get("time_zone") for row in rows["suppliers"]} - {None, default}
    buyers = filter(None, (row.fields.get("customer") for row in rows["orders"]))
    if is_elsewhere and (
        bare := [name for name in buyers if not parties.has_zone("customer", name)]
    ):
        yield f"these customers have no time_zone, so their dates are in {default}: {some(bare)}"


def questions(
    sheets: Sequence[Sheet], rows: Mapping[str, Sequence[SheetRow]], known: Known
) -> Iterator[Question]:
    for sheet in sheets:
        name, header = sheet.grid.name, sheet.header
        own = [row for row in rows.get(sheet.kind, ()) if row.sheet == name]
        if header and sheet.kind in ("suppliers", "customers") and "time_zone" not in header.fields:
            role = sheet.kind.removesuffix("s")
            if any(not known.parties.has_zone(role, row.fields.get("id")) for row in own):
                zone = known.parties.default_zone
                text = f"no time_zone is given, so the times of these {sheet.kind} are in {zone}"
                yield Question(name, "time_zone", text)
        if header and sheet.kind in ("suppliers", "offers", "orders", "calendars"):
            yield from _of_unread_columns(sheet, header)
        if sheet.kind == "orders" and (overdue := _overdue(own, known)):
            text = f"overdue: {some(overdue)}. To have these planned, give the days that"
            yield Question(name, "late_days", f"{text} an order may be late (`late_days`)")


def _of_unread_columns(sheet: Sheet, header: Header) -> Iterator[Question]:
    said = sheet.said.columns if sheet.said else {}
    unread = {
        label: sample(sheet.grid, header.row, index)
        for index, label in enumerate(header.row.labels)
        if index not in header.uses and (label not in said or said[label].field is not None)
    }
    if dated := [repr(label) for label, cells in unread.items() if holds_times(cells)]:
        text = f"the dates or times under {some(dated)} are not read, so no plan keeps to them"
        yield Question(sheet.grid.name, "", text)


def _overdue(rows: Sequence[SheetRow], known: Known) -> list[str]:
    today = datetime.combine(known.today, time(), UTC)
    ends = ((row, row.fields.get("latest") or row.fields.get("due")) for row in rows)
    return [_name(row) for row, end in ends if end and end < today]


def _name(row: SheetRow) -> str:
    return str(row.fields.get("reference") or row.fields.get("id") or f"row {row.number}")


def question_of_roads(rows: Mapping[str, Sequence[SheetRow]], known: Known) -> Question | None:
    orders = [_name(row) for row in roads.orders_that_travel(rows)]
    shops = len({row.fields.get("supplier") for row in rows["offers"]}) + len(rows["suppliers"])
    if not orders or shops > roads.MOST_SHOPS_JOINED:
        return None
    if not (missing := roads.missing_roads(rows, known)):
        return None
    text = (
        f"{some(orders)} must travel between shops, and {len(missing):,} pairs of shops have no "
        f"distance; add a sheet of supplier_distances, or give `{BETWEEN_SUPPLIERS}` in a mapping"
    )
    return Question("", BETWEEN_SUPPLIERS, text)
