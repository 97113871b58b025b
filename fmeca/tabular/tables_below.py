"""Where a table ends, when another stands under it: a legend, a summary, a list of actions."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from fmeca.tabular.cells import Row, Sheet, Value, text_of
from fmeca.tabular.headers import Block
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


def is_title(row: Row) -> bool:
    return len(row) == 1 and _kind_of(*row.values()) is _Kind.WORDS


def follows_a_break(sheet: Sheet, number: int) -> bool:
    """An empty row, or a title."""
    return number - 1 not in sheet.rows or is_title(sheet.rows[number - 1])


def without_last_titles(sheet: Sheet, numbers: Sequence[int]) -> list[int]:
    """Titles that stand apart at the end of a table belong to whatever comes next."""
    end = len(numbers)
    for place in reversed(range(len(numbers))):
        if not is_title(sheet.rows[numbers[place]]):
            break
        if numbers[place] - 1 not in sheet.rows:
            end = place
    return list(numbers[:end])


def _runs(sheet: Sheet, numbers: Sequence[int]) -> list[list[int]]:
    """The rows, cut at each break. A title is a run of its own."""
    runs: list[list[int]] = []
    for number in numbers:
        if not runs or follows_a_break(sheet, number) or is_title(sheet.rows[number]):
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


def cut_tables_below(sheet: Sheet, block: Block, vocabulary: Vocabulary) -> tuple[Block, list[int]]:
    """The block with its own rows alone, and the rows of the other tables under its header."""
    own: list[int] = []
    others: list[int] = []
    table = None
    in_other_table = False
    may_resume = False
    for run in _runs(sheet, block.rows):
        first, *rest = (sheet.rows[number] for number in run[:_SAMPLED_ROWS])
        may_start_table = rest and all(isinstance(value, str) for value in first.values())
        if may_start_table and not in_other_table and (table is None or len(own) < _SAMPLED_ROWS):
            sample = [row for number in own[:_SAMPLED_ROWS] if len(row := sheet.rows[number]) > 1]
            table = TableAbove(block, sample, vocabulary) if sample else None

        if table and table.has_header(first):
            in_other_table = False
            run = run[1:]
        elif table and table.is_ended_by(first, rest):
            kept = without_last_titles(sheet, own)
            others += own[len(kept) :]
            own = kept
            in_other_table = True
            may_resume = not table.could_have(rest)
        elif table and in_other_table and may_resume:
            in_other_table = not table.could_have([first, *rest])
        (others if in_other_table else own).extend(run)
    return replace(block, rows=own), others
