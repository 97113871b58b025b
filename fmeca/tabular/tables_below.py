"""Where a table ends, when another stands under it: a legend, a summary, a list of actions."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from fmeca.tabular.cells import Row, Sheet, Value, text_of
from fmeca.tabular.headers import Block, Heading
from fmeca.tabular.vocabulary import STRONG, Vocabulary, simplify

_SAMPLED_ROWS = 200
#: A column holds one kind of value if this share of its cells do.
_TYPICAL_SHARE = 0.7
_LONGEST_HEADING = 60
_DATE = re.compile(r"\d{1,4}[-/. ](\d{1,2}|[^\W\d]{3,9}\.?)[-/. ]\d{2,4}\b|[^\W\d]{3,9}\.? \d{1,2},? \d{4}")
#: Such as 12, 1-3, 2:30, $40 or 3 h.
_FIGURE = re.compile(r"\W{0,2}\d[\d\W]*[^\W\d]{0,3}")


class _Kind(Enum):
    WORDS = auto()
    FIGURE = auto()
    DATE = auto()


def _kind_of(value: Value) -> _Kind:
    if not isinstance(value, str):
        return _Kind.DATE if isinstance(value, datetime) else _Kind.FIGURE
    if _DATE.match(value):
        return _Kind.DATE
    return _Kind.FIGURE if _FIGURE.fullmatch(value) else _Kind.WORDS


def _kinds_by_column(rows: Sequence[Row]) -> dict[int, _Kind]:
    """Of the columns that are filled in most rows, and hold one kind of value."""
    counts: dict[int, Counter[_Kind]] = defaultdict(Counter)
    for row in rows:
        for index, value in row.items():
            counts[index][_kind_of(value)] += 1
    kinds = {}
    for index, count in counts.items():
        [(kind, cells)] = count.most_common(1)
        if cells >= _TYPICAL_SHARE * count.total() and 2 * count.total() >= len(rows):
            kinds[index] = kind
    return kinds


def _is_title(row: Row) -> bool:
    return len(row) == 1 and _kind_of(*row.values()) is _Kind.WORDS


def _follows_a_break(sheet: Sheet, number: int) -> bool:
    """An empty row, or a title."""
    return number - 1 not in sheet.rows or _is_title(sheet.rows[number - 1])


def _without_last_titles(sheet: Sheet, numbers: Sequence[int]) -> list[int]:
    """Titles that stand apart at the end of a table belong to whatever comes next."""
    end = len(numbers)
    for place in reversed(range(len(numbers))):
        if not _is_title(sheet.rows[numbers[place]]):
            break
        if numbers[place] - 1 not in sheet.rows:
            end = place
    return list(numbers[:end])


def _runs(sheet: Sheet, numbers: Sequence[int]) -> list[list[int]]:
    """The rows, cut at each break. A title is a run of its own."""
    runs: list[list[int]] = []
    for number in numbers:
        if not runs or _follows_a_break(sheet, number) or _is_title(sheet.rows[number]):
            runs.append([])
        runs[-1].append(number)
    return runs


class TableAbove:
    """What the rows of a table are like, to tell them from those of another."""

    def __init__(self, block: Block, rows: Sequence[Row], vocabulary: Vocabulary) -> None:
        self._headings = {index: heading.text for index, heading in block.headings.items()}
        self._vocabulary = vocabulary
        self._cells = {cell for row in rows for cell in row.items()}
        kinds = _kinds_by_column(rows)
        self._figure_columns = {index: kind for index, kind in kinds.items() if kind is not _Kind.WORDS}

    def could_have(self, rows: Sequence[Row]) -> bool:
        return 2 * sum(map(self._could_have_row, rows)) >= len(rows)

    def _could_have_row(self, row: Row) -> bool:
        agreeing = {index for index, kind in self._figure_columns.items() if _kind_of(row.get(index, "")) is kind}
        dates = {index for index, kind in self._figure_columns.items() if kind is _Kind.DATE}
        if dates and dates <= agreeing:
            return True
        return 2 * len(agreeing) > len(self._figure_columns)

    def has_header(self, row: Row) -> bool:
        """Whether the row is the table's own header, typed again."""
        shared = row.keys() & self._headings.keys()
        return len(shared) > 1 and all(self._mean_the_same(text_of(row[i]), self._headings[i]) for i in shared)

    def _mean_the_same(self, text: str, other: str) -> bool:
        if simplify(text) == simplify(other):
            return True
        sure, other_sure = (_sure_meanings(self._vocabulary.meanings(each)) for each in (text, other))
        return not sure.isdisjoint(other_sure)

    def is_ended_by(self, header: Row, rows: Sequence[Row]) -> bool:
        if not rows or not self._may_be_header(header):
            return False
        known = {index for index, value in header.items() if self._vocabulary.best_fit(text_of(value)) >= STRONG}
        over_figures = header.keys() & self._figure_columns.keys()
        if self.could_have(rows):
            # Otherwise it may be a row of the table, with "unknown" for its figures.
            return bool(over_figures) and all(self._vocabulary.best_fit(text_of(header[i])) for i in over_figures)
        kinds_below = _kinds_by_column(rows)
        heads_figures = any(kinds_below.get(index, _Kind.WORDS) is not _Kind.WORDS for index in header)
        return heads_figures or 2 * len(known) > len(header) or bool(known & over_figures)

    def _may_be_header(self, row: Row) -> bool:
        if len(row) < 2 or not self._cells.isdisjoint(row.items()):
            return False
        texts = [text_of(value) for value in row.values()]
        if any(len(text) > _LONGEST_HEADING or text.endswith(":") for text in texts):
            return False
        return len(set(texts)) == len(texts) and all(_kind_of(value) is _Kind.WORDS for value in row.values())


def _sure_meanings(fits: Mapping[str, float]) -> set[str]:
    return {meaning for meaning, fit in fits.items() if fit >= STRONG}


def cut_tables_below(sheet: Sheet, blocks: Sequence[Block], vocabulary: Vocabulary) -> tuple[list[Block], set[int]]:
    """The blocks with their own rows alone, and the rows of the other tables under their headers."""
    cut_blocks: list[Block] = []
    others: set[int] = set()
    samples: dict[tuple[tuple[int, Heading], ...], list[Row]] = defaultdict(list)
    for block in blocks:
        cutter = _Cutter(sheet, block, vocabulary, samples[tuple(block.headings.items())])
        for run in _runs(sheet, block.rows):
            cutter.take(run)
        cut_blocks.append(replace(block, rows=cutter.own))
        others.update(cutter.others)
    return cut_blocks, others


class _Cutter:
    """Sorts the runs of rows under one header, from the top down."""

    def __init__(self, sheet: Sheet, block: Block, vocabulary: Vocabulary, sample: list[Row]) -> None:
        """`sample` has rows from earlier pages of the same table, and is added to."""
        self.own: list[int] = []
        self.others: list[int] = []
        self._sheet = sheet
        self._block = block
        self._vocabulary = vocabulary
        self._sample = sample
        self._table: TableAbove | None = None
        self._in_other_table = False
        #: The other table's rows are unlike this one's, so it shows when this one goes on.
        self._may_resume = False

    def take(self, run: list[int]) -> None:
        first, *rest = (self._sheet.rows[number] for number in run[:_SAMPLED_ROWS])
        may_be_header = bool(rest) and all(isinstance(value, str) for value in first.values())
        if self._sample and (may_be_header or self._in_other_table):
            self._table = self._table or TableAbove(self._block, self._sample, self._vocabulary)
            if self._table.has_header(first):
                self._in_other_table = False
                run = run[1:]
            elif self._table.is_ended_by(first, rest):
                self._start_other_table()
                self._may_resume = not self._table.could_have(rest)
            elif self._in_other_table and self._may_resume:
                self._in_other_table = not self._table.could_have([first, *rest])

        if self._in_other_table:
            self.others += run
        else:
            self._keep(run)

    def _start_other_table(self) -> None:
        kept = _without_last_titles(self._sheet, self.own)
        self.others += self.own[len(kept) :]
        self.own = kept
        self._in_other_table = True

    def _keep(self, run: list[int]) -> None:
        self.own += run
        rows = (self._sheet.rows[number] for number in run[: _SAMPLED_ROWS - len(self._sample)])
        if fuller_rows := [row for row in rows if len(row) > 1]:
            self._sample += fuller_rows
            self._table = None
