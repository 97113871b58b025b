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
        self._parts: list[str] = []
        self._standing_parts: list[str] = []
        self._length = 0
        for run in runs:
            self.add(*run)

    def add(self, text: str, is_struck: bool = False) -> None:
        if not text:
            return
        self._length += len(text)
        if self._length > limits.FILE_CELL_TEXT:
            raise too_long_a_cell()
        self._parts.append(text)
        if is_struck:
            self.has_struck_words = True
        else:
            self._standing_parts.append(text)

    @property
    def is_at_line_start(self) -> bool:
        return not self._parts or self._parts[-1].endswith("\n")

    @property
    def whole(self) -> str:
        return "".join(self._parts)

    @property
    def standing(self) -> str:
        """Without the struck words."""
        return "".join(self._standing_parts)

    def put(self, book: Workbook, sheet: Sheet, row: int, column: int) -> None:
        book.put(sheet, row, column, self.whole)
        if self.has_struck_words:
            sheet.strike(row, column, self.standing)
