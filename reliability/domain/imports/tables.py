"""A table of a log file: what its columns mean, and which kind of log it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fmeca.tabular.cells import Sheet
from fmeca.tabular.headers import Block
from fmeca.tabular.tables import Table, rows_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.numeric_dates import convert_numeric_dates
from reliability.domain.imports.recognition.doubts import Doubt
from reliability.domain.imports.recognition.meanings import recognise
from reliability.domain.imports.split_columns import join_split_columns, settle_parts


@dataclass(frozen=True)
class LogTable(Table[Column]):
    #: "events", "totals" or "lifetimes". None if its columns make no log.
    kind: str | None
    doubts: Sequence[Doubt]
    #: It looks like readings, a register or a list of parts. One of the doubts asks.
    may_be_no_log: bool


def recognise_table(
    sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str], prefer_lifetimes: bool
) -> LogTable:
    """Recognises the table's columns and its kind of log. `chosen` has the meanings that the user gave, by column."""
    convert_numeric_dates(sheet, blocks, chosen)
    columns = Column.all_in(blocks[0].headings, rows_of(sheet, blocks), chosen, unassigned="ignore")
    if joined := join_split_columns(sheet, blocks, columns):
        columns = Column.all_in(blocks[0].headings, rows_of(sheet, blocks), chosen, unassigned="ignore")
        for column in columns:
            if column.is_free:
                column.meaning = joined.get(column.index, "ignore")
    recognition = recognise(columns, prefer_lifetimes)
    settle_parts(columns)
    return LogTable(sheet, blocks, columns, recognition.kind, recognition.doubts, recognition.may_be_no_log)
