from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, add_table_options, column_mapping, read_file, refusal
from fmeca.tabular.reading import first_messages
from reliability.domain.imports.reading import read_log, stops_of
from reliability.domain.imports.rows import LogRow
from reliability.domain.imports.values import UNITS
from reliability.maths.pareto import MEASURES, pareto


def _item(rows: list[LogRow], dated: bool) -> dict[str, Any]:
    name = " › ".join(filter(None, [rows[0].texts["subset"], rows[0].texts["element"]])) or "All"
    parts = [(stop.hours, 1, stop.cost) for stop in stops_of(rows)] if dated else []
    parts += [(row.hours, row.count, row.cost or 0) for row in rows if not (dated or row.planned)]
    return {"name": name} | {key: round(sum(part[n] for part in parts), 6) for n, key in enumerate(MEASURES)}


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
        log = read_log(
            read_file(file), options | {"sheets": options["sheet"], "columns": column_mapping(options["column"])}
        )
        if log.kind == "lifetimes":
            raise refusal(
                "This is a list of times. Use fmeca lifefit, or name a column with --column HEADING=duration."
            )
        log.check()
        items = (_item(rows, log.kind == "events") for rows in log.by_element())
        rows, warnings = (
            pareto((item for item in items if item["failures"] or item["hours"]), by),
            first_messages(log.warnings, 1000),
        )
        self.warn(warnings)
        failures, hours = sum(row["failures"] for row in rows), round(sum(row["hours"] for row in rows), 6)
        if format == "json":
            whole = {"failures": failures, "downtime_hours": hours, "pareto": rows}
            return output.as_json(whole | {"warnings": warnings, "skipped": first_messages(log.skipped, 1000)})
        if format == "csv":
            return output.as_csv(rows)
        rows = [row | {"hours": round(row["hours"], 2), "share": round(100 * row["share"], 1)} for row in rows]
        headings = {"class": "Class", "name": "Element", "hours": "Hours", "failures": "Failures", "share": "%"}
        return f"{output.as_table(headings, rows)}\n\nFailures: {failures}. Downtime: {hours:g} h."
