"""Tells what kind of file an upload is, by its content, and opens it."""

from millpool.domain.errors import MillpoolError
from millpool.sheets.files import ods, xlsx_parts
from millpool.sheets.files.delimited import read_csv
from millpool.sheets.files.markup import unpacked
from millpool.sheets.files.xls import read_xls
from millpool.sheets.files.xlsx import read_xlsx
from millpool.sheets.grids import File, Grid, refusal
from millpool.sheets.wording import BadFile

MOST_SHEETS = 200

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HAS_PASSWORD = BadFile.PASSWORD()


def is_workbook(file: File) -> bool:
    return file.content.startswith((_ZIP, _OLD_OFFICE))


def opened(file: File, encoding: str | None) -> tuple[list[Grid], list[str]]:
    """The visible sheets that have cells, and the names of the hidden ones."""
    grids, hidden = _workbook(file) if is_workbook(file) else ([read_csv(*file, encoding)], [])
    if not (grids := [grid for grid in grids if grid.rows]):
        cause = BadFile.ONLY_HIDDEN(sheet=hidden[0]) if hidden else BadFile.EMPTY()
        raise refusal(file.name, "empty", cause)
    if len(grids) > MOST_SHEETS:
        raise refusal(file.name, "too_long", BadFile.MANY_SHEETS(most=MOST_SHEETS))
    return grids, hidden


def _workbook(file: File) -> tuple[list[Grid], list[str]]:
    name, content = file
    try:
        if content.startswith(_OLD_OFFICE):
            return read_xls(content)
        parts = unpacked(content)
        if xlsx_parts.WORKBOOK in parts:
            return read_xlsx(content, parts)
        if b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
            raise refusal(name, "not_a_sheet", _HAS_PASSWORD)
        if ods.CONTENT in parts and b"spreadsheet" in parts.get("mimetype", b""):
            return ods.read_ods(parts)
    except MillpoolError:
        raise
    except Exception as error:
        if "EncryptedPackage".encode("utf-16-le") in content or "encrypted" in str(error):
            raise refusal(name, "not_a_sheet", _HAS_PASSWORD) from None
        # A damaged file fails in zip, zlib, XML or a library's own checks, each in its own way.
        message = BadFile.DAMAGED(error=type(error).__name__)
        raise refusal(name, "invalid_workbook", message) from None
    raise refusal(name, "not_a_sheet", BadFile.NOT_A_WORKBOOK())
