"""One reader for every kind of table file. It goes by content, not by name, and runs no macro or formula.

The workbook readers stream their XML and keep only the cells that hold something. Libraries that build a full
grid take gigabytes for one stray cell in a far corner, and most do not report error cells.
"""

import zipfile
import zlib
from io import BytesIO
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.allowance import Allowance, TooLarge
from fmeca.tabular.cells import Progress, Workbook
from fmeca.tabular.readers import ods, text, xls, xlsx

#: How the two kinds of container start: that of xlsx and ods, and that of xls.
_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
#: Real workbooks unpack to 5 to 30 times their size. A small file may unpack to any multiple.
_HIGHEST_UNPACKING_RATIO = 200
_SMALL_UNPACKED_BYTES = 20 * 2**20
_QUICK_BYTES = 256 * 2**10
#: About what a CSV file of that size can hold.
_QUICK = Allowance(unpacked_bytes=4 * 2**20, cells=50_000, characters=1_000_000)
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


def _check_unpacked_size(archive: zipfile.ZipFile, packed_size: int, allowance: Allowance) -> None:
    size = sum(item.file_size for item in archive.infolist())
    plausible_size = max(_SMALL_UNPACKED_BYTES, _HIGHEST_UNPACKING_RATIO * packed_size)
    if size > min(plausible_size, allowance.unpacked_bytes):
        message = _("The file unpacks to %(size)s MB, which is too much for its size.")
        raise TooLarge(message % {"size": size // 2**20})


def _read_zip(content: bytes, book: Workbook) -> None:
    archive = zipfile.ZipFile(BytesIO(content))
    _check_unpacked_size(archive, len(content), book.allowance)
    names = set(archive.namelist())
    is_excel = "[Content_Types].xml" in names and any(name.startswith("xl/") for name in names)
    is_xlsb = "xl/workbook.bin" in names
    if "content.xml" in names:
        ods.read(archive, book)
    elif is_excel and not is_xlsb:
        xlsx.read(archive, book)
    else:
        raise ValidationError(_("This kind of file cannot be read. Save it as xlsx, ods or CSV."))


def read_workbook(content: bytes, progress: Progress = lambda share: None) -> Workbook:
    check_size(len(content))
    return _read(content, Workbook(progress, Allowance()))


def is_quick(content: bytes) -> bool:
    """Whether the file is small enough to deal with inside a request, once unpacked and with its repeats."""
    if len(content) > _QUICK_BYTES:
        return False
    try:
        _read(content, Workbook(lambda share: None, _QUICK))
    except ValidationError as error:
        return not isinstance(error, TooLarge)
    return True


def _read(content: bytes, book: Workbook) -> Workbook:
    try:
        if content.startswith(_ZIP):
            _read_zip(content, book)
        elif content.startswith(_OLE):
            xls.read(content, book)
        else:
            text.read(content, book)
    except _DAMAGED_FILE_ERRORS as error:
        raise ValidationError(_("The file is damaged. Open it in a spreadsheet program, and save it again.")) from error
    for sheet in book.sheets:
        book.count_merges(sheet)
    if not any(sheet.rows for sheet in book.sheets):
        raise ValidationError(_("The file is empty."))
    return book
