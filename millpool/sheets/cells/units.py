"""Units and currencies as people write them, and how each measure converts to the model's."""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from millpool.sheets.cells.currencies import split_currency

KM_PER_MILE = Fraction("1.609344")
KG_PER_LB = Fraction("0.45359237")
IMPERIAL = ("mi", "mph", "per mile", "lb", "oz", "per lb")
CLOCKS = ("h:mm", "mm:ss")

_SPELLINGS = {
    "h": "h hr hrs hour hours hourly std stunde stunden heure heures hora horas 小时 小時 时 工时",
    "min": "min mins minute minutes minuten minutos 分钟 分鐘 分",
    "s": "s sec secs second seconds sek sekunden seg 秒钟 秒",
    "days": "d day days tag tage 天 日",
    "weeks": "week weeks wk wks woche wochen 星期 周",
    "km": "km kms kilometer kilometers kilometre kilometres 公里 千米",
    "mi": "mi mile miles 英里",
    "m": "m meter meters metre metres 米",
    "km / h": "kmh kph",
    "mi / h": "mph",
    "pc": "pc pcs piece pieces part parts ea each unit units item items stk st stück pz szt "
    "件 个 只",
    "/ pc": "apiece",
    "%": "% percent pct prozent 百分比",
    "/": "/ per pro 每",
    "m3": "m3 cbm 立方米 立方 方",
    "ft3": "ft3 cuft cft",
    "pallets": "pallet pallets plt plts skid skids paletten 托盘 托",
    "boxes": "box boxes crate crates carton cartons 箱",
    "kg": "kg kgs kilo kilos kilogram kilograms 千克 公斤",
    "g": "g gram grams 克",
    "jin": "jin 市斤 斤",
    "t": "t ton tons tonne tonnes 吨",
    "lb": "lb lbs pound pounds 磅",
    "oz": "oz ounce ounces 盎司",
    "l": "l litre litres liter liters 升",
    "ldm": "ldm",
    "trucks": "truck trucks vehicles 辆 台",
}
_TOKENS = {word: token for token, words in _SPELLINGS.items() for word in words.split()}
_CHINESE = sorted((word for word in _TOKENS if word[0] > "\u4dff"), key=len, reverse=True)
_WORD = re.compile("|".join([*_CHINESE, r"[a-z\xe0-\xff]+3?|[0-9]+|[%/]|[^\W\d_]"]))
# Remarks that leave a figure's meaning as it is.
_HARMLESS = re.compile(
    r"\b(?:est|estimated?|approx|avg|average|planned|plan|required|needed|optional|net|netto|ht|"
    r"gross|"
    r"(?:ex|excl|excluding|incl|before) (?:vat|tax|gst)|total|max|decimal|number|standard|quoted|"
    r"one way|free|idle|available|spare|machine|work|road|driving|in|if any|per (?:order|lot|"
    r"job|batch|truck|run))\b|必填|选填|预计|标准|合计|总计|不含税|单程|单位"
)
_CLOCK_FORMS = {"h:mm": r"\[?hh?]? ?: ?mm(?::ss)?|h:min", "mm:ss": r"mm?:ss|min:sec"}


class Written(NamedTuple):
    """The unit and other words that stand beside a figure or a heading.

    `unit` is in one spelling, such as `min / pc`. Words that are not known stay in it.
    """

    unit: str = ""
    currency: str = ""

    @property
    def is_known(self) -> bool:
        return self.unit in CLOCKS or all(word in _SPELLINGS for word in self.unit.split())


@lru_cache(maxsize=4_096)
def written_unit(text: str) -> Written:
    text, currency = split_currency(unicodedata.normalize("NFKC", text[:100]))
    text = re.sub(r"cu(?:bic)?\.? ?(m|f)[a-z]*", _cubic, text.lower()).replace("^", "").strip()
    if clock := next((k for k, form in _CLOCK_FORMS.items() if re.fullmatch(form, text)), None):
        return Written(clock, currency)
    words = _WORD.findall(_HARMLESS.sub(" ", re.sub(r"[-_.]", " ", text)))
    return Written(" ".join(_TOKENS.get(word, word) for word in words), currency)


def _cubic(match: re.Match[str]) -> str:
    return "m3" if match[1] == "m" else "ft3"


class Measure(NamedTuple):
    """One kind of quantity, with the units that it may be written in."""

    # Each unit's worth in the model's, which comes first.
    factors: Mapping[str, Fraction | int]
    spellings: Mapping[str, str] = {}
    is_money: bool = False

    @property
    def base(self) -> str:
        return next(iter(self.factors))

    @property
    def is_a_rate(self) -> bool:
        return self.is_money and len(self.factors) > 1

    def unit_for(self, written: str) -> str | None:
        return written if written in self.factors else self.spellings.get(written)

    def takes(self, written: Written) -> bool:
        """Whether a figure with this beside it is of this kind."""
        is_known = self.unit_for(written.unit) if written.unit else written.currency
        return bool(is_known) and (self.is_money or not written.currency)

    def converted(self, value: Fraction, unit: str) -> Fraction:
        if unit.startswith("pieces per"):  # A rate, where a time is wanted.
            return self.factors[unit] / value if value else value
        return value * self.factors[unit]


Factors = dict[str, Fraction | int]

_SIXTIETH = Fraction(1, 60)
_HOURS: Factors = {"h": 1, "min": _SIXTIETH, "s": _SIXTIETH**2, "h:mm": 1, "mm:ss": _SIXTIETH}
_MINUTES: Factors = {"min": 1, "s": _SIXTIETH, "h": 60, "h:mm": 60, "mm:ss": 1}
_EACH = {f"{unit} {each}": unit for unit in ("h", "min", "s") for each in ("/ pc", "pc")}
_SPACES = ("m3", "ft3", "pallets", "boxes", "kg", "t", "lb", "l", "ldm", "pc")
_KILOGRAMS: Factors = {"kg": 1, "g": Fraction(1, 1_000), "t": 1_000, "jin": Fraction(1, 2)}
_KILOGRAMS |= {"lb": KG_PER_LB, "oz": KG_PER_LB / 16}
_HUNDRED, _THOUSAND = ("100", "hundred", "c", "百"), ("1000", "1 000", "thousand", "千")
_LOTS = ("lot", "batch", "job", "order", "load", "shipment", "trip", "批", "炉", "单", "次", "票")
_WORKING = ("working days", "business days", "workday", "workdays", "wd", "bd", "工 作 days")


def _per(unit: str, *spellings: str) -> dict[str, str]:
    """`$2/kg`, or `kg` in a column of units beside the prices."""
    return {f"{slash}{spelling}": unit for spelling in spellings for slash in ("/ ", "")}


TIME = Measure(_HOURS, {"m": "min"})
# A day of waiting has 24 hours. How many a day of work has, no sheet says.
WAIT = Measure({**_HOURS, "days": 24}, {"m": "min"})
DAYS = Measure({"days": 1})
WORKING_DAYS = Measure(
    {"days": 1, "weeks": 5, "h": Fraction(1, 24)},
    dict.fromkeys((*_WORKING, "pc 工 作 days"), "days") | {"pc weeks": "weeks"},
)
WEEKLY = Measure({"h per week": 1}, dict.fromkeys(("h / weeks", "/ weeks", "h"), "h per week"))
WEIGHT = Measure(_KILOGRAMS)
PIECE_WEIGHT = Measure(
    _KILOGRAMS, {f"{unit} {each}": unit for unit in _KILOGRAMS for each in ("/ pc", "pc")}
)
PIECE_TIME = Measure(
    _MINUTES | {"pieces per hour": 60, "pieces per minute": 1},
    _EACH | {"m": "min", "pc / h": "pieces per hour", "pc / min": "pieces per minute"},
)
DISTANCE = Measure({"km": 1, "mi": KM_PER_MILE, "m": Fraction(1, 1_000)})
SPEED = Measure({"km/h": 1, "mph": KM_PER_MILE}, {"km / h": "km/h", "km": "km/h", "mi / h": "mph"})
PER_KM = Measure(
    {"per km": 1, "per mile": 1 / KM_PER_MILE},
    {"/ km": "per km", "km": "per km", "/ mi": "per mile", "mi": "per mile"},
    is_money=True,
)
PER_HOUR = Measure(
    {"per hour": 1, "per minute": 60},
    {"/ h": "per hour", "h": "per hour", "/ min": "per minute"},
    is_money=True,
)
HOLDING = Measure(
    {**PER_HOUR.factors, "per day": Fraction(1, 24)},
    {**PER_HOUR.spellings, "/ days": "per day"},
    is_money=True,
)
PER_PIECE = Measure(
    {"per piece": 1, "per 100": Fraction(1, 100), "per 1000": Fraction(1, 1_000)},
    _per("per piece", "pc")
    | _per("per 100", *_HUNDRED, *(f"{word} pc" for word in _HUNDRED))
    | _per("per 1000", *_THOUSAND, *(f"{word} pc" for word in _THOUSAND)),
    is_money=True,
)
PER_KG = Measure(
    {f"per {unit}": 1 / Fraction(kg) for unit, kg in _KILOGRAMS.items()},
    {text: name for unit in _KILOGRAMS for text, name in _per(f"per {unit}", unit).items()},
    is_money=True,
)
MONEY = Measure({"amount": 1}, is_money=True)
PER_LOT = Measure({"amount": 1}, _per("amount", *_LOTS), is_money=True)
LEAST_PRICE = Measure({"amount": 1}, _per("amount", *_LOTS, "min", "minimum"), is_money=True)
RATIO = Measure({"fraction": 1, "%": Fraction(1, 100)}, {"0 1": "fraction", "0 100": "%"})
PLAIN = Measure({"number": 1}, dict.fromkeys(("pc", "trucks"), "number"))
BARE = Measure({"number": 1})
DEGREES = Measure({"degrees": 1}, dict.fromkeys(("deg", "n", "e", "wgs 84"), "degrees"))
# Volumes are only compared with each other, so any one unit will do.
SPACE = Measure({"as written": 1}, dict.fromkeys(_SPACES, "as written"))
