import io
from datetime import UTC, date
from zipfile import ZipFile

from openpyxl import Workbook, load_workbook

from app.services.pool.importing.uploads import MODELS
from millpool.sheets.grids import File
from millpool.sheets.mappings import ImportMapping
from millpool.sheets.options import SheetOptions
from millpool.sheets.parties import Directory
from millpool.sheets.reading import read_files
from millpool.sheets.scope import Known

TODAY = date(2026, 12, 21)


def workbook(formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in dict(formats).items():
        book.worksheets[0][cell].number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


def opened(content):
    return load_workbook(io.BytesIO(content))


def table_in(book, name):
    headings, *rows = book[name].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def read_sheet(content, zone=UTC, mapping=None, **options):
    """The reading, and its valid records as dicts."""
    content = content.encode() if isinstance(content, str) else content
    said = mapping and ImportMapping.model_validate(mapping)
    known = Known(Directory(zone), TODAY)
    reading = read_files([File("", content)], SheetOptions(**options), known, said)
    lists = reading.records(MODELS)
    return reading, [record.model_dump() for records in lists.values() for record in records]


def faults_of(content, **options):
    """Each fault's row, column and code."""
    reading, _ = read_sheet(content, **options)
    return [(fault.row, fault.column, fault.code) for fault in reading.faults]


def values_of(content, field, **options):
    reading, records = read_sheet(content, **options)
    assert reading.faults == []
    return [record[field] for record in records]


def edited(content, edit):
    """A workbook, after `edit` has had its first sheet."""
    book = opened(content)
    edit(book.worksheets[0])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def rewritten(content, part, old, new):
    """A workbook with other XML in one part, as no library here would write it."""
    with ZipFile(io.BytesIO(content)) as source, ZipFile(saved := io.BytesIO(), "w") as target:
        assert old.encode() in source.read(part)
        for name in source.namelist():
            text = source.read(name)
            target.writestr(
                name, text.replace(old.encode(), new.encode()) if name == part else text
            )
    return saved.getvalue()
