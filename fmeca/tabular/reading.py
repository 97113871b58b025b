"""What reading a file gives, whether it is a worksheet or another kind of table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Sheet, Value, Workbook, column_letter, text_of
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import simplify

_MESSAGES_SHOWN = 200


@dataclass(frozen=True)
class Note:
    """A warning or an error, with its place."""

    text: str
    sheet: str = ""
    row: int = 0

    def __str__(self) -> str:
        if self.sheet and self.row:
            return _("“%(sheet)s”, row %(row)s: %(problem)s") % {
                "sheet": self.sheet,
                "row": self.row,
                "problem": self.text,
            }
        if self.row:
            return _("Row %(row)s: %(problem)s") % {"row": self.row, "problem": self.text}
        return _("“%(sheet)s”: %(problem)s") % {"sheet": self.sheet, "problem": self.text} if self.sheet else self.text


def first_messages(notes: Sequence[object], most: int = _MESSAGES_SHOWN) -> list[str]:
    rest = [_("And %(count)s more.") % {"count": len(notes) - most}] if len(notes) > most else []
    return [*map(str, notes[:most]), *rest]


@dataclass
class SheetReport:
    """What was made of one sheet, for the preview."""

    name: str
    #: Why it is not read. Empty if it is.
    left_out: str = ""
    usable: bool = True
    rows: int = 0
    header_row: int = 0
    #: Each from `column_report`.
    columns: list[dict[str, Any]] = field(default_factory=list)


@dataclass
class Reading:
    sheets: list[SheetReport] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    errors: list[Note] = field(default_factory=list)
    #: Rows that hold no data: titles, totals, signatures.
    skipped: list[Note] = field(default_factory=list)

    def check(self) -> None:
        if self.errors:
            raise ValidationError(first_messages(self.errors, 30))


def column_report(
    index: int, heading: Heading, meaning: str, values: Sequence[Value], questioned: bool = False
) -> dict[str, Any]:
    return {
        "letter": column_letter(index),
        "heading": str(heading),
        "short_heading": str(heading).rpartition(" › ")[2],
        "meaning": meaning,
        "questioned": questioned,
        "examples": [text_of(value)[:40] for value in values[:3]],
    }


def named_sheets(book: Workbook, names: Sequence[str]) -> list[Sheet]:
    by_name = {sheet.name.casefold(): sheet for sheet in book.sheets}
    if missing := [name for name in names if name.strip().casefold() not in by_name]:
        words = {"name": missing[0], "names": ", ".join(sheet.name for sheet in book.sheets)}
        raise ValidationError(_("There is no sheet “%(name)s”. The sheets are: %(names)s.") % words)
    return [by_name[name.strip().casefold()] for name in names]


def chosen_columns(
    mapping: Mapping[str, str], sheet: Sheet, headings: Mapping[int, Heading], used: set[str]
) -> dict[int, str]:
    """A mapping names a column by its heading or its letter, after "Sheet!" if it is for one sheet alone."""
    by_heading = {simplify(heading.text): index for index, heading in reversed([*headings.items()]) if heading.text}
    by_letter = {column_letter(index): index for index in sheet.columns}
    chosen = {}
    for name, meaning in mapping.items():
        where, bang, column = name.rpartition("!")
        if bang and where == sheet.name:
            index = by_letter.get(column, by_heading.get(simplify(column)))
        else:
            index = by_heading.get(simplify(name), by_letter.get(name))
        if index is not None:
            chosen[index] = meaning
            used.add(name)
    return chosen


def check_mapping(mapping: Mapping[str, str], meanings: Mapping[str, object]) -> None:
    if unknown := [meaning for meaning in mapping.values() if meaning not in meanings]:
        words = {"name": unknown[0], "names": ", ".join(meanings)}
        raise ValidationError(_("A column cannot mean “%(name)s”. Use one of: %(names)s.") % words)


def check_mapping_used(mapping: Mapping[str, str], used: set[str]) -> None:
    if unused := [name for name in mapping if name not in used]:
        raise ValidationError(_("The file has no column “%(name)s”.") % {"name": unused[0]})
