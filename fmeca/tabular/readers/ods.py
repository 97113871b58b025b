"""OpenDocument spreadsheets."""

import re
from zipfile import ZipFile

from fmeca.core import limits
from fmeca.tabular.allowance import too_many_columns
from fmeca.tabular.cells import CellError, Merge, Percent, Sheet, Value, Workbook, clean_text
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.iso_times import iso_duration, iso_value
from fmeca.tabular.readers.marked_text import MarkedText
from fmeca.tabular.readers.refusals import password_error

_CELL_TAGS = ("table-cell", "covered-table-cell")
#: Comments and drawings hold paragraphs, but are not cells.
_SKIPPED_TAGS = ("annotation", "frame", "shapes", "custom-shape", "tracked-changes")
#: LibreOffice may write either without the other.
_STRIKE_ATTRIBUTES = ("style:text-line-through-style", "style:text-line-through-type")
#: It is "super", or how far the text is raised, and then its size.
_RAISED_POSITION = re.compile(r"super|[1-9]")
#: A sheet has 16,384 columns at most.
_MOST_COLUMNS = 16_384


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error":
        return CellError(text)
    if kind in ("float", "currency"):
        return float(cell["office:value"])
    if kind == "percentage":
        return Percent(cell["office:value"])
    if kind == "date":
        return iso_value(cell["office:date-value"])
    if kind == "time":
        duration = iso_duration(cell["office:time-value"])
        return text if duration is None else duration
    return text


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


class _Styles:
    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        #: For the styles that say: whether their text is struck through.
        self.strikes: dict[str, bool] = {}
        self.raised: set[str] = set()
        self._name = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style":
            self._name = attributes.get("style:name", "")
            if self.strikes.get(attributes.get("style:parent-style-name", "")):
                self.strikes[self._name] = True
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_tables.add(self._name)
        elif tag == "text-properties" and self._name:
            lines = [attributes[name] for name in _STRIKE_ATTRIBUTES if name in attributes]
            if lines:
                self.strikes[self._name] = "none" not in lines
            if _RAISED_POSITION.match(attributes.get("style:text-position", "")):
                self.raised.add(self._name)

    def end(self, tag: str) -> None:
        if tag == "style":
            self._name = ""


class _Reader:
    """Empty rows and cells are stored as counts, which may run to a million. They are skipped, not expanded."""

    def __init__(self, book: Workbook, styles: _Styles) -> None:
        self.book = book
        self.styles = styles
        self.sheet = Sheet("")
        #: The style of the cells that name none.
        self.column_styles: list[str] = []
        self.row = 0
        self.row_attributes: dict[str, str] = {}
        self.row_repeats = 0
        #: Of the current row, by column.
        self.values: dict[int, Value] = {}
        self.standing_texts: dict[int, str] = {}
        self.group_depth = 0
        self.column = 0
        self.cell: dict[str, str] = {}
        self.text = MarkedText()
        #: Whether text is struck through: in the current cell, then in each paragraph or span that is open in it.
        self.strikes: list[bool] = []
        self.is_raised = False
        #: How deep the parser is within a skipped element.
        self.skipped_depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.skipped_depth or tag in _SKIPPED_TAGS:
            self.skipped_depth += 1
        elif tag in _CELL_TAGS:
            self._start_cell(attributes)
        elif tag in ("p", "span") and self.strikes:
            self.strikes.append(self.styles.strikes.get(attributes.get("text:style-name", ""), self.strikes[-1]))
            self.is_raised = attributes.get("text:style-name") in self.styles.raised
        elif tag in ("s", "tab", "line-break"):
            self.characters("\n" if tag == "line-break" else " ")
        elif tag == "table-row":
            self.column = 0
            self.row_attributes = attributes
            self.row_repeats = _count(attributes, "table:number-rows-repeated")
        elif tag == "table-row-group":
            self.group_depth += 1
        elif tag == "table-column":
            repeats = min(_count(attributes, "table:number-columns-repeated"), _MOST_COLUMNS - len(self.column_styles))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * repeats
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.styles.hidden_tables
            self.sheet = self.book.add_sheet(attributes.get("table:name", ""), hidden)
            self.column_styles = []
            self.row = 1
        else:
            self.styles.start(tag, attributes)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self.cell = attributes
        self.text = MarkedText()
        style = attributes.get("table:style-name") or self.row_attributes.get("table:default-cell-style-name", "")
        if not style and self.column < len(self.column_styles):
            style = self.column_styles[self.column]
        self.strikes = [self.styles.strikes.get(style, False)]

    def characters(self, text: str) -> None:
        if len(self.strikes) > 1 and not self.skipped_depth:
            self.text.add(text, self.strikes[-1], self.is_raised)

    def end(self, tag: str) -> None:
        if self.skipped_depth:
            self.skipped_depth -= 1
        elif tag in ("p", "span") and len(self.strikes) > 1:
            self.strikes.pop()
            self.is_raised = False
            if tag == "p":
                self.text.add("\n")
        elif tag in _CELL_TAGS:
            self._end_cell(is_covered=tag == "covered-table-cell")
        elif tag == "table-row":
            self._end_row()
        elif tag == "table-row-group":
            self.group_depth -= 1
        else:
            self.styles.end(tag)

    def _end_row(self) -> None:
        if self.values:
            self._put_rows()
        self.row += self.row_repeats
        self.values = {}
        self.standing_texts = {}

    def _end_cell(self, is_covered: bool) -> None:
        """A covered cell lies under a merged one, and is not shown."""
        column_repeats = _count(self.cell, "table:number-columns-repeated")
        value = "" if is_covered else _value(self.cell, clean_text(self.text.whole))
        if value != "":
            self._keep_for_row(value, column_repeats)

        rows_spanned = int(self.cell.get("table:number-rows-spanned", 1))
        columns_spanned = int(self.cell.get("table:number-columns-spanned", 1))
        if rows_spanned > 1 or columns_spanned > 1:
            bottom = self.row + rows_spanned - 1
            right = self.column + columns_spanned - 1
            self.book.merge(self.sheet, Merge(self.row, self.column, bottom, right))
        self.column += column_repeats
        self.strikes = []

    def _keep_for_row(self, value: Value, column_repeats: int) -> None:
        if len(self.values) + column_repeats > limits.FILE_COLUMNS:
            raise too_many_columns()
        columns = range(self.column, self.column + column_repeats)
        self.values |= dict.fromkeys(columns, value)
        if self.text.has_struck_words:
            self.standing_texts |= dict.fromkeys(columns, self.text.standing)

    def _put_rows(self) -> None:
        if self.row_repeats > 1:
            self.book.expect(self.values.values(), self.row_repeats)
        visibility = self.row_attributes.get("table:visibility", "visible")
        for row in range(self.row, self.row + self.row_repeats):
            for column, value in self.values.items():
                self.book.put(self.sheet, row, column, value)
            for column, standing in self.standing_texts.items():
                self.sheet.strike(row, column, standing)
            if visibility != "visible":
                self.sheet.hide(row)
        if visibility == "filter" or (visibility == "collapse" and self.group_depth):
            self.sheet.is_filtered = True


def read(archive: ZipFile, book: Workbook) -> None:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and xml.elements(archive, manifest, "encryption-data"):
        raise password_error()
    styles = _Styles()
    if "styles.xml" in archive.namelist():
        xml.stream(archive, "styles.xml", styles.start, styles.end)
    reader = _Reader(book, styles)
    xml.stream(archive, "content.xml", reader.start, reader.end, reader.characters, book.progress)


def read_flat(text: str, book: Workbook) -> None:
    """The same in one XML file, as fods."""
    reader = _Reader(book, _Styles())
    xml.stream_text(text, reader.start, reader.end, reader.characters, book.progress)
