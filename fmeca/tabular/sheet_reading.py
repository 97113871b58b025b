"""One sheet of a file, with what was read from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from fmeca.tabular.cells import Sheet
from fmeca.tabular.reading import Reading, SheetReport
from fmeca.tabular.tables import ColumnT, Table

ReadingT = TypeVar("ReadingT", bound=Reading)


@dataclass(frozen=True, eq=False)
class SheetReading(Generic[ColumnT, ReadingT]):
    """It is read as if it were the only one."""

    sheet: Sheet
    tables: Sequence[Table[ColumnT]]
    reading: ReadingT
    report: SheetReport
    #: What there is to say of the rows and columns that are not in its tables.
    outside: Reading = field(default_factory=Reading)
    #: If it has no header: the name of the sheet before it, whose header it was read with.
    continues: str = ""

    @property
    def meanings(self) -> set[str]:
        """Of the columns that are recognised."""
        return {meaning for table in self.tables for meaning in table.meanings}
