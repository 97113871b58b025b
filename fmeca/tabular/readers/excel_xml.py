"""Excel 2003 XML spreadsheets, which many report writers export under the name .xls."""

import re
from datetime import datetime

from fmeca.tabular.cells import CellError, Merge, Sheet, Value, Workbook
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.iso_times import iso_value
from fmeca.tabular.readers.marked_text import MarkedText
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
#: The formats that go by a name. The rest of them leave a number as it is.
_NAMED_FORMATS = {
    **dict.fromkeys(["General Date", "Long Date", "Medium Date", "Short Date"], "d"),
    **dict.fromkeys(["Long Time", "Medium Time", "Short Time"], "h:mm"),
    **dict.fromkeys(["General Number", "Currency", "Euro Currency", "Fixed", "Standard", "Scientific"], ""),
    **dict.fromkeys(["Yes/No", "True/False", "On/Off"], ""),
    "Percent": "0%",
}
_EPOCH = epoch_of(uses_1904_dates=False)
#: A time of day is written on this day. Before Excel's false 29 February 1900, each day is written one later.
_DAY_ZERO = datetime.fromisoformat("1899-12-31")
_FALSE_LEAP_DAY = datetime.fromisoformat("1900-03-01")
#: Reports that are written by hand often leave these in their texts.
_BARE_AMPERSAND = re.compile(r"&(?!#\d+;|#x[0-9a-fA-F]+;|(?:amp|lt|gt|quot|apos);)")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def _date_or_time(text: str, format_code: str) -> Value:
    value = iso_value(text)
    if isinstance(value, datetime) and _DAY_ZERO <= value < _FALSE_LEAP_DAY:
        return value - _DAY_ZERO
    return iso_value(text, format_code)


def _value(text: str, kind: str, format_code: str) -> Value:
    if kind == "Number":
        try:
            return apply_number_format(float(text), format_code, _EPOCH)
        except ValueError:
            return text
    if kind == "DateTime":
        return _date_or_time(text, format_code)
    if kind == "Boolean":
        return "TRUE" if text == "1" else "FALSE"
    return CellError(text) if kind == "Error" else text


class _Reader:
    """Rows and cells follow on from the one before, unless they give an Index, which counts from 1."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._style = ""
        self._formats: dict[str, str] = {}
        self._struck_styles: set[str] = set()
        self._sheet = Sheet("")
        self._row = 0
        self._row_attributes: dict[str, str] = {}
        self._column = 0
        self._cell: dict[str, str] = {}
        self._kind = ""
        self._text = MarkedText()
        self._path: list[str] = []

    def start(self, tag: str, prefixed_attributes: dict[str, str]) -> None:
        attributes = xml.unprefixed(prefixed_attributes)
        self._path.append(tag)
        if tag == "Cell":
            self._cell = attributes
            self._column = int(attributes.get("Index", self._column + 1)) - 1
            self._text = MarkedText()
        elif tag == "Data" and "Comment" not in self._path:
            self._kind = attributes.get("Type", "")
        elif tag == "Row":
            self._row = int(attributes.get("Index", self._row + 1))
            self._row_attributes = attributes
            self._column = 0
        elif tag == "Worksheet":
            self._sheet = self._book.add_sheet(attributes.get("Name", ""))
            self._row = 0
        elif tag == "FilterOn":
            self._sheet.is_filtered = True
        elif "Styles" in self._path:
            self._read_style(tag, attributes)

    def _read_style(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "Style":
            self._book.count(1, 0)
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent", ""), "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self._formats[self._style] = _NAMED_FORMATS.get(code, code)
        elif tag == "Font" and attributes.get("StrikeThrough") == "1":
            self._struck_styles.add(self._style)

    @property
    def _cell_style(self) -> str:
        return self._cell.get("StyleID") or self._row_attributes.get("StyleID", "")

    def characters(self, text: str) -> None:
        if self._path[-1] == "Visible" and text.strip() in ("SheetHidden", "SheetVeryHidden"):
            self._sheet.hidden = True
        elif "Data" in self._path and "Comment" not in self._path:
            is_plain = self._path[-1] == "Data"
            is_struck = self._cell_style in self._struck_styles if is_plain else "S" in self._path
            self._text.add(text, is_struck, is_raised="Sup" in self._path)

    def end(self, tag: str) -> None:
        self._path.pop()
        if tag == "Cell":
            self._end_cell()
        elif tag == "Row":
            if self._row_attributes.get("Hidden") == "1":
                self._sheet.hide(self._row)
            self._row += int(self._row_attributes.get("Span", 0))
        elif tag == "Worksheet":
            self._sheet.rows = dict(sorted(self._sheet.rows.items()))

    def _end_cell(self) -> None:
        if text := self._text.whole.strip():
            value = _value(text, self._kind, self._formats.get(self._cell_style, ""))
            self._book.put(self._sheet, self._row, self._column, value)
            if self._text.has_struck_words:
                self._sheet.strike(self._row, self._column, self._text.standing)

        down, across = (max(int(self._cell.get(name, 0)), 0) for name in ("MergeDown", "MergeAcross"))
        if down or across:
            self._book.merge(self._sheet, Merge(self._row, self._column, self._row + down, self._column + across))
        self._column += across + 1


def read(text: str, book: Workbook) -> None:
    text = _CONTROL_CHARACTER.sub("", text).lstrip()
    if "<![CDATA[" not in text:
        text = _BARE_AMPERSAND.sub("&amp;", text)
    reader = _Reader(book)
    xml.stream_text(text, reader.start, reader.end, reader.characters, book.progress)
