"""The words with which sheets say whether a row still counts."""

import re
import unicodedata
from typing import Literal

from millpool.sheets.cells.dates import is_like_a_date
from millpool.sheets.grids import Cell, Unreadable, text_of
from millpool.sheets.wording import BadCell

Status = Literal["open", "done", "cancelled", "on hold"]

_WORDS: dict[Status, str] = {
    "open": "open,new,active,live,firm,confirmed,approved,accepted,released,planned,unplanned,"
    "scheduled,unscheduled,to plan,to do,todo,not started,ready,queued,waiting,pending,ordered,"
    "in progress,in process,in production,wip,started,running,late,overdue,past due,rush,urgent,"
    "on time,on track,at risk,ok,available,free,idle,up,online,in service,operational,valid,"
    "offen,neu,aktiv,freigegeben,in arbeit,ouvert,en cours,abierto,"
    "新建,未完成,未开始,进行中,生产中,待排产,待生产,已下达,已确认,正常,可用,空闲,启用",
    "done": "done,complete,completed,finished,closed,shipped,delivered,dispatched,despatched,"
    "invoiced,fulfilled,erledigt,fertig,geliefert,abgeschlossen,terminé,livré,cerrado,"
    "完成,已完成,已完工,已发货,已交付,已关闭",
    "cancelled": "cancelled,canceled,cancel,cxl,void,voided,deleted,rejected,lost,withdrawn,"
    "obsolete,sold,retired,expired,storniert,annulé,cancelado,取消,已取消,作废",
    "on hold": "on hold,hold,held,blocked,suspended,draft,quote,quoted,rfq,inactive,disabled,down,"
    "broken,offline,out of service,unavailable,not available,maintenance,repair,gesperrt,defekt,"
    "暂停,停用,维修,维修中,故障",
}
_STATUSES = {word: status for status, words in _WORDS.items() for word in words.split(",")}
TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "x", "✓", "✔", "ja", "是"), True)
TRUTHS |= dict.fromkeys(("false", "no", "n", "0", "nein", "否"), False)
_ENDING_HEADINGS = (
    "cancelled,canceled,void,deleted,done,complete,completed,finished,closed,shipped,"
)
_ENDING_HEADINGS += (
    "delivered,invoiced,on hold,hold,inactive,down,out of service,storniert,erledigt,"
)
_ENDING_HEADINGS += "取消,已取消,完成,已完成,已发货"
_ROWS = "(?:orders|jobs|pos|machines|items|lines|aufträge|订单)"
_ENDING_TITLE = re.compile(
    rf"(?:{_ROWS} )?(?:cancell?ed|completed?|shipped|delivered|closed|done|finished|on hold|"
    rf"archived?|history|erledigte?|stornierte?|已完成|已取消|已发货)(?: ?{_ROWS})?"
    r"(?: (?:last|this) \w+| \d+)?"
)


def _key(text: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", text[:60]).casefold()).strip()


def is_status(text: str) -> bool:
    return _key(text) in _STATUSES


def is_ending(text: str) -> bool:
    return _STATUSES.get(_key(text), "open") != "open"


def is_cancelling(text: str) -> bool:
    return _STATUSES.get(_key(text)) in ("cancelled", "on hold")


def ends_rows(title: str) -> bool:
    """Whether a title like `Cancelled orders` says that what follows does not count."""
    return bool(_ENDING_TITLE.fullmatch(_key(re.sub(r"\.csv$|[:*=]", "", title))))


def asks_if_ended(heading: str) -> Status | None:
    """What a yes means under a heading like `Cancelled?` or `Date shipped`."""
    word = re.sub(r"^(?:is|date|是否) ?| (?:date|on)$|\?", "", _key(heading))
    return _STATUSES[word] if word in _ENDING_HEADINGS.split(",") else None


def read_status(cell: Cell, heading: str) -> Status | Unreadable:
    """Yes and no answer the heading, so under `Status` itself they say nothing."""
    if isinstance(cell, Unreadable):
        return cell
    key, ended = _key(text := text_of(cell)), asks_if_ended(heading)
    if key in _STATUSES:
        return _STATUSES[key]
    if re.match(r"(?:a?waiting|wait for|part(?:ly|ial))", key):
        return "open"
    if ended and is_like_a_date(cell):
        return ended
    if key in TRUTHS and not re.search("status|state|状态", heading, re.IGNORECASE):
        return (ended or "on hold") if TRUTHS[key] == bool(ended) else "open"
    return Unreadable(
        "unknown_word",
        BadCell.NOT_A_STATUS(text=text[:60]),
    )
