"""The tables of a web page, which many systems export under the name .xls."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from fmeca.tabular.cells import Merge, Value, Workbook
from fmeca.tabular.readers import refusals
from fmeca.tabular.readers.document_tables import Document, DocumentTable
from fmeca.tabular.readers.html_tokens import Stylesheet, Tag, tokens
from fmeca.tabular.readers.marked_text import MarkedText
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_LINE_BREAKS = {"br", "p", "div", "li", *_HEADINGS}
#: They may mark words as struck through, raised or hidden.
_SPANS = {"s", "strike", "del", "span", "font", "a", "b", "i", "u", "em", "strong", "p", "div", "li", "select", "sup"}
_DEEPEST = 100
_SPACES = re.compile(r"\s+")
_SPAN = re.compile(r"\d{1,6}")
_NUMBER = re.compile(r"-?\d{1,30}(\.\d{1,30})?([eE][-+]?\d{1,2})?")
#: How a cell shows its number → a format that gives the same kind of value.
_SHOWN_FORMS = (
    (re.compile(r"\d{1,2}([-/.])\d{1,2}\1(\d\d|\d{4})( .*)?|\d{4}([-/.])\d{1,2}\4\d{1,2}( .*)?"), "d"),
    (re.compile(r"\d+:\d\d(:\d\d)?( [AP]M)?"), "[h]:mm"),
    (re.compile(r"-?[\d.,]+ ?%"), "0%"),
    (re.compile(r"-?([1-9][\d.,' ]*|0[.,]\d+)-?"), "0"),
)


def _stored_value(attributes: dict[str, str], shown: str) -> Value | None:
    """Excel and LibreOffice keep a cell's number beside its text, which may be rounded or read two ways."""
    number = attributes.get("x:num") or attributes.get("sdval")
    if not number or not _NUMBER.fullmatch(number):
        return None
    code = next((code for form, code in _SHOWN_FORMS if form.fullmatch(shown)), None)
    if code is None:
        return None
    value = apply_number_format(float(number), code, epoch_of(uses_1904_dates=False))
    if code == "d" and not (isinstance(value, datetime) and f"{value:%y}" in shown):
        return None
    return value


def _span(attributes: dict[str, str], name: str) -> int:
    digits = _SPAN.match(attributes.get(name, ""))
    return max(int(digits[0]), 1) if digits else 1


class _Look(NamedTuple):
    tag: str = ""
    is_struck: bool = False
    is_hidden: bool = False
    is_raised: bool = False


@dataclass
class _Cell:
    attributes: dict[str, str]
    text: MarkedText
    #: That of the cell, then of each element that is open in it.
    looks: list[_Look]


class _Table(DocumentTable):
    """Closing tags are optional, so whatever starts also ends the one before."""

    def __init__(self, book: Workbook, is_hidden: bool) -> None:
        super().__init__()
        self._book = book
        self.sheet.hidden = is_hidden
        self.cell: _Cell | None = None
        self.is_group_hidden = False
        self._row_look: _Look | None = None
        #: By their first column, the cells that reach down into later rows.
        self._tall_cells: dict[int, Merge] = {}

    def open_row(self, look: _Look) -> None:
        self.close_row()
        self.start_row()
        self._row_look = look

    def close_row(self) -> None:
        self.close_cell()
        if self._row_look and (self._row_look.is_hidden or self.is_group_hidden):
            self.sheet.hide(self.row)
        self._row_look = None

    def open_cell(self, attributes: dict[str, str], is_struck: bool) -> None:
        self.close_cell()
        if self._row_look is None:
            self.open_row(_Look())
        is_row_struck = bool(self._row_look and self._row_look.is_struck)
        self.cell = _Cell(attributes, MarkedText(), [_Look(is_struck=is_struck or is_row_struck)])

    def close_cell(self) -> None:
        cell, self.cell = self.cell, None
        if cell is None:
            return
        while (above := self._tall_cells.get(self.column)) and above.bottom >= self.row:
            self._book.count(1, 0)
            self.advance(above.right - above.left + 1)

        stored = _stored_value(cell.attributes, cell.text.whole.strip()) if cell.attributes else None
        if stored is None or cell.text.has_struck_words:
            cell.text.put(self._book, self.sheet, self.row, self.column)
        else:
            self._book.put(self.sheet, self.row, self.column, stored)

        rows, columns = _span(cell.attributes, "rowspan"), _span(cell.attributes, "colspan")
        if rows > 1 or columns > 1:
            merge = Merge(self.row, self.column, self.row + rows - 1, self.column + columns - 1)
            self._book.merge(self.sheet, merge)
            self._tall_cells[self.column] = merge
        self.advance(columns)

    def close(self) -> None:
        self.close_row()
        self.sheet.merges = [replace(merge, bottom=min(merge.bottom, self.row)) for merge in self.sheet.merges]


class PageReader:
    """Several pages of one file share their styles, and the names that their tables have taken."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self.document = Document(book)
        self.stylesheet = Stylesheet()
        self._tables: list[_Table] = []
        self._heading: MarkedText | None = None
        self._has_frames = False

    def read(self, page: str) -> None:
        for token in tokens(page, self.stylesheet, self._book.progress):
            if isinstance(token, str):
                self._add_text(_SPACES.sub(" ", token))
            elif token.is_closing:
                self._close(token.name)
            else:
                self._open(token)
        while self._tables:
            self._close_table()

    def check_tables_found(self) -> None:
        if not self._book.sheets:
            raise refusals.frames_error() if self._has_frames else refusals.no_table_error()

    @property
    def _cell(self) -> _Cell | None:
        return self._tables[-1].cell if self._tables else None

    def _add_text(self, text: str) -> None:
        if self._heading:
            self._heading.add(text)
        if cell := self._cell:
            is_indentation = text == " " and cell.text.is_at_line_start
            if not is_indentation and not cell.looks[-1].is_hidden:
                cell.text.add(text, cell.looks[-1].is_struck, cell.looks[-1].is_raised)
        else:
            self.document.paragraph(text)

    def _open(self, tag: Tag) -> None:
        if tag.name == "table":
            if len(self._tables) >= _DEEPEST:
                raise ValueError("The tables are nested too deeply.")
            self._close_heading()
            self._tables.append(_Table(self._book, self.stylesheet.hides(tag)))
        elif tag.name == "frameset":
            self._has_frames = True
        elif tag.name in _HEADINGS and not self._cell:
            self._heading = MarkedText()
        elif self._tables:
            self._open_in_table(self._tables[-1], tag)

    def _open_in_table(self, table: _Table, tag: Tag) -> None:
        if tag.name in ("td", "th"):
            table.open_cell(tag.attributes, self.stylesheet.strikes(tag))
        elif tag.name == "tr":
            self._close_heading()
            table.open_row(self._look_of(tag, within=_Look()))
        elif tag.name in ("thead", "tbody", "tfoot"):
            table.close_row()
            table.is_group_hidden = self.stylesheet.hides(tag)
        elif cell := table.cell:
            if tag.name in _LINE_BREAKS:
                _break_line(cell.text)
            if tag.name in _SPANS and len(cell.looks) < _DEEPEST:
                cell.looks.append(self._look_of(tag, within=cell.looks[-1]))

    def _look_of(self, tag: Tag, within: _Look) -> _Look:
        # A drop-down list holds every choice, not a value.
        is_hidden = within.is_hidden or tag.name == "select" or self.stylesheet.hides(tag)
        is_raised = within.is_raised or self.stylesheet.raises(tag)
        return _Look(tag.name, within.is_struck or self.stylesheet.strikes(tag), is_hidden, is_raised)

    def _close(self, name: str) -> None:
        if name in _HEADINGS:
            self._close_heading()
        if not self._tables:
            return
        table = self._tables[-1]
        if name in ("td", "th"):
            table.close_cell()
        elif name == "tr":
            table.close_row()
        elif name == "table":
            self._close_table()
        elif cell := table.cell:
            if name in _LINE_BREAKS:
                _break_line(cell.text)
            places = [place for place, look in enumerate(cell.looks) if look.tag == name]
            if places:
                del cell.looks[places[-1] :]

    def _close_heading(self) -> None:
        if self._heading:
            self.document.heading(self._heading.whole)
        self._heading = None

    def _close_table(self) -> None:
        table = self._tables.pop()
        table.close()
        if (cell := self._cell) and table.is_only_layout:
            table.pour_into(cell.text)
        else:
            self.document.add(table)


def _break_line(text: MarkedText) -> None:
    if not text.is_at_line_start:
        text.add("\n")


def read(page: str, book: Workbook) -> None:
    reader = PageReader(book)
    reader.read(page)
    reader.check_tables_found()
