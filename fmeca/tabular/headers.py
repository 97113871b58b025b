"""Finding the header of a table in a sheet, however many rows it takes and however often it is repeated."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fmeca.tabular.cells import Merge, Row, Sheet, number_of, text_of
from fmeca.tabular.vocabulary import LETTER, STRONG, Vocabulary

#: The first header may be this far down, and may fit the vocabulary loosely. A later one must fit it well.
_TITLE_ROWS = 80
_TALLEST = 12


@dataclass(frozen=True)
class Heading:
    #: What stands over this column alone, from the top.
    own: tuple[str, ...] = ()
    #: What stands over it and its neighbours.
    groups: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        stacked = len(self.own) > 1 and all(len(part) == 1 for part in self.own)
        return ("" if stacked else " ").join(self.own)

    def __str__(self) -> str:
        text = " ".join(self.text.replace("-\n", "").split())
        text = text.replace(" ", "") if all(len(word) == 1 for word in text.split()) else text
        return " › ".join(filter(None, [*(" ".join(group.split()) for group in self.groups), text]))


@dataclass
class Block:
    """A header and the rows under it, up to the next header."""

    headings: dict[int, Heading]
    top: int
    bottom: int
    rows: list[int] = field(default_factory=list)


class MergeIndex:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.by_corner = {(m.top, m.left): m for m in sheet.merges if m.left in sheet.rows.get(m.top, ())}

    def at(self, row: int, column: int) -> Merge:
        return self.by_corner.get((row, column)) or Merge(row, column, row, column)


def _has_numbers(row: Row) -> bool:
    return any(
        not isinstance(value, str) or (value[0].isdigit() and number_of(value) is not None) for value in row.values()
    )


def _strength(row: Row, vocabulary: Vocabulary) -> tuple[int, float]:
    """How many different things its cells name outright, and a looser count."""
    fits: dict[str, float] = {}
    for value in row.values():
        if isinstance(value, str) and not value.endswith(":") and (meanings := vocabulary.meanings(value)):
            meaning = max(meanings, key=meanings.__getitem__)
            fits[meaning] = max(fits.get(meaning, 0), meanings[meaning])
    strong = sum(fit >= STRONG for fit in fits.values())
    return strong, strong + 0.6 * (len(fits) - strong)


def _is_under_header(number: int, top: int, merges: MergeIndex, vocabulary: Vocabulary) -> bool:
    """Whether this row carries the header on: it stands beside a tall heading, or names the parts of a wide one."""
    rows = merges.sheet.rows
    row = rows[number]
    if _has_numbers(row):
        return False
    above = [merges.at(n, column) for n in range(top, number) for column in rows.get(n, ())]
    if sum(merge.bottom >= number for merge in above) > 1:
        return True
    texts = [str(value) for value in row.values()]
    short = sum(
        len(text) <= 3 or text[0] in "([" or max(vocabulary.meanings(text).values(), default=0) >= STRONG
        for text in texts
    )
    return short >= 0.7 * len(texts) and (len(texts) > 1 or len(texts[0]) == 1)


def _is_over_header(number: int, anchor: int, merges: MergeIndex, vocabulary: Vocabulary) -> bool:
    row, width = merges.sheet.rows[number], len(merges.sheet.rows[anchor])
    if any(merges.at(number, column).bottom >= anchor for column in row):
        return True
    texts = [text_of(value) for value in row.values()]
    if _has_numbers(row) or any(":" in text for text in texts):
        return False
    if all(len(text) == 1 for text in texts):
        return True
    spans = [merges.at(number, column).right - column + 1 for column in row]
    is_title = len(row) == 1 and (min(row) <= min(merges.sheet.rows[anchor]) or spans[0] >= width - 1)
    return not is_title and any(vocabulary.meanings(text) or vocabulary.contains("groups", text) for text in texts)


def _headings(top: int, bottom: int, merges: MergeIndex) -> dict[int, Heading]:
    sheet = merges.sheet
    numbers = [number for number in range(top, bottom + 1) if number in sheet.rows]
    own: dict[int, list[str]] = {}
    groups: dict[int, list[str]] = {}
    for number in numbers:
        row = sheet.rows[number]
        below = {column for later in numbers if later > number for column in sheet.rows[later]}
        for column, value in sorted(row.items()):
            right = merges.at(number, column).right
            if not sheet.merges and column in below:
                # With no merged cells to go by, a heading reaches over the empty cells that have one below them.
                while right + 1 not in row and right + 1 in below:
                    right += 1
            if right == column:
                own.setdefault(column, []).append(text_of(value))
            for covered in (c for c in sheet.columns if column <= c <= right and right > column):
                groups.setdefault(covered, []).append(text_of(value))
    return {c: Heading(tuple(own.get(c, ())), tuple(groups.get(c, ()))) for c in sorted({*own, *groups})}


def find_blocks(sheet: Sheet, vocabulary: Vocabulary, accept: Callable[[dict[int, Heading]], bool]) -> list[Block]:
    """`accept` says whether a set of headings is a table of the kind wanted, and not, say, a title block."""
    merges, blocks = MergeIndex(sheet), list[Block]()
    for count, (number, row) in enumerate(sheet.rows.items()):
        if blocks and number <= blocks[-1].bottom:
            continue
        first = not blocks and count < _TITLE_ROWS
        block = None
        if (
            (len(row) > 2 or first)
            and not (_has_numbers(row) and blocks)
            and _may_head(row, vocabulary, first, blocks, sheet)
        ):
            block = _block_at(number, blocks[-1].bottom if blocks else 0, merges, vocabulary)
        if block and accept(block.headings):
            while blocks and blocks[-1].rows and blocks[-1].rows[-1] >= block.top:
                blocks[-1].rows.pop()
            blocks.append(block)
        elif blocks:
            blocks[-1].rows.append(number)
    return blocks


def _may_head(row: Row, vocabulary: Vocabulary, first: bool, blocks: list[Block], sheet: Sheet) -> bool:
    if len(row) == 1 and ":" in text_of(*row.values()):  # a line such as "Exported: 21 March"
        return False
    if first:
        strong, loose = _strength(row, vocabulary)
        letters = sum(0 < max(vocabulary.meanings(text_of(v)).values(), default=0) <= LETTER for v in row.values())
        return loose >= min(2.2, len(row)) and (strong > 0 or letters > 1 or loose > 3)
    if blocks and any(row == sheet.rows.get(n) for n in range(blocks[-1].top, blocks[-1].bottom + 1)):
        return True
    return sum(isinstance(v, str) and vocabulary.names_outright(v) for v in row.values()) >= max(3, len(row) / 2)


def _block_at(anchor: int, after: int, merges: MergeIndex, vocabulary: Vocabulary) -> Block:
    rows, top, bottom = merges.sheet.rows, anchor, anchor
    while bottom + 1 in rows and bottom - top < _TALLEST and _is_under_header(bottom + 1, top, merges, vocabulary):
        bottom += 1
    while (
        top - 1 in rows
        and top - 1 > after
        and anchor - top < 3
        and _is_over_header(top - 1, anchor, merges, vocabulary)
    ):
        top -= 1
    return Block(_headings(top, bottom, merges), top, bottom)


class MergeFiller:
    """Gives the rows of a sheet, in order, with what merged cells reach down into them."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._waiting = sorted((m for m in sheet.merges if m.bottom > m.top), key=lambda merge: -merge.top)
        self._open: dict[int, Merge] = {}

    def row(self, number: int, after: int) -> Row:
        """Merges that start at or above the row `after` belong to the header."""
        while self._waiting and self._waiting[-1].top < number:
            merge = self._waiting.pop()
            if merge.left in self._sheet.rows.get(merge.top, ()):
                self._open[merge.left] = merge
        self._open = {column: m for column, m in self._open.items() if m.bottom >= number and m.top > after}
        return {column: self._sheet.rows[m.top][column] for column, m in self._open.items()} | self._sheet.rows[number]


def fallback_block(sheet: Sheet) -> Block:
    """For a sheet with no heading that is known: the first of its widest rows is taken for the header."""
    numbers = list(sheet.rows)
    top = max(
        numbers[:_TITLE_ROWS], key=lambda number: sum(isinstance(value, str) for value in sheet.rows[number].values())
    )
    headings = {column: Heading((text_of(value),)) for column, value in sheet.rows[top].items()}
    return Block(headings, top, top, [number for number in numbers if number > top])
