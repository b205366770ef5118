"""The columns that a sheet must have, and those that it may lack unless it only misnames them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from millpool.domain.model.offers import PRICES
from millpool.domain.model.records import TRUCK_TERMS
from millpool.sheets.cells.currencies import split_currency
from millpool.sheets.cells.dates import is_like_a_date
from millpool.sheets.cells.statuses import TRUTHS
from millpool.sheets.cells.values import is_blank
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import Cell, cell_at, text_of
from millpool.sheets.headers.headings import meanings

# Each is a field, with those that may stand in its place.
Needs = Mapping[str, Sequence[str]]

_TIME = {"hours": ("minutes_per_piece",)}
_REQUIRED: Mapping[str, Needs] = {
    "distances": {"supplier": (), "customer": (), "km": ()},
    "supplier_distances": {"supplier": (), "to": (), "km": ()},
    "offers": {"resource_type": (), "price_per_hour": (*PRICES[1:], "minimum")},
    "orders": {"resource_type": (), "due": ()},
    "steps": {"resource_type": ()},
    "quotes": {"order": (), "offer": (), "hours": ("price",)},
    "carriers": {
        "name": ("id",),
        "transit_days": ("speed_kmh",),
        "base_charge": ("price_per_kg", "price_per_km", "minimum_charge"),
    },
}
# Left out, these mean no truck, no limit, no time or no room.
_USUAL: Mapping[str, Needs] = {
    "suppliers": dict.fromkeys((*TRUCK_TERMS, "holding_per_hour"), ()),
    "offers": {"hours": ("free_hours", "hours_per_week"), "price_per_hour": PRICES[1:3]},
    "orders": _TIME | {"volume": ()},
    "steps": _TIME,
    "quotes": {"hours": ()},
}
_OF_TRUCKS = re.compile(r"truck|lorry|\bvans?\b|vehicle|lkw|camion|车")
_OF_MONEY = re.compile(r"price|cost|value|amount|charge|fee|margin|preis|价|金额|费")
_OF_ANOTHER_THING = re.compile(
    r"\b(?:no|nr|number|id|code|ref|po|part|item|line|pos|drawing|dwg|rev|revision|version|qty|"
    r"quantity|phone|tel|mobile|fax|zip|postcode|plz|vat|year|age|rating|score|employees|staff|"
    r"mm|inch|length|width|height|thickness|dia|diameter|axes|hardness|hrc|weight|kg|lbs?)\b|"
    r"[#%]|号|电话|手机|邮编|版本|年|规格|数量|重|厚|评分|人数"
)


def _unmet(needs: Needs, fields: Collection[str]) -> list[str]:
    return [field for field, others in needs.items() if {field, *others}.isdisjoint(fields)]


def missing_columns(kind: str, fields: Collection[str]) -> list[str]:
    """A truck takes all its terms."""
    if kind == "suppliers" and any(term in fields for term in TRUCK_TERMS):
        return [term for term in TRUCK_TERMS if term not in fields]
    return _unmet(_REQUIRED.get(kind, {}), fields)


def alternatives(kind: str, field: str) -> list[str]:
    """The columns of which a sheet needs one."""
    return [field, *_REQUIRED.get(kind, {}).get(field, ())]


def has_the_usual(kind: str, fields: Collection[str]) -> bool:
    return not (missing_columns(kind, fields) or _unmet(_USUAL.get(kind, {}), fields))


def is_expected(kind: str, field: str) -> bool:
    return field in _REQUIRED.get(kind, ()) or field in _USUAL.get(kind, ())


def misnamed(
    kind: str,
    read: Mapping[str, int],
    fields: Collection[str],
    unread: Mapping[int, str],
    rows: Sequence[list[Cell]],
) -> Iterator[tuple[int, str]]:
    """Each unread column that may hold a usual field which its rows lack, with that field."""
    usual, lacking = _USUAL.get(kind, {}), missing_columns(kind, fields)
    absent = [field for field in _unmet(usual, fields) if field not in lacking]
    if "trucks" in fields:  # Its rows say whether they need the rest.
        absent = [field for field in absent if field not in TRUCK_TERMS]
    for field, others in usual.items():
        # A service has no hours.
        names = (field, *others, *["turnaround_days"] * (field == "hours"))
        stated = [read[name] for name in names if name in read]
        bare = [cells for cells in rows if all(is_blank(cell_at(cells, i)) for i in stated)]
        for index, heading in unread.items() if stated or field in absent else ():
            cells = [cell for cells in bare if _says_something(cell := cell_at(cells, index))]
            is_named = any(m.column.field in names for m in meanings(kind, heading))
            if cells and (is_named or (field in absent and _may_hold(kind, field, heading, cells))):
                yield index, field


def _says_something(cell: Cell) -> bool:
    return not is_blank(cell) and TRUTHS.get(text_of(cell).lower(), True)


def _may_hold(kind: str, field: str, heading: str, cells: Sequence[Cell]) -> bool:
    """Figures, unless their heading or their currency shows them to be something else."""
    name, currency = split_currency(heading.lower().replace("_", " "))
    if field in TRUCK_TERMS and _OF_TRUCKS.search(name):
        return True
    parts = [split_currency(text_of(c)[:60]) for c in cells if not is_like_a_date(c)]
    figures = sum(bool(re.match(r"\s*[.,]?\d[\d.,: ]*\D*3?$", text)) for text, _ in parts)
    is_money = currency or _OF_MONEY.search(name) or any(sign for _, sign in parts)
    measure = COLUMNS[kind][field].measure
    is_other = _OF_ANOTHER_THING.search(name) or (is_money and not (measure and measure.is_money))
    return 2 * figures > len(cells) and not is_other
