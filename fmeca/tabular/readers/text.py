"""CSV and tab-separated text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Workbook
from fmeca.tabular.csv_output import unescape_formula

#: The delimiter is guessed from the start of the file.
_SAMPLE_LENGTH = 100_000
_SAMPLE_ROWS = 200
_ROWS_BETWEEN_PROGRESS = 2000
#: Excel's way of naming the delimiter, on a first line such as "sep=;".
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?(\r\n|\r|\n)')
#: Programs that write these seldom quote a cell, so a text may start with a quotation mark that is never closed.
_UNQUOTED_DELIMITERS = "\t|"
_QUOTED_CELL = re.compile(r' *"((?:[^"]|"")*+)" *')


def _guess_delimiter(text: str) -> str:
    """The one that gives the most rows the same number of cells and, of two that tie, the most cells."""

    def rows_and_width(delimiter: str) -> tuple[int, int]:
        sample = io.StringIO(text[:_SAMPLE_LENGTH], newline="")
        try:
            rows = list(islice(csv.reader(sample, delimiter=delimiter), _SAMPLE_ROWS))
        except csv.Error:
            return 0, 0
        split_rows = [row for row in rows if len(row) > 1]
        # A comma that is only ever between digits, with no heading split by it, is a decimal comma.
        if not any(re.search(r"[^\W\d]", "".join(row)) for row in split_rows):
            return 0, 0
        rows_by_width = Counter(len(row) for row in split_rows)
        return max((count, width) for width, count in rows_by_width.items())

    return max("\t;,|", key=rows_and_width)


def read(text: str, book: Workbook) -> None:
    if declaration := _DECLARED_DELIMITER.match(text):
        _read_rows(text[declaration.end() :], declaration[1], book)
    else:
        _read_rows(text, _guess_delimiter(text), book)


def _has_stray_quotes(text: str, delimiter: str) -> bool:
    """Read as quoting, they would make one cell of several rows."""
    if delimiter not in _UNQUOTED_DELIMITERS or '"' not in text:
        return False
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    width = 0
    try:
        for row in rows:
            if width > 1 and any("\n" in cell.strip() and cell.count(delimiter) >= width - 1 for cell in row):
                return True
            width = max(width, len(row))
    except csv.Error:
        return True
    return False


def _literal_rows(stream: io.StringIO, delimiter: str) -> Iterator[list[str]]:
    def unquoted(cell: str) -> str:
        quoted = _QUOTED_CELL.fullmatch(cell)
        return quoted[1].replace('""', '"') if quoted else cell

    for line in stream:
        yield [unquoted(cell) for cell in line.rstrip("\r\n").split(delimiter)]


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Between two stray quotation marks, each line break comes with a whole row's delimiters."""
    return width > 3 and cell.count(delimiter) == cell.count("\n") * (width - 1)


def _read_rows(text: str, delimiter: str, book: Workbook) -> None:
    stream = io.StringIO(text, newline="")
    reader: Iterator[list[str]] = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    if _has_stray_quotes(text, delimiter):
        reader = _literal_rows(stream, delimiter)
    sheet = book.add_sheet("")
    sheet.delimiter = delimiter
    number = 0
    cells: list[str] = []
    rows_holding_others = []
    try:
        for number, cells in enumerate(reader, 1):
            for column, cell in enumerate(cells):
                if cell:
                    book.put(sheet, number, column, unescape_formula(cell))
                if "\n" in cell and _holds_rows(cell, delimiter, len(cells)):
                    rows_holding_others.append(number)
            if number in sheet.rows:
                sheet.widths[number] = len(cells)
            if number % _ROWS_BETWEEN_PROGRESS == 0:
                book.progress(stream.tell() / len(text))
    except csv.Error as error:
        raise _unclosed_quote_error(number + 1) from error

    # An unclosed quotation mark swallows the rest of the file, line end and all, into the last cell.
    last_cell = cells[-1] if cells else ""
    if re.search(r"[\r\n]", last_cell) and text.count('"') % 2:
        raise _unclosed_quote_error(number)
    for number in rows_holding_others:
        warning = _("A cell of row %(row)s seems to hold further rows. Look for a stray quotation mark in it.")
        book.warnings.append(warning % {"row": number})


def _unclosed_quote_error(row: int) -> ValidationError:
    return ValidationError(_("Row %(row)s cannot be read: a quotation mark is not closed.") % {"row": row})
