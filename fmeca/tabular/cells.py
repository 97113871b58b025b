"""What a table file holds, whatever its kind."""

import math
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from fmeca.core import limits
from fmeca.tabular.allowance import (
    Allowance,
    too_long_a_cell,
    too_many_columns,
    too_many_merges,
    too_many_rows,
    too_many_sheets,
)
from fmeca.tabular.numbers import read_number

#: Titles and headers come on top of the limit on rows of data, and so do the other sheets of an export.
_SPARE_ROWS = 1000
#: Zero-width and direction marks, the soft hyphen, and the control characters that are not white space.
_INVISIBLE = dict.fromkeys([0x200B, 0x2060, 0xFEFF, 0xAD, 0x200E, 0x200F, *range(9), *range(14, 32)])
_SPACES = re.compile(r"[^\S\n]+")
_ERRORS = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|N/A|NUM!|NULL!|VALEUR!|NOM\?|WERT!|BEZUG!|¡VALOR!|VALOR!)|Err:5\d\d")


class CellError(str):
    """What a formula gave instead of a value, such as #REF!."""


class Percent(float):
    """A number that the sheet shows as a percentage: 0.8 for 80%."""


#: A time of day and a duration are both timedelta.
Value = str | float | datetime | timedelta
Row = dict[int, Value]
#: It is told what share of the file has been read, from 0 to 1.
Progress = Callable[[float], None]


def clean_text(text: str) -> str:
    """Without stray and invisible spaces, and with each accent joined to its letter, as macOS may not store it."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    text = unicodedata.normalize("NFC", text)
    lines = text.replace("\r\n", "\n").replace("\r", "\n").translate(_INVISIBLE).split("\n")
    return "\n".join(_SPACES.sub(" ", line).strip() for line in lines).strip()


def text_of(value: Value | None) -> str:
    """As the sheet would show it. An error is nothing."""
    if value is None or isinstance(value, CellError):
        return ""
    if isinstance(value, Percent):
        return f"{value * 100:.10g}%"
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    return str(value)


def number_of(value: Value | None) -> float | None:
    """The number that a cell holds, or that is stored in it as text: with a decimal comma, or spaced thousands."""
    return read_number(value)


@dataclass(frozen=True)
class Merge:
    """Rows count from 1 and columns from 0. Both ends are inside."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    #: Empty for a text file.
    name: str
    hidden: bool = False
    #: Row number → column → value. Only what holds something is here, in order.
    rows: dict[int, Row] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    #: For a text file: how many cells each row has, empty ones included.
    widths: dict[int, int] = field(default_factory=dict)
    columns: set[int] = field(default_factory=set)
    #: They are in `rows` too, as struck-through words are: see `concealed`.
    hidden_rows: set[int] = field(default_factory=set)
    #: A filter or a folded group hides rows, which says nothing about whether they count.
    is_filtered: bool = False
    #: Row number → column → what is left of a cell without its struck-through words.
    struck: dict[int, dict[int, str]] = field(default_factory=dict)
    #: By row, the whole text of each cell whose struck-through words have been removed.
    former_texts: dict[int, list[str]] = field(default_factory=dict)

    def hide(self, row: int) -> None:
        """Call it once the row's cells are in. A sheet may hide a million empty rows."""
        if row in self.rows:
            self.hidden_rows.add(row)

    def strike(self, row: int, column: int, standing: str = "") -> None:
        """Call it once the cell is in."""
        value = self.rows.get(row, {}).get(column)
        standing = clean_text(standing)
        if value is not None and value != standing:
            self.struck.setdefault(row, {})[column] = standing

    def check_size(self) -> None:
        if len(self.rows) > limits.FILE_ROWS + _SPARE_ROWS:
            raise too_many_rows()
        if len(self.columns) > limits.FILE_COLUMNS:
            raise too_many_columns()

    #: For a text file: what stands between its cells.
    delimiter: str = ""


class Workbook:
    def __init__(self, progress: Progress, allowance: Allowance) -> None:
        self.sheets: list[Sheet] = []
        self.warnings: list[str] = []
        self.progress = progress
        self.allowance = allowance
        self._cell_count = 0
        self._character_count = 0
        self._merge_count = 0

    def add_sheet(self, name: str, hidden: bool = False) -> Sheet:
        return self.adopt(Sheet(clean_text(name[: limits.NAME]), hidden))

    def adopt(self, sheet: Sheet) -> Sheet:
        if len(self.sheets) >= limits.FILE_SHEETS:
            raise too_many_sheets()
        self.sheets.append(sheet)
        return sheet

    def merge(self, sheet: Sheet, merge: Merge) -> None:
        self._merge_count += 1
        if self._merge_count > limits.FILE_MERGES:
            raise too_many_merges()
        sheet.merges.append(merge)

    def expect(self, row: Collection[Value], repeats: int) -> None:
        """Refuses a repeated row that would pass a limit, before any time is spent on its copies."""
        if repeats > limits.FILE_ROWS + _SPARE_ROWS:
            raise too_many_rows()
        characters = repeats * sum(map(_length, row))
        self.allowance.check(self._cell_count + repeats * len(row), self._character_count + characters)

    def count(self, cells: int, characters: int) -> None:
        self._cell_count += cells
        self._character_count += characters
        self.allowance.check(self._cell_count, self._character_count)

    def put(self, sheet: Sheet, row: int, column: int, value: Value) -> None:
        """Every reader's cells come through here, so that they are cleaned and counted alike."""
        if value == "":
            return
        self.count(1, _length(value))
        if type(value) is str:
            if len(value) > limits.FILE_CELL_TEXT:
                raise too_long_a_cell()
            value = clean_text(value)
            if value[:1] in ("#", "E") and _ERRORS.fullmatch(value):
                value = CellError(value)
        elif isinstance(value, float) and not math.isfinite(value):
            value = CellError("#NUM!")
        if value == "":
            return
        sheet.rows.setdefault(row, {})[column] = value
        sheet.columns.add(column)
        sheet.check_size()

    def count_merges(self, sheet: Sheet) -> None:
        """A merged cell is copied into each filled row that it reaches down to, and heads each column under it."""
        numbers = sorted(sheet.rows)
        columns = sorted(sheet.columns)
        for merge in sheet.merges:
            value = sheet.rows.get(merge.top, {}).get(merge.left)
            if value is None:
                continue
            rows_below = bisect_right(numbers, merge.bottom) - bisect_right(numbers, merge.top)
            columns_beside = bisect_right(columns, merge.right) - bisect_right(columns, merge.left)
            copies = max(rows_below, 0) + max(columns_beside, 0)
            self.count(copies, copies * _length(value))


def _length(value: Value) -> int:
    return len(value) if isinstance(value, str) else 1


def column_letter(column: int) -> str:
    """0 is A, 25 is Z and 26 is AA."""
    laps, letter = divmod(column, 26)
    prefix = column_letter(laps - 1) if laps else ""
    return prefix + chr(ord("A") + letter)
