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
from fmeca.tabular.readers.iso_times import iso_value
from fmeca.tabular.readers.marked_text import MarkedText
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of
from fmeca.tabular.readers.xlsx_styles import Styles, read_styles
from fmeca.tabular.readers.xlsx_text import RichText, TextGatherer, shared_strings

_TRUE = ("1", "true")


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


class _SheetReader:
    """In a sheet's XML, <c> is a cell and <f> its formula. A cell has a reference r, a type t and a style s."""

    def __init__(
        self, book: Workbook, sheet: Sheet, strings: list[str | RichText], styles: Styles, epoch: datetime
    ) -> None:
        self.book = book
        self.sheet = sheet
        self.strings = strings
        self.styles = styles
        self.epoch = epoch
        self.text = TextGatherer()
        self.row = 0
        self.row_attributes: dict[str, str] = {}
        self.column = -1
        self.cell: dict[str, str] = {}
        self.has_formula = False
        self.formulas_without_result = 0
        self.has_table = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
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
            self.row_attributes = attributes
            self.column = -1
        elif tag == "mergeCell":
            first, __, last = attributes["ref"].partition(":")
            self.book.merge(self.sheet, Merge(*_row_and_column(first), *_row_and_column(last or first)))
        elif tag == "filterColumn":
            self.sheet.is_filtered = True
        elif tag == "tablePart":
            self.has_table = True
        else:
            self.text.start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "c":
            self._end_cell()
        elif tag == "row":
            self._end_row()
        else:
            self.text.end(tag)

    def _end_row(self) -> None:
        if self.row_attributes.get("hidden") in _TRUE and self.row in self.sheet.rows:
            self.sheet.hide(self.row)
            if self.row_attributes.get("outlineLevel", "0") != "0":
                self.sheet.is_filtered = True

    def _end_cell(self) -> None:
        kind = self.cell.get("t", "n")
        text = self.text.take()
        if not text:
            if self.has_formula and kind != "str":  # A formula may well give an empty string.
                self.formulas_without_result += 1
            return

        if kind == "s":
            text = self.strings[int(str(text))]
        is_struck = self.cell.get("s", "0") in self.styles.struck
        if isinstance(text, RichText):
            MarkedText(text.runs(is_struck)).put(self.book, self.sheet, self.row, self.column)
            return
        self.book.put(self.sheet, self.row, self.column, self._value(text, kind))
        if is_struck:
            self.sheet.strike(self.row, self.column)

    def _value(self, text: str, kind: str) -> Value:
        if kind == "n":
            code = self.styles.formats.get(self.cell.get("s", "0"))
            return apply_number_format(float(text), code, self.epoch) if code else float(text)
        if kind == "d":
            return iso_value(text, self.styles.formats.get(self.cell.get("s", "0"), ""), self.epoch)
        if kind == "e":
            return CellError(text)
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        return text


class _Part(NamedTuple):
    """A file in the archive that the workbook refers to."""

    name: str
    #: Such as "worksheet" or "styles".
    kind: str


def _parts_by_id(archive: ZipFile, names_by_lower_case: dict[str, str]) -> dict[str, _Part]:
    parts = {}
    for link in xml.elements(archive, names_by_lower_case["xl/_rels/workbook.xml.rels"], "Relationship"):
        path = posixpath.normpath(posixpath.join("/xl", link["Target"].replace("\\", "/"))).lstrip("/")
        if name := names_by_lower_case.get(path.lower()):
            parts[link["Id"]] = _Part(name, kind=link["Type"].rpartition("/")[2])
    return parts


def _has_filtered_table(archive: ZipFile) -> bool:
    """A range that is formatted as a table keeps its filter in a part of its own."""
    tables = [name for name in archive.namelist() if re.fullmatch(r"xl/tables/[^/]+\.xml", name)]
    return any(xml.elements(archive, name, "filterColumn") for name in tables)


def read(archive: ZipFile, book: Workbook) -> None:
    names_by_lower_case = {name.lower(): name for name in archive.namelist()}
    parts = _parts_by_id(archive, names_by_lower_case)
    names_by_kind = {part.kind: part.name for part in parts.values()}
    strings = []
    if "sharedStrings" in names_by_kind:
        strings = shared_strings(archive, names_by_kind["sharedStrings"], book.allowance)
    styles = read_styles(archive, names_by_kind["styles"]) if "styles" in names_by_kind else Styles()
    has_filtered_table = _has_filtered_table(archive)

    workbook = names_by_lower_case["xl/workbook.xml"]
    properties = xml.elements(archive, workbook, "workbookPr")
    epoch = epoch_of(uses_1904_dates=any(item.get("date1904") in _TRUE for item in properties))

    names_read = set()
    for entry in xml.elements(archive, workbook, "sheet"):
        part = parts[entry["id"]] if entry.get("id") else None
        if part is None or part.kind != "worksheet":
            continue
        if part.name in names_read:
            raise ValueError("Two sheets share one part, which could be unpacked any number of times.")
        names_read.add(part.name)
        sheet = book.add_sheet(entry["name"], hidden=entry.get("state", "visible") != "visible")
        reader = _SheetReader(book, sheet, strings, styles, epoch)
        xml.stream(archive, part.name, reader.start, reader.end, reader.text.characters, book.progress)
        sheet.rows = dict(sorted(sheet.rows.items()))
        if reader.has_table and has_filtered_table:
            sheet.is_filtered = True
        if reader.formulas_without_result:
            message = _("In “%(sheet)s”, %(count)s formulas were saved without their results, so count as empty.")
            book.warnings.append(message % {"sheet": sheet.name, "count": reader.formulas_without_result})
