"""One reader for every kind of table file. It goes by content, not by name, and runs no macro or formula.

The workbook readers stream their XML and keep only the cells that hold something. Libraries that build a full
grid take gigabytes for one stray cell in a far corner, and most do not report error cells.
"""

import zipfile
import zlib
from collections.abc import Callable
from io import BytesIO
from xml.parsers.expat import ExpatError

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.cells import Workbook
from fmeca.tabular.readers import ods, text, xls, xlsx

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
#: Real workbooks unpack to 5 to 30 times their size.
_RATIO, _SMALL = 200, 20 * 2**20


def check_size(size: int) -> None:
    if size > limits.UPLOAD_BYTES:
        raise ValidationError(_("The file is larger than %(size)s MB.") % {"size": limits.UPLOAD_BYTES // 2**20})


def _read_zip(content: bytes, book: Workbook) -> None:
    archive = zipfile.ZipFile(BytesIO(content))
    unpacked, names = sum(item.file_size for item in archive.infolist()), set(archive.namelist())
    if unpacked > limits.UNPACKED_BYTES or unpacked > max(_SMALL, _RATIO * len(content)):
        raise ValidationError(
            _("The file unpacks to %(size)s MB, which is too much for its size.") % {"size": unpacked // 2**20}
        )
    if "content.xml" in names:
        ods.read(archive, book)
    elif "[Content_Types].xml" in names and "xl/workbook.bin" not in names and any(n.startswith("xl/") for n in names):
        xlsx.read(archive, book)
    else:
        raise ValidationError(_("This kind of file cannot be read. Save it as xlsx, ods or CSV."))


def read_workbook(content: bytes, progress: Callable[[float], None] = lambda share: None) -> Workbook:
    check_size(len(content))
    book = Workbook(progress)
    try:
        if content.startswith(_ZIP):
            _read_zip(content, book)
        elif content.startswith(_OLE):
            xls.read(content, book)
        else:
            text.read(content, book)
    except (
        zipfile.BadZipFile,
        zlib.error,
        ExpatError,
        LookupError,
        ValueError,
        EOFError,
        OverflowError,
        RuntimeError,
        OSError,
    ) as error:
        raise ValidationError(_("The file is damaged. Open it in a spreadsheet program, and save it again.")) from error
    if not any(sheet.rows for sheet in book.sheets):
        raise ValidationError(_("The file is empty."))
    return book
