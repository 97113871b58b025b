"""Web pages packed in one file, as SAP's "spreadsheet" export and Excel's "single file web page" are."""

import posixpath
import re
from email import message_from_bytes
from email.message import Message
from html import unescape

from fmeca.core import limits
from fmeca.tabular.allowance import too_many_sheets
from fmeca.tabular.cells import Workbook
from fmeca.tabular.readers.decoding import decode_markup
from fmeca.tabular.readers.html import PageReader

_START = re.compile(rb"(\xef\xbb\xbf)?\s*(?=[\w-]+:)")
_CONTENT_TYPE = re.compile(rb"^content-type:\s*(multipart/|text/html)", re.IGNORECASE | re.MULTILINE)
_HEADER_BYTES = 4000
#: Pictures and styles are parts too.
_MOST_PARTS = 5 * limits.FILE_SHEETS
#: Excel's first page gives the name of each sheet, and the page that holds it.
_SHEET = re.compile(r'<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource HRef="([^"<]*)"')


def is_mhtml(content: bytes) -> bool:
    start = content[:_HEADER_BYTES]
    return bool(_START.match(start) and _CONTENT_TYPE.search(start))


def _text(part: Message, book: Workbook) -> str:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes):
        return ""
    return decode_markup(content, book.warnings, declared=part.get_content_charset(""))


def read(content: bytes, book: Workbook) -> None:
    if content.count(b"\n--") - content.count(b"\n-->") > _MOST_PARTS:
        raise too_many_sheets()
    parts = list(message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip()).walk())
    reader = PageReader(book)
    for part in parts:
        if part.get_content_type() == "text/css":
            reader.stylesheet.read(_text(part, book))

    names_by_file: dict[str, str] = {}
    for part in parts:
        if part.get_content_type() != "text/html":
            continue
        page = _text(part, book)
        names_by_file |= {posixpath.basename(path): unescape(name) for name, path in _SHEET.findall(page)}
        file_name = posixpath.basename(str(part.get("Content-Location", "")))
        if file_name == "tabstrip.htm":
            continue  # Excel draws its sheets' tabs as a table.
        reader.document.heading(names_by_file.get(file_name, ""))
        reader.read(page)
    reader.check_tables_found()
