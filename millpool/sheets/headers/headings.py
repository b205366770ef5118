"""What one heading means: a column, and whatever it says about that column's unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from millpool.sheets.cells.currencies import split_currency
from millpool.sheets.cells.units import PIECE_TIME, WEIGHT, Written, written_unit
from millpool.sheets.columns import COLUMNS, LISTS, Column
from millpool.sheets.grids import Cell, text_of
from millpool.sheets.headers.synonyms import SHEET_NAMES, SYNONYMS, WEIGHTY

EXACT, USUAL, GUESSED = 0, 1, 2
MOST_HEADINGS_WEIGHED = 100
_MOST_WORDS_OF_A_UNIT = 5

Words = tuple[str, ...]

_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)[)\]】]")
_WORD = re.compile(r"[\u4e00-\u9fff]+|[^\W_\u4e00-\u9fff]+")  # 单重kg is two.
_SAME_WORDS = dict.fromkeys(("hours", "hrs", "hr", "h"), "hour") | {"number": "no", "nr": "no"}
_SAME_WORDS |= {"quantity": "qty"}
_FILLERS = {"of", "the", "avg", "average", "est", "estimated", "required", "needed", "req", "reqd"}
_NAMED_UNITS = {"hour": "h", "hourly": "h", "minutes": "min", "miles": "mi", "mileage": "mi"}
_NAMED_UNITS |= {"km": "km", "kmh": "km", "stunden": "h", "stundensatz": "h", "days": "days"}
_NAMED_UNITS |= {"horaire": "h", "pallets": "pallets", "skids": "pallets", "单件工时分钟": "min"}
_NAMED_UNITS |= {"kg": "kg", "lb": "lb", "lbs": "lb", "工时单价": "h"}
_NAMED_UNITS |= dict.fromkeys(("piece", "part", "each", "stückpreis"), "pc")
# Chinese has no spaces, so these are looked for within a word.
_UNITS_WITHIN = {"公斤": "kg", "公里": "km", "天数": "days", "件": "pc"}
_LONGEST_CHINESE_UNIT = 3
_PERIODS = {"day", "daily", "week", "weekly", "wk", "month", "monthly", "shift"}
_NAMED_BY_UNITS = {
    "orders": "minutes_per_piece weight_kg piece_weight_kg",
    "steps": "minutes_per_piece",
    "offers": "price_per_hour price_per_piece price_per_kg",
    "suppliers": "freight_per_km speed_kmh",
    "carriers": "price_per_kg price_per_km speed_kmh",
}


class Meaning(NamedTuple):
    """A column that a heading may stand for, and how sure that is."""

    column: Column
    rank: int  # EXACT, USUAL, or from GUESSED upwards. The lowest gets the field.
    written: Written  # What stands beside its name.
    named_unit: str = ""  # In the name itself, as in `Run hours`.


def _normal(heading: str) -> str:
    return (
        unicodedata.normalize("NFKC", heading[:200]).casefold().replace("'", "").replace("°", "o")
    )


def _words(heading: str) -> Words:
    text = _BRACKETS.sub("", _normal(heading))
    return tuple(_WORD.findall(text.replace("#", " no ").replace("/", " per ")))


def plain(heading: str) -> str:
    return "".join(_words(heading))


def remark_in(heading: str) -> str:
    """What stands in its brackets."""
    return " ".join(_BRACKETS.findall(unicodedata.normalize("NFKC", heading[:200])))


@lru_cache(maxsize=4_096)
def _keys(words: Words) -> tuple[str, str]:
    """By the second, `Hours free`, `free hrs` and `Est. free hours` are one heading."""
    loose = sorted(_SAME_WORDS.get(word, word) for word in words if word not in _FILLERS)
    return "".join(words), " ".join(loose)


def _names(kind: str) -> dict[str, dict[Column, int]]:
    found: dict[str, dict[Column, int]] = {}
    for field, column in COLUMNS[kind].items():
        is_field = column in LISTS.get("orders" if kind == "steps" else kind, ())
        names = [(field, EXACT if is_field else GUESSED)]
        names += [(name, USUAL) for name in column.aliases.split(",")]
        names += zip(SYNONYMS[kind].get(field, "").split(","), range(GUESSED + 1, 99), strict=False)
        for name, rank in names:
            for key, least in zip(_keys(_words(name)), (EXACT, USUAL), strict=True):
                if key:
                    found.setdefault(key, {}).setdefault(column, max(rank, least))
    return found


_NAMES = {kind: _names(kind) for kind in COLUMNS}
_WEIGHTY = {
    kind: {_keys(_words(n))[1] for n in names.split(",")} for kind, names in WEIGHTY.items()
}


def _columns(kind: str, words: Words) -> dict[Column, int]:
    if words in ((), ("required",), ("needed",)):
        return _NAMES[kind].get("date required", {}) if words else {}
    tight, loose = (_NAMES[kind].get(key, {}) for key in _keys(words))
    return loose | tight


def _named_unit(column: Column, words: Words) -> str:
    """The first that the column can be in: `Piece weight kg` is in kg."""
    units = [_NAMED_UNITS.get(_SAME_WORDS.get(word, word), "") for word in words]
    units += [unit for name, unit in _UNITS_WITHIN.items() if name in "".join(words)]
    return next((unit for unit in units if column.measure and column.measure.unit_for(unit)), "")


@lru_cache(maxsize=16_384)
def meanings(kind: str, heading: str) -> tuple[Meaning, ...]:
    """The likeliest first."""
    found = (by_its_unit(kind, _by_the_piece(kind, own)) for own in _meanings(kind, heading))
    # `Lot min` is hours only once its rows have shown that it is no money.
    return tuple(sorted(found, key=lambda own: (own.rank, own.column.field != "minimum")))


def by_its_unit(kind: str, meaning: Meaning) -> Meaning:
    """`Price ($/kg)` is a price per kilogram, and `Setup ($)` a charge."""
    field, written = meaning.column.field_for(meaning.written), meaning.written
    if meaning.column.field in ("weight_kg", "piece_weight_kg"):
        # `Weight (each)`, `Weight/pc (lb)` and 重量/kg have more beside them than a unit.
        words = written.unit.split()
        field = "piece_weight_kg" if "pc" in words else meaning.column.field
        written = written._replace(unit=" ".join(word for word in words if word not in ("/", "pc")))
    return meaning._replace(column=COLUMNS[kind].get(field or "", meaning.column), written=written)


class _Parts(NamedTuple):
    names: tuple[Words, ...]  # With its currency, and without.
    remark: Written
    # `Rate $/hr` and `Setup min` have their unit after their name. The shortest unit comes first.
    cuts: list[tuple[Words, Written]]


@lru_cache(maxsize=4_096)
def _parts(heading: str) -> _Parts:
    outside = _BRACKETS.sub("", _normal(heading))
    name, currency = split_currency(outside)
    remark, words = f"{currency} {'%' * ('%' in outside)} {remark_in(heading)}", _words(name)
    cuts = []
    for cut in reversed(range(len(words))[-_MOST_WORDS_OF_A_UNIT:]):
        written = written_unit(f"{' '.join(words[cut:])} {remark}")
        if written.is_known or words[cut] in ("per", *_PERIODS):
            cuts.append((words[:cut], written))
    cuts += _cuts_after_a_unit("".join(words), written_unit(remark))
    return _Parts(tuple(dict.fromkeys((_words(outside), words))), written_unit(remark), cuts)


def _cuts_after_a_unit(name: str, remark: Written) -> Iterator[tuple[Words, Written]]:
    """每千克运费 has its unit before its name. One in brackets counts for more."""
    ends = range(2, len(name))[:_LONGEST_CHINESE_UNIT] if name.startswith(("每", "按")) else ()
    for end in ends:
        if (written := written_unit(f"/{name[1:end]}")).is_known:
            yield (name[end:],), remark._replace(unit=remark.unit or written.unit)


def unit_in(heading: str) -> Written:
    """Of a heading whose name is not known: `Laser hrs`, or `Takt (s)`."""
    parts = _parts(heading)
    return parts.cuts[-1][1] if parts.cuts and not parts.remark.unit else parts.remark


def _meanings(kind: str, heading: str) -> Iterator[Meaning]:
    parts = _parts(heading)
    for words in parts.names:
        if whole := _columns(kind, words):
            for column, rank in whole.items():
                yield Meaning(column, rank, parts.remark, _named_unit(column, words))
            return
    for words, written in parts.cuts:
        columns = _columns(kind, words) if words else _by_unit_alone(kind, written)
        if numeric := {column: rank for column, rank in columns.items() if column.measure}:
            yield from (Meaning(c, GUESSED + rank, written) for c, rank in numeric.items())
            return


def _by_unit_alone(kind: str, written: Written) -> dict[Column, int]:
    """`Min/pc`, `$/hr`, `kg` and `mph` need no other name."""
    columns = (COLUMNS[kind][field] for field in _NAMED_BY_UNITS.get(kind, "").split())
    is_telling = " " in written.unit or written.unit in WEIGHT.factors
    return {c: GUESSED for c in columns if is_telling and c.measure and c.measure.takes(written)}


def _by_the_piece(kind: str, meaning: Meaning) -> Meaning:
    """`Run time (min/pc)` is a cycle time."""
    unit = meaning.written.unit
    if kind not in ("orders", "steps") or meaning.column.field != "hours" or "pc" not in unit:
        return meaning
    unit = f"{meaning.named_unit} {unit}" if unit.startswith("/") else unit
    if not PIECE_TIME.unit_for(unit):
        return meaning
    column = COLUMNS[kind]["minutes_per_piece"]
    return Meaning(column, max(meaning.rank, GUESSED), Written(unit))


def is_weighty(kind: str, heading: str) -> bool:
    return _keys(_words(heading.replace("%", " percent ")))[1] in _WEIGHTY.get(kind, ())


def known_headings(cells: Iterable[Cell]) -> int:
    names = {text_of(cell)[:200] for cell in list(cells)[:MOST_HEADINGS_WEIGHED]}
    return max(sum(bool(meanings(kind, name)) for name in names) for kind in LISTS)


def kind_named(sheet: str) -> str | None:
    """The kind that a sheet's or a file's name hints at: `Open orders`, `machines_wk51.csv`."""
    words = _words(re.sub(r"\.[a-z]{3,4}$", "", sheet.lower()))
    for keys in (("".join(words),), words):
        for kind, names in SHEET_NAMES.items():
            if any(plain(name) in keys for name in names.split(",")):
                return kind
    return None
