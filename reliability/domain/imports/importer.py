"""The importer of logs."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.changes import Change
from fmeca.domain.registry import Importer
from fmeca.models import Import, System
from fmeca.tabular.cells import Progress
from fmeca.tabular.options import FILE_CHOICES, Choices
from fmeca.tabular.preview import PREVIEW_TEXT_LENGTH, Preview, PreviewRow
from reliability.domain.imports import columns
from reliability.domain.imports.file_totals import log_totals
from reliability.domain.imports.log_file import WORK_MARKS, LogFile, LogOptions, LogRow
from reliability.domain.imports.planning import plan_import
from reliability.domain.imports.plans import Plan
from reliability.domain.imports.reading import read_log
from reliability.domain.imports.row_notes import work_label
from reliability.domain.imports.undo import LogUndo, undo_import
from reliability.domain.imports.values import UNITS, format_clock
from reliability.domain.imports.writing import write_plan


class LogImporter(Importer[LogFile, Plan]):
    kind = "log"
    options_template = "reliability/imports/_log_options.html"
    choices = Choices({**FILE_CHOICES, "duration_unit": tuple(UNITS)}, by_subject={"work_types": WORK_MARKS})
    tab = "reliability"
    result_route = "downtime"

    def meanings(self, system: System) -> dict[str, str]:
        return columns.meanings()

    def read(self, system: System, content: bytes, options: Mapping[str, Any], progress: Progress) -> LogFile:
        return read_log(content, LogOptions.from_json(options), progress)

    def plan(self, system: System, reading: LogFile, options: Mapping[str, Any]) -> Plan:
        return plan_import(system, reading, options.get("element", ""), options.get("matches"))

    def preview(self, reading: LogFile, plan: Plan) -> Preview:
        is_dated = reading.kind == "events"
        headings = [_("Element"), _("Start") if is_dated else _("Count"), _("Hours"), _("Description")]
        has_positions = any(row.unit for row in reading.rows)
        has_planned_work = any(row.planned for row in reading.rows)
        if has_positions:
            headings.append(_("Position"))
        if has_planned_work:
            headings.append(_("Read as"))

        rows = []
        for row in reading.rows:
            cells = _preview_cells(row, is_dated)
            if has_positions:
                cells.append(row.unit)
            if has_planned_work:
                cells.append(work_label(row))
            rows.append(PreviewRow(row.sheet, row.number, cells))
        rows += [PreviewRow(sheet, number, [""] * len(headings)) for sheet, number in reading.left_out]
        rows.sort(key=lambda row: (row.sheet, row.number))

        return Preview(
            added=len(plan.added),
            updated=len(plan.updated),
            unchanged=plan.unchanged,
            totals=log_totals(reading),
            differences=plan.differences,
            headings=headings,
            rows=rows,
            details={"kind": reading.kind, "needs_element": reading.needs_element},
        )

    def write(self, change: Change, plan: Plan) -> LogUndo:
        return write_plan(change, plan)

    def undo(self, change: Change, job: Import) -> None:
        undo_import(change, job)


def _preview_hours(row: LogRow) -> float | str:
    if row.is_open:
        return _("Still open")
    return round(row.hours, 2) if row.length_known else _("Unknown")


def _preview_cells(row: LogRow, is_dated: bool) -> list[object]:
    start_or_count = format_clock(row.start, row.timed) if is_dated and row.start else row.count
    description = row.description[:PREVIEW_TEXT_LENGTH] if row.failed else _("Suspension")
    return [row.element, start_or_count, _preview_hours(row), description]
