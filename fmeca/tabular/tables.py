"""A table on a sheet, with its columns recognised."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from fmeca.tabular.cells import Row, Sheet
from fmeca.tabular.columns import Column
from fmeca.tabular.headers import Block

ColumnT = TypeVar("ColumnT", bound=Column)


def rows_of(sheet: Sheet, blocks: Sequence[Block]) -> list[Row]:
    return [sheet.rows[number] for block in blocks for number in block.rows]


@dataclass(frozen=True)
class Table(Generic[ColumnT]):
    sheet: Sheet
    #: Blocks with the same header are one table, printed over several pages.
    blocks: Sequence[Block]
    columns: list[ColumnT]

    @cached_property
    def rows(self) -> list[Row]:
        return rows_of(self.sheet, self.blocks)

    def columns_meaning(self, *meanings: str) -> list[ColumnT]:
        return [column for column in self.columns if column.meaning in meanings]

    @property
    def meanings(self) -> set[str]:
        """Of the columns that are recognised."""
        return {column.meaning for column in self.columns} - {"ignore", "other"}
