"""A record's fields, with the row and the headings that they came from."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any

from millpool.domain.errors import Fault
from millpool.domain.model.values import Value
from millpool.sheets.columns import STEP_FIELDS
from millpool.sheets.grids import fault_at
from millpool.sheets.parties import Directory
from millpool.sheets.wording import BadRow

_COLUMNS_OF_FIELDS = {
    "location": ("lat", "lon"),
    "windows": ("available_until", "available_from"),
    "shifts": ("closed",),
    "dock": ("dock_closed",),
    "steps": ("step",),
    "hours": ("minutes_per_piece",),
    "weight_kg": ("piece_weight_kg",),
    "id": ("name",),
}


@dataclass
class SheetRow:
    """One record's fields, with the place in the sheet that they came from."""

    sheet: str
    number: int
    headings: dict[str, str]  # By field.
    fields: dict[str, Any] = field(default_factory=dict)  # None stands for a blank cell.
    faults: list[Fault] = field(default_factory=list)
    step_rows: list["SheetRow"] = field(default_factory=list)  # Of an order with steps.
    lacking: Set[str] = frozenset()  # The fields that its header is refused for.
    # What a new record gets for want of a column. A stored one keeps its own.
    assumed: Mapping[str, Any] = field(default_factory=dict)
    with_units: Set[str] = frozenset()  # The fields whose cells have shown what they are.

    def move(self, source: str, target: str, value: Any) -> None:
        """A value that stands in another field's column."""
        if self.fields.get(target) not in (None, value):
            message = BadRow.SAID_TWICE(column=self.headings[target], field=target)
            self.faults.append(self.fault(source, "contradiction", message))
        elif source != target:
            self.headings = self.headings | {target: self.headings[source]}
        self.fields[target] = value

    def fault(self, path: str, code: str, message: str) -> Fault:
        """Say a record's fault in terms of the sheet. `path` is like `location.lat`."""
        parts = path.replace("[", ".").split(".")
        if parts[0] == "steps" and parts[1:] and self.step_rows:
            step = self.step_rows[int(parts[1].removesuffix("]"))]
            name = parts[2] if parts[2:] else "step"
            return step.fault(
                f"step_{name}" if f"step_{name}" in STEP_FIELDS else name, code, message
            )
        candidates = (*reversed(parts), *_COLUMNS_OF_FIELDS.get(parts[0], ()))
        column = next((self.headings[name] for name in candidates if name in self.headings), None)
        column = column or ("(its shop's shifts or holidays)" if parts[0] == "shifts" else None)
        return fault_at(self.sheet, self.number, column or parts[0] or None, code, message)


def id_from(name: str) -> str:
    """An id is part of an address, so a name's slash cannot stay in it."""
    return name.replace("/", "-")


def shops_in(
    rows: Mapping[str, Sequence[SheetRow]], parties: Directory, also: str | None = None
) -> list[str]:
    """The known shops that an import lists or has machines of, each once."""
    named = [row.fields.get("id") for row in rows["suppliers"]]
    named += [row.fields.get("supplier") for row in rows["offers"]]
    return [s for s in dict.fromkeys([*named, also]) if s and parties.knows("supplier", s)]


def with_defaults(model: type[Value], fields: dict[str, Any]) -> dict[str, Any]:
    """A blank cell means the default, so that sending a sheet again can clear a field."""
    stated = {}
    for name, value in fields.items():
        about = model.model_fields[name]
        if value is not None:
            stated[name] = value
        elif not (about.is_required() or about.default_factory):
            stated[name] = about.default
    return stated
