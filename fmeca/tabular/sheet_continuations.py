"""A table that goes on over a further sheet with no header, as one does after a page break in a document."""

from fmeca.tabular import sheet_names
from fmeca.tabular.cells import Sheet
from fmeca.tabular.headers import Block
from fmeca.tabular.tables import ColumnT, Table
from fmeca.tabular.tables_below import TableAbove
from fmeca.tabular.vocabulary import Vocabulary

_SAMPLED_ROWS = 200


def continued_block(sheet: Sheet, table: Table[ColumnT], vocabulary: Vocabulary) -> Block | None:
    """All the sheet's rows under the table's headings, if they are like its own from the first."""
    block = table.blocks[0]
    width = len(block.headings)
    if not sheet.columns <= block.headings.keys() or 2 * len(sheet.columns) <= width or not table.rows:
        return None
    above = TableAbove(block, table.rows[:_SAMPLED_ROWS], vocabulary)
    rows = list(sheet.rows.values())[:_SAMPLED_ROWS]
    if above.could_have(rows[:1]) and above.could_have(rows):
        return Block(block.headings, 0, 0, list(sheet.rows))
    return None


def is_named_as_continuation(name: str, previous_name: str) -> bool:
    """Its name says no more than that it comes next."""
    is_same_subject = sheet_names.subject_of(name) in ("", sheet_names.subject_of(previous_name))
    return is_same_subject or sheet_names.names_a_period(name) or sheet_names.are_numbered_alike(name, previous_name)
