"""A shop's shifts and holidays hold for all its machines that state no shifts of their own."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from pydantic import ValidationError

from millpool.domain.errors import faults_in
from millpool.domain.model.calendars import Shifts, require_working_time
from millpool.domain.wording import Input, Word
from millpool.sheets.cells.date_lists import days_between
from millpool.sheets.cells.shifts import AROUND_THE_CLOCK
from millpool.sheets.grids import Unreadable
from millpool.sheets.headers.headings import plain
from millpool.sheets.rows.nesting import nest_week
from millpool.sheets.rows.sheet_rows import SheetRow, shops_in
from millpool.sheets.scope import Known, Scope
from millpool.sheets.wording import BadRow

ALWAYS = Shifts.model_validate({"weekly": AROUND_THE_CLOCK})
ALL_SHOPS = re.compile(r"all(?: \w+s)?|any|everywhere|alle|tous|todos|tutti|\*|全部|所有")
_ONE_DATE = ("date", "dates", "day", "日期")


class Change(NamedTuple):
    """A shop's calendar, before and after an import."""

    before: Shifts | None
    after: Shifts

    def of_machine(self, own: Shifts | None, *, is_service: bool = False) -> Shifts | None:
        """A machine that has shifts or closed days of its own keeps them.

        A service with none keeps to its dock, so holidays alone must not give it a whole week.
        """
        if own is None:
            is_unsaid = self.after.weekly == ALWAYS.weekly and (is_service or not self.after.closed)
            return None if is_unsaid else self.after
        follows = self.before is not None and own.weekly == self.before.weekly
        closed = set(own.closed).difference(self.before.closed if self.before else ())
        weekly = self.after.weekly if follows else own.weekly
        return Shifts.model_construct(
            weekly=weekly, closed=tuple(sorted({*closed, *self.after.closed}))
        )


def shop_calendars(rows: Mapping[str, Sequence[SheetRow]], scope: Scope) -> dict[str, Change]:
    """From the sheets of suppliers and of calendars. A row that names no shop is for all."""
    known = scope.known
    shops = shops_in(rows, known.parties, also=known.parties.own)
    stated: dict[str, dict[str, list[Any]]] = {}
    last: dict[str, SheetRow] = {}
    for key, own in (("id", rows["suppliers"]), ("supplier", rows["calendars"])):
        for row in own:
            known.deadline.check()
            parts = _parts(row, is_listed=key == "supplier")
            for shop in _shops_of(row, key, shops, known) if parts else ():
                last[shop] = row
                for name, items in parts.items():
                    scope.closed_days.spend(len(items))
                    stated.setdefault(shop, {}).setdefault(name, []).extend(items)
    asked = known.calendars([*shops, *stated]) if shops or stated else {}
    stored = {shop: own for shop, own in asked.items() if own}
    found = {shop: Change(own, own) for shop, own in stored.items()}
    for shop, parts in stated.items():
        if (after := _calendar(stored.get(shop, ALWAYS), parts, last[shop])) and (
            shop in stored or after != ALWAYS
        ):
            found[shop] = Change(stored.get(shop), after)
    return found


def _shops_of(row: SheetRow, key: str, shops: list[str], known: Known) -> list[str]:
    shop = row.fields.get(key)
    if key == "id":
        return [shop] if shop else []
    if shop and known.parties.knows("supplier", shop):
        return [shop]
    if shops and ALL_SHOPS.fullmatch((shop or "all").lower()):
        return shops
    several = re.split(r" ?[,;&+、] ?| and ", shop or "", maxsplit=1_000)
    if all(known.parties.knows("supplier", name) for name in several):
        return [known.parties.id_of("supplier", name) for name in several]
    message = Input.UNKNOWN_RECORD(kind=Word.SUPPLIER(), text=shop) if shop else BadRow.NO_SHOP()
    row.faults.append(row.fault("supplier", "unknown_supplier" if shop else "missing", message))
    return []


def _parts(row: SheetRow, *, is_listed: bool) -> dict[str, list[Any]]:
    """On the shop's own row, a blank cell clears what was there."""
    fields = row.fields
    own = {name: fields.pop(name) for name in ("shifts", "closed") if name in fields}
    until: list[date] | None = fields.pop("closed_until", None)
    if until and own.get("closed"):
        days = days_between(own["closed"][0], until[-1])
        if isinstance(days, Unreadable):
            row.faults.append(row.fault("closed_until", *days))
        own["closed"] = None if isinstance(days, Unreadable) else days
    is_dated = until or plain(row.headings.get("closed", "")) in _ONE_DATE
    if is_dated and own.get("closed") and own.get("shifts"):
        message = BadRow.HOURS_OF_A_DATE()
        row.faults.append(row.fault("shifts", "not_a_shift", message))
    return {name: items or [] for name, items in own.items() if items or not is_listed}


def _calendar(before: Shifts, parts: Mapping[str, list[Any]], row: SheetRow) -> Shifts | None:
    weekly = parts.get("shifts", before.weekly) or AROUND_THE_CLOCK
    closed = sorted(set(parts.get("closed", before.closed)))
    try:
        return require_working_time(Shifts.model_validate({"weekly": weekly, "closed": closed}))
    except ValidationError as error:
        message = faults_in(error.errors())[0].message
    except ValueError as error:
        message = error.args[0]
    row.faults.append(row.fault("shifts", "not_a_shift", message))
    return None


def give_machines(rows: Sequence[SheetRow], shops: Mapping[str, Change], scope: Scope) -> None:
    """What its sheet has no column for, a machine that is stored keeps."""
    known = scope.known
    is_all_said = all({"shifts", "closed"} <= row.headings.keys() for row in rows)
    stored = known.machines(list(shops)) if shops and not is_all_said else {}
    for row in rows:
        fields, name = row.fields, row.fields.get("reference") or row.fields.get("id")
        shop = fields.get("supplier") or known.parties.own or ""
        if (change := shops.get(shop)) is None:
            nest_week(row, "shifts", "closed")
            continue
        is_service = bool(fields.get("turnaround_days"))
        own = change.of_machine(stored.get((shop, name or ""))) or ALWAYS
        stated = fields.get("shifts")
        weekly = stated or (change.after if "shifts" in row.headings else own).weekly
        closed = {*(fields.pop("closed", None) or ()), *change.after.closed}
        closed |= set() if "closed" in row.headings else set(own.closed)
        scope.closed_days.spend(len(closed))
        # A service with no shifts keeps to its dock, which its shop's holidays close.
        kept = closed.difference(change.after.closed) if is_service else closed
        is_always = not (stated or kept) and weekly == change.after.weekly == ALWAYS.weekly
        fields["shifts"] = None if is_always else {"weekly": weekly, "closed": sorted(closed)}
