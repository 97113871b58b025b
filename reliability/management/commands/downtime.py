from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, add_table_options, column_mapping, read_file, refusal
from fmeca.tabular.reading import first_messages
from reliability.domain.imports.file_stoppages import merge_notes, stoppages_in
from reliability.domain.imports.log_file import LogFile, LogOptions, LogRow
from reliability.domain.imports.reading import read_log
from reliability.domain.imports.values import UNITS
from reliability.maths.pareto import MEASURES, ParetoItem, pareto, total_failures, total_hours

_MAX_NOTES = 1000


def _item(first_row: LogRow, hours: float, failures: int, cost: float) -> ParetoItem:
    name = " › ".join(filter(None, [first_row.subset, first_row.element]))
    return ParetoItem(name=name or "All", hours=round(hours, 6), failures=failures, cost=round(cost, 6))


def _dated_item(log: LogFile, rows: list[LogRow]) -> ParetoItem:
    """The sums of one element's stoppages. The rows that it merges are named in the log's warnings."""
    stoppages = stoppages_in(rows)
    log.warnings += merge_notes(rows, stoppages)
    hours = sum(stoppage.end - stoppage.start for stoppage in stoppages)
    cost = sum(stop.cost for stoppage in stoppages for stop in stoppage.stops)
    return _item(rows[0], hours, len(stoppages), cost)


def _totals_item(rows: list[LogRow]) -> ParetoItem:
    totals = [row for row in rows if not row.planned]
    hours = sum(row.hours for row in totals)
    cost = sum(row.cost or 0 for row in totals)
    return _item(rows[0], hours, sum(row.count for row in totals), cost)


def _element_items(log: LogFile) -> list[ParetoItem]:
    if log.kind == "events":
        return [_dated_item(log, rows) for rows in log.by_element()]
    return [_totals_item(rows) for rows in log.by_element()]


def _as_table(items: list[ParetoItem]) -> str:
    headings = {"class": "Class", "name": "Element", "hours": "Hours", "failures": "Failures", "percent": "%"}
    rows = [
        {
            "class": item.abc_class,
            "name": item.name,
            "hours": round(item.hours, 2),
            "failures": item.failures,
            "percent": round(100 * item.share, 1),
        }
        for item in items
    ]
    totals = f"Failures: {total_failures(items)}. Downtime: {total_hours(items):g} h."
    return f"{output.as_table(headings, rows)}\n\n{totals}"


class Command(ProductCommand):
    help = "Gives the Pareto of a log of dated events, or of totals for each element. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="xlsx, xls, ods, CSV or tab-separated text")
        parser.add_argument("--date-order", choices=["dmy", "mdy"], help="whether the day or the month comes first")
        parser.add_argument("--duration-unit", choices=list(UNITS), help="where a heading names none")
        parser.add_argument("--by", choices=MEASURES, default="hours", help="what to sort by")
        add_table_options(parser)
        add_format(parser)

    def handle(self, *, file: str, format: str, by: str, **options: Any) -> str:
        content = read_file(file)
        log_options = LogOptions(
            sheets=options["sheet"],
            columns=column_mapping(options["column"]),
            date_order=options["date_order"],
            duration_unit=options["duration_unit"],
        )
        log = read_log(content, log_options)
        if log.kind == "lifetimes":
            raise refusal(
                "This is a list of times. Use fmeca lifefit, or name a column with --column HEADING=duration."
            )
        log.check()

        items = pareto(_element_items(log), by)
        log.sort_warnings()
        warnings = first_messages(log.warnings, _MAX_NOTES)
        self.warn(warnings)

        if format == "json":
            return output.as_json(
                {
                    "failures": total_failures(items),
                    "downtime_hours": total_hours(items),
                    "pareto": [item.to_json() for item in items],
                    "warnings": warnings,
                    "skipped": first_messages(log.skipped, _MAX_NOTES),
                }
            )
        if format == "csv":
            return output.as_csv([item.to_json() for item in items])
        return _as_table(items)
