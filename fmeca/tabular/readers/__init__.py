"""One reader for every kind of table file. It goes by content, not by name, and runs no macro or formula.

The workbook readers stream their XML and keep only the cells that hold something. Libraries that build a full
grid take gigabytes for one stray cell in a far corner, and most do not report error cells.
"""

import re
import zipfile
import zlib
from io import BytesIO
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.allowance import Allowance, TooLarge
from fmeca.tabular.cells import Progress, Sheet, Workbook
from fmeca.tabular.readers import docx, excel_xml, html, mhtml, ods, pipes, refusals, text, xls, xlsx
from fmeca.tabular.readers.decoding import decode, decode_markup, starts_as_markup

#: How the two kinds of container start: that of xlsx, ods and docx, and that of xls.
_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PICTURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")
_ARCHIVES = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a")
_RTF = b"{\\rtf"
#: Old DOS programs end a file with it.
_END_OF_FILE_MARK = "\x1a"
_BINARY_CHARACTER = re.compile(r"[\x01-\x08\x0e-\x19]")
#: Fixed-width exports fill their fields with zeros, and what is copied from a terminal has its colours.
_PADDING_AND_COLOURS = re.compile(r"\x00+|\x1b\[[\d;]*m")
_ROOT_SAMPLE_LENGTH = 5000
_HTML_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_TITLE_LINE = re.compile(r"\s*+(#|[^,;\t|<\n]*[<\n])")
_HTML_TABLE_LINE = re.compile(r"(^|\A[^,;\t|\n]{1,500}?)[ \t]*+<table[\s>]", re.IGNORECASE | re.MULTILINE)
_HTML_PAGE = re.compile(r"<(!doctype html|html|body)", re.IGNORECASE)
_QUICK_BYTES = 256 * 2**10
#: About what a CSV file of that size can hold.
_QUICK = Allowance(unpacked_bytes=4 * 2**20, cells=50_000, characters=1_000_000)
_QUICK_FILLED_CHARACTERS = 20_000_000
_DAMAGED_FILE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    ExpatError,
    LookupError,
    ValueError,
    EOFError,
    OverflowError,
    RuntimeError,
    OSError,
)


def check_size(size: int) -> None:
    if size > limits.UPLOAD_BYTES:
        raise ValidationError(_("The file is larger than %(size)s MB.") % {"size": limits.UPLOAD_BYTES // 2**20})


def _open_zip(content: bytes, allowance: Allowance) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(BytesIO(content))
    allowance.check_unpacked(sum(item.file_size for item in archive.infolist()), len(content))
    for item in archive.infolist():
        # No spreadsheet uses the other methods, and zipfile unpacks them past the size that they declare.
        if item.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refusals.archive_error()
        # Some Windows programs write backslashes.
        item.filename = item.filename.replace("\\", "/").lstrip("/")
    archive.NameToInfo = {item.filename: item for item in archive.infolist()}
    return archive


def _read_zip(content: bytes, book: Workbook) -> None:
    archive = _open_zip(content, book.allowance)
    names = archive.namelist()
    if "content.xml" in names:
        ods.read(archive, book)
    elif "xl/workbook.xml" in map(str.lower, names):
        xlsx.read(archive, book)
    elif main_part := next(filter(docx.MAIN_PART.fullmatch, names), None):
        docx.read(archive, main_part, book)
    elif "[Content_Types].xml" in names or any(name.endswith(".iwa") for name in names):
        raise refusals.unknown_kind_error()  # Such as xlsb, pptx or Apple's Numbers.
    else:
        raise refusals.archive_error()


def _read_markup(markup: str, book: Workbook) -> None:
    start = markup[:_ROOT_SAMPLE_LENGTH]
    if excel_xml.NAMESPACE in start and re.search(r"<(\w+:)?Workbook\b", start) and not _HTML_PAGE.search(start):
        excel_xml.read(markup, book)
    elif "<office:document " in start:
        ods.read_flat(markup, book)
    elif _HTML_PAGE.search(start):
        html.read(markup, book)
    elif pipes.is_drawn_table(markup):
        pipes.read(markup, book)  # Markdown may start with a comment or a picture.
    elif _HTML_TABLE.search(markup):
        html.read(markup, book)
    else:
        raise refusals.unknown_kind_error()


def _read_text(content: bytes, book: Workbook) -> None:
    if starts_as_markup(content):
        _read_markup(decode_markup(content, book.warnings), book)
        return
    decoded = decode(content, book.warnings).removesuffix(_END_OF_FILE_MARK)
    if "\0" in decoded and _BINARY_CHARACTER.search(decoded):
        raise refusals.unknown_kind_error()
    decoded = _PADDING_AND_COLOURS.sub("", decoded)
    if pipes.is_drawn_table(decoded):
        pipes.read(decoded, book)
    elif _TITLE_LINE.match(decoded) and _HTML_TABLE_LINE.search(decoded):
        html.read(decoded, book)  # A report under a bare title, or Markdown with merged cells.
    else:
        text.read(decoded, book)


def _read_by_kind(content: bytes, book: Workbook) -> None:
    if content.startswith(_ZIP):
        _read_zip(content, book)
    elif content.startswith(_OLE):
        xls.read(content, book)
    elif content.startswith(_PICTURES):
        raise refusals.picture_error()
    elif content.startswith(_ARCHIVES):
        raise refusals.archive_error()
    elif content.startswith(_RTF):
        raise refusals.old_word_error()
    elif mhtml.is_mhtml(content):
        mhtml.read(content, book)
    else:
        _read_text(content, book)


def read_workbook(content: bytes, progress: Progress = lambda share: None) -> Workbook:
    check_size(len(content))
    return _read(content, Workbook(progress, Allowance()))


def is_quick(content: bytes) -> bool:
    """Whether the file is small enough to deal with inside a request, once unpacked and with its repeats."""
    if len(content) > _QUICK_BYTES:
        return False
    try:
        book = _read(content, Workbook(lambda share: None, _QUICK))
    except TooLarge:
        return False
    except ValidationError:
        return True  # It will be refused as quickly again.
    return sum(map(_characters_if_filled_down, book.sheets)) <= _QUICK_FILLED_CHARACTERS


def _characters_if_filled_down(sheet: Sheet) -> int:
    """An empty cell may mean "as above", and so be stored with the text above it."""
    lengths_above: dict[int, int] = {}
    total = 0
    for row in sheet.rows.values():
        lengths_above |= {column: len(value) for column, value in row.items() if isinstance(value, str)}
        total += sum(lengths_above.values())
    return total


def _read(content: bytes, book: Workbook) -> Workbook:
    try:
        _read_by_kind(content, book)
    except _DAMAGED_FILE_ERRORS as error:
        raise ValidationError(_("The file is damaged. Open it in a spreadsheet program, and save it again.")) from error
    for sheet in book.sheets:
        book.count_merges(sheet)
    if not any(sheet.rows for sheet in book.sheets):
        raise ValidationError(_("The file is empty."))
    return book
