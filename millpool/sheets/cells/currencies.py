"""Millpool converts no money, so all the money of an import has to be in one currency."""

import re

from millpool.sheets.grids import Unreadable
from millpool.sheets.wording import BadCell

_DOLLARS = {"US$": "USD", "HK$": "HKD", "R$": "BRL", "A$": "AUD", "C$": "CAD", "CA$": "CAD"}
_SIGNS = {sign: {code} for sign, code in _DOLLARS.items()} | {
    "$": {*_DOLLARS.values(), "NZD", "SGD", "MXN", "TWD"},
    "¥": {"CNY", "JPY"},
    "KR": {"SEK", "NOK", "DKK"},
}
_NAMES = {
    "USD": "美元",
    "EUR": "€ EURO EUROS 欧元",
    "GBP": "£",
    "CNY": "元 RMB 人民币 YUAN CN¥",
    "JPY": "円 日元 YEN",
    "INR": "₹ RS",
    "KRW": "₩",
    "RUB": "₽",
    "TRY": "₺",
    "PLN": "ZŁ",
    "CZK": "KČ",
    "CHF": "SFR",
}
_OTHERS = "HUF RON BGN UAH ILS ZAR THB VND MYR IDR PHP AED SAR"
# These are a currency in a number format, and may be something else in a heading.
SIGNS_OF_FORMATS = {"Ft": "HUF", "lei": "RON", "R": "ZAR", "Fr.": "CHF", "NT$": "TWD", "S$": "SGD"}
SIGNS_OF_FORMATS |= {"RM": "MYR", "Rs.": "INR", "Rs": "INR", "TL": "TRY", "Rp": "IDR", "฿": "THB"}
SIGNS_OF_FORMATS |= {"₪": "ILS", "₫": "VND", "₱": "PHP", "₴": "UAH", "лв.": "BGN", "NZ$": "NZD"}
_CODES = {*_NAMES, *_OTHERS.split(), *(code for codes in _SIGNS.values() for code in codes)}
_MEANINGS = _SIGNS | {c: {c} for c in _CODES}
_MEANINGS |= {name: {code} for code, names in _NAMES.items() for name in names.split()}
_MEANINGS |= dict.fromkeys(("DOLLAR", "DOLLARS"), _SIGNS["$"])
_ANY = "|".join(map(re.escape, sorted(_MEANINGS, key=len, reverse=True)))
CURRENCY = rf"(?<![a-z])(?:{_ANY})(?![a-z])|[$€£¥]"
_CURRENCY = re.compile(CURRENCY, re.IGNORECASE)


def split_currency(text: str) -> tuple[str, str]:
    """The text without its currency, and the currency."""
    found = [sign.upper() for sign in _CURRENCY.findall(text)]
    return _CURRENCY.sub(" ", text), max(found, key=len, default="")


class OneCurrency:
    """An import's currency, to which every sign is held, as it is to the deployment's."""

    def __init__(self, deployment: str | None = None) -> None:
        self.sign = split_currency(deployment or "")[1]
        self._possible = _MEANINGS.get(self.sign)
        self.is_the_deployments = bool(self.sign)

    def claim(self, sign: str) -> Unreadable | None:
        meant = _MEANINGS.get(sign.upper(), {sign.upper()})
        if self._possible is not None and not self._possible & meant:
            mixed = (
                BadCell.FOREIGN_CURRENCY if self.is_the_deployments else BadCell.MIXED_CURRENCIES
            )
            return Unreadable("mixed_currencies", mixed(usual=self.sign, sign=sign[:20]))
        self._possible, self.sign = (self._possible or meant) & meant, self.sign or sign[:20]
        return None
