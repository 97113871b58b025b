"""Reads the rows of one table into a `LogFile`. No row is dropped without being named."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, Value, text_of
from fmeca.tabular.headers import MergeFiller
from fmeca.tabular.reading import Note
from reliability.domain.imports.assumptions import assumptions
from reliability.domain.imports.dates_above import DateFiller
from reliability.domain.imports.item_rows import join_item_rows
from reliability.domain.imports.log_file import LogFile, LogOptions, LogRow
from reliability.domain.imports.notation import notation_of
from reliability.domain.imports.recognition.choices import problems_with_choices, unused_choices
from reliability.domain.imports.row_cells import BadRow
from reliability.domain.imports.rows import RowReader
from reliability.domain.imports.tables import LogTable
from reliability.domain.imports.total_rows import Subtotals, is_total_row
from reliability.domain.imports.work_sorting import IgnoredRow, WorkSorter


def _check_columns(log: LogFile, table: LogTable, sheet_name: str) -> None:
    log.errors += [Note(text, sheet_name) for text in problems_with_choices(table.columns)]
    log.warnings += [Note(text, sheet_name) for text in unused_choices(table.columns, log.kind)]
    log.questions += [doubt.question(sheet_name) for doubt in table.doubts]


def _has_content(value: Value) -> bool:
    """Letters, digits or a spreadsheet's error, rather than only dashes and the like."""
    return bool(re.search(r"\w", text_of(value))) or str(value)[0] == "#"


def _reason_to_skip(row: Row, reader: RowReader, kind: str) -> str | None:
    if not any(_has_content(value) for value in row.values()):
        return _("A filler.")
    if is_total_row(row, reader.cells, kind):
        return _("A total.")
    return None


def _read_row(row: Row, reader: RowReader, sorter: WorkSorter, kind: str, header_width: int) -> LogRow:
    if header_width and max(row) >= header_width:
        raise BadRow(_("It has more cells than the header. A decimal comma may have split a number."))

    if kind == "events":
        entry = reader.read_event(row, sorter.work_of(row))
    elif kind == "totals":
        entry = reader.read_total(row, sorter.work_of(row))
    else:
        entry = reader.read_lifetime(row)

    if not entry.element and "element" in reader.cells.columns:
        entry.element = _("Not named")
        entry.warnings.append(_("It names no element."))
    if kind == "lifetimes" and entry.count and not entry.hours:
        entry.warnings.append(_("A time of zero is left out of the fit. It still counts in MTBF."))
    return entry


def _report_bad_row(log: LogFile, problem: BadRow, sheet_name: str, number: int) -> None:
    """One wrong time would change a fit, so it stops the import. A bad row of a long log is only named."""
    if log.kind == "lifetimes":
        log.errors.append(Note(str(problem), sheet_name, number))
    else:
        log.warnings.append(Note(f"{problem} {_('The row was left out.')}", sheet_name, number))
        log.left_out.append((sheet_name, number))


def _add_row(log: LogFile, entry: LogRow) -> None:
    log.warnings += [Note(text, entry.sheet, entry.number) for text in entry.warnings]
    # A total may have downtime with no failures.
    if entry.count or log.kind == "totals":
        log.rows.append(entry)
    elif not entry.suspensions:
        log.skipped.append(Note(_("Its count is zero."), entry.sheet, entry.number))
    if entry.suspensions:
        log.rows.append(replace(entry, hours=entry.suspensions.hours, count=entry.suspensions.units, failed=False))


def _read_rows(log: LogFile, table: LogTable, sheet_name: str, reader: RowReader, sorter: WorkSorter) -> None:
    filler = MergeFiller(table.sheet)
    dates = DateFiller(reader.cells, reader.date_order)
    subtotals = Subtotals()
    header_width = table.sheet.widths.get(table.blocks[0].top, 0)
    for number in (number for block in table.blocks for number in block.rows):
        row = dates.filled(filler.row(number, table.blocks[0].bottom))
        if reason := _reason_to_skip(row, reader, log.kind):
            log.skipped.append(Note(reason, sheet_name, number))
            subtotals.restart()
            continue
        try:
            entry = _read_row(row, reader, sorter, log.kind, header_width)
        except IgnoredRow as reason:
            log.skipped.append(Note(str(reason), sheet_name, number))
            if reader.cells.name(row, "external_id"):
                log.ignored.append(replace(reader.read_ignored(row), sheet=sheet_name, number=number))
            continue
        except BadRow as problem:
            _report_bad_row(log, problem, sheet_name, number)
            continue
        if log.kind == "events" and subtotals.is_one(entry):
            log.skipped.append(Note(_("A total."), sheet_name, number))
            text = _("It was taken for the total of the rows above it. If it is a stop, describe its fault.")
            log.warnings.append(Note(text, sheet_name, number))
            continue
        entry.sheet = sheet_name
        entry.number = number
        _add_row(log, entry)
    log.warnings += [Note(text, sheet_name) for text in dates.notes()]


def read_table(log: LogFile, table: LogTable, sheet_name: str, options: LogOptions) -> None:
    """Adds the table's rows, warnings and errors to a log of the same kind. Messages cite `sheet_name`."""
    _check_columns(log, table, sheet_name)

    notation = notation_of(log, table, sheet_name, options)
    rows_before = len(log.rows)
    reader = RowReader(table.columns, notation, options.element)
    sorter = WorkSorter(reader.cells, options.work_types)
    _read_rows(log, table, sheet_name, reader, sorter)
    log.questions += sorter.questions()
    log.warnings += [Note(text, sheet_name) for text in sorter.notes()]
    log.rows[rows_before:] = join_item_rows(log, table, log.rows[rows_before:])

    columns = [column for column in table.columns if column not in notation.unit_columns.values()]
    log.warnings += [Note(text, sheet_name) for text in assumptions(columns, log.rows[rows_before:], log.kind)]
