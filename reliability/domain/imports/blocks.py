"""Finds the header and the rows on a sheet of a log file."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import replace

from fmeca.tabular.cells import Row, Sheet, number_of, text_of
from fmeca.tabular.headers import Block, Heading, fallback_block, find_blocks
from reliability.domain.imports.columns import is_date
from reliability.domain.imports.topics import topics_of
from reliability.domain.imports.values import VOCABULARY

_WIDE_DIGIT = re.compile("[\uff10-\uff19]")
#: A log has a heading with one of these meanings or topics.
_TELLING_MEANINGS = {"start", "end", "date", "duration", "lifetime", "count"}
_TELLING_TOPICS = ("start", "date", "span", "time", "time_unit", "life", "count")
_TITLE_ROWS = 80
#: A row of data may begin as a header does, but its words then come again within this many rows.
_ROWS_COMPARED = 50


def _is_telling(heading: str) -> bool:
    topics = topics_of(heading)
    if topics.are_complete and topics.has(*_TELLING_TOPICS):
        return True
    return not _TELLING_MEANINGS.isdisjoint(VOCABULARY.meanings(heading))


def _has_number(row: Row) -> bool:
    return any(number_of(value) is not None for value in row.values())


def narrow_wide_numbers(sheet: Sheet) -> None:
    """Rewrites numbers in full-width digits, as East Asian keyboards type them, which would pass for words."""
    for row in sheet.rows.values():
        for index, value in row.items():
            if isinstance(value, str) and _WIDE_DIGIT.search(value):
                narrow = unicodedata.normalize("NFKC", value)
                if number_of(narrow) is not None:
                    row[index] = narrow


def _joined(sheet: Sheet, blocks: list[Block]) -> Block:
    """A header that is repeated is left out. One that differs from the first is taken for a row of data."""
    first = blocks[0]
    if all(block.headings == first.headings for block in blocks):
        row_numbers = [number for block in blocks for number in block.rows]
    else:
        row_numbers = [number for number in sheet.rows if number > first.bottom]
    return Block(first.headings, first.top, first.bottom, row_numbers)


def _single_column_block(sheet: Sheet) -> Block:
    """Under any titles, the last line of words heads the numbers."""
    row_numbers = list(sheet.rows)
    first_data = next((place for place, row in enumerate(sheet.rows.values()) if _has_number(row)), 1)
    header = row_numbers[first_data - 1]
    headings = {index: Heading((text_of(value),)) for index, value in sheet.rows[header].items()}
    return Block(headings, header, header, row_numbers[first_data:])


def _block_without_known_header(sheet: Sheet) -> Block:
    first_row = next(iter(sheet.rows.values()))
    if _has_number(first_row):  # there is no header at all
        return Block({index: Heading() for index in sheet.columns}, 0, 0, list(sheet.rows))
    if len(sheet.columns) == 1:
        return _single_column_block(sheet)
    return fallback_block(sheet)


def _is_composed_header(row: Row) -> bool:
    """Whether most of its cells are made of a log's words, though the vocabulary may list none of them."""
    texts = [text_of(value) for value in row.values()]
    known = [text for text in texts if topics_of(text).are_complete and topics_of(text).names]
    return len(known) >= max(2, len(texts) / 2) and not _has_number(row) and any(map(_is_telling, known))


def _composed_block(sheet: Sheet) -> Block | None:
    numbers = list(sheet.rows)
    top = next((number for number in numbers[:_TITLE_ROWS] if _is_composed_header(sheet.rows[number])), None)
    if top is None:
        return None
    headings = {index: Heading((text_of(value),)) for index, value in sheet.rows[top].items()}
    return Block(headings, top, top, [number for number in numbers if number > top])


def _is_data(row: Row, later_rows: list[Row]) -> bool:
    """It has a date, or a word that its column has again, as "failed" is in "n/a, failed"."""
    if any(map(is_date, row.values())):
        return True
    return any(later != row and later.items() & row.items() for later in later_rows)


def _with_first_rows_as_data(
    sheet: Sheet, blocks: list[Block], is_header: Callable[[Mapping[int, Heading]], bool]
) -> list[Block]:
    """A first row of short words, such as "Fan, A, PM, Yes", looks like more of the header."""
    first = blocks[0]
    in_header = [number for number in sheet.rows if first.top < number <= first.bottom]
    later_rows = [sheet.rows[number] for number in first.rows[:_ROWS_COMPARED]]
    data = [number for number in in_header if _is_data(sheet.rows[number], later_rows)]
    if not data:
        return blocks

    above = replace(sheet, rows={number: row for number, row in sheet.rows.items() if number < data[0]})
    headers = find_blocks(above, VOCABULARY, is_header)
    if not headers:
        return blocks
    rows = [number for number in in_header if number >= data[0]]
    return [replace(headers[0], rows=[*rows, *first.rows]), *blocks[1:]]


def find_block(sheet: Sheet, expects_log: bool) -> Block | None:
    """Finds the header and its rows. Where a log is expected, a sheet with no known header has one too."""
    if not sheet.rows:
        return None

    def is_header(headings: Mapping[int, Heading]) -> bool:
        if not any(_is_telling(heading.text) for heading in headings.values()):
            return False
        if len(headings) > 1:
            return True
        # One cell may be a title. Where a log is expected, `_single_column_block` tells the two apart.
        return len(sheet.columns) == 1 and not expects_log

    if blocks := find_blocks(sheet, VOCABULARY, is_header):
        return _joined(sheet, _with_first_rows_as_data(sheet, blocks, is_header))
    if composed := _composed_block(sheet):
        return composed
    return _block_without_known_header(sheet) if expects_log else None
