"""Excel 97–2003 workbooks."""

import io
import struct
from collections.abc import Iterator

import xlrd

from fmeca.tabular.cells import CellError, Merge, Sheet, Value, Workbook
from fmeca.tabular.readers import refusals
from fmeca.tabular.readers.marked_text import MarkedText, Run
from fmeca.tabular.readers.number_formats import BUILT_IN_FORMATS, apply_number_format, epoch_of

_XLRD_ERRORS = (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError, TypeError, AttributeError)
_SUPERSCRIPT = 1


def _has_stream(content: bytes, name: str) -> bool:
    return name.encode("utf-16-le") in content


def read(content: bytes, book: Workbook) -> None:
    # An xlsx file with a password is wrapped in this same container, and so are other programs' files.
    if _has_stream(content, "EncryptedPackage"):
        raise refusals.password_error()
    try:
        _read_sheets(content, book)
    except _XLRD_ERRORS as error:
        if "encrypted" in str(error):
            raise refusals.password_error() from error
        if "Can't find workbook" in str(error):
            is_word = _has_stream(content, "WordDocument")
            raise (refusals.old_word_error() if is_word else refusals.unknown_kind_error()) from error
        raise ValueError(error) from error


def _read_sheets(content: bytes, book: Workbook) -> None:
    source = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    reader = _Reader(source, book)
    # xlrd does not say whether a filter is in use, only that a sheet has one.
    sheets_with_filter = {name.scope for name in source.name_obj_list if name.name == "_FilterDatabase"}
    for number in range(source.nsheets):
        reader.read_sheet(source.sheet_by_index(number), has_filter=number in sheets_with_filter)
        source.unload_sheet(number)
        book.progress((number + 1) / source.nsheets)


def _format_code(source: xlrd.Book, key: int) -> str:
    written_code = getattr(source.format_map.get(key), "format_str", None)
    return written_code or BUILT_IN_FORMATS.get(key, "")


class _Reader:
    """xlrd counts rows from 0, and leaves the far ends out of its ranges."""

    def __init__(self, source: xlrd.Book, book: Workbook) -> None:
        self._book = book
        self._epoch = epoch_of(uses_1904_dates=bool(source.datemode))
        self._format_codes = [_format_code(source, style.format_key) for style in source.xf_list]
        self._struck_fonts = {index for index, font in enumerate(source.font_list) if font.struck_out}
        self._raised_fonts = {index for index, font in enumerate(source.font_list) if font.escapement == _SUPERSCRIPT}
        self._struck_styles = {
            index for index, style in enumerate(source.xf_list) if style.font_index in self._struck_fonts
        }

    def read_sheet(self, source: xlrd.sheet.Sheet, has_filter: bool) -> None:
        sheet = self._book.add_sheet(source.name, hidden=bool(source.visibility))
        sheet.is_filtered = has_filter
        for top, bottom, left, right in source.merged_cells:
            self._book.merge(sheet, Merge(top + 1, left, bottom, right - 1))

        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    self._read_cell(source, sheet, row, column)
            layout = source.rowinfo_map.get(row)
            if layout and layout.hidden and row + 1 in sheet.rows:
                sheet.hide(row + 1)
                if layout.outline_level:
                    sheet.is_filtered = True

    def _read_cell(self, source: xlrd.sheet.Sheet, sheet: Sheet, row: int, column: int) -> None:
        cell = source.cell(row, column)
        is_struck = cell.xf_index in self._struck_styles
        font_changes = source.rich_text_runlist_map.get((row, column))
        if font_changes and (self._struck_fonts or self._raised_fonts):
            MarkedText(self._runs(cell.value, font_changes, is_struck)).put(self._book, sheet, row + 1, column)
            return
        self._book.put(sheet, row + 1, column, self._value(cell))
        if is_struck:
            sheet.strike(row + 1, column)

    def _runs(self, text: str, font_changes: list[tuple[int, int]], is_struck: bool) -> Iterator[Run]:
        """Up to the first change, the text is in the cell's own font."""
        start = 0
        is_raised = False
        for offset, font in font_changes:
            yield Run(text[start:offset], is_struck, is_raised)
            start = max(start, offset)
            is_struck = font in self._struck_fonts
            is_raised = font in self._raised_fonts
        yield Run(text[start:], is_struck, is_raised)

    def _value(self, cell: xlrd.sheet.Cell) -> Value:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return apply_number_format(float(cell.value), self._format_codes[cell.xf_index], self._epoch)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return CellError(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return str(cell.value)
