"""Reading the xls files of Excel 97 to 2003."""

import io
import struct
from datetime import date

import olefile
import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from millpool.sheets.allowances import cell_allowance
from millpool.sheets.files import formats
from millpool.sheets.files.layout import Layout, Merge, error_cell
from millpool.sheets.grids import EXCEL_EPOCH, Cell, Grid


def read_xls(content: bytes) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    terms = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    grids, hidden, allowance = [], [], cell_allowance()
    # xlrd would print its remarks on a file's oddities.
    with xlrd.open_workbook(file_contents=_stream(content), logfile=io.StringIO(), **terms) as book:  # type: ignore[arg-type]
        epoch = formats.EPOCH_1904 if book.datemode else EXCEL_EPOCH
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            allowance.spend(sheet.nrows * (1 + sheet.ncols))
            if sheet.visibility:
                hidden.append(sheet.name)
            else:
                grids.append(_grid(book, sheet, Layout(sheet.name, allowance), epoch))
            book.unload_sheet(index)
    return grids, hidden


def _stream(content: bytes) -> bytes:
    """xlrd follows a damaged file's chain of sectors for ever. olefile counts them, by the sizes
    that the file states (MS-CFB 2.2), so those are held to its length first."""
    shift, tables, small_tables = struct.unpack_from("<30xH12xI16xI", content)
    sectors = len(content) >> shift
    if shift not in (9, 12) or tables > sectors // 64 + 109 or small_tables > sectors:
        raise ValueError("a table is longer than its file")
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if max(container.get_size(name), getattr(container.root, "size", 0)) > len(content):
            raise ValueError("a stream is longer than its file")
        stream: bytes = container.openstream(name).read()
    if stream[:1] != b"\x09":  # Every BIFF stream starts so, and no other container does.
        raise ValueError("no workbook")
    return stream


def _unstruck(book: Book, text: str, runs: list[tuple[int, int]], font: int) -> str:
    """`runs` says where in the text each further font begins."""
    starts = [(0, font), *runs]
    ends = [*(start for start, _ in runs), len(text)]
    pairs = zip(starts, ends, strict=True)
    return "".join(text[a:b] for (a, own), b in pairs if not book.font_list[own].struck_out)


def _grid(book: Book, sheet: Sheet, layout: Layout, epoch: date) -> Grid:
    for row in range(sheet.nrows):
        cells: list[Cell] = []
        for index, cell in enumerate(sheet.row(row)):
            style = book.xf_list[cell.xf_index or 0]
            if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                number, stated = float(cell.value), book.format_map.get(style.format_key)
                written = (stated.format_str if stated else None) or "General"
                written = formats.format_of(style.format_key, written, number)
                cells.append(formats.cell_of(number, written, epoch))
            elif cell.ctype == xlrd.XL_CELL_ERROR:
                cells.append(error_cell(xlrd.error_text_from_code.get(int(cell.value), "")))
            else:
                is_truth = cell.ctype == xlrd.XL_CELL_BOOLEAN
                cells.append(str(bool(cell.value) if is_truth else cell.value))
            runs = sheet.rich_text_runlist_map.get((row, index))
            if runs and (left := _unstruck(book, str(cell.value), runs, style.font_index)).strip():
                cells[-1] = left
            elif cell.value != "" and book.font_list[style.font_index].struck_out:
                layout.struck.add((row + 1, index))
        layout.add(row + 1, cells)
    layout.hidden_rows = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
    layout.hidden_columns = {index for index, about in sheet.colinfo_map.items() if about.hidden}
    layout.merges = [
        Merge((top + 1, left), (below, beyond - 1))
        for top, below, left, beyond in sheet.merged_cells
    ]
    return layout.grid(epoch)
