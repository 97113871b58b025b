"""Telling a worksheet from the other tables on its sheet whose headings are much like its own."""

from collections.abc import Sequence

from fmeca.domain.imports.recognition.columns import Column
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import text_of
from fmeca.tabular.tables import Table

#: A summary has this share of its failure modes from the worksheet.
_REPEATED_SHARE = 0.9


def is_rated(table: Table[Column]) -> bool:
    """A rating scale has the same headings, but words under them."""
    ratings = table.columns_meaning(*STANDARD_CRITERIA)
    return sum(1 for column in ratings if column.nonzero_numbers and not column.holds_words) > 1


def tables_of_data(tables: Sequence[Table[Column]]) -> Sequence[Table[Column]]:
    """Without the rating scales, the lists of actions and the summaries that stand above or below a rated table."""
    rated = [table for table in tables if is_rated(table)]
    if len(tables) < 2 or not rated:
        return tables
    main = max(rated, key=lambda table: len(table.meanings))
    return [table for table in tables if table is main or _is_data(table, main)]


def _is_data(table: Table[Column], main: Table[Column]) -> bool:
    # Failure modes that await their ratings have the columns for them.
    has_same_columns = table.meanings >= main.meanings & {"failure_mode", *STANDARD_CRITERIA}
    is_for_other_method = not table.meanings.isdisjoint(FIXED_SCALES)
    if not (is_rated(table) or has_same_columns or is_for_other_method):
        return False
    return not _is_summary(table, main)


def _modes(table: Table[Column]) -> set[str]:
    columns = table.columns_meaning("failure_mode")
    return {text_of(row.get(column.index)).casefold() for column in columns for row in table.rows} - {""}


def _is_summary(table: Table[Column], main: Table[Column]) -> bool:
    modes = _modes(table)
    if not modes or not table.meanings - {"ref", "rpn"} < main.meanings - {"ref", "rpn"}:
        return False
    return len(modes & _modes(main)) >= _REPEATED_SHARE * len(modes)
