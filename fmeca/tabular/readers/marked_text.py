"""The text of a cell, of which some words may be struck through or raised."""

from collections.abc import Iterable
from typing import NamedTuple

from fmeca.core import limits
from fmeca.tabular.allowance import too_long_a_cell
from fmeca.tabular.cells import Sheet, Workbook

_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")


def raised(text: str, after: str) -> str:
    """With raised digits, so that a footnote mark or a power never joins a number. A unit such as m3 is left."""
    if after[-1:].isalpha() or not any(map(str.isdigit, text)):
        return text
    return text.translate(_RAISED)


class Run(NamedTuple):
    text: str
    is_struck: bool
    is_raised: bool = False


class MarkedText:
    def __init__(self, runs: Iterable[Run] = ()) -> None:
        self.has_struck_words = False
        self._parts: list[str] = []
        self._standing_parts: list[str] = []
        self._length = 0
        for run in runs:
            self.add(*run)

    def add(self, text: str, is_struck: bool = False, is_raised: bool = False) -> None:
        if not text:
            return
        if is_raised:
            text = raised(text, after=self._parts[-1] if self._parts else "")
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
