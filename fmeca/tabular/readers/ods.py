"""OpenDocument spreadsheets."""

import re
from datetime import datetime, timedelta
from zipfile import ZipFile

from fmeca.tabular.cells import CellError, Merge, Percent, Sheet, Value, Workbook
from fmeca.tabular.readers import xml

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_CELL_TAGS = ("table-cell", "covered-table-cell")
#: Comments and drawings hold paragraphs, but are not cells.
_SKIPPED_TAGS = ("annotation", "frame", "shapes", "custom-shape")


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error":
        return CellError(text)
    if kind in ("float", "currency"):
        return float(cell["office:value"])
    if kind == "percentage":
        return Percent(cell["office:value"])
    if kind == "date":
        return datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
    if kind == "time":
        return _duration(cell["office:time-value"], text)
    return text


def _duration(iso_duration: str, fallback: str) -> Value:
    match = _DURATION.fullmatch(iso_duration)
    if not match:
        return fallback
    minus, *parts = match.groups()
    days, hours, minutes, seconds = (float(part or 0) for part in parts)
    duration = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -duration if minus else duration


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


class _Reader:
    """Empty rows and cells are stored as counts, which may run to a million. They are skipped, not expanded."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.sheet = Sheet("")
        self.row = 0
        self.row_repeats = 0
        self.column = 0
        #: The attributes and the paragraphs of the current cell.
        self.cell: dict[str, str] = {}
        self.lines: list[str] = []
        self.in_line = False
        #: How deep the parser is within a skipped element.
        self.skipped_depth = 0
        self.style = ""
        self.hidden_styles: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.skipped_depth or tag in _SKIPPED_TAGS:
            self.skipped_depth += 1
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheet = self.book.add_sheet(attributes.get("table:name", ""), hidden)
            self.row = 1
        elif tag == "table-row":
            self.column = 0
            self.row_repeats = _count(attributes, "table:number-rows-repeated")
        elif tag in _CELL_TAGS:
            self.cell = attributes
            self.lines = []
        elif tag == "p":
            self.lines.append("")
            self.in_line = True
        elif tag in ("s", "tab", "line-break"):
            self.characters("\n" if tag == "line-break" else " ")

    def characters(self, text: str) -> None:
        if self.in_line and not self.skipped_depth:
            self.lines[-1] += text

    def end(self, tag: str) -> None:
        if self.skipped_depth:
            self.skipped_depth -= 1
        elif tag == "p":
            self.in_line = False
        elif tag == "table-row":
            self.row += self.row_repeats
        elif tag in _CELL_TAGS:
            self._end_cell(is_covered=tag == "covered-table-cell")

    def _end_cell(self, is_covered: bool) -> None:
        """A covered cell lies under a merged one, and is not shown."""
        column_repeats = _count(self.cell, "table:number-columns-repeated")
        value = "" if is_covered else _value(self.cell, "\n".join(self.lines).strip())
        if value != "":
            self._put_repeated(value, column_repeats)

        rows_spanned = int(self.cell.get("table:number-rows-spanned", 1))
        columns_spanned = int(self.cell.get("table:number-columns-spanned", 1))
        if rows_spanned > 1 or columns_spanned > 1:
            bottom = self.row + rows_spanned - 1
            right = self.column + columns_spanned - 1
            self.sheet.merges.append(Merge(self.row, self.column, bottom, right))
        self.column += column_repeats

    def _put_repeated(self, value: Value, column_repeats: int) -> None:
        for row in range(self.row, self.row + self.row_repeats):
            for column in range(self.column, self.column + column_repeats):
                self.book.put(self.sheet, row, column, value)
                if row not in self.sheet.rows:
                    return  # It held only invisible characters.


def read(archive: ZipFile, book: Workbook) -> None:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and xml.elements(archive, manifest, "encryption-data"):
        raise xml.password_error()
    reader = _Reader(book)
    xml.stream(archive, "content.xml", reader.start, reader.end, reader.characters, book.progress)
