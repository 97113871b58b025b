"""The tables of a Word document. Words that a tracked change deletes count as struck through."""

import re
from collections import deque
from dataclasses import dataclass, field, replace
from zipfile import ZipFile

from fmeca.tabular.cells import Merge, Workbook
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.document_tables import Document, DocumentTable
from fmeca.tabular.readers.marked_text import MarkedText
from fmeca.tabular.readers.refusals import no_table_error

MAIN_PART = re.compile(r"word/document\d*\.xml")
#: Former formatting, the old place of moved text, the second copy of a drawing, pronunciation hints and tab stops.
_SKIPPED_TAGS = {"rPrChange", "pPrChange", "trPrChange", "tcPrChange", "moveFrom", "Fallback", "rt", "tabs"}
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
#: Word stores the names of its own styles in English, whatever its language.
_HEADING_STYLE = re.compile(r"heading ?\d|title|caption", re.IGNORECASE)
_LONGEST_HEADING_RUNS = 200


@dataclass
class _Styles:
    headings: set[str] = field(default_factory=set)
    struck: set[str] = field(default_factory=set)
    raised: set[str] = field(default_factory=set)
    _current: str = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style":
            self._current = xml.unprefixed(attributes).get("styleId", "")
        elif tag == "name" and _HEADING_STYLE.fullmatch(_value(attributes)):
            self.headings.add(self._current)
        elif tag in ("strike", "dstrike") and self._current and xml.is_on(attributes):
            self.struck.add(self._current)
        elif self._current and _raises(tag, attributes):
            self.raised.add(self._current)


def _value(attributes: dict[str, str]) -> str:
    return xml.unprefixed(attributes).get("val", "")


def _raises(tag: str, attributes: dict[str, str]) -> bool:
    return tag == "vertAlign" and _value(attributes) == "superscript"


class _Table(DocumentTable):
    """A tall cell is written once in each row: first with vMerge "restart", then with a bare vMerge."""

    def __init__(self, book: Workbook) -> None:
        super().__init__()
        self._book = book
        self.text = MarkedText()
        self.span = 1
        self.continues_above = False
        self.is_row_deleted = False
        self.is_row_hidden = False
        self.has_visible_text = False
        #: By column, the last cell that is not a continuation, with its place in the sheet's merges if it has one.
        self._cells_above: dict[int, tuple[Merge, int | None]] = {}

    def start_row(self) -> None:
        super().start_row()
        self.is_row_deleted = self.is_row_hidden = self.has_visible_text = False

    def end_row(self) -> None:
        if self.is_row_hidden or not self.has_visible_text:
            self.sheet.hide(self.row)

    def start_cell(self) -> None:
        self.text = MarkedText()
        self.span = 1
        self.continues_above = False

    def end_cell(self) -> None:
        if self.continues_above and self.column in self._cells_above:
            area, place = self._cells_above[self.column]
            self._keep(replace(area, bottom=self.row), place)
        else:
            self.text.put(self._book, self.sheet, self.row, self.column)
            if self.column in self.sheet.columns:
                self._keep(Merge(self.row, self.column, self.row, self.column + self.span - 1), None)
        self.advance(self.span)

    def _keep(self, area: Merge, place: int | None) -> None:
        if place is not None:
            self.sheet.merges[place] = area
        elif (area.top, area.left) != (area.bottom, area.right):
            place = len(self.sheet.merges)
            self._book.merge(self.sheet, area)
        self._cells_above[area.left] = (area, place)


class _Reader:
    """<tbl> is a table, <tr> a row, <tc> a cell, <p> a paragraph, <r> a run and <t> its text. <…Pr> formats each."""

    def __init__(self, book: Workbook, styles: _Styles) -> None:
        self._book = book
        self._styles = styles
        self._document = Document(book)
        #: The elements that are open, and the tables among them.
        self._path: list[str] = []
        self._tables: list[_Table] = []
        self._skipped_depth = 0
        #: Of the paragraph, outside a table.
        self._runs: deque[str] = deque(maxlen=_LONGEST_HEADING_RUNS)
        self._style = ""
        self._has_outline_level = False
        self._is_struck = False
        self._is_raised = False
        self._is_invisible = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._skipped_depth or tag in _SKIPPED_TAGS:
            self._skipped_depth += 1
            return
        if tag == "tbl":
            self._tables.append(_Table(self._book))
        elif tag in _CHARACTERS:
            self._add(_CHARACTERS[tag])
        else:
            self._start_format(tag, attributes)
            if self._tables:
                self._start_in_table(self._tables[-1], tag, attributes)
        self._path.append(tag)

    def _start_format(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "p":
            self._style = ""
            self._has_outline_level = False
        elif tag == "pStyle":
            self._style = _value(attributes)
        elif tag == "outlineLvl":
            self._has_outline_level = _value(attributes) != "9"
        elif tag == "r":
            self._is_struck = self._style in self._styles.struck
            self._is_raised = self._is_invisible = False
        elif tag == "rStyle":
            self._is_struck |= _value(attributes) in self._styles.struck
            self._is_raised = _value(attributes) in self._styles.raised
        elif tag == "vertAlign":
            self._is_raised = _raises(tag, attributes)
        elif tag == "strike" or (tag == "dstrike" and xml.is_on(attributes)):
            self._is_struck = xml.is_on(attributes)
        elif tag == "vanish":
            self._is_invisible = xml.is_on(attributes)

    def _start_in_table(self, table: _Table, tag: str, attributes: dict[str, str]) -> None:
        if tag == "tr":
            table.start_row()
        elif tag == "tc":
            table.start_cell()
        elif tag == "gridSpan":
            table.span = max(int(_value(attributes)), 1)
        elif tag == "gridBefore":
            table.advance(max(int(_value(attributes)), 0))
        elif tag == "vMerge":
            table.continues_above = _value(attributes) != "restart"
        elif tag == "del" and self._path[-1] == "trPr":
            table.is_row_deleted = True
        elif tag == "hidden" and self._path[-1] == "trPr":
            table.is_row_hidden = xml.is_on(attributes)

    def characters(self, text: str) -> None:
        if not self._skipped_depth and self._path[-1] in ("t", "delText"):
            self._add(text)

    def _add(self, text: str) -> None:
        is_struck = self._is_struck or "del" in self._path
        if self._tables:
            table = self._tables[-1]
            table.text.add(text, is_struck or table.is_row_deleted, self._is_raised)
            if not self._is_invisible:
                table.has_visible_text = True
        elif not is_struck:
            self._runs.append(text)

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
            return
        self._path.pop()
        if tag == "p":
            self._end_paragraph()
        elif tag == "tc":
            self._tables[-1].end_cell()
        elif tag == "tr":
            self._tables[-1].end_row()
        elif tag == "tbl":
            self._end_table(self._tables.pop())

    def _end_paragraph(self) -> None:
        if self._tables:
            self._tables[-1].text.add("\n")
        elif self._has_outline_level or self._style in self._styles.headings:
            self._document.heading("".join(self._runs))
        else:
            self._document.paragraph("".join(self._runs))
        self._runs.clear()

    def _end_table(self, table: _Table) -> None:
        if self._tables and table.is_only_layout:
            table.pour_into(self._tables[-1].text)
            self._tables[-1].has_visible_text = True
        else:
            self._document.add(table)


def read(archive: ZipFile, name: str, book: Workbook) -> None:
    styles = _Styles()
    if "word/styles.xml" in archive.namelist():
        xml.stream(archive, "word/styles.xml", styles.start)
    reader = _Reader(book, styles)
    xml.stream(archive, name, reader.start, reader.end, reader.characters, book.progress)
    if not book.sheets:
        raise no_table_error()
