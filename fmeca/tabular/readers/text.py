"""CSV and tab-separated text."""

import codecs
import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from charset_normalizer import from_bytes
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Workbook
from fmeca.tabular.csv_output import unescape_formula

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NON_WESTERN_ENCODINGS = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949"]
#: The encoding and the delimiter are guessed from the start of the file.
_SAMPLE_LENGTH = 100_000
_SAMPLE_ROWS = 200
_UTF16_SAMPLE_BYTES = 400
_ROWS_BETWEEN_PROGRESS = 2000
#: Old DOS programs end a file with it.
_END_OF_FILE_MARK = "\x1a"
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
#: Excel's way of naming the delimiter, on a first line such as "sep=;".
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?(\r\n|\r|\n)')


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16, every other byte of Western text is zero. Which ones they are gives the byte order."""
    start = content[:_UTF16_SAMPLE_BYTES]
    if len(content) % 2 or start.count(0) <= len(start) / 4:
        return None
    return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"


def _legacy_encoding(content: bytes) -> str:
    """Western words have few accented letters in a row. Guessing among Western encodings goes wrong on short files."""
    if re.search(rb"[\x80-\xff]{5}", content):
        guess = from_bytes(content[:_SAMPLE_LENGTH], cp_isolation=_NON_WESTERN_ENCODINGS).best()
        if guess:
            return guess.encoding
    return "cp1252"


def _decode(content: bytes, warnings: list[str]) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    if utf16 := _unmarked_utf16(content):
        return content.decode(utf16, "replace")
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8-sig")

    encoding = _legacy_encoding(content)
    warning = _("The file is not UTF-8, so it was read as %(name)s. Check its accented letters.")
    warnings.append(warning % {"name": encoding.replace("cp", "Windows-")})
    return content.decode(encoding, "replace")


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


def read(content: bytes, book: Workbook) -> None:
    text = _decode(content, book.warnings).removesuffix(_END_OF_FILE_MARK)
    if "\0" in text or text.startswith("%PDF") or _MARKUP.match(text[:200]):
        raise ValidationError(_("This kind of file cannot be read. Save it as xlsx, ods or CSV."))

    if declaration := _DECLARED_DELIMITER.match(text):
        _read_rows(text[declaration.end() :], declaration[1], book)
    else:
        _read_rows(text, _guess_delimiter(text), book)


def _read_rows(text: str, delimiter: str, book: Workbook) -> None:
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    sheet = book.add_sheet("")
    sheet.delimiter = delimiter
    number = 0
    cells: list[str] = []
    try:
        for number, cells in enumerate(reader, 1):
            for column, cell in enumerate(cells):
                if cell:
                    book.put(sheet, number, column, unescape_formula(cell))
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


def _unclosed_quote_error(row: int) -> ValidationError:
    return ValidationError(_("Row %(row)s cannot be read: a quotation mark is not closed.") % {"row": row})
