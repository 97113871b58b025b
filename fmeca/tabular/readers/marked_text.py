"""The text of a cell, of which some words may be struck through."""

from collections.abc import Iterable
from typing import NamedTuple

from fmeca.core import limits
from fmeca.tabular.allowance import too_long_a_cell
from fmeca.tabular.cells import Sheet, Workbook


class Run(NamedTuple):
    text: str
    is_struck: bool


class MarkedText:
    def __init__(self, runs: Iterable[Run] = ()) -> None:
        self.has_struck_words = False
        self._runs: list[Run] = []
        self._length = 0
        for run in runs:
            self.add(*run)

    def add(self, text: str, is_struck: bool = False) -> None:
        if not text:
            return
        self._length += len(text)
        if self._length > limits.FILE_CELL_TEXT:
            raise too_long_a_cell()
        self._runs.append(Run(text, is_struck))
        if is_struck:
            self.has_struck_words = True

    @property
    def is_at_line_start(self) -> bool:
        return not self._runs or self._runs[-1].text.endswith("\n")

    @property
    def whole(self) -> str:
        return "".join([run.text for run in self._runs])

    @property
    def standing(self) -> str:
        """Without the struck words."""
        return "".join([run.text for run in self._runs if not run.is_struck])

    def put(self, book: Workbook, sheet: Sheet, row: int, column: int) -> None:
        book.put(sheet, row, column, self.whole)
        if self.has_struck_words:
            sheet.strike(row, column, self.standing)
