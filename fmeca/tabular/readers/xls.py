"""Excel 97–2003 workbooks."""

import io
import struct
from datetime import datetime

import xlrd

from fmeca.tabular.cells import CellError, Merge, Workbook, apply_number_format
from fmeca.tabular.readers import xml


def read(content: bytes, book: Workbook) -> None:
    # An xlsx file with a password is wrapped in this same container.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise xml.encrypted()
    try:
        _read(content, book)
    except (
        xlrd.XLRDError,
        xlrd.compdoc.CompDocError,
        struct.error,
        AssertionError,
        TypeError,
        AttributeError,
    ) as error:
        raise xml.encrypted() if "encrypted" in str(error) else ValueError(error) from error


def _read(content: bytes, book: Workbook) -> None:
    source = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    epoch = datetime.fromisoformat("1904-01-01" if source.datemode else "1899-12-30")
    codes = [getattr(source.format_map.get(style.format_key), "format_str", None) or "" for style in source.xf_list]
    for number in range(source.nsheets):
        found = source.sheet_by_index(number)
        sheet = book.add_sheet(found.name, bool(found.visibility))
        sheet.merges = [Merge(top + 1, left, bottom, right - 1) for top, bottom, left, right in found.merged_cells]
        for row in range(found.nrows):
            for column, (kind, value) in enumerate(zip(found.row_types(row), found.row_values(row), strict=True)):
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    code = codes[found.cell_xf_index(row, column)] or ("d" if kind == xlrd.XL_CELL_DATE else "")
                    value = apply_number_format(float(value), code, epoch)
                elif kind == xlrd.XL_CELL_ERROR:
                    value = CellError(xlrd.error_text_from_code.get(value, "#N/A"))
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    value = "TRUE" if value else "FALSE"
                book.put(sheet, row + 1, column, value)
        source.unload_sheet(number)
        book.progress((number + 1) / source.nsheets)
