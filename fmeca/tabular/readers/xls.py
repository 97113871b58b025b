"""Excel 97–2003 workbooks."""

import io
import struct
from datetime import datetime

import xlrd

from fmeca.tabular.cells import CellError, Merge, Workbook
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of

_XLRD_ERRORS = (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError, TypeError, AttributeError)


def read(content: bytes, book: Workbook) -> None:
    # An xlsx file with a password is wrapped in this same container.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise xml.password_error()
    try:
        _read_sheets(content, book)
    except _XLRD_ERRORS as error:
        if "encrypted" in str(error):
            raise xml.password_error() from error
        raise ValueError(error) from error


def _read_sheets(content: bytes, book: Workbook) -> None:
    source = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    epoch = epoch_of(uses_1904_dates=bool(source.datemode))
    number_formats = [source.format_map.get(style.format_key) for style in source.xf_list]
    format_codes = [getattr(number_format, "format_str", None) or "" for number_format in number_formats]
    for number in range(source.nsheets):
        _read_sheet(source.sheet_by_index(number), book, format_codes, epoch)
        source.unload_sheet(number)
        book.progress((number + 1) / source.nsheets)


def _read_sheet(source: xlrd.sheet.Sheet, book: Workbook, format_codes: list[str], epoch: datetime) -> None:
    """xlrd counts rows from 0, and leaves the far ends out of its ranges."""
    sheet = book.add_sheet(source.name, hidden=bool(source.visibility))
    sheet.merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in source.merged_cells]
    for row in range(source.nrows):
        for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                code = format_codes[source.cell_xf_index(row, column)]
                if not code and kind == xlrd.XL_CELL_DATE:
                    code = "d"
                value = apply_number_format(float(value), code, epoch)
            elif kind == xlrd.XL_CELL_ERROR:
                value = CellError(xlrd.error_text_from_code.get(value, "#N/A"))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = "TRUE" if value else "FALSE"
            book.put(sheet, row + 1, column, value)
