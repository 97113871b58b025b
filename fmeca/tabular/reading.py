"""What reading a file gives, whether it is a worksheet or another kind of table."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.cells import Sheet, Value, Workbook, column_letter, text_of
from fmeca.tabular.columns import Column
from fmeca.tabular.headers import Heading
from fmeca.tabular.options import FileOptions
from fmeca.tabular.questions import Confidence, OpenQuestions, Question, without_repeats
from fmeca.tabular.tables import ColumnT, Table
from fmeca.tabular.vocabulary import simplify

ERRORS_SHOWN = 30
_MESSAGES_SHOWN = 200
_EXAMPLES_SHOWN = 3
_EXAMPLE_LENGTH = 40
_SAMPLE_ROWS = 6
_SAMPLE_CELL_LENGTH = 80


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
    #: What a profile knows it by.
    key: str = ""
    #: Someone has said what it means.
    chosen: bool = False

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
    #: Its first rows as the file has them: each has its number, then a text for each of `columns`.
    sample: list[list[str]] = field(default_factory=list)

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
        self.questions = without_repeats([*self.questions, *part.questions])

    def check(self) -> None:
        problems = first_messages(self.errors, ERRORS_SHOWN)
        if self.open_questions:
            raise OpenQuestions(self.open_questions, problems)
        if problems:
            raise ValidationError(problems)


def column_keys(headings: Mapping[int, Heading]) -> dict[int, str]:
    """Names that still hold when columns are moved or added: the heading, and a number if it is repeated."""
    keys = {}
    times_seen: Counter[str] = Counter()
    for index, heading in sorted(headings.items()):
        text = str(heading)[: limits.NAME]
        if not simplify(text):
            continue
        times_seen[simplify(text)] += 1
        repeat = times_seen[simplify(text)]
        keys[index] = text if repeat == 1 else f"{text} (#{repeat})"
    return keys


def _key_of(index: int, keys: Mapping[int, str]) -> str:
    return keys.get(index) or f"(column {column_letter(index)})"


def _shortened(value: Value | None) -> str:
    return Truncator(text_of(value)).chars(_SAMPLE_CELL_LENGTH)


def _describe_column(column: Column, key: str) -> ColumnReport:
    return ColumnReport(
        letter=column_letter(column.index),
        heading=str(column.heading),
        short_heading=str(column.heading).rpartition(" › ")[2],
        meaning=column.meaning,
        questioned=bool(column.rivals) or column.confidence == Confidence.UNKNOWN,
        examples=[text_of(value)[:_EXAMPLE_LENGTH] for value in column.filled[:_EXAMPLES_SHOWN]],
        key=key,
        chosen=column.chosen,
    )


def describe_table(table: Table[ColumnT]) -> SheetReport:
    first_block = table.blocks[0]
    keys = column_keys(first_block.headings)
    columns = [_describe_column(column, _key_of(column.index, keys)) for column in table.columns]

    sample = []
    for number in first_block.rows[:_SAMPLE_ROWS]:
        row = table.sheet.rows[number]
        sample.append([str(number), *(_shortened(row.get(column.index)) for column in table.columns)])
    return SheetReport(table.sheet.name, header_row=first_block.top, columns=columns, sample=sample)


def requested_sheets(book: Workbook, options: FileOptions) -> list[Sheet]:
    """Those that someone has asked for. A profile cannot speak for a file with other sheets than it has seen."""
    filled_names = {sheet.name for sheet in book.sheets if sheet.rows}
    if not options.sheets and filled_names == set(options.remembered_sheets):
        return [sheet for sheet in book.sheets if options.remembered_sheets.get(sheet.name)]
    return _named_sheets(book, options.sheets)


def _named_sheets(book: Workbook, names: Sequence[str]) -> list[Sheet]:
    by_name = {sheet.name.casefold(): sheet for sheet in book.sheets}
    sheets = []
    for name in names:
        sheet = by_name.get(name.strip().casefold())
        if sheet is None:
            words = {"name": name, "names": ", ".join(other.name for other in book.sheets)}
            raise ValidationError(_("There is no sheet “%(name)s”. The sheets are: %(names)s.") % words)
        sheets.append(sheet)
    return sheets


def _remembered_columns(options: FileOptions, sheet: Sheet, headings: Mapping[int, Heading]) -> dict[int, str]:
    meanings = {simplify(key): meaning for key, meaning in options.remembered_columns.items()}
    keys = column_keys(headings)
    simple_keys = {index: simplify(_key_of(index, keys)) for index in sheet.columns}
    return {index: meanings[key] for index, key in simple_keys.items() if key in meanings}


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

    chosen = _remembered_columns(options, sheet, headings)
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
