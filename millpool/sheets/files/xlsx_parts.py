"""What openpyxl does not tell while it streams a workbook: merges, hidden rows and formulas."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from typing import NamedTuple

from openpyxl.utils import coordinate_to_tuple, range_boundaries

from millpool.sheets.files.layout import Layout, Merge
from millpool.sheets.files.markup import Attributes, is_true, scan
from millpool.sheets.grids import MOST_COLUMNS, Place

WORKBOOK = "xl/workbook.xml"

_STRICT, _USUAL = b"http://purl.oclc.org/ooxml/", b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"drawingml/main": b"drawingml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}


class Book(NamedTuple):
    """Where an xlsx file keeps its sheets, and whether its formulas' values may be stale."""

    paths: dict[str, str]  # Each sheet's part, by its name.
    asks_for_recalculation: bool
    is_calculated_by_hand: bool


def in_usual_form(content: bytes, parts: Mapping[str, bytes]) -> bytes:
    """Strict Open XML differs in its namespaces, under which openpyxl finds no cell."""
    if _STRICT not in parts[WORKBOOK]:
        return content
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, xml in parts.items():
            for strict, usual in _NAMESPACES.items():
                xml = xml.replace(_STRICT + strict, _USUAL + usual)
            archive.writestr(name, xml.replace(b' conformance="strict"', b""))
    return packed.getvalue()


def book_in(parts: Mapping[str, bytes]) -> Book:
    links, targets, calculation = dict[str, str](), dict[str, str](), Attributes()

    def opened(name: str, about: Attributes) -> None:
        if name == "sheet":
            links[about["name"]] = next((v for k, v in about.items() if k.endswith(":id")), "")
        elif name == "Relationship":
            path = posixpath.normpath(posixpath.join("/xl", about["Target"]))
            targets[about["Id"]] = path.lstrip("/")
        elif name == "calcPr":
            calculation.update(about)

    scan(parts[WORKBOOK], opened)
    scan(parts["xl/_rels/workbook.xml.rels"], opened)
    return Book(
        {name: targets.get(link, "") for name, link in links.items()},
        is_true(calculation.get("fullCalcOnLoad")),
        calculation.get("calcMode") == "manual" and not is_true(calculation.get("calcOnSave", "1")),
    )


def lay_out(xml: bytes, layout: Layout) -> tuple[set[Place], int]:
    """Note the merges and what is hidden. Return the formulas, and the width that has values."""
    formulas, width = set[Place](), 0
    row, reference, since = 0, "", 0

    def column() -> int:
        """A cell that names no place follows the one before it."""
        return (coordinate_to_tuple(reference)[1] - 1 if reference else -1) + since

    def opened(name: str, about: Attributes) -> None:
        nonlocal row, reference, since, width
        if name == "c":
            reference, since = (about["r"], 0) if "r" in about else (reference, since + 1)
        elif name in ("v", "is"):
            width = max(width, column() + 1)
        elif name == "f":
            formulas.add((row, column()))
            width = max(width, column() + 1)
        elif name == "row":
            row, reference, since = int(float(about.get("r", row + 1))), "", 0
            if is_true(about.get("hidden")) or float(about.get("ht", 1)) == 0:
                layout.hidden_rows.add(row)
        elif name == "col" and is_true(about.get("hidden")):
            last = min(int(about["max"]), MOST_COLUMNS)
            layout.allowance.spend(last)
            layout.hidden_columns.update(range(int(about["min"]) - 1, last))
        elif name == "mergeCell":
            left, top, right, bottom = (end or 1 for end in range_boundaries(about["ref"]))
            layout.merges.append(Merge((top, left - 1), (bottom, right - 1)))
        elif name == "extLst":
            reference, since, row = "", 0, 0  # Its formulas belong to no cell.

    scan(xml, opened)
    return formulas, min(width, MOST_COLUMNS)


def partly_struck(xml: bytes) -> dict[str, str]:
    """The texts in which some run is struck through, each with what is left of it."""
    found, whole, left = dict[str, str](), list[str](), list[str]()
    is_struck = is_text = False

    def opened(name: str, about: Attributes) -> None:
        nonlocal is_struck, is_text
        is_struck = (
            is_true(about.get("val", "1")) if name == "strike" else is_struck and name != "r"
        )
        is_text = name == "t"

    def closed(name: str) -> None:
        nonlocal is_struck, is_text
        is_text = False
        if name in ("si", "is"):
            found.update({"".join(whole): "".join(left)} if whole != left else {})
            whole[:], left[:], is_struck = [], [], False

    def text(text: str) -> None:
        whole.extend([text] * is_text)
        left.extend([text] * (is_text and not is_struck))

    if b"strike" in xml:
        scan(xml, opened, closed, text)
    return found
