"""Reads a log file, of whichever kind. No row is dropped without being named."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC
from statistics import median
from typing import Any

from django.utils.translation import gettext as _

from fmeca.tabular import reading as shared
from fmeca.tabular.cells import Row, Sheet, number_of, text_of
from fmeca.tabular.dates import date_order
from fmeca.tabular.headers import Block, Heading, MergeFiller, fallback_block, find_blocks
from fmeca.tabular.readers import read_workbook
from fmeca.tabular.reading import Note, Reading, SheetReport
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports import columns as recognising
from reliability.domain.imports.columns import Column
from reliability.domain.imports.rows import BadRow, LogRow, RowReader
from reliability.domain.imports.values import UNITS, VOCABULARY, unit_in
from reliability.maths.stops import Stop, merge_stops

_MOST_UNITS = 10**6


@dataclass
class LogFile(Reading):
    #: "events", "totals" or "lifetimes".
    kind: str = ""
    rows: list[LogRow] = field(default_factory=list)
    #: What the unit of lifetimes is, where it is not hours.
    other_unit: str = ""

    def by_element(self) -> list[list[LogRow]]:
        """Spellings that differ only in case, accents and spacing are one element."""
        groups = defaultdict(list)
        for row in self.rows:
            groups[place_key(row.texts["subset"]), place_key(row.texts["element"])].append(row)
        return list(groups.values())


def place_key(name: str) -> str:
    return simplify(name) or name


def stops_of(rows: list[LogRow]) -> list[Stop]:
    def stop(row: LogRow, start: float) -> Stop:
        return Stop(start, start + row.hours, row.timed, cost=row.cost or 0, rows=[row.number])

    failures = (row for row in rows if not row.planned)
    return merge_stops(stop(row, row.start.replace(tzinfo=UTC).timestamp() / 3600) for row in failures if row.start)


def _block(sheet: Sheet, alone: bool) -> Block | None:
    first = next(iter(sheet.rows))

    def is_header(headings: Mapping[int, Heading]) -> bool:
        """One cell may be a title. A single column's heading is found below."""
        return recognising.is_log_header(headings) and (len(headings) > 1 or (not alone and len(sheet.columns) == 1))

    if blocks := find_blocks(sheet, VOCABULARY, is_header):
        block = blocks[0]
        block.rows = [n for other in blocks for n in other.rows]
        if all(other.headings == block.headings for other in blocks):
            return block
        block.rows = [number for number in sheet.rows if number > block.bottom]
        return block
    if not alone:
        return None
    if any(number_of(value) is not None for value in sheet.rows[first].values()):
        return Block({index: Heading() for index in sheet.columns}, 0, 0, list(sheet.rows))
    if len(sheet.columns) == 1:  # under its titles, the last line of words heads the numbers
        numbers = list(sheet.rows)
        start = next((n for n, row in enumerate(sheet.rows.values()) if number_of(*row.values()) is not None), 1)
        headings = {index: Heading((text_of(value),)) for index, value in sheet.rows[numbers[start - 1]].items()}
        return Block(headings, numbers[start - 1], numbers[start - 1], numbers[start:])
    return fallback_block(sheet)


def _unit_by_span(columns: list[Column], rows: list[Row], order: str) -> str | None:
    """The unit that makes the typed downtimes agree with the starts and ends."""
    typed = next(column.index for column in columns if column.meaning == "duration")
    reader, ratios = RowReader([column for column in columns if column.index != typed], order, {}), []
    for row in rows[:200]:
        found = LogRow("", 0, {})
        try:
            reader.event(found, row)
        except BadRow:
            continue
        if found.end and found.timed and (number := number_of(row.get(typed))):
            ratios.append(found.hours / number)
    return next((unit for unit, size in UNITS.items() if ratios and abs(median(ratios) / size - 1) < 0.1), None)


def _units(log: LogFile, columns: list[Column], rows: list[Row], order: str, asked: str | None) -> dict[str, str]:
    units: dict[str, str] = {}
    for column in sorted(columns, key=lambda column: column.meaning != "duration"):
        name = str(column.heading)
        if column.meaning == "lifetime":
            units["lifetime"] = "hours"  # lifetimes stay in the file's unit
            unit = unit_in(name)
            log.other_unit = unit if unit in ("minutes", "seconds", "days") and unit else ""
            log.other_unit = name if VOCABULARY.contains("other_units", name) else log.other_unit
        elif column.meaning in ("duration", "repair", "waiting"):
            unit = unit_in(name) or asked or units.get("duration")
            if not unit and column.meaning == "duration" and log.kind == "events":
                unit = _unit_by_span(columns, rows, order)
            if not unit and any(number_of(value) is not None for value in column.examples):
                text = _(
                    "“%(name)s” names no unit, so it was read as hours. If it is minutes, say so under "
                    "“Durations with no unit” (duration_unit in the API)."
                )
                log.warnings.append(Note(text % {"name": name}))
            units[column.meaning] = unit or "hours"
    return units


def _check_commas(log: LogFile, columns: list[Column], rows: list[Row]) -> None:
    for column in (c for c in columns if c.meaning in ("lifetime", "duration", "cost", "count")):
        found = [value for row in rows if isinstance(value := row.get(column.index), str) and "," in value]
        if found and all(re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) for text in found):
            problem = _("In “%(name)s”, %(value)s may have decimals or thousands. Save it with a point, or no comma.")
            log.errors.append(Note(problem % {"name": column.heading, "value": found[0]}))


def _why_skip(row: Row, reader: RowReader, kind: str) -> str:
    if not any(re.search(r"\w", text_of(value)) or str(value)[0] == "#" for value in row.values()):
        return _("A filler.")
    dated = kind == "events" and re.search(r"\d", text_of(reader.value(row, "start")))
    texts = [value for value in row.values() if isinstance(value, str)] if not dated else []
    is_total = VOCABULARY.starts_with if kind == "events" else VOCABULARY.is_one_of
    names = [re.sub(r"(?i)\s+g[ée]n[ée]ral$", "", text) for text in texts]
    return _("A total.") if any(is_total("totals", name) for name in names) else ""


def _read_rows(log: LogFile, sheet: Sheet, name: str, block: Block, reader: RowReader) -> None:
    read, filler = (
        {"events": reader.event, "totals": reader.total, "lifetimes": reader.lifetime}[log.kind],
        MergeFiller(sheet),
    )
    width = sheet.widths.get(block.top, 0)
    for number in block.rows:
        row = filler.row(number, block.bottom)
        if reason := _why_skip(row, reader, log.kind):
            log.skipped.append(Note(reason, name, number))
            continue
        found = reader.begin(name, number, row)
        try:
            if width and max(row) >= width:
                raise BadRow(_("It has more cells than the header. A decimal comma may have split a number."))
            read(found, row)
        except BadRow as problem:
            # One wrong time would change a fit, where one bad row of a long log is only named.
            if log.kind == "lifetimes":
                log.errors.append(Note(str(problem), name, number))
            else:
                log.warnings.append(Note(f"{problem} {_('The row was left out.')}", name, number))
            continue
        if not found.texts["element"] and "element" in reader.columns:
            found.texts["element"] = _("Not named")
            found.remarks.append(_("It names no element."))
        if found.planned:
            found.remarks.append(_("It is planned work, not a failure."))
        if log.kind == "lifetimes" and found.count and not found.hours:
            found.remarks.append(_("A time of zero is left out of the fit. It still counts in MTBF."))
        log.warnings += [Note(text, name, number) for text in found.remarks]
        if found.count or log.kind == "totals":
            log.rows.append(found)
        if found.suspended:
            log.rows.append(replace(found, hours=found.suspended[0], count=found.suspended[1], failed=False))


def _read_sheet(log: LogFile, sheet: Sheet, name: str, block: Block, columns: list[Column], options: Any) -> None:
    rows = [sheet.rows[number] for number in block.rows]
    used = [column.meaning for column in columns if column.meaning not in ("ignore", "description")]
    if twice := [meaning for meaning in used if used.count(meaning) > 1]:
        text = _("Two columns are marked as “%(name)s”. Only one can be.")
        log.errors.append(Note(text % {"name": recognising.meanings()[twice[0]]}, name))
    dated = [column.index for column in columns if column.meaning in ("start", "end", "date")]
    order = options.get("date_order") or date_order(row.get(index) for row in rows for index in dated)
    if order is None and log.kind == "events":
        text = _(
            "The dates do not show whether the day or the month comes first. "
            "Give the date order under “Dates” (dmy or mdy for --date-order in the command, date_order in the API)."
        )
        log.errors.append(Note(text, name))
        return
    _check_commas(log, columns, rows)
    units = _units(log, columns, rows, order or "dmy", options.get("duration_unit"))
    _read_rows(log, sheet, name, block, RowReader(columns, order or "dmy", units))
    log.warnings += [Note(text, name) for text in recognising.assumptions(columns, rows, log.kind)]
    if log.kind == "lifetimes" and not options.get("columns") and (rivals := recognising.rival_times(columns)):
        text = _("“%(name)s” could also be the time to failure. Say which column is: its meaning is “lifetime”.")
        log.errors.append(Note(text % {"name": rivals[0].heading}, name))


def _check_whole(log: LogFile) -> None:
    if not log.kind:
        text = _(
            "No table of failures was found. A log needs dated events, totals for each element, or a column of times. "
            "Say what its columns mean."
        )
        log.errors.append(Note(text))
    elif not log.rows and not log.errors:
        log.errors += [Note(_("The file has no row that can be read.")), *log.warnings[:5]]
    if log.kind == "lifetimes" and sum(row.count for row in log.rows) > _MOST_UNITS:
        log.errors.append(Note(_("The counts add up to more than a million.")))
    for rows in log.by_element() if log.kind == "events" else ():
        for stop in (stop for stop in stops_of(rows) if len(stop.rows) > 1):
            numbers = {"rows": ", ".join(map(str, sorted(stop.rows)[:30]))}
            text = _("Rows %(rows)s touch or overlap, so they are merged into one failure.") % numbers
            log.warnings.append(Note(text, rows[0].sheet, min(stop.rows)))
    log.warnings.sort(key=lambda note: (note.sheet, note.row))


def read_log(
    content: bytes, options: Mapping[str, Any], progress: Callable[[float], None] = lambda share: None
) -> LogFile:
    """Options: sheets, columns, date_order, duration_unit, and lifetimes to insist on a list of times."""
    mapping, used = options.get("columns", {}), set[str]()
    shared.check_mapping(mapping, recognising.meanings())
    book = read_workbook(content, progress)
    log = LogFile(warnings=[Note(text) for text in book.warnings])
    asked, several = shared.named_sheets(book, options.get("sheets", ())), sum(bool(s.rows) for s in book.sheets) > 1
    for sheet in book.sheets:
        log.sheets.append(report := SheetReport(sheet.name, _("It holds no log."), usable=bool(sheet.rows)))
        is_asked = any(sheet is other for other in asked)
        if not (block := _block(sheet, is_asked or not several) if sheet.rows else None):
            continue
        chosen = shared.chosen_columns(mapping, sheet, block.headings, used)
        columns = recognising.recognise(block.headings, [sheet.rows[n] for n in block.rows], chosen)
        if options.get("lifetimes") or recognising.kind_of(columns) in (None, "lifetimes"):
            recognising.as_lifetimes(columns, chosen)
        timed = options.get("lifetimes") and any(column.meaning == "lifetime" for column in columns)
        kind = "lifetimes" if timed else recognising.kind_of(columns)
        report.rows, report.header_row = len(block.rows), block.top
        report.columns = [
            shared.column_report(column.index, column.heading, column.meaning, column.examples) for column in columns
        ]
        # Further sheets are often summaries of the first, which would count each failure twice.
        if (is_asked or not (asked or log.kind or sheet.hidden)) and log.kind in ("", kind):
            report.left_out, log.kind = "" if kind or not several else report.left_out, kind or ""
            if kind:
                _read_sheet(log, sheet, sheet.name if several else "", block, columns, options)
        elif kind:
            report.left_out = _("It was not asked for.") if not is_asked else _("It is another kind of log.")
            if is_asked or not asked:
                log.warnings.append(Note(f"{_('This sheet was left out.')} {report.left_out}", sheet.name))
    shared.check_mapping_used(mapping, used)
    _check_whole(log)
    return log
