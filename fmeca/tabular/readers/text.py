"""CSV and tab-separated text."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from charset_normalizer import from_bytes
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Workbook
from fmeca.tabular.csv_output import unguarded

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949"]


def _decode(content: bytes, warnings: list[str]) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:400]
    if start.count(0) > len(start) / 4 and not len(content) % 2:
        return content.decode("utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    # Western words have few accented letters in a row. Guessing among Western pages goes wrong on short files.
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{5}", content) and (
        guess := from_bytes(content[:100_000], cp_isolation=_OTHER_PAGES).best()
    ):
        encoding = guess.encoding
    warnings.append(
        _("The file is not UTF-8, so it was read as %(name)s. Check its accented letters.")
        % {"name": encoding.replace("cp", "Windows-")}
    )
    return content.decode(encoding, "replace")


def _delimiter(text: str) -> str:
    """The one that gives the most rows the same number of cells, headings included."""

    def fit(mark: str) -> tuple[int, int]:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:100_000], newline=""), delimiter=mark), 200))
        except csv.Error:
            return 0, 0
        # A comma that is only ever between digits, with no heading split by it, is a decimal comma.
        worded = any(len(row) > 1 and any(re.search(r"[^\W\d]", cell) for cell in row) for row in rows)
        widths = Counter(len(row) for row in rows if len(row) > 1 and worded)
        return max(((count, width) for width, count in widths.items()), default=(0, 0))

    return max("\t;,|", key=fit)


def read(content: bytes, book: Workbook) -> None:
    text = _decode(content, book.warnings).removesuffix("\x1a")
    if (
        "\0" in text
        or text.startswith("%PDF")
        or re.match(r"\s*<(\?xml|!doctype|html|table)", text[:200], re.IGNORECASE)
    ):
        raise ValidationError(_("This kind of file cannot be read. Save it as xlsx, ods or CSV."))
    declared = re.match(r'"?sep=(.)"?(\r\n|\r|\n)', text)
    text = text[declared.end() :] if declared else text
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=declared[1] if declared else _delimiter(text), skipinitialspace=True)
    sheet, number = book.add_sheet(""), 0
    try:
        for number, cells in enumerate(reader, 1):
            sheet.widths[number] = len(cells)
            for column, cell in enumerate(cells):
                if cell:
                    book.put(sheet, number, column, unguarded(cell))
            if number not in sheet.rows:
                del sheet.widths[number]
            if number % 2000 == 0:
                book.progress(stream.tell() / len(text))
    except csv.Error as error:
        raise _unclosed(number + 1) from error
    # An unclosed quotation mark swallows the rest of the file, line end and all, into one cell.
    if number and cells and text.count('"') % 2 and ("\n" in cells[-1] or "\r" in cells[-1]):
        raise _unclosed(number)


def _unclosed(row: int) -> ValidationError:
    return ValidationError(_("Row %(row)s cannot be read: a quotation mark is not closed.") % {"row": row})
