"""The tables of a document, such as a Word file or a web page. Each becomes a sheet."""

from collections import Counter
from dataclasses import replace

from fmeca.tabular.cells import Row, Sheet, Value, Workbook, clean_text, text_of
from fmeca.tabular.readers.marked_text import MarkedText

_LONGEST_NAME = 80
#: A narrower table says too little by its shape to be taken for the rest of another.
_NARROWEST_CONTINUED = 3


def _is_figure(value: Value) -> bool:
    """A number, a date or a time."""
    return not isinstance(value, str) or (value[0].isdigit() and not any(map(str.isalpha, value)))


def _figure_columns(row: Row) -> set[int]:
    return {column for column, value in row.items() if _is_figure(value)}


def _first_row(sheet: Sheet) -> Row:
    return next(iter(sheet.rows.values()), {})


class DocumentTable:
    """One that is being read, row by row."""

    def __init__(self) -> None:
        self.sheet = Sheet("")
        self.row = 0
        self.column = 0
        #: In columns, empty ones included.
        self.width = 0

    def start_row(self) -> None:
        self.row += 1
        self.column = 0

    def advance(self, columns: int) -> None:
        self.column += columns
        self.width = max(self.width, self.column)

    @property
    def is_only_layout(self) -> bool:
        """Within another table's cell, it is a list or a frame."""
        columns = len(self.sheet.columns)
        return columns < 2 or (columns == 2 and len(self.sheet.rows) == 1)

    def pour_into(self, text: MarkedText) -> None:
        for number, row in self.sheet.rows.items():
            struck = self.sheet.struck.get(number, {})
            for column, value in row.items():
                text.add(f" {struck.get(column) or text_of(value)}", is_struck=struck.get(column) == "")
            text.add("\n")


class Document:
    """Names each table after the heading before it, and joins the parts of one that runs over several pages."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._heading = ""
        self._name_counts: Counter[str] = Counter()
        self._previous: DocumentTable | None = None
        self._has_text_since = False

    def heading(self, text: str) -> None:
        if name := " ".join(clean_text(text[: 10 * _LONGEST_NAME]).split()):
            self._heading = name[:_LONGEST_NAME].strip()
            self._has_text_since = True

    def paragraph(self, text: str) -> None:
        if text.strip():
            self._has_text_since = True

    def add(self, table: DocumentTable) -> None:
        if not table.sheet.rows:
            return
        if self._previous and self._continues(self._previous, table):
            _append(table, self._previous)
        else:
            self.add_sheet(table.sheet)
            self._previous = table
        self._heading = ""
        self._has_text_since = False

    def add_sheet(self, sheet: Sheet) -> None:
        """A sheet is asked for by its name, so no two have the same, and none depends on the language."""
        name = self._heading or f"Table {len(self._book.sheets) + 1}"
        self._heading = ""
        while self._name_counts[name.casefold()]:
            self._name_counts[name.casefold()] += 1
            name = f"{name} ({self._name_counts[name.casefold()]})"
        self._name_counts[name.casefold()] = 1
        sheet.name = name
        self._book.adopt(sheet)

    @property
    def has_new_heading(self) -> bool:
        return bool(self._heading)

    def _continues(self, previous: DocumentTable, table: DocumentTable) -> bool:
        """It repeats the header, or has none and the same shape."""
        if table.sheet.hidden != previous.sheet.hidden or table.width != previous.width:
            return False
        top_row = _first_row(table.sheet)
        if top_row == _first_row(previous.sheet):
            return not self._heading

        figures = _figure_columns(top_row)
        if not figures or table.width < _NARROWEST_CONTINUED:
            return False
        last_row = next(reversed(previous.sheet.rows.values()))
        return not self._has_text_since or figures == _figure_columns(last_row)


def _append(part: DocumentTable, whole: DocumentTable) -> None:
    shift = whole.row
    source, target = part.sheet, whole.sheet
    target.rows |= {number + shift: row for number, row in source.rows.items()}
    target.struck |= {number + shift: cells for number, cells in source.struck.items()}
    target.hidden_rows |= {number + shift for number in source.hidden_rows}
    target.merges += [replace(merge, top=merge.top + shift, bottom=merge.bottom + shift) for merge in source.merges]
    target.columns |= source.columns
    target.check_size()
    whole.row += part.row
