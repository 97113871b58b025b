"""From the bytes of a file to rows of text. Nothing here knows what the columns mean."""

import codecs
import csv
import io
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca import limits

#: Titles and headers come on top of the limit on rows of data.
_SPARE_ROWS = 100


@dataclass
class Table:
    #: Each row that holds anything, with its number as a spreadsheet would show it.
    rows: list[tuple[int, list[str]]]
    warnings: list[str] = field(default_factory=list)


def check_size(size: int) -> None:
    if size > limits.UPLOAD_BYTES:
        raise ValidationError(_("The file is larger than %(size)s MB.") % {"size": limits.UPLOAD_BYTES // 2**20})


def _decode(content: bytes, warnings: list[str]) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValidationError(_("This is a workbook. Save the worksheet as CSV, and import that."))
    try:
        utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
        warnings.append(_("The file is not UTF-8, so it was read as Windows-1252. Check its accented letters."))
    if "\0" in text:
        raise ValidationError(_("This is not a text file. Save the worksheet as CSV UTF-8, and import that."))
    return text


def read_table(content: bytes) -> Table:
    check_size(len(content))
    table = Table([])
    text = _decode(content, table.warnings)
    delimiter = max(
        ",;\t", key=lambda mark: max((line.count(mark) for line in text[:20_000].splitlines()[:5]), default=0)
    )
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            cells = [cell.replace("\r\n", "\n").strip() for cell in cells]
            if any(cells[limits.FILE_COLUMNS :]):
                raise ValidationError(_("The file has more than %(most)s columns.") % {"most": limits.FILE_COLUMNS})
            if any(cells):
                table.rows.append((number, cells[: limits.FILE_COLUMNS]))
            if len(table.rows) > limits.FILE_ROWS + _SPARE_ROWS:
                raise ValidationError(_("The file has more than %(most)s rows.") % {"most": f"{limits.FILE_ROWS:,}"})
    except csv.Error as error:
        raise ValidationError(
            _("Row %(row)s cannot be read: a quotation mark is out of place or not closed.") % {"row": number + 1}
        ) from error
    if not table.rows:
        raise ValidationError(_("The file is empty."))
    return table
