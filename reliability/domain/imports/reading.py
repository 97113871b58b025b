"""Reads a log file, of whichever kind: chooses its sheets, and checks what they give together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Progress, Sheet, Workbook
from fmeca.tabular.file_reader import FileReader
from fmeca.tabular.headers import Block
from fmeca.tabular.readers import read_workbook
from fmeca.tabular.reading import Note
from fmeca.tabular.vocabulary import Vocabulary
from reliability.domain.imports.blocks import find_block, narrow_wide_numbers
from reliability.domain.imports.columns import Column, meanings
from reliability.domain.imports.log_file import LogFile, LogOptions
from reliability.domain.imports.moved_columns import LaterHeader, put_columns_back
from reliability.domain.imports.row_notes import row_notes
from reliability.domain.imports.sheet_choice import LogPart, choose_logs, keep_one_kind, name_elements_after_sheets
from reliability.domain.imports.sheet_dates import order_from_other_sheets
from reliability.domain.imports.table_reading import read_table
from reliability.domain.imports.tables import LogTable, recognise_table
from reliability.domain.imports.values import VOCABULARY

_MAX_UNITS = 10**6
#: With no row that can be read, this many of the warnings become errors, to show why.
_MAX_REASONS = 5


class _LogReader(FileReader[Column, LogFile]):
    def __init__(self, book: Workbook, options: LogOptions) -> None:
        super().__init__(book, options)
        self.options = options
        #: By sheet name.
        self._moved_headers: dict[str, list[LaterHeader]] = {}

    def meanings(self) -> Mapping[str, str]:
        return meanings()

    def vocabulary(self) -> Vocabulary:
        return VOCABULARY

    def why_no_table(self) -> str:
        return _("It holds no log.")

    def new_reading(self) -> LogFile:
        return LogFile()

    def find_blocks(self, sheet: Sheet, is_expected: bool) -> list[Block]:
        narrow_wide_numbers(sheet)
        block = find_block(sheet, expects_log=is_expected)
        if block and (moved := put_columns_back(sheet, block)):
            self._moved_headers[sheet.name] = moved
            block = find_block(sheet, expects_log=is_expected)
        return [block] if block else []

    def recognise(self, sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str]) -> LogTable:
        return recognise_table(sheet, blocks, chosen, self.options.prefer_lifetimes)

    def read_rows(self, part: LogPart) -> None:
        [table] = part.tables
        assert isinstance(table, LogTable)
        part.report.rows = len(table.rows)
        if table.kind:
            part.reading.kind = table.kind
            read_table(part.reading, table, self.cited_name(part.sheet), self.options)

    def join_sheets(self, parts: Sequence[LogPart], whole: LogFile) -> list[LogPart]:
        return [self._with_shared_date_order(part, parts) for part in parts]

    def _with_shared_date_order(self, part: LogPart, parts: Sequence[LogPart]) -> LogPart:
        decision = order_from_other_sheets(part, parts)
        if decision is None:
            return part
        [table] = part.tables
        assert isinstance(table, LogTable)
        log = LogFile(kind=part.reading.kind, questions=[decision.question] if decision.question else [])
        read_table(log, table, self.cited_name(part.sheet), replace(self.options, date_order=decision.order))
        return replace(part, reading=log)

    def choose_sheets(self, parts: Sequence[LogPart], whole: LogFile) -> None:
        logs = [part for part in parts if part.reading.kind]
        # The only sheet stays in the preview, so that the user can say what its columns mean.
        if self.has_several_sheets:
            for part in parts:
                if not part.reading.kind:
                    part.report.left_out = self.why_no_table()
        if self.requested_names:
            keep_one_kind(logs, whole)
        else:
            choose_logs(logs, whole, prefer_lifetimes=self.options.prefer_lifetimes)

    def combine(self, parts: Sequence[LogPart], whole: LogFile) -> None:
        if not self.options.element:
            name_elements_after_sheets(parts, whole)
        for part in parts:
            if part.reading.rows:
                part.report.rows = len({row.number for row in part.reading.rows})
            whole.kind = part.reading.kind
            whole.rows += part.reading.rows
            whole.left_out += part.reading.left_out
            whole.ignored += part.reading.ignored
            moved = self._moved_headers.get(part.sheet.name, [])
            whole.warnings += [Note(header.note, self.cited_name(part.sheet), header.row) for header in moved]
            whole.lifetime_unit = part.reading.lifetime_unit
        _check_rows(whole)
        whole.warnings += row_notes(whole)
        whole.sort_warnings()


def _check_rows(log: LogFile) -> None:
    if not log.kind:
        text = _(
            "No table of failures was found. A log needs dated events, totals for each element, or a column of times. "
            "Say what its columns mean."
        )
        log.errors.append(Note(text))
    elif not log.rows and not log.is_blocked:
        log.errors.append(Note(_("The file has no row that can be read.")))
        log.errors += log.warnings[:_MAX_REASONS]

    if log.kind == "lifetimes" and sum(row.count for row in log.rows) > _MAX_UNITS:
        log.errors.append(Note(_("The counts add up to more than a million.")))


def read_log(content: bytes, options: LogOptions | None = None, progress: Progress = lambda share: None) -> LogFile:
    """Raises ValidationError if the file cannot be opened. Whatever else is wrong is in the result."""
    return _LogReader(read_workbook(content, progress), options or LogOptions()).read()
