"""A table of a log file: what its columns mean, and which kind of log it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fmeca.tabular.cells import Sheet
from fmeca.tabular.headers import Block
from fmeca.tabular.tables import Table, rows_of
from reliability.domain.imports.columns import (
    Column,
    kind_of_log,
    recognise_as_lifetimes,
    recognise_columns,
)
from reliability.domain.imports.event_columns import recognise_event_columns


@dataclass(frozen=True)
class LogTable(Table[Column]):
    #: "events", "totals" or "lifetimes". None if its columns make no log.
    kind: str | None


def recognise_table(
    sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str], prefer_lifetimes: bool
) -> LogTable:
    """Recognises the table's columns and its kind of log. `chosen` has the meanings that the user gave, by column."""
    rows = rows_of(sheet, blocks)
    columns = recognise_columns(blocks[0].headings, rows, chosen)
    if prefer_lifetimes or kind_of_log(columns) in (None, "lifetimes"):
        recognise_as_lifetimes(columns, chosen)

    has_lifetimes = any(column.meaning == "lifetime" for column in columns)
    kind = "lifetimes" if prefer_lifetimes and has_lifetimes else kind_of_log(columns)
    if kind == "events":
        recognise_event_columns(columns, rows, chosen)
    return LogTable(sheet, blocks, columns, kind)
