"""Office Open XML workbooks: xlsx and xlsm. A formula gives the value that was last saved with it."""

import posixpath
import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from zipfile import ZipFile

from django.utils.translation import gettext as _

from fmeca.tabular.cells import CellError, Merge, Sheet, Value, Workbook
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of

#: By id, the formats that a file need not spell out: percentages, dates and times.
_BUILT_IN_FORMATS = {
    **dict.fromkeys([9, 10], "0%"),
    **dict.fromkeys([14, 15, 16, 17, 22], "d"),
    **dict.fromkeys([18, 19, 20, 21, 45, 47], "h:mm"),
    46: "[h]:mm",
}
#: Such as _x000D_, for a character that XML cannot hold.
_ESCAPED_CHARACTER = re.compile(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_")


@lru_cache(1024)
def _column_index(letters: str) -> int:
    """A is 0, Z is 25 and AA is 26."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _row_and_column(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column_index(letters)


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return _ESCAPED_CHARACTER.sub(lambda match: chr(int(match[1], 16)), text)


class _Text:
    """Gathers the text of <t> and <v> elements, without the pronunciation hints (<rPh>) of Japanese files."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._in_text = False
        self._in_hint = False

    def start(self, tag: str) -> None:
        if tag == "rPh":
            self._in_hint = True
        self._in_text = tag in ("t", "v") and not self._in_hint

    def end(self, tag: str) -> None:
        if tag == "rPh":
            self._in_hint = False
        self._in_text = False

    def characters(self, text: str) -> None:
        if self._in_text:
            self._parts.append(text)

    def take(self) -> str:
        """What has been gathered since it was last called."""
        text = "".join(self._parts)
        self._parts = []
        return _unescaped(text)


def _shared_strings(archive: ZipFile, name: str) -> list[str]:
    strings = []
    text = _Text()

    def end(tag: str) -> None:
        text.end(tag)
        if tag == "si":
            strings.append(text.take())

    xml.stream(archive, name, lambda tag, attributes: text.start(tag), end, text.characters)
    return strings


def _formats(archive: ZipFile, name: str) -> dict[str, str]:
    """Style number → its number format, where that may make a number something else."""
    codes_by_id = dict(_BUILT_IN_FORMATS)
    codes_by_style = []
    section = ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal section
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            codes_by_id[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "xf" and section == "cellXfs":
            codes_by_style.append(codes_by_id.get(int(attributes.get("numFmtId", 0)), ""))

    xml.stream(archive, name, start)
    return {str(style): code for style, code in enumerate(codes_by_style) if code}


class _SheetReader:
    """In a sheet's XML, <c> is a cell and <f> its formula. A cell has a reference r, a type t and a style s."""

    def __init__(
        self, book: Workbook, sheet: Sheet, strings: list[str], formats: dict[str, str], epoch: datetime
    ) -> None:
        self.book = book
        self.sheet = sheet
        self.strings = strings
        self.formats = formats
        self.epoch = epoch
        self.text = _Text()
        self.row = 0
        self.column = -1
        self.cell: dict[str, str] = {}
        self.has_formula = False
        self.formulas_without_result = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.start(tag)
        if tag == "c":
            self.cell = attributes
            self.has_formula = False
            if "r" in attributes:
                self.row, self.column = _row_and_column(attributes["r"])
            else:
                self.column += 1
        elif tag == "f":
            self.has_formula = True
        elif tag == "row":
            self.row = int(attributes.get("r", self.row + 1))
            self.column = -1
        elif tag == "mergeCell":
            first, __, last = attributes["ref"].partition(":")
            self.sheet.merges.append(Merge(*_row_and_column(first), *_row_and_column(last or first)))

    def end(self, tag: str) -> None:
        self.text.end(tag)
        if tag != "c":
            return
        kind = self.cell.get("t", "n")
        if text := self.text.take():
            self.book.put(self.sheet, self.row, self.column, self._value(text, kind))
        elif self.has_formula and kind != "str":  # A formula may well give an empty string.
            self.formulas_without_result += 1

    def _value(self, text: str, kind: str) -> Value:
        if kind == "n":
            code = self.formats.get(self.cell.get("s", "0"))
            return apply_number_format(float(text), code, self.epoch) if code else float(text)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "d":
            return datetime.fromisoformat(text).replace(tzinfo=None)
        if kind == "e":
            return CellError(text)
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        return text


class _Part(NamedTuple):
    """A file in the archive that the workbook refers to."""

    name: str
    #: Such as "worksheet" or "styles".
    kind: str


def _parts_by_id(archive: ZipFile, names_by_lower_case: dict[str, str]) -> dict[str, _Part]:
    parts = {}
    for link in xml.elements(archive, names_by_lower_case["xl/_rels/workbook.xml.rels"], "Relationship"):
        path = posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        if name := names_by_lower_case.get(path.lower()):
            parts[link["Id"]] = _Part(name, kind=link["Type"].rpartition("/")[2])
    return parts


def read(archive: ZipFile, book: Workbook) -> None:
    names_by_lower_case = {name.lower(): name for name in archive.namelist()}
    parts = _parts_by_id(archive, names_by_lower_case)
    names_by_kind = {part.kind: part.name for part in parts.values()}
    strings = _shared_strings(archive, names_by_kind["sharedStrings"]) if "sharedStrings" in names_by_kind else []
    formats = _formats(archive, names_by_kind["styles"]) if "styles" in names_by_kind else {}

    workbook = names_by_lower_case["xl/workbook.xml"]
    properties = xml.elements(archive, workbook, "workbookPr")
    epoch = epoch_of(uses_1904_dates=any(item.get("date1904") in ("1", "true") for item in properties))

    for entry in xml.elements(archive, workbook, "sheet"):
        part = parts[entry["id"]] if entry.get("id") else None
        if part is None or part.kind != "worksheet":
            continue
        sheet = book.add_sheet(entry["name"], hidden=entry.get("state", "visible") != "visible")
        reader = _SheetReader(book, sheet, strings, formats, epoch)
        xml.stream(archive, part.name, reader.start, reader.end, reader.text.characters, book.progress)
        sheet.rows = dict(sorted(sheet.rows.items()))
        if reader.formulas_without_result:
            message = _("In “%(sheet)s”, %(count)s formulas were saved without their results, so count as empty.")
            book.warnings.append(message % {"sheet": sheet.name, "count": reader.formulas_without_result})
