"""The templates, and how they show figures and times. Everything that they print is escaped."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, pass_context
from jinja2.runtime import Context

from millpool.domain.units import in_zone
from millpool.sheets.cells.shifts import shifts_text


def money(amount: Decimal | None) -> str:
    return "" if amount is None else f"{Decimal(amount):,.2f}"


def figure(value: Decimal | float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")


@pass_context
def _when(context: Context, moment: datetime | None) -> str:
    return "" if moment is None else f"{in_zone(moment, context['zone']):%Y-%m-%d %H:%M}"


_templates = Environment(
    loader=PackageLoader("app.console"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters |= {
    "money": money,
    "figure": figure,
    "when": _when,
    "percent": lambda share, places=0: f"{share:.{places}%}",
    "exact": lambda value: f"{value.normalize():f}",
    "merged": lambda first, second: first | second,
    "segment": lambda name: quote(name, safe=""),
    "shifts": shifts_text,
    "words": lambda code: code.replace("_", " "),
}


def render(template: str, /, **values: Any) -> str:
    return _templates.get_template(f"{template}.html").render(values)
