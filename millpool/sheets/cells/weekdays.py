"""Days of the week as people write them: `Mon-Wed, Fri`, `M-F`, `weekdays`, `周一至周五`."""

import re
from typing import get_args

from millpool.domain.model.calendars import Weekday

WEEK: tuple[str, ...] = get_args(Weekday)
THROUGH = r"[\u2013\u2014~\uff5e至到]| (?:to|thru|through|bis|au) "

_NAMES = (
    "monday m mo montag lun lundi lunes 一",
    "tuesday tues tu di dienstag mar mardi martes 二",
    "wednesday weds w we mi mittwoch mer mercredi 三",
    "thursday thur thurs th do donnerstag jeu jeudi jue jueves 四",
    "friday f fr freitag ven vendredi vie viernes 五",
    "saturday sa samstag sam samedi sab 六",
    "sunday su so sonntag dim dimanche dom 日 天",
)
_DAYS = {name: n for n, names in enumerate(_NAMES) for name in (WEEK[n], *names.split())}
_GROUPS = {
    "mon-sun": "daily|every ?day|7 days(?: a week)?|täglich|每天",
    "mon-fri": "weekdays?|工作日|双休",
    "mon-sat": "单休",
    "sat-sun": "weekends?|周末",
}


def read_weekdays(text: str) -> list[str]:
    """From lower-case text. Empty where any of it is no day."""
    for span, names in _GROUPS.items():
        text = re.sub(names, span, text)
    text = re.sub(THROUGH, "-", text)
    text = re.sub(r" *- *", "-", re.sub(r"周|星期|[.:]|^du ", "", text))
    days: list[str] = []
    for span in re.split(r"(?:[,、/&+ ]|\band\b)+", text.strip()):
        ends = [
            _DAYS.get(name, _DAYS.get(name.replace("days", "day"), -1)) for name in span.split("-")
        ]
        if len(ends) > 2 or -1 in ends:
            return []
        days += [WEEK[(ends[0] + step) % 7] for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return list(dict.fromkeys(days))
