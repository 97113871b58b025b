"""Finds the Position and Renews columns of a dated log, among those that have no other use in it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.durations import unit_called
from fmeca.tabular.vocabulary import STRONG, simplify
from reliability.domain.imports.columns import Column
from reliability.domain.imports.values import VOCABULARY, is_yes_or_no

#: A log with more rows than this would hardly name each position once, or all of them in order.
_FEW_ROWS = 12
#: Order lines are numbered 10, 20, 30.
_ORDER_LINE_STEP = 10
#: 3, B, R2 or 2a
_MARK = re.compile(r"[a-z]?\d*|\d+[a-z]")


def _is_measure(value: Value) -> bool:
    text = text_of(value)
    return VOCABULARY.is_one_of("measures", text) or unit_called(text) is not None


def _is_mark(value: Value) -> bool:
    """Such as "3", "Unit B" or "Front left", which cannot be the name of an element."""
    words = simplify(text_of(value)).split()
    return all(_MARK.fullmatch(word) or word in VOCABULARY.lists["sides"] for word in words)


def _numbers_the_rows(column: Column) -> bool:
    """A short log may name positions 1, 2 and 3 once each, so there its heading or place must also suggest it."""
    if not column.holds_numbers:
        return False
    cells = (number_of(row.get(column.index)) for row in column.rows)
    numbers = [number for number in cells if number is not None]
    is_abbreviated = column.is_called("position_or_row_number")
    if is_abbreviated and all(number % _ORDER_LINE_STEP == 0 for number in numbers):
        return True
    if len(set(numbers)) < len(numbers):
        return False
    if len(numbers) > _FEW_ROWS:
        has_few_gaps = max(numbers) - min(numbers) < len(column.rows)
        return len(numbers) > len(column.rows) / 2 and (has_few_gaps or numbers == sorted(numbers))

    is_first = column.index == min(min(row) for row in column.rows)
    counts_up = all(later == earlier + 1 for earlier, later in pairwise(numbers))
    return counts_up and (is_first or is_abbreviated)


def _may_hold_positions(column: Column) -> bool:
    if column.is_called("position_or_measure"):
        return not column.mostly(_is_measure)
    is_called_position = column.is_called("position") or column.is_called("position_or_row_number")
    return is_called_position and not _numbers_the_rows(column)


def _other_element_column(columns: list[Column]) -> Column | None:
    for column in columns:
        if column.meaning == "ignore" and VOCABULARY.meanings(column.heading.text).get("element", 0) >= STRONG:
            return column
    return None


def _recognise_position(guessed: list[Column], has_element: bool) -> None:
    for column in guessed:
        if column.meaning not in ("ignore", "count", "element") or not _may_hold_positions(column):
            continue
        if column.meaning == "element":
            # "Unit" may come before "Machine", and hold only 1 and 2.
            other = _other_element_column(guessed)
            if other is None or not column.mostly(_is_mark):
                continue
            other.meaning = "element"
        elif not has_element and not column.mostly(_is_mark):
            continue  # With no element beside them, names may be those of different machines.
        column.meaning = "unit"
        return


def _recognise_renews(guessed: list[Column]) -> None:
    for column in guessed:
        if column.meaning == "ignore" and column.is_called("renews") and column.mostly(_answers_renews):
            column.meaning = "renews"
            return


def _answers_renews(value: Value) -> bool:
    return is_yes_or_no(text_of(value)) or VOCABULARY.is_one_of("not_said", text_of(value))


def recognise_positions_and_renewals(columns: Sequence[Column]) -> None:
    """Revises the meanings that the user did not give."""
    present = {column.meaning for column in columns}
    guessed = [column for column in columns if not column.chosen and column.filled]
    if "unit" not in present:
        _recognise_position(guessed, has_element="element" in present)
    if "renews" not in present:
        _recognise_renews(guessed)
