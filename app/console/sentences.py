"""Translates the sentences that the services store and raise, which are always in English.

A sentence is taken clause by clause. Each is looked up as it is, or else matched against the
forms in `service_words`, whose figures and names are carried over.
"""

import re
from collections.abc import Callable
from datetime import date

from app.console.service_words import FORMS
from millpool.domain.translatable import N_

_LONGEST_CLAUSE = 300
_PLACE = re.compile(r"%\((\w+)\)s")
_MONTHS = [f"{date(2000, number, 1):%B}" for number in range(1, 13)]
_DATE = re.compile(rf"\b(\d\d?) ({'|'.join(_MONTHS)}) (\d{{4}})\b")
_DATE_FORM, _JOINT = N_("%(day)s/%(month)s/%(year)s"), N_("%(first)s; %(second)s")


class Sentences:
    def __init__(self, gettext: Callable[[str], str]) -> None:
        self._gettext = gettext
        # The longest first: it says the most, and a shorter one may match its sentence too.
        forms = sorted(FORMS, key=lambda form: -len(_PLACE.sub("", form)))
        self._forms = [(_PLACE.split(own)[::2], _pattern_of(own), gettext(own)) for own in forms]

    def translated(self, text: str) -> str:
        if (whole := self._known(text)) is not None:
            return whole
        joint = self._gettext(_JOINT) % {"first": "", "second": ""}
        return joint.join(self._known(clause) or clause for clause in text.split("; "))

    def _known(self, clause: str) -> str | None:
        if clause and (found := self._gettext(clause)) != clause:
            return found
        if len(clause) > _LONGEST_CLAUSE or "; " in clause:
            return None
        for words, pattern, form in self._forms:
            if all(own in clause for own in words) and (match := pattern.fullmatch(clause)):
                return form % {
                    name: self._part(name, own) for name, own in match.groupdict().items()
                }
        return None

    def _part(self, name: str, text: str) -> str:
        """Only a place that is named for it holds the service's own words, and not a user's."""
        if name.startswith("words"):
            return self._known(text) or text
        return _DATE.sub(self._date, text) if name.startswith("time") else text

    def _date(self, match: re.Match[str]) -> str:
        parts = {"day": match[1], "month": _MONTHS.index(match[2]) + 1, "year": match[3]}
        return self._gettext(_DATE_FORM) % parts


def _pattern_of(form: str) -> re.Pattern[str]:
    parts = enumerate(_PLACE.split(form))
    return re.compile("".join(f"(?P<{own}>.+?)" if n % 2 else re.escape(own) for n, own in parts))
