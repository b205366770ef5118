"""Reads the mapping page's form. Its fields are named like `2.kind` and `2.7.field`."""

from collections.abc import Mapping
from itertools import count, takewhile
from typing import Any

from millpool.domain.model.documents import validated
from millpool.domain.model.values import resource_key
from millpool.sheets.columns import COLUMNS
from millpool.sheets.mappings import (
    MATRIX,
    MOST_SHEETS_MAPPED,
    ImportMapping,
    SheetMapping,
    units_of,
)

Form = Mapping[str, str]


def mapping_in(form: Form) -> ImportMapping:
    sheets = [_sheet(form, prefix) for prefix in _numbered(form, "", "sheet")]
    between = form.get("between_suppliers")
    whole = {
        "between_suppliers": between and between.strip(),
        "add_customers": "add_customers" in form,
    }
    return validated(ImportMapping, {"sheets": sheets} | whole)


def _numbered(form: Form, prefix: str, name: str) -> list[str]:
    return list(takewhile(lambda own: own + name in form, (f"{prefix}{n}." for n in count())))


def _sheet(form: Form, prefix: str) -> dict[str, Any]:
    """With another kind or header row, the columns that were shown are no longer the sheet's."""
    names = ("kind", "header_row", "decimal", "date_order", "encoding")
    part: dict[str, Any] = {n: value for n in names if (value := form.get(prefix + n, "").strip())}
    kind, part["sheet"] = part.get("kind", ""), form[f"{prefix}sheet"]
    if kind == MATRIX:
        return part | {"unit": form.get(f"{prefix}unit") or None}
    own = [] if _is_laid_anew(form, prefix) else _numbered(form, prefix, "label")
    columns = {form[f"{column}label"]: _column(form, column, kind) for column in own}
    values = {field: form.get(f"{prefix}value.{field}") for field in COLUMNS.get(kind, ())}
    asked = form.get(f"{prefix}asked", "").split()
    given = {k: v.strip() for k, v in values.items() if v is not None and (v.strip() or k in asked)}
    return part | {"columns": columns, "values": given}


def _is_laid_anew(form: Form, prefix: str) -> bool:
    """`shown` has the kind, the row that was used, and the row that was stated."""
    kind, *rows = form.get(f"{prefix}shown", "").split(" ")
    row = form.get(f"{prefix}header_row", "").strip()
    return form.get(f"{prefix}kind") != kind or row not in rows


def has_unseen_columns(form: Form) -> bool:
    return any(_is_laid_anew(form, prefix) for prefix in _numbered(form, "", "sheet"))


def _column(form: Form, prefix: str, kind: str) -> dict[str, Any]:
    field, unit = form.get(f"{prefix}field", ""), form.get(f"{prefix}unit")
    column = COLUMNS.get(kind, {}).get(field)
    pairs = ((form[f"{p}word"], form.get(f"{p}as", "")) for p in _numbered(form, prefix, "word"))
    return {
        "field": None if field == "-" else field,
        "unit": unit if column and unit in units_of(column) else None,
        "words": {word: meant.strip() for word, meant in pairs if column and meant.strip()},
    }


def joined(saved: ImportMapping, new: ImportMapping) -> ImportMapping:
    """The new parts, and those that were saved for other sheets."""

    def replaces(part: SheetMapping, old: SheetMapping) -> bool:
        is_named = resource_key(part.sheet or "") == resource_key(old.sheet or "")
        shared = len(part.columns.keys() & old.columns.keys())
        is_same = bool(old.columns) and shared == len(old.columns) and part.kind == old.kind
        return is_same or (is_named and 3 * shared >= 2 * min(len(old.columns), len(part.columns)))

    kept = [old for old in saved.sheets if not any(replaces(part, old) for part in new.sheets)]
    between = saved.between_suppliers if new.between_suppliers is None else new.between_suppliers
    sheets = (*map(_lasting, new.sheets), *kept)[:MOST_SHEETS_MAPPED]
    # A misspelt name would otherwise become a customer next week, so that is asked each time.
    return saved.model_copy(update={"sheets": sheets, "between_suppliers": between})


def _lasting(part: SheetMapping) -> SheetMapping:
    """The next file with these columns may be another party's, and is another week's."""
    columns = COLUMNS.get(part.kind, {})
    passing = {"supplier", "customer", "to", "order", "offer"}
    passing |= {field for field, column in columns.items() if column.form in ("from", "until")}
    values = {field: value for field, value in part.values.items() if field not in passing}
    return part.model_copy(update={"values": values})
