"""The steps by which any kind of table file is read.

On each sheet: find the tables, recognise their columns, and read their rows. Then choose the sheets, and combine them.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Generic

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Sheet, Workbook
from fmeca.tabular.column_questions import column_questions
from fmeca.tabular.concealed import Concealed, Roles, remove_struck_words
from fmeca.tabular.headers import Block, Heading
from fmeca.tabular.options import FileOptions
from fmeca.tabular.reading import (
    Note,
    SheetReport,
    check_mapping,
    check_mapping_used,
    chosen_columns,
    describe_table,
    requested_sheets,
)
from fmeca.tabular.rows_outside import OtherTables, note_rows_outside
from fmeca.tabular.sheet_choice import rows_by_sheet
from fmeca.tabular.sheet_continuations import continued_block
from fmeca.tabular.sheet_reading import ReadingT, SheetReading
from fmeca.tabular.tables import ColumnT, Table
from fmeca.tabular.tables_below import cut_tables_below
from fmeca.tabular.tables_beside import columns_beside, without_columns
from fmeca.tabular.vocabulary import Vocabulary


class FileReader(ABC, Generic[ColumnT, ReadingT]):
    """A kind of file brings its vocabulary and its rules, by filling in the abstract methods."""

    roles = Roles()

    def __init__(self, book: Workbook, options: FileOptions) -> None:
        self.book = book
        self.has_several_sheets = sum(1 for sheet in book.sheets if sheet.rows) > 1
        self.requested_names = {sheet.name for sheet in requested_sheets(book, options)}
        self._options = options
        #: The keys of `options.columns` that have matched a column.
        self._matched_columns: set[str] = set()

    @abstractmethod
    def meanings(self) -> Mapping[str, str]:
        """What a column can mean, and the label of each meaning."""

    @abstractmethod
    def vocabulary(self) -> Vocabulary: ...

    @abstractmethod
    def why_no_table(self) -> str:
        """What is said of a sheet on which none is found."""

    @abstractmethod
    def new_reading(self) -> ReadingT: ...

    @abstractmethod
    def find_blocks(self, sheet: Sheet, is_expected: bool) -> list[Block]:
        """Where a table `is_expected`, a sheet with no known header has one too."""

    @abstractmethod
    def recognise(self, sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str]) -> Table[ColumnT]:
        """The blocks have the same header. `chosen` has the meanings that someone has given, by column index."""

    @abstractmethod
    def read_rows(self, part: SheetReading[ColumnT, ReadingT]) -> None:
        """Fills in the sheet's own reading, and its report's count of rows."""

    @abstractmethod
    def choose_sheets(self, parts: Sequence[SheetReading[ColumnT, ReadingT]], whole: ReadingT) -> None:
        """Says, in the report of each sheet that is not data, why it is left out."""

    @abstractmethod
    def combine(self, parts: Sequence[SheetReading[ColumnT, ReadingT]], whole: ReadingT) -> None:
        """Adds the rows of the sheets that are read to the whole, and checks it."""

    def choose_tables(self, tables: Sequence[Table[ColumnT]]) -> Sequence[Table[ColumnT]]:
        """Of the tables with different headers on one sheet, those that are data."""
        return tables

    def join_sheets(
        self, parts: Sequence[SheetReading[ColumnT, ReadingT]], whole: ReadingT
    ) -> list[SheetReading[ColumnT, ReadingT]]:
        """The parts, with those read again that need something from another sheet: further columns, or a date order."""
        return list(parts)

    def cited_name(self, sheet: Sheet) -> str:
        """Messages name a sheet only if the file has several."""
        return sheet.name if self.has_several_sheets else ""

    def read(self) -> ReadingT:
        check_mapping(self._options.columns, self.meanings())
        whole = self.new_reading()
        whole.warnings += [Note(text) for text in self.book.warnings]

        parts = []
        part = None
        for sheet in self.book.sheets:
            if part := self._read_sheet(sheet, previous=part):
                parts.append(part)
                whole.sheets.append(part.report)
            else:
                whole.sheets.append(SheetReport(sheet.name, self.why_no_table(), usable=bool(sheet.rows)))
        parts = self.join_sheets(parts, whole)
        check_mapping_used(self._options.columns, self._matched_columns)

        for part in parts:
            if self.requested_names and part.sheet.name not in self.requested_names:
                part.report.left_out = _("It was not asked for.")
        self.choose_sheets([part for part in parts if not part.report.left_out], whole)

        chosen_parts = [part for part in parts if not part.report.left_out]
        for part in chosen_parts:
            whole.take_messages(part.outside)
            whole.take_messages(part.reading)
        places = {self.cited_name(sheet): place for place, sheet in enumerate(self.book.sheets)}
        whole.skipped.sort(key=lambda note: (places.get(note.sheet, 0), note.row))
        self.combine(chosen_parts, whole)
        whole.warnings += rows_by_sheet(part.report for part in chosen_parts)
        return whole

    def _read_sheet(
        self, sheet: Sheet, previous: SheetReading[ColumnT, ReadingT] | None
    ) -> SheetReading[ColumnT, ReadingT] | None:
        if not sheet.rows:
            return None
        if not self._options.keep_struck:
            remove_struck_words(sheet)
        if previous and (part := self._read_continuation(sheet, previous)):
            return part
        is_expected = sheet.name in self.requested_names or not self.has_several_sheets
        blocks = self.find_blocks(sheet, is_expected)
        return self.read_blocks(sheet, blocks) if blocks else None

    def _read_continuation(
        self, sheet: Sheet, previous: SheetReading[ColumnT, ReadingT]
    ) -> SheetReading[ColumnT, ReadingT] | None:
        table = previous.tables[-1]
        block = continued_block(sheet, table, self.vocabulary())
        if block is None or self.find_blocks(sheet, is_expected=False):
            return None
        chosen = {column.index: column.meaning for column in table.columns}
        sheet = replace(sheet, widths={})
        part = self._read_shown_rows(sheet, [self.recognise_table(sheet, [block], chosen)], chosen)
        text = _("It has no header, so it was read with that of “%(name)s”.") % {"name": previous.sheet.name}
        part.outside.warnings.append(Note(text, sheet.name))
        return replace(part, continues=previous.sheet.name)

    def read_blocks(self, sheet: Sheet, blocks: Sequence[Block]) -> SheetReading[ColumnT, ReadingT]:
        """Reads the rows under these headers, without any other table that shares the sheet."""
        others = OtherTables(columns=columns_beside(sheet, blocks))
        own_sheet, own_blocks = without_columns(sheet, blocks, others.indices)
        cut_blocks, others.rows = cut_tables_below(own_sheet, own_blocks, self.vocabulary())

        all_tables = self._recognise_tables(own_sheet, cut_blocks)
        tables = self.choose_tables(all_tables)
        for table in all_tables:
            if not any(table is chosen for chosen in tables):
                others.add_blocks(table.blocks)

        part = self._read_shown_rows(own_sheet, tables, settled={})
        read_blocks = [block for table in tables for block in table.blocks]
        note_rows_outside(part.outside, sheet, read_blocks, others, self.cited_name(sheet))
        return part

    def _read_shown_rows(
        self, sheet: Sheet, tables: Sequence[Table[ColumnT]], settled: Mapping[int, str]
    ) -> SheetReading[ColumnT, ReadingT]:
        concealed = Concealed(sheet, tables, self._options, self.roles, self.cited_name(sheet))
        shown_tables = []
        for table in tables:
            shown_blocks = concealed.leave_out(table)
            shown_tables.append(self.recognise_table(sheet, shown_blocks, settled) if shown_blocks else table)
        part = self.read_tables(sheet, shown_tables)
        concealed.report(part.reading)
        return part

    def read_tables(self, sheet: Sheet, tables: Sequence[Table[ColumnT]]) -> SheetReading[ColumnT, ReadingT]:
        part = SheetReading(sheet, tables, self.new_reading(), describe_table(tables[0]))
        for table in tables:
            part.reading.questions += column_questions(table.columns, self.meanings(), self.cited_name(sheet))
        self.read_rows(part)
        return part

    def _recognise_tables(self, sheet: Sheet, blocks: Sequence[Block]) -> list[Table[ColumnT]]:
        blocks_by_header: dict[tuple[tuple[int, Heading], ...], list[Block]] = defaultdict(list)
        for block in blocks:
            blocks_by_header[tuple(block.headings.items())].append(block)
        return [self.recognise_table(sheet, alike, {}) for alike in blocks_by_header.values()]

    def recognise_table(self, sheet: Sheet, blocks: Sequence[Block], settled: Mapping[int, str]) -> Table[ColumnT]:
        """`settled` has the meanings that are known from another sheet, by column index."""
        chosen = chosen_columns(self._options, sheet, blocks[0].headings, self._matched_columns)
        return self.recognise(sheet, blocks, {**settled, **chosen})
