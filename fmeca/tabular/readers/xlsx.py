"""Office Open XML workbooks: xlsx and xlsm. A formula gives the value that was last saved with it."""

import posixpath
import re
from datetime import datetime
from functools import lru_cache
from zipfile import ZipFile

from django.utils.translation import gettext as _

from fmeca.tabular.cells import CellError, Merge, Sheet, Value, Workbook, apply_number_format
from fmeca.tabular.readers import xml

_BUILT_IN = (
    {9: "0%", 10: "0%", 46: "[h]:mm"}
    | dict.fromkeys([14, 15, 16, 17, 22], "d")
    | dict.fromkeys([18, 19, 20, 21, 45, 47], "h:mm")
)


@lru_cache(1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column(letters)


def _unescaped(text: str) -> str:
    return re.sub(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_", lambda m: chr(int(m[1], 16)), text) if "_x" in text else text


class _Text:
    """Gathers the text of <t> and <v> elements, without the pronunciation hints of Japanese files."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._inside = self._hint = False

    def start(self, tag: str) -> None:
        self._hint = self._hint or tag == "rPh"
        self._inside = tag in ("t", "v") and not self._hint

    def end(self, tag: str) -> None:
        self._hint, self._inside = self._hint and tag != "rPh", False

    def characters(self, text: str) -> None:
        if self._inside:
            self._parts.append(text)

    def take(self) -> str:
        text, self._parts = "".join(self._parts), []
        return _unescaped(text)


def _shared_strings(archive: ZipFile, name: str) -> list[str]:
    strings, text = [], _Text()

    def end(tag: str) -> None:
        text.end(tag)
        if tag == "si":
            strings.append(text.take())

    xml.stream(archive, name, lambda tag, attributes: text.start(tag), end, text.characters)
    return strings


def _formats(archive: ZipFile, name: str) -> dict[str, str]:
    """Style number → its number format, where that may make a number something else."""
    codes, styles, section = dict(_BUILT_IN), [], [""]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section[0] = tag
        elif tag == "numFmt" and section[0] == "numFmts":
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "xf" and section[0] == "cellXfs":
            styles.append(codes.get(int(attributes.get("numFmtId", 0)), ""))

    xml.stream(archive, name, start)
    return {str(number): code for number, code in enumerate(styles) if code}


class _SheetReader:
    def __init__(
        self, book: Workbook, sheet: Sheet, strings: list[str], formats: dict[str, str], epoch: datetime
    ) -> None:
        self.book, self.sheet, self.strings, self.formats, self.epoch = book, sheet, strings, formats, epoch
        self.text, self.row, self.column, self.has_formula, self.uncomputed = _Text(), 0, -1, False, 0
        self.cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text.start(tag)
        if tag == "c":
            self.cell, self.has_formula = attributes, False
            self.row, self.column = _place(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        elif tag == "f":
            self.has_formula = True
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
        elif tag == "mergeCell":
            first, __, last = attributes["ref"].partition(":")
            self.sheet.merges.append(Merge(*_place(first), *_place(last or first)))

    def end(self, tag: str) -> None:
        self.text.end(tag)
        if tag == "c" and (text := self.text.take()):
            self.book.put(self.sheet, self.row, self.column, self._value(text, self.cell.get("t", "n")))
        elif tag == "c" and self.has_formula and self.cell.get("t") != "str":
            self.uncomputed += 1

    def _value(self, text: str, kind: str) -> Value:
        if kind == "n":
            code = self.formats.get(self.cell.get("s", "0"))
            return apply_number_format(float(text), code, self.epoch) if code else float(text)
        if kind == "s":
            return self.strings[int(text)]
        if kind == "d":
            return datetime.fromisoformat(text).replace(tzinfo=None)
        return CellError(text) if kind == "e" else ("TRUE" if text == "1" else "FALSE") if kind == "b" else text


def read(archive: ZipFile, book: Workbook) -> None:
    names = {name.lower(): name for name in archive.namelist()}
    parts, by_kind = {}, {}
    for link in xml.elements(archive, names["xl/_rels/workbook.xml.rels"], "Relationship"):
        if name := names.get(posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/").lower()):
            by_kind[kind := link["Type"].rpartition("/")[2]] = name
            parts[link["Id"]] = name, kind
    strings = _shared_strings(archive, by_kind["sharedStrings"]) if "sharedStrings" in by_kind else []
    formats = _formats(archive, by_kind["styles"]) if "styles" in by_kind else {}
    workbook = names["xl/workbook.xml"]
    from_1904 = any(item.get("date1904") in ("1", "true") for item in xml.elements(archive, workbook, "workbookPr"))
    epoch = datetime.fromisoformat("1904-01-01" if from_1904 else "1899-12-30")
    for item in xml.elements(archive, workbook, "sheet"):
        name, kind = parts[item["id"]] if item.get("id") else ("", "")
        if kind == "worksheet":
            sheet = book.add_sheet(item["name"], item.get("state", "visible") != "visible")
            reader = _SheetReader(book, sheet, strings, formats, epoch)
            xml.stream(archive, name, reader.start, reader.end, reader.text.characters, book.progress)
            sheet.rows = dict(sorted(sheet.rows.items()))
            if reader.uncomputed:
                message = _("In “%(sheet)s”, %(count)s formulas were saved without their results, so count as empty.")
                book.warnings.append(message % {"sheet": sheet.name, "count": reader.uncomputed})
