"""Hidden rows, and struck-through rows and words. They are left out and named, and can be put back."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.tabular.cells import Row, Sheet, text_of
from fmeca.tabular.headers import Block
from fmeca.tabular.options import FileOptions
from fmeca.tabular.questions import Answer, Confidence, Question
from fmeca.tabular.reading import Note, Reading
from fmeca.tabular.tables import ColumnT, Table

#: A few rows are hidden because they no longer count. This many, and this share, may be hidden just to see the rest.
_MANY_ROWS = 5
_LARGE_SHARE = 0.2
_RANGES_LISTED = 10
_QUOTED_LENGTH = 60


@dataclass(frozen=True)
class Roles:
    """The meanings of columns that matter here, for one kind of file."""

    #: If its cell is struck through, so is the row.
    subject: str = ""
    #: Where an empty cell means "as above", from the widest level down.
    inherited: Sequence[str] = ()


def remove_struck_words(sheet: Sheet) -> None:
    """From the cells that have other words too, headings included."""
    for number, cells in sheet.struck.items():
        row = sheet.rows[number]
        for column, standing in cells.items():
            if standing and row[column] != standing:
                sheet.former_texts.setdefault(number, []).append(text_of(row[column]))
                row[column] = standing


def _holds_data(row: Row, sheet: Sheet) -> bool:
    """A form's spare rows are often hidden, with nothing but their number and the results of their formulas."""
    values = [value for value in row.values() if value and text_of(value)]
    return len(values) >= min(2, len(sheet.columns))


def _listed(numbers: Iterable[int]) -> str:
    """Such as "5, 8–12"."""
    ranges: list[list[int]] = []
    for number in sorted(numbers):
        if ranges and ranges[-1][1] == number - 1:
            ranges[-1][1] = number
        else:
            ranges.append([number, number])
    listed = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in ranges[:_RANGES_LISTED])
    if rest := sum(last - first + 1 for first, last in ranges[_RANGES_LISTED:]):
        return _("%(listed)s and %(count)s more") % {"listed": listed, "count": rest}
    return listed


def _quotable(text: str) -> str:
    return Truncator(" ".join(text.split())).chars(_QUOTED_LENGTH)


class Concealed(Generic[ColumnT]):
    """What is hidden or struck through among the rows of a sheet's tables."""

    def __init__(
        self, sheet: Sheet, tables: Sequence[Table[ColumnT]], options: FileOptions, roles: Roles, cited_name: str
    ) -> None:
        self._sheet = sheet
        self._roles = roles
        self._cited_name = cited_name
        self._numbers = {number for table in tables for block in table.blocks for number in block.rows}
        self._hidden: set[int] = set()
        if not options.keep_hidden:
            self._hidden = {row for row in sheet.hidden_rows & self._numbers if _holds_data(sheet.rows[row], sheet)}
        #: Until someone answers, the hidden rows are read, so that the preview shows all that is at stake.
        self._must_ask = options.keep_hidden is None and self._may_hide_data()

        self._struck_rows: set[int] = set()
        if not options.keep_struck:
            for table in tables:
                self._struck_rows.update(self._struck_rows_of(table))
        self._hidden -= self._struck_rows
        self._keeps_struck = options.keep_struck
        self._warnings: list[Note] = []
        self._rows_with_struck_words: set[int] = set()

    def _may_hide_data(self) -> bool:
        count = len(self._hidden)
        is_much = count >= _MANY_ROWS and count >= _LARGE_SHARE * len(self._numbers)
        return self._sheet.is_filtered or is_much or 2 * count > len(self._numbers)

    def _struck_cells(self, number: int) -> set[int]:
        """Those of which nothing is left."""
        cells = self._sheet.struck.get(number, {})
        return {column for column, standing in cells.items() if not standing and column in self._sheet.rows[number]}

    def _struck_rows_of(self, table: Table[ColumnT]) -> Iterable[int]:
        subjects = {column.index for column in table.columns_meaning(self._roles.subject)}
        for block in table.blocks:
            for number in self._sheet.struck.keys() & block.rows:
                struck = self._struck_cells(number)
                if 2 * len(struck) > len(self._sheet.rows[number]) or struck & subjects:
                    yield number

    @property
    def _left_out(self) -> set[int]:
        return self._struck_rows if self._must_ask else self._struck_rows | self._hidden

    def leave_out(self, table: Table[ColumnT]) -> list[Block] | None:
        """Empties its struck cells, and gives its blocks without the rows left out. None if nothing changes."""
        left_out = self._left_out
        if not left_out and not self._sheet.struck:
            return None
        inherited = [column.index for name in self._roles.inherited for column in table.columns_meaning(name)]
        for block in table.blocks:
            self._hand_down(block, left_out, inherited)
            if not self._keeps_struck:
                for number in (self._sheet.struck.keys() & block.rows) - left_out:
                    self._empty_struck_cells(number, inherited)
        return [replace(block, rows=[row for row in block.rows if row not in left_out]) for block in table.blocks]

    def _hand_down(self, block: Block, left_out: Collection[int], inherited: Sequence[int]) -> None:
        """A row that is left out may name the element of those below it, which would else take the one before."""
        names: Row = {}
        for number in block.rows:
            row = self._sheet.rows[number]
            own_levels = [level for level, column in enumerate(inherited) if column in row]
            if not own_levels:
                continue
            wider_names = {column: names[column] for column in inherited[: own_levels[0]] if column in names}
            if number in left_out:
                names = wider_names | {column: row[column] for column in inherited if column in row}
            else:
                row.update(wider_names)
                names = {}

    def _empty_struck_cells(self, number: int, inherited: Collection[int]) -> None:
        row = self._sheet.rows[number]
        for column in sorted(self._struck_cells(number)):
            words = {"text": _quotable(text_of(row[column]))}
            if column in inherited:
                text = _("“%(text)s” is struck through, but nothing takes its place, so it was kept.")
            else:
                del row[column]
                self._rows_with_struck_words.add(number)
                text = _("“%(text)s” is struck through, so its cell counts as empty.")
            self._warnings.append(Note(text % words, self._cited_name, number))

    def report(self, reading: Reading) -> None:
        former_texts = self._sheet.former_texts
        for number in sorted((former_texts.keys() & self._numbers) - self._left_out):
            self._rows_with_struck_words.add(number)
            for former in former_texts[number]:
                text = _("“%(text)s” was read without its struck-through words.") % {"text": _quotable(former)}
                self._warnings.append(Note(text, self._cited_name, number))
        reading.warnings += self._warnings

        for number in sorted(self._left_out):
            reason = _("It is struck through.") if number in self._struck_rows else _("The row is hidden.")
            reading.skipped.append(Note(reason, self._cited_name, number))
        if self._hidden:
            reading.questions.append(self._hidden_question())
        if self._struck_rows or self._rows_with_struck_words:
            reading.questions.append(self._struck_question())

    def _cited(self, text: str) -> str:
        return str(Note(text, self._cited_name))

    def _hidden_question(self) -> Question:
        count = len(self._hidden)
        words = {"count": count, "total": len(self._numbers), "rows": _listed(self._hidden)}
        answers = [
            Answer(_("Read the hidden rows too"), "keep_hidden", True),
            Answer(_("Leave the hidden rows out"), "keep_hidden", False),
        ]
        if self._must_ask:
            text = ngettext(
                "%(count)s row of %(total)s is hidden, perhaps only by a filter: row %(rows)s. Does it count?",
                "%(count)s rows of %(total)s are hidden, perhaps only by a filter: rows %(rows)s. Do they count?",
                count,
            )
            return Question(self._cited(text % words), answers, rows=count)
        text = ngettext(
            "%(count)s hidden row was left out: row %(rows)s.",
            "%(count)s hidden rows were left out: rows %(rows)s.",
            count,
        )
        return Question(self._cited(text % words), answers, Confidence.LIKELY, taken=False, rows=count)

    def _struck_question(self) -> Question:
        sentences = []
        if rows := self._struck_rows:
            text = ngettext(
                "%(count)s struck-through row was left out: row %(rows)s.",
                "%(count)s struck-through rows were left out: rows %(rows)s.",
                len(rows),
            )
            sentences.append(text % {"count": len(rows), "rows": _listed(rows)})
        if rows := self._rows_with_struck_words:
            text = ngettext(
                "Struck-through words were left out of %(count)s row: row %(rows)s.",
                "Struck-through words were left out of %(count)s rows: rows %(rows)s.",
                len(rows),
            )
            sentences.append(text % {"count": len(rows), "rows": _listed(rows)})
        answers = [
            Answer(_("Read what is struck through too"), "keep_struck", True),
            Answer(_("Leave out what is struck through"), "keep_struck", False),
        ]
        count = len(self._struck_rows) + len(self._rows_with_struck_words)
        return Question(self._cited(" ".join(sentences)), answers, Confidence.LIKELY, taken=False, rows=count)
