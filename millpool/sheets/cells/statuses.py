"""The words with which sheets say whether a row still counts."""

import re
import unicodedata
from typing import Literal

from millpool.sheets.grids import Cell, Unreadable, text_of

Status = Literal["open", "done", "cancelled"]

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
    "obsolete,on hold,hold,held,blocked,suspended,draft,quote,quoted,rfq,inactive,disabled,down,"
    "broken,offline,out of service,unavailable,not available,maintenance,repair,sold,retired,"
    "expired,storniert,gesperrt,defekt,annulé,cancelado,取消,已取消,作废,暂停,停用,维修,维修中,故障",
}
_STATUSES = {word: status for status, words in _WORDS.items() for word in words.split(",")}
TRUTHS = dict.fromkeys(("true", "yes", "y", "1", "x", "✓", "✔", "ja", "是"), True)
TRUTHS |= dict.fromkeys(("false", "no", "n", "0", "nein", "否"), False)


def _key(text: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", text[:60]).casefold()).strip()


def is_status(text: str) -> bool:
    return _key(text) in _STATUSES or _key(text) in TRUTHS


def ends_rows(title: str) -> bool:
    """Whether a title like `Cancelled orders` says that what follows does not count."""
    words = re.sub(r"\b(?:orders|jobs|machines|items|lines)\b|订单|[:*=]", "", title.lower())
    return _STATUSES.get(_key(words), "open") != "open"


def read_status(cell: Cell, heading: str, *, yes_ends: bool) -> Status | Unreadable:
    """Yes and no answer the heading, so under `Status` itself they say nothing."""
    if isinstance(cell, Unreadable):
        return cell
    if (key := _key(text := text_of(cell))) in _STATUSES:
        return _STATUSES[key]
    if key in TRUTHS and not re.search("status|state|状态", heading, re.IGNORECASE):
        ended = _STATUSES.get(_key(heading).rstrip("?"), "cancelled") if yes_ends else "cancelled"
        return ended if TRUTHS[key] == yes_ends else "open"
    return Unreadable(
        "unknown_word",
        f"{text[:60]!r} does not say whether the row counts; write open, done or cancelled, "
        "or translate the word in a mapping",
    )
