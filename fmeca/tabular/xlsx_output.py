"""Writing sheets that an engineer would send on. Text is always written as text, never as a formula."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet


class _Colours(NamedTuple):
    background: str
    text: str


_ZONE_COLOURS = {
    "H": _Colours("#F7C3BA", "#8C1A0B"),
    "M": _Colours("#FBE5A8", "#6B4300"),
    "L": _Colours("#CFEBD8", "#15532F"),
}
_CELL_STYLE = {"border": 1, "border_color": "#C2CAD5", "text_wrap": True}
_HEADING_STYLE = {"bold": True, "bg_color": "#1B2430", "font_color": "#FFFFFF"}
#: Counted from 0. The title block is above it.
HEADER_ROW = 3
#: Heights, in points.
_HEADER_HEIGHT = 45
_LINE_HEIGHT = 15
_TALLEST_ROW = 400
#: Wrapping at spaces leaves part of each line unused.
_WRAPPING_ALLOWANCE = 1.1
_WIDEST_CENTRED_COLUMN = 13
_LONGEST_SHEET_NAME = 31
#: XlsxWriter's codes.
_A4_PAPER = 9
_NO_GRIDLINES = 2


@dataclass(frozen=True)
class Formula:
    """Ours, never a user's. Its value is saved with it, for programs that do not calculate."""

    text: str
    value: object


@dataclass(frozen=True)
class Coloured:
    value: object
    zone: str


@dataclass(frozen=True)
class Column:
    heading: str
    width: float = 26
    #: Excel's data validation, for cells that people fill in.
    validation: dict[str, object] | None = None

    @property
    def alignment(self) -> str:
        return "center" if self.width <= _WIDEST_CENTRED_COLUMN else "left"


def _zone_style(zone: str) -> dict[str, object]:
    colours = _ZONE_COLOURS[zone]
    return {"bg_color": colours.background, "font_color": colours.text, "bold": True}


def _lines_needed(row: Sequence[object], columns: Sequence[Column]) -> int:
    """An estimate, for the row's longest text once it is wrapped."""
    most_lines = 1
    for value, column in zip(row, columns, strict=False):
        if isinstance(value, str):
            lines = sum(1 + int(_WRAPPING_ALLOWANCE * len(paragraph) / column.width) for paragraph in value.split("\n"))
            most_lines = max(most_lines, lines)
    return most_lines


class Book:
    """An xlsx file that is being written. Each sheet's rows must be written from the top down."""

    def __init__(self, title: str, subtitle: str) -> None:
        self.title = title
        self.subtitle = subtitle
        self._file = BytesIO()
        # Rows are written out as they come, so memory does not grow with them.
        self._book = xlsxwriter.Workbook(self._file, {"constant_memory": True})
        self._styles: dict[object, Format] = {}

    def style(self, **properties: object) -> Format:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"valign": "top", **properties})
        return self._styles[key]

    def sheet(self, name: str) -> Worksheet:
        """A new sheet with a title block, set up for printing."""
        sheet = self._book.add_worksheet(name[:_LONGEST_SHEET_NAME])
        sheet.hide_gridlines(_NO_GRIDLINES)
        sheet.set_landscape()
        sheet.set_paper(_A4_PAPER)
        sheet.fit_to_pages(width=1, height=0)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.6)
        sheet.set_footer("&L&A&R&P / &N")  # The sheet's name on the left, and "page / pages" on the right.
        sheet.write_string(0, 0, f"{self.title} – {name}", self.style(bold=True, font_size=14))
        sheet.write_string(1, 0, self.subtitle, self.style(font_color="#566273"))
        return sheet

    def put(self, sheet: Worksheet, row: int, column: int, value: object, **properties: object) -> None:
        properties = {**_CELL_STYLE, **properties}
        if isinstance(value, Coloured):
            properties |= _zone_style(value.zone)
            value = value.value
        if isinstance(value, date):
            properties["num_format"] = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
        style = self.style(**properties)

        if isinstance(value, Formula):
            sheet.write_formula(row, column, value.text, style, "" if value.value is None else value.value)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, style)
        elif isinstance(value, int | float | Decimal):
            sheet.write_number(row, column, float(value), style)
        elif value:
            text = str(value)
            if text.endswith("</r>"):
                # XlsxWriter takes <r>…</r> for its own markup. A trailing space, which reading trims, stops it.
                text += " "
            sheet.write_string(row, column, text, style)
        else:
            sheet.write_blank(row, column, None, style)

    def table(
        self, name: str, columns: Sequence[Column], rows: Iterable[Sequence[object]], spare_rows: int = 0
    ) -> Worksheet:
        """A sheet with a frozen and repeated header, and filters. Validation goes on for `spare_rows` below it."""
        sheet = self.sheet(name)
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width)
            self.put(sheet, HEADER_ROW, index, column.heading, **_HEADING_STYLE, align=column.alignment)
        sheet.set_row(HEADER_ROW, _HEADER_HEIGHT)

        last_row = HEADER_ROW
        for row in rows:
            last_row += 1
            # LibreOffice does not fit a row to its wrapped text when it opens a file.
            lines = _lines_needed(row, columns)
            if lines > 1:
                sheet.set_row(last_row, min(_LINE_HEIGHT * lines, _TALLEST_ROW))
            for index, value in enumerate(row):
                self.put(sheet, last_row, index, value, align=columns[index].alignment)

        for index, column in enumerate(columns):
            if column.validation:
                sheet.data_validation(HEADER_ROW + 1, index, last_row + spare_rows + 1, index, column.validation)
        sheet.freeze_panes(HEADER_ROW + 1, 1)
        sheet.autofilter(HEADER_ROW, 0, last_row, len(columns) - 1)
        sheet.repeat_rows(HEADER_ROW)
        return sheet

    def highlight_from(self, sheet: Worksheet, column: int, last_row: int, threshold: float) -> None:
        """Colours the values from the threshold up. The rule is live, so it follows a formula's changes."""
        style = self._book.add_format(_zone_style("H"))
        # With no upper bound, text would count as greater than any number.
        rule = {"type": "cell", "criteria": "between", "minimum": threshold, "maximum": 1e300, "format": style}
        first_row = HEADER_ROW + 1
        sheet.conditional_format(first_row, column, max(last_row, first_row), column, rule)

    def finish(self) -> bytes:
        self._book.close()
        return self._file.getvalue()
