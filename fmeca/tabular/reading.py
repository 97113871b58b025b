"""What reading a file gives, whether it is a worksheet or another kind of table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Sheet, Workbook, column_letter, text_of
from fmeca.tabular.columns import Column
from fmeca.tabular.headers import Heading
from fmeca.tabular.options import FileOptions
from fmeca.tabular.questions import Confidence, OpenQuestions, Question
from fmeca.tabular.tables import ColumnT, Table
from fmeca.tabular.vocabulary import simplify

ERRORS_SHOWN = 30
_MESSAGES_SHOWN = 200
_EXAMPLES_SHOWN = 3
_EXAMPLE_LENGTH = 40


@dataclass(frozen=True)
class Note:
    """A warning or an error, with its place."""

    text: str
    sheet: str = ""
    row: int = 0

    def __str__(self) -> str:
        words = {"sheet": self.sheet, "row": self.row, "problem": self.text}
        if self.sheet and self.row:
            return _("“%(sheet)s”, row %(row)s: %(problem)s") % words
        if self.row:
            return _("Row %(row)s: %(problem)s") % words
        if self.sheet:
            return _("“%(sheet)s”: %(problem)s") % words
        return self.text


def first_messages(notes: Sequence[object], most: int = _MESSAGES_SHOWN) -> list[str]:
    """The first notes as text, then a line that counts the rest."""
    messages = [str(note) for note in notes[:most]]
    if len(notes) > most:
        messages.append(_("And %(count)s more.") % {"count": len(notes) - most})
    return messages


@dataclass(frozen=True)
class ColumnReport:
    """What was made of one column, for the preview."""

    letter: str
    heading: str
    #: Without the headings of the groups over it.
    short_heading: str
    meaning: str
    #: The meaning is in doubt, and someone must confirm or correct it.
    questioned: bool
    examples: Sequence[str]

    @property
    def is_unrecognised(self) -> bool:
        return self.meaning in ("other", "ignore")


@dataclass
class SheetReport:
    """What was made of one sheet, for the preview. The reader fills it in as it goes."""

    name: str
    #: Why it is not read. Empty if it is.
    left_out: str = ""
    usable: bool = True
    rows: int = 0
    header_row: int = 0
    columns: list[ColumnReport] = field(default_factory=list)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        columns = [ColumnReport(**column) for column in data["columns"]]
        return cls(**{**data, "columns": columns})


@dataclass
class Reading:
    """Gathers what there is to say about a file. Each kind of file has a subclass that adds its rows."""

    sheets: list[SheetReport] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    errors: list[Note] = field(default_factory=list)
    #: Rows that hold no data: titles, totals, signatures.
    skipped: list[Note] = field(default_factory=list)
    #: Those that are open, and the guesses that someone may want to correct.
    questions: list[Question] = field(default_factory=list)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]

    @property
    def guesses(self) -> list[Question]:
        """Those that are used, but not sure."""
        return [question for question in self.questions if question.confidence == Confidence.LIKELY]

    @property
    def is_blocked(self) -> bool:
        return bool(self.errors or self.open_questions)

    def take_messages(self, part: "Reading") -> None:
        self.warnings += part.warnings
        self.errors += part.errors
        self.skipped += part.skipped
        self.questions += [question for question in part.questions if question not in self.questions]

    def check(self) -> None:
        problems = first_messages(self.errors, ERRORS_SHOWN)
        if self.open_questions:
            raise OpenQuestions(self.open_questions, problems)
        if problems:
            raise ValidationError(problems)


def _describe_column(column: Column) -> ColumnReport:
    return ColumnReport(
        letter=column_letter(column.index),
        heading=str(column.heading),
        short_heading=str(column.heading).rpartition(" › ")[2],
        meaning=column.meaning,
        questioned=bool(column.rivals) or column.confidence == Confidence.UNKNOWN,
        examples=[text_of(value)[:_EXAMPLE_LENGTH] for value in column.filled[:_EXAMPLES_SHOWN]],
    )


def describe_table(table: Table[ColumnT]) -> SheetReport:
    columns = [_describe_column(column) for column in table.columns]
    return SheetReport(table.sheet.name, header_row=table.blocks[0].top, columns=columns)


def named_sheets(book: Workbook, names: Sequence[str]) -> list[Sheet]:
    by_name = {sheet.name.casefold(): sheet for sheet in book.sheets}
    sheets = []
    for name in names:
        sheet = by_name.get(name.strip().casefold())
        if sheet is None:
            words = {"name": name, "names": ", ".join(other.name for other in book.sheets)}
            raise ValidationError(_("There is no sheet “%(name)s”. The sheets are: %(names)s.") % words)
        sheets.append(sheet)
    return sheets


def chosen_columns(
    options: FileOptions, sheet: Sheet, headings: Mapping[int, Heading], used: set[str]
) -> dict[int, str]:
    """The meanings that someone has given to this sheet's columns, by column index.

    The mapping names a column by its heading or its letter, after "Sheet!" if it is for one sheet alone.
    The names that match a column are added to `used`.
    """
    by_letter = {column_letter(index): index for index in sheet.columns}
    by_heading: dict[str, int] = {}
    for index, heading in headings.items():
        if heading.text:
            by_heading.setdefault(simplify(heading.text), index)

    chosen = {}
    for name, meaning in options.columns.items():
        sheet_name, separator, column_name = name.rpartition("!")
        if separator and sheet_name in ("", sheet.name):
            column = by_letter.get(column_name, by_heading.get(simplify(column_name)))
        else:
            column = by_heading.get(simplify(name), by_letter.get(name))
        if column is not None:
            chosen[column] = meaning
            used.add(name)
    return chosen


def check_mapping(mapping: Mapping[str, str], meanings: Mapping[str, object]) -> None:
    for meaning in mapping.values():
        if meaning not in meanings:
            words = {"name": meaning, "names": ", ".join(meanings)}
            raise ValidationError(_("A column cannot mean “%(name)s”. Use one of: %(names)s.") % words)


def check_mapping_used(mapping: Mapping[str, str], used: set[str]) -> None:
    for name in mapping:
        if name not in used:
            raise ValidationError(_("The file has no column “%(name)s”.") % {"name": name})
