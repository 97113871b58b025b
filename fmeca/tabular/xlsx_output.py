"""Writing sheets that an engineer would send on. Text is always written as text, never as a formula."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

import xlsxwriter

ZONE_COLOURS = {"H": ("#F7C3BA", "#8C1A0B"), "M": ("#FBE5A8", "#6B4300"), "L": ("#CFEBD8", "#15532F")}
#: The rows of the title block. The header comes next.
HEADER_ROW = 3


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
    validation: dict[str, Any] | None = None

    @property
    def is_narrow(self) -> bool:
        return self.width <= 13


class Book:
    def __init__(self, title: str, subtitle: str) -> None:
        self.title, self.subtitle, self._file = title, subtitle, BytesIO()
        # Rows are written out as they come, so memory does not grow with them.
        self._book = xlsxwriter.Workbook(self._file, {"constant_memory": True})
        self._styles: dict[object, Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"valign": "top", **properties})
        return self._styles[key]

    def sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name[:31])
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.4, 0.4, 0.5, 0.6)
        sheet.set_footer("&L&A&R&P / &N")
        sheet.write_string(0, 0, f"{self.title} – {name}", self.style(bold=True, font_size=14))
        sheet.write_string(1, 0, self.subtitle, self.style(font_color="#566273"))
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: object, **properties: Any) -> None:
        properties = {"border": 1, "border_color": "#C2CAD5", "text_wrap": True} | properties
        if isinstance(value, Coloured):
            background, ink = ZONE_COLOURS[value.zone]
            value, properties = value.value, properties | {"bg_color": background, "font_color": ink, "bold": True}
        if isinstance(value, Formula):
            sheet.write_formula(
                row, column, value.text, self.style(**properties), "" if value.value is None else value.value
            )
        elif isinstance(value, date):
            pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
            sheet.write_datetime(row, column, value, self.style(num_format=pattern, **properties))
        elif isinstance(value, int | float | Decimal):
            sheet.write_number(row, column, float(value), self.style(**properties))
        elif value:
            text = str(value)
            # Here XlsxWriter takes <r>…</r> for its own markup. A trailing space, which reading trims, stops it.
            sheet.write_string(row, column, f"{text} " if text.endswith("</r>") else text, self.style(**properties))
        else:
            sheet.write_blank(row, column, None, self.style(**properties))

    def table(self, name: str, columns: Sequence[Column], rows: Iterable[Sequence[object]], spare_rows: int = 0) -> Any:
        """A sheet with a title block, a frozen and repeated header, and filters."""
        sheet = self.sheet(name)
        for number, column in enumerate(columns):
            sheet.set_column(number, number, column.width)
            heading = {"bold": True, "bg_color": "#1B2430", "font_color": "#FFFFFF"}
            self.put(
                sheet, HEADER_ROW, number, column.heading, **heading, align="center" if column.is_narrow else "left"
            )
        sheet.set_row(HEADER_ROW, 45)
        last = HEADER_ROW
        for last, row in enumerate(rows, HEADER_ROW + 1):
            # LibreOffice does not fit a row to its wrapped text when it opens a file.
            texts = (
                (value, column.width) for value, column in zip(row, columns, strict=False) if isinstance(value, str)
            )
            lines = max(
                (sum(1 + int(1.1 * len(p) / width) for p in text.split("\n")) for text, width in texts), default=1
            )
            if lines > 1:
                sheet.set_row(last, min(15 * lines, 400))
            for number, value in enumerate(row):
                self.put(sheet, last, number, value, align="center" if columns[number].is_narrow else "left")
        for number, column in enumerate(columns):
            if column.validation:
                sheet.data_validation(HEADER_ROW + 1, number, last + spare_rows + 1, number, column.validation)
        sheet.freeze_panes(HEADER_ROW + 1, 1)
        sheet.autofilter(HEADER_ROW, 0, last, len(columns) - 1)
        sheet.repeat_rows(HEADER_ROW)
        return sheet

    def colour_from(self, sheet: Any, column: int, last_row: int, threshold: float) -> None:
        """A live rule, so that it follows a formula when its ratings are changed."""
        background, ink = ZONE_COLOURS["H"]
        style = self._book.add_format({"bg_color": background, "font_color": ink, "bold": True})
        rule = {"type": "cell", "criteria": "between", "minimum": threshold, "maximum": 1e300, "format": style}
        sheet.conditional_format(HEADER_ROW + 1, column, max(last_row, HEADER_ROW + 1), column, rule)

    def finish(self) -> bytes:
        self._book.close()
        return self._file.getvalue()
