"""What is known beside the cells, while a sheet is read."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import NamedTuple

from millpool.domain.deadlines import Deadline
from millpool.domain.model.calendars import Shifts
from millpool.sheets.allowances import Allowance, closed_day_allowance
from millpool.sheets.cells.currencies import OneCurrency
from millpool.sheets.grids import EXCEL_EPOCH, Unreadable
from millpool.sheets.options import DateOrder, SheetOptions
from millpool.sheets.parties import Directory
from millpool.sheets.wording import BadCell

Names = Collection[str]


class Namesake(NamedTuple):
    """A stored record of the same reference, with what tells one line of an order from another."""

    resource_type: str
    part: str | None = None
    due: datetime | None = None
    quantity: int | None = None
    hours: Decimal | None = None
    has_ended: bool = False


@dataclass(frozen=True)
class Known:
    """What the market already holds. With no server, that is nothing."""

    parties: Directory
    today: date = field(default_factory=lambda: datetime.now(UTC).date())
    currency: str | None = None
    # The calendars that earlier sheets gave these shops.
    calendars: Callable[[Names], Mapping[str, Shifts | None]] = lambda _: {}
    # The shifts of these shops' machines, by shop and by reference or id.
    machines: Callable[[Names], Mapping[tuple[str, str], Shifts | None]] = lambda _: {}
    # The orders or offers with these references, by owner and reference. None is the caller.
    namesakes: Callable[[str, Names], Mapping[tuple[str | None, str], Namesake]] = lambda *_: {}
    # Among these shops, the pairs whose distance is stated, and those that have a location.
    roads: Callable[[Names], tuple[set[frozenset[str]], set[str]]] = lambda _: (set(), set())
    deadline: Deadline = field(default_factory=Deadline)


class ReadAs(NamedTuple):
    """The field that a figure went to, and the unit that it was in."""

    field: str
    unit: str | None
    converts: bool


class OneSpace:
    """The one unit of an import's volumes, which are compared with trucks as plain numbers."""

    def __init__(self) -> None:
        self._unit = ""

    def claim(self, unit: str) -> Unreadable | None:
        self._unit = self._unit or unit
        cause = BadCell.MIXED_VOLUMES(usual=self._unit, unit=unit)
        return None if unit == self._unit else Unreadable("mixed_units", cause)


@dataclass(frozen=True)
class Scope:
    """What is known while one sheet is read, some of which the whole import shares."""

    known: Known
    options: SheetOptions
    currency: OneCurrency = field(default_factory=OneCurrency)
    space: OneSpace = field(default_factory=OneSpace)
    closed_days: Allowance = field(default_factory=closed_day_allowance)
    epoch: date = EXCEL_EPOCH
    trusts_point: bool = True
    date_order: DateOrder | None = None  # The one that the sheet's dates show.
    is_imperial: bool = False  # Somewhere in the import, so bare figures may be miles or pounds.
    years: dict[str, int] = field(default_factory=dict)  # Given to dates that have none.
    notes: dict[str, None] = field(default_factory=dict)
    # By the key of each column of figures, whose cells may overrule its heading.
    read_as: dict[str, set[ReadAs]] = field(default_factory=dict)

    def note(self, text: str) -> None:
        if len(self.notes) < 50:
            self.notes[text] = None
