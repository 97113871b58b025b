"""Reads a log file, of whichever kind: chooses its sheets, and checks what they give together."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Sheet
from fmeca.tabular.readers import read_workbook
from fmeca.tabular.reading import (
    Note,
    SheetReport,
    check_mapping,
    check_mapping_used,
    chosen_columns,
    column_report,
    named_sheets,
)
from reliability.domain.imports.columns import meanings
from reliability.domain.imports.log_file import LogFile, LogOptions
from reliability.domain.imports.row_notes import row_notes
from reliability.domain.imports.table_reading import read_table
from reliability.domain.imports.tables import Table, find_block, narrow_wide_numbers, recognise_table

_MAX_UNITS = 10**6
#: With no row that can be read, this many of the warnings become errors, to show why.
_MAX_REASONS = 5


class _SheetReader:
    """Reads the sheets that the user named, or else the first visible one that holds a log.

    Further sheets are often summaries of the first, which would count each failure twice.
    """

    def __init__(self, log: LogFile, options: LogOptions, named: list[Sheet], has_several_sheets: bool) -> None:
        self._log = log
        self._options = options
        self._named = named
        self._has_several_sheets = has_several_sheets
        #: The keys of `options.columns` that have matched a column.
        self.matched_columns: set[str] = set()

    def read(self, sheet: Sheet) -> None:
        report = SheetReport(sheet.name, left_out=_("It holds no log."), usable=bool(sheet.rows))
        self._log.sheets.append(report)
        table = self._find_table(sheet)
        if table is None:
            return
        report.rows = len(table.rows)
        report.header_row = table.block.top
        report.columns = [
            column_report(column.index, column.heading, column.meaning, column.examples) for column in table.columns
        ]

        if table.kind is None:
            # The only sheet stays in the preview, so that the user can say what its columns mean.
            if self._is_wanted(sheet) and not self._has_several_sheets:
                report.left_out = ""
        elif self._is_wanted(sheet) and self._log.kind in ("", table.kind):
            report.left_out = ""
            self._log.kind = table.kind
            read_table(self._log, table, sheet.name if self._has_several_sheets else "", self._options)
        else:
            self._leave_out(sheet, report)

    def _is_named(self, sheet: Sheet) -> bool:
        return any(sheet is named for named in self._named)

    def _is_wanted(self, sheet: Sheet) -> bool:
        if self._named:
            return self._is_named(sheet)
        return not self._log.kind and not sheet.hidden

    def _find_table(self, sheet: Sheet) -> Table | None:
        narrow_wide_numbers(sheet)
        block = find_block(sheet, expects_log=self._is_named(sheet) or not self._has_several_sheets)
        if block is None:
            return None
        chosen = chosen_columns(self._options.columns, sheet, block.headings, self.matched_columns)
        return recognise_table(sheet, block, chosen, self._options.prefer_lifetimes)

    def _leave_out(self, sheet: Sheet, report: SheetReport) -> None:
        """It warns, unless the user left the sheet out by naming others."""
        is_named = self._is_named(sheet)
        report.left_out = _("It is another kind of log.") if is_named else _("It was not asked for.")
        if is_named or not self._named:
            self._log.warnings.append(Note(f"{_('This sheet was left out.')} {report.left_out}", sheet.name))


def _check_rows(log: LogFile) -> None:
    if not log.kind:
        text = _(
            "No table of failures was found. A log needs dated events, totals for each element, or a column of times. "
            "Say what its columns mean."
        )
        log.errors.append(Note(text))
    elif not log.rows and not log.errors:
        log.errors.append(Note(_("The file has no row that can be read.")))
        log.errors += log.warnings[:_MAX_REASONS]

    if log.kind == "lifetimes" and sum(row.count for row in log.rows) > _MAX_UNITS:
        log.errors.append(Note(_("The counts add up to more than a million.")))


def read_log(
    content: bytes, options: LogOptions | None = None, progress: Callable[[float], None] = lambda share: None
) -> LogFile:
    options = options or LogOptions()
    check_mapping(options.columns, meanings())
    book = read_workbook(content, progress)
    log = LogFile(warnings=[Note(text) for text in book.warnings])

    filled_sheets = [sheet for sheet in book.sheets if sheet.rows]
    reader = _SheetReader(log, options, named_sheets(book, options.sheets), has_several_sheets=len(filled_sheets) > 1)
    for sheet in book.sheets:
        reader.read(sheet)
    check_mapping_used(options.columns, reader.matched_columns)

    _check_rows(log)
    log.warnings += row_notes(log)
    log.sort_warnings()
    return log
