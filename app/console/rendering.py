"""The templates, and how they show figures and times. Everything that they print is escaped."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup, escape

from app.console.languages import Language
from app.console.saying import Audience, first_clauses, shortened
from app.services.booking.lookups import is_made
from millpool.domain.model.labels import Labels, short_id
from millpool.domain.model.values import resource_key
from millpool.domain.occupancy import truck_drive, waits_long
from millpool.domain.units import in_zone
from millpool.sheets.faults import sheet_of
from millpool.sheets.rows.calendars import ALWAYS

COLOURS = 12
_CELL = re.compile(r'<tr\b|<t[dh]\b(?: class="([^"]*)")?')


def money(amount: Decimal | str | None) -> str:
    return "" if amount is None else f"{Decimal(amount):,.2f}"


def rate(amount: Decimal) -> str:
    """A price for each piece or kilogram may be finer than a cent."""
    return money(amount) if amount == round(amount, 2) else exact(amount)


def figure(value: Decimal | float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


def exact(value: Decimal | float | None) -> str:
    """For a form's field."""
    return "" if value is None else f"{Decimal(str(value)).normalize():f}"


def colour_of(labels: Labels, order: str) -> str:
    return f"c{labels.numbers.get(order, 0) % COLOURS}"


def address(*parts: str) -> str:
    """A console page, from fixed words and ids."""
    return "/console/" + "/".join(quote(part, safe="") for part in parts)


@pass_context
def _when(context: Context, moment: date | datetime | None, style: str = "moment") -> str:
    if moment is None:
        return ""
    local = in_zone(moment, context["zone"]) if isinstance(moment, datetime) else moment
    year = in_zone(context["now"], context["zone"]).year if style in ("moment", "day") else None
    language: Language = context["language"]
    return language.date(local, style, year)


@pass_context
def _local(context: Context, moment: datetime) -> datetime:
    return in_zone(moment, context["zone"]).replace(tzinfo=None)


@pass_context
def _said(context: Context, text: str) -> str:
    """A message, with the page's own names where it has them."""
    names: Labels = context["names"]
    visit, zone = context.get("visit"), context.get("zone")

    def name_of(kind: str, record: str) -> str:
        if record in names.names.get(kind, {}) or not visit:
            return names.name(kind, record)
        return str(visit.names.of(kind, record))

    language, year = context["language"], in_zone(context["now"], zone).year if zone else None
    controls = context.get("controls", {})
    return Audience(language, field_labels(language), name_of, zone, year, controls).say(text)


def field_labels(language: Language) -> dict[str, str]:
    labels: dict[str, str] = vars(_templates(language).get_template("words.html").module)["fields"]
    return labels


def _with_headings(rows: Markup, headings: Sequence[str]) -> Markup:
    """Give each cell its column's heading, which a phone shows beside it.

    Users' text is escaped by now, so every tag is a template's own.
    """
    labels, column = [escape(own.removeprefix(">")) for own in headings], 0

    def labelled(tag: re.Match[str]) -> str:
        nonlocal column
        column = 0 if tag[0] == "<tr" else column + 1
        if not 0 < column <= len(labels) or tag[0].startswith("<th"):
            return tag[0]
        classes = (tag[1] or "") + " n" * headings[column - 1].startswith(">")
        return f'<td class="{classes.strip()}" data-label="{labels[column - 1]}"'

    return Markup(_CELL.sub(labelled, str(rows)))


@cache
def _templates(language: Language) -> Environment:
    templates = Environment(
        loader=PackageLoader("app.console"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.i18n"],
    )
    templates.install_gettext_translations(language.translations, newstyle=True)  # type: ignore[attr-defined]
    templates.globals |= {"language": language, "address": address, "colour_of": colour_of}
    templates.globals |= {"always": ALWAYS, "is_made": is_made, "sheet_of": sheet_of}
    templates.globals |= {"waits_long": waits_long, "truck_drive": truck_drive}
    templates.filters |= {
        "money": money,
        "rate": rate,
        "figure": figure,
        "exact": exact,
        "when": _when,
        "local": _local,
        "said": _said,
        "first_clauses": first_clauses,
        "short": short_id,
        "shortened": shortened,
        "key": resource_key,
        "with_headings": _with_headings,
        "percent": lambda share, places=0: f"{share:.{places}%}",
        "merged": lambda first, second: first | second,
        "words": lambda code: code.replace("_", " "),
    }
    return templates


def render(template: str, language: Language, /, **values: Any) -> str:
    return (
        _templates(language).get_template(f"{template}.html").render({"names": Labels()} | values)
    )
