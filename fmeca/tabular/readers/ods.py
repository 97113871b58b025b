"""OpenDocument spreadsheets."""

import re
from datetime import datetime, timedelta
from zipfile import ZipFile

from fmeca.tabular.cells import CellError, Merge, Percent, Sheet, Value, Workbook
from fmeca.tabular.readers import xml

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def _value(cell: dict[str, str], text: str) -> Value:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error":
        return CellError(text)
    if kind in ("float", "currency", "percentage"):
        return (Percent if kind == "percentage" else float)(cell["office:value"])
    if kind == "date":
        return datetime.fromisoformat(cell["office:date-value"]).replace(tzinfo=None)
    if kind == "time" and (parts := _DURATION.fullmatch(cell["office:time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return timedelta(days, seconds, hours=hours, minutes=minutes) * (-1 if parts[1] else 1)
    return text


class _Reader:
    """Empty rows and cells are stored as counts, which may run to a million. They are skipped, not expanded."""

    def __init__(self, book: Workbook) -> None:
        self.book, self.sheet = book, Sheet("")
        self.row = self.column = self.repeats = self.depth = 0
        self.cell: dict[str, str] = {}
        self.lines: list[str] = []
        self.in_line = False
        self.style, self.hidden_styles = "", set[str]()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.depth or tag in ("annotation", "frame", "shapes", "custom-shape"):
            self.depth += 1  # comments and drawings are not cells
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.sheet, self.row = self.book.add_sheet(attributes.get("table:name", ""), hidden), 1
        elif tag == "table-row":
            self.column, self.repeats = 0, max(int(attributes.get("table:number-rows-repeated", 1)), 1)
        elif tag in ("table-cell", "covered-table-cell"):
            self.cell, self.lines = attributes, []
        elif tag == "p":
            self.lines.append("")
            self.in_line = True
        elif tag in ("s", "tab", "line-break"):
            self.characters("\n" if tag == "line-break" else " ")

    def characters(self, text: str) -> None:
        if self.in_line and not self.depth:
            self.lines[-1] += text

    def end(self, tag: str) -> None:
        if self.depth:
            self.depth -= 1
        elif tag == "p":
            self.in_line = False
        elif tag == "table-row":
            self.row += self.repeats
        elif tag in ("table-cell", "covered-table-cell"):
            width = max(int(self.cell.get("table:number-columns-repeated", 1)), 1)
            value = _value(self.cell, "\n".join(self.lines).strip()) if tag == "table-cell" else ""
            for row in range(self.row, self.row + self.repeats) if value != "" else ():
                for column in range(self.column, self.column + width):
                    self.book.put(self.sheet, row, column, value)
                    if row not in self.sheet.rows:
                        break
                if row not in self.sheet.rows:
                    break  # it held only invisible characters
            down, across = (int(self.cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down > 1 or across > 1:
                self.sheet.merges.append(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
            self.column += width


def read(archive: ZipFile, book: Workbook) -> None:
    if "META-INF/manifest.xml" in archive.namelist() and xml.elements(
        archive, "META-INF/manifest.xml", "encryption-data"
    ):
        raise xml.encrypted()
    reader = _Reader(book)
    xml.stream(archive, "content.xml", reader.start, reader.end, reader.characters, book.progress)
