"""Finding a legend or a pivot table that stands beside a table, beyond an empty column."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from fmeca.tabular.cells import Sheet, Value, number_of, text_of
from fmeca.tabular.headers import Block

_FEWEST_LEVELS = 3
#: A pivot table lists names from the table beside it, apart from its headings and its total.
_OTHER_PIVOT_LINES = 2
_RANGE = re.compile(r"[<>≤≥]=? ?\d+|\d+ ?(-|–|to|à|a|bis) ?\d+")

#: A column's cells, by row number.
_Cells = Mapping[int, Value]


def _groups(sheet: Sheet) -> list[list[int]]:
    """The columns, cut at each empty one."""
    groups: list[list[int]] = []
    for index in sorted(sheet.columns):
        if index - 1 not in sheet.columns:
            groups.append([])
        groups[-1].append(index)
    return groups


def _cells(sheet: Sheet, numbers: Sequence[int], index: int) -> _Cells:
    return {number: sheet.rows[number][index] for number in numbers if index in sheet.rows[number]}


def _lists_names_of(side: _Cells, main: _Cells) -> bool:
    """Each name once, and on other rows than the table has it."""
    names = [value for value in side.values() if isinstance(value, str) and number_of(value) is None]
    known = set(names).intersection(main.values())
    is_list = len(set(names)) == len(names) and len(known) >= max(2, len(names) - _OTHER_PIVOT_LINES)
    return is_list and any(value in known and main.get(number) != value for number, value in side.items())


def _lists_levels(side: _Cells) -> bool:
    """Such as 1, 2, 3, 4, 5, or 1-3, 4-7, 8-10."""
    if len(side) < _FEWEST_LEVELS:
        return False
    if all(_RANGE.fullmatch(text_of(value)) for value in side.values()):
        return len(set(side.values())) == len(side)
    numbers = [number_of(value) for value in side.values()]
    levels = list(range(1, len(side) + 1))
    return numbers in (levels, levels[::-1])


def _stands_apart(side: Sequence[_Cells], main: Sequence[_Cells]) -> bool:
    """Further columns of the table itself, beyond a column left empty for looks, follow its rows."""
    side_rows, main_rows = ({number for cells in group for number in cells} for group in (side, main))
    if len(side) < 2 or not side_rows:
        return False
    if any(_lists_names_of(cells, main_cells) for cells in side[:2] for main_cells in main):
        return len(side_rows) != len(main_rows) or len(side) < len(main)
    return side_rows != main_rows and any(map(_lists_levels, side))


def columns_beside(sheet: Sheet, blocks: Sequence[Block]) -> list[list[int]]:
    """The columns of each such table. The sheet's own table is the one with the most cells."""
    groups = _groups(sheet)
    if len(groups) < 2:
        return []
    numbers = [number for block in blocks for number in block.rows]
    cells = [[_cells(sheet, numbers, index) for index in group] for group in groups]
    main = max(cells, key=lambda group: sum(map(len, group)))
    return [group for group, side in zip(groups, cells, strict=True) if side is not main and _stands_apart(side, main)]


def without_columns(sheet: Sheet, blocks: Sequence[Block], indices: Collection[int]) -> tuple[Sheet, Sequence[Block]]:
    if not indices:
        return sheet, blocks
    rows = {}
    for number, row in sheet.rows.items():
        if kept := {index: value for index, value in row.items() if index not in indices}:
            rows[number] = kept
    merges = [merge for merge in sheet.merges if merge.left not in indices]

    narrower_blocks = []
    for block in blocks:
        headings = {index: heading for index, heading in block.headings.items() if index not in indices}
        # The header may have lost a row that only the other table had.
        header = [number for number in range(block.top, block.bottom + 1) if number in rows] or [block.top]
        narrower_blocks.append(Block(headings, header[0], header[-1], [row for row in block.rows if row in rows]))
    return replace(sheet, rows=rows, merges=merges, columns=sheet.columns.difference(indices)), narrower_blocks
