"""The console's languages: which one a browser wants, its words and its dates."""

import io
import re
from datetime import date, datetime
from functools import cache
from importlib.resources import files

from babel import Locale
from babel.dates import parse_pattern
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.support import NullTranslations, Translations

from millpool.domain.translatable import N_
from millpool.domain.wording import Wording

# By the first part of a browser's language tag: the catalogue, which is also the page's `lang`.
_LOCALES = {"en": "en", "zh": "zh_Hans"}
_WISH = re.compile(r"\s*([a-z]{2,3})(?:-[\w-]*)?\s*(?:;\s*q=([01](?:\.\d{0,3})?))?\s*", re.ASCII)
_MOST_WISHES = 30
# The patterns are Unicode's, and each language's catalogue has its own.
_PATTERNS = {
    "time": "HH:mm",
    "weekday": "EEE",
    "short day": N_("EEE d"),
    "date": N_("d MMM"),
    "day": N_("EEE d MMM"),
    "day in a year": N_("EEE d MMM y"),
    "moment": N_("EEE d MMM HH:mm"),
    "moment in a year": N_("EEE d MMM y HH:mm"),
    "month": N_("MMM y"),
}


class Language:
    """One language's texts, wordings and forms of dates."""

    def __init__(self, name: str) -> None:
        self.tag, self._locale = name.replace("_", "-"), Locale.parse(name)
        self.translations = NullTranslations() if name == "en" else _compiled(name)
        self.gettext = self.translations.gettext
        self._patterns = {key: parse_pattern(self.gettext(own)) for key, own in _PATTERNS.items()}

    def wording(self, wording: Wording) -> str:
        return str(self.translations.pgettext(wording.code, wording.value))

    def date(self, moment: date | datetime, style: str, year: int | None = None) -> str:
        """The year is named where it is not `year`."""
        style += " in a year" * (year not in (None, moment.year))
        return self._patterns[style].apply(moment, self._locale)


def _compiled(name: str) -> Translations:
    """Compiled here and not by a build step, so that a catalogue cannot be out of date."""
    source = files("app.console").joinpath("locales", name, "LC_MESSAGES", "messages.po")
    write_mo(compiled := io.BytesIO(), read_po(io.BytesIO(source.read_bytes())))
    return Translations(io.BytesIO(compiled.getvalue()))


@cache
def language_named(code: str) -> Language:
    return Language(_LOCALES[code])


def language_for(accept_language: str) -> Language:
    """The most wanted of ours. Among equals the first counts, and with none, English."""
    parts = accept_language.lower().split(",")[:_MOST_WISHES]
    wishes = [(own[1], float(own[2] or 1)) for part in parts if (own := _WISH.fullmatch(part))]
    known = [(code, weight) for code, weight in wishes if code in _LOCALES and weight]
    return language_named(max(known, key=lambda wish: wish[1], default=("en", 1))[0])
