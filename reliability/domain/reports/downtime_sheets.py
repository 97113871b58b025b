"""The log's sheets in the exported workbook."""

from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.downtime.figures import Figures, MonthFigures
from reliability.domain.downtime.pareto import DowntimeItem
from reliability.domain.reports.cells import to_six_digits
from reliability.domain.reports.downtime import DowntimeReport, downtime_report
from reliability.domain.reports.life_sheets import write_life_sheets
from reliability.domain.reports.life_table_sheets import write_life_tables
from reliability.domain.reports.log_sheet import write_log_sheet


def _period(report: DowntimeReport) -> str:
    if report.days is None:
        return _("No observation period")
    return _("From %(first)s to %(last)s") % {"first": report.days.first, "last": report.days.last}


def _pareto_row(item: DowntimeItem, period: str) -> list[object]:
    assert item.figures
    return to_six_digits(
        [
            item.name,
            item.abc_class,
            item.hours,
            item.failures,
            item.share,
            item.cost,
            item.figures.mtbf,
            item.figures.mttr,
            item.figures.inherent_availability,
            item.figures.operational_availability,
            item.figures.mut,
            item.figures.mdt,
            item.figures.planned_hours,
            item.figures.elapsed_hours,
            item.figures.scheduled_hours,
            item.figures.operating_hours,
            item.figures.units,
            item.figures.unknown_length,
            period,
        ]
    )


def _write_pareto(book: Book, report: DowntimeReport) -> None:
    columns = [
        Column(_("Element"), 32),
        Column(_("Class"), 13),
        Column(_("Downtime (h)"), 13),
        Column(_("Failures"), 13),
        Column(_("Share"), 13),
        Column(_("Cost"), 13),
        Column(_("MTBF (h)"), 13),
        Column(_("MTTR (h)"), 13),
        Column(_("Inherent availability"), 13),
        Column(_("Operational availability"), 13),
        Column(_("MUT (h)"), 13),
        Column(_("MDT (h)"), 13),
        Column(_("Planned downtime (h)"), 13),
        Column(_("Elapsed downtime (h)"), 13),
        Column(_("Scheduled time (h)"), 13),
        Column(_("Operating time (h)"), 13),
        Column(_("Number of units"), 13),
        Column(_("Failures of unknown length"), 16),
        Column(_("Period"), 32),
    ]
    period = _period(report)
    book.table(_("Downtime"), columns, (_pareto_row(item, period) for item in report.pareto))


def _system_cells(figures: Figures | MonthFigures) -> list[object]:
    return to_six_digits(
        [
            figures.failures,
            figures.hours,
            figures.planned_hours,
            figures.mtbf,
            figures.mttr,
            figures.operational_availability,
        ]
    )


def _write_system(book: Book, report: DowntimeReport) -> None:
    """On a sheet of its own, since among the elements it would be summed, or imported as one of them."""
    columns = [
        Column(_("Period"), 32),
        Column(_("Failures"), 13),
        Column(_("Downtime (h)"), 13),
        Column(_("Planned downtime (h)"), 13),
        Column(_("MTBF (h)"), 13),
        Column(_("MTTR (h)"), 13),
        Column(_("Operational availability"), 13),
        Column(_("Inherent availability"), 13),
        Column(_("Notes"), 90),
    ]
    notes = "\n".join(filter(None, [report.basis, *report.warnings, report.months_note]))
    inherent = to_six_digits([report.system.inherent_availability])
    whole = [_period(report), *_system_cells(report.system), *inherent, notes]
    months = [[month.month, *_system_cells(month), None, None] for month in report.months]
    book.table(_("Whole system"), columns, [whole, *months])


def write_sheets(book: Book, system: System) -> None:
    report = downtime_report(system)
    if report is None:
        return
    _write_pareto(book, report)
    _write_system(book, report)
    write_life_sheets(book, report.life)
    write_life_tables(book, report.life, report.elements)
    write_log_sheet(book, system)
