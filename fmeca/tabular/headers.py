"""Finding the header of a table in a sheet, however many rows it takes and however often it is repeated."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from fmeca.tabular.cells import Merge, Row, Sheet, number_of, text_of
from fmeca.tabular.spelling import is_unspaced
from fmeca.tabular.vocabulary import LETTER, STRONG, Fits, Vocabulary

#: The first header may be this far down, and may fit the vocabulary loosely. A later one must fit it well.
_TITLE_ROWS = 80
#: How many rows a header may go on for, below and above the row that is recognised.
_MOST_ROWS_BELOW = 12
_MOST_ROWS_ABOVE = 3
#: For the first header, a cell that names something outright counts for 1, and one that fits loosely for this.
_LOOSE_WEIGHT = 0.6
#: One sure heading and two loose ones.
_FIRST_HEADER_WEIGHT = 2.2
#: The share of a row's cells that must look like headings for it to carry a header on.
_SUBHEADING_SHARE = 0.7


@dataclass(frozen=True)
class Heading:
    #: What stands over this column alone, from the top.
    own: tuple[str, ...] = ()
    #: What stands over it and its neighbours.
    groups: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        is_stacked_letters = all(len(part) == 1 for part in self.own)
        return "".join(self.own) if is_stacked_letters else " ".join(self.own)

    def __str__(self) -> str:
        words = self.text.replace("-\n", "").split()
        is_spaced_letters = all(len(word) == 1 for word in words)
        text = "".join(words) if is_spaced_letters else " ".join(words)
        groups = [" ".join(group.split()) for group in self.groups]
        return " › ".join(part for part in (*groups, text) if part)


@dataclass
class Block:
    """A header and the rows under it, up to the next header."""

    #: By column index.
    headings: dict[int, Heading]
    #: The first and last rows of the header.
    top: int
    bottom: int
    rows: list[int] = field(default_factory=list)


class MergeIndex:
    """Finds the merged area that starts at a filled cell."""

    def __init__(self, sheet: Sheet) -> None:
        self._by_corner = {
            (merge.top, merge.left): merge for merge in sheet.merges if merge.left in sheet.rows.get(merge.top, ())
        }

    def at(self, row: int, column: int) -> Merge:
        """A cell that is not merged is an area of its own."""
        return self._by_corner.get((row, column)) or Merge(row, column, row, column)


class MergeFiller:
    """Gives the rows of a sheet, in order, with what merged cells reach down into them."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        tall_merges = [merge for merge in sheet.merges if merge.bottom > merge.top]
        #: Those that have not been reached, with the topmost last.
        self._waiting = sorted(tall_merges, key=lambda merge: -merge.top)
        #: Those that reach into the current row, by column.
        self._open: dict[int, Merge] = {}

    def row(self, number: int, header_bottom: int) -> Row:
        """A merge that starts in the header is not filled down."""
        rows = self._sheet.rows
        while self._waiting and self._waiting[-1].top < number:
            merge = self._waiting.pop()
            if merge.left in rows.get(merge.top, ()):
                self._open[merge.left] = merge
        self._open = {
            column: merge
            for column, merge in self._open.items()
            if merge.bottom >= number and merge.top > header_bottom
        }
        from_above = {column: rows[merge.top][column] for column, merge in self._open.items()}
        return from_above | rows[number]


def find_blocks(sheet: Sheet, vocabulary: Vocabulary, accept: Callable[[dict[int, Heading]], bool]) -> list[Block]:
    """`accept` says whether a set of headings is a table of the kind wanted, and not, say, a title block."""
    finder = _HeaderFinder(sheet, vocabulary)
    blocks: list[Block] = []
    for position, number in enumerate(sheet.rows):
        previous = blocks[-1] if blocks else None
        if previous and number <= previous.bottom:
            continue

        if previous is None and position < _TITLE_ROWS:
            may_be_header = finder.may_be_first_header(number)
        else:
            may_be_header = finder.may_be_later_header(number, previous)
        block = finder.block_around(number, previous) if may_be_header else None

        if block and accept(block.headings):
            # The header may have grown upwards, over rows that were taken for data.
            while previous and previous.rows and previous.rows[-1] >= block.top:
                previous.rows.pop()
            blocks.append(block)
        elif previous:
            previous.rows.append(number)
    return blocks


def fallback_block(sheet: Sheet) -> Block:
    """For a sheet with no heading that is known: the first of the rows with the most texts is taken for the header."""

    def text_count(number: int) -> int:
        return sum(isinstance(value, str) for value in sheet.rows[number].values())

    numbers = list(sheet.rows)
    top = max(numbers[:_TITLE_ROWS], key=text_count)
    headings = {column: Heading((text_of(value),)) for column, value in sheet.rows[top].items()}
    rows = [number for number in numbers if number > top]
    # In a list that has no header at all, the same row may well come twice.
    if len(headings) > 2 and not any(heading.text[:1].isdigit() for heading in headings.values()):
        rows = [number for number in rows if sheet.rows[number] != sheet.rows[top]]
    return Block(headings, top, top, rows)


def _has_numbers(row: Row) -> bool:
    """Dates and durations count as numbers."""
    for value in row.values():
        if not isinstance(value, str):
            return True
        if value[0].isdigit() and number_of(value) is not None:
            return True
    return False


class _HeaderFinder:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary) -> None:
        self._sheet = sheet
        self._rows = sheet.rows
        self._vocabulary = vocabulary
        self._merges = MergeIndex(sheet)

    def may_be_first_header(self, number: int) -> bool:
        row = self._rows[number]
        if len(row) == 1 and ":" in text_of(*row.values()):
            return False  # Such as "Exported: 21 March".

        fits = self._meanings_named(row).values()
        sure_count = sum(fit >= STRONG for fit in fits)
        weight = sure_count + _LOOSE_WEIGHT * (len(fits) - sure_count)
        if weight < min(_FIRST_HEADER_WEIGHT, len(row)):
            return False
        letter_count = sum(0 < self._vocabulary.best_fit(text_of(value)) <= LETTER for value in row.values())
        return sure_count > 0 or letter_count > 1 or weight > 3

    def may_be_later_header(self, number: int, previous: Block | None) -> bool:
        """Every row of data goes through this test, so it is strict and quick."""
        row = self._rows[number]
        if len(row) < 3:
            return False
        if previous:
            if _has_numbers(row):
                return False
            if any(row == self._rows.get(earlier) for earlier in range(previous.top, previous.bottom + 1)):
                return True
        known_count = sum(isinstance(value, str) and self._vocabulary.names_outright(value) for value in row.values())
        return known_count >= max(3, len(row) / 2)

    def _meanings_named(self, row: Row) -> Fits:
        """The best meaning of each cell, with the best fit that any cell has for it."""
        best_fits: Fits = {}
        for value in row.values():
            if not isinstance(value, str) or value.endswith(":"):
                continue
            if fits := self._vocabulary.meanings(value):
                meaning = max(fits, key=fits.__getitem__)
                best_fits[meaning] = max(best_fits.get(meaning, 0), fits[meaning])
        return best_fits

    def block_around(self, anchor: int, previous: Block | None) -> Block:
        """The header that the row `anchor` is part of, with no rows under it yet."""
        bottom = anchor
        while bottom - anchor < _MOST_ROWS_BELOW and self._continues_header(bottom + 1, anchor):
            bottom += 1

        previous_bottom = previous.bottom if previous else 0
        highest = max(anchor - _MOST_ROWS_ABOVE, previous_bottom + 1)
        top = anchor
        while top > highest and self._groups_header(top - 1, anchor):
            top -= 1
        return Block(self._headings(top, bottom), top, bottom)

    def _continues_header(self, number: int, anchor: int) -> bool:
        """Whether this row below the anchor stands beside tall headings, or names the parts of a wide one."""
        row = self._rows.get(number)
        if row is None or _has_numbers(row):
            return False

        tall_headings = 0
        for earlier in range(anchor, number):
            tall_headings += sum(self._merges.at(earlier, column).bottom >= number for column in self._rows[earlier])
        if tall_headings > 1:
            return True

        texts = [str(value) for value in row.values()]
        if len(texts) == 1 and len(texts[0]) > 1:
            return False  # A lone word is the heading of a section.
        return sum(map(self._may_be_subheading, texts)) >= _SUBHEADING_SHARE * len(texts)

    def _may_be_subheading(self, text: str) -> bool:
        """An abbreviation, a unit in brackets, or a known heading. In Chinese, most words are short."""
        is_abbreviation = len(text) <= 3 and not is_unspaced(text)
        return is_abbreviation or text[0] in "([" or self._vocabulary.best_fit(text) >= STRONG

    def _groups_header(self, number: int, anchor: int) -> bool:
        """Whether this row above the anchor belongs to the header, as one that names groups of columns does."""
        row = self._rows.get(number)
        if row is None:
            return False
        if any(self._merges.at(number, column).bottom >= anchor for column in row):
            return True

        texts = [text_of(value) for value in row.values()]
        if _has_numbers(row) or any(":" in text for text in texts):
            return False
        if all(len(text) == 1 for text in texts):
            return True
        if self._is_title(number, anchor):
            return False
        return any(self._vocabulary.meanings(text) or self._vocabulary.contains("groups", text) for text in texts)

    def _is_title(self, number: int, anchor: int) -> bool:
        """A lone cell that starts at the table's left edge, or is about as wide as the table."""
        if len(self._rows[number]) > 1:
            return False
        [column] = self._rows[number]
        span = self._merges.at(number, column).right - column + 1
        return column <= min(self._rows[anchor]) or span >= len(self._rows[anchor]) - 1

    def _headings(self, top: int, bottom: int) -> dict[int, Heading]:
        own: dict[int, list[str]] = defaultdict(list)
        groups: dict[int, list[str]] = defaultdict(list)
        for number in range(top, bottom + 1):
            filled_below = {column for later in range(number + 1, bottom + 1) for column in self._rows[later]}
            for column, value in sorted(self._rows[number].items()):
                right = self._right_edge(number, column, filled_below)
                if right == column:
                    own[column].append(text_of(value))
                    continue
                for covered in self._sheet.columns:
                    if column <= covered <= right:
                        groups[covered].append(text_of(value))
        return {column: Heading(tuple(own[column]), tuple(groups[column])) for column in sorted({*own, *groups})}

    def _right_edge(self, number: int, column: int, filled_below: set[int]) -> int:
        """The last column that a cell of the header stands over."""
        if self._sheet.merges:
            return self._merges.at(number, column).right
        # With no merged cells to go by, a heading reaches over the empty cells that have a heading below them.
        right = column
        if column in filled_below:
            while right + 1 in filled_below and right + 1 not in self._rows[number]:
                right += 1
        return right
