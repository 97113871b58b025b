from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, read_file, refusal
from fmeca.management.file_options import MOST_NOTES, GivenOptions, add_file_options, pairs_in
from fmeca.tabular.reading import first_messages
from reliability.domain.imports.columns import meanings
from reliability.domain.imports.file_totals import element_totals, merged_rows
from reliability.domain.imports.importer import LogImporter
from reliability.domain.imports.log_file import WORK_MARKS, LogOptions
from reliability.domain.imports.reading import read_log
from reliability.domain.imports.values import UNITS
from reliability.maths.pareto import MEASURES, ParetoItem, pareto, total_failures, total_hours


def _work_types(texts: list[str]) -> dict[str, str]:
    advice = f"--work-type takes a value, an equals sign and one of {', '.join(WORK_MARKS)}, such as PM02=planned."
    marks = pairs_in(texts, advice)
    if not set(marks.values()) <= set(WORK_MARKS):
        raise refusal(advice)
    return marks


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
        add_file_options(parser)
        parser.add_argument("--duration-unit", choices=list(UNITS), help="where a heading names none")
        parser.add_argument(
            "--work-type",
            action="append",
            default=[],
            metavar="VALUE=MARK",
            help=f"how to count a type of work, a reason or a status: {', '.join(WORK_MARKS)}; may be repeated; "
            "the value * is every one that would be asked about",
        )
        parser.add_argument("--by", choices=MEASURES, default="hours", help="what to sort by")
        add_format(parser)

    def handle(self, *, file: str, format: str, by: str, **options: Any) -> str:
        given = GivenOptions.of(
            options,
            LogImporter.kind,
            meanings(),
            LogImporter.choices,
            duration_unit=options["duration_unit"],
            work_types=_work_types(options["work_type"]),
        )
        log = read_log(read_file(file), LogOptions.from_json(given.in_force))
        if log.kind == "lifetimes":
            raise refusal(
                "This is a list of times. Use fmeca lifefit, or name a column with --column HEADING=duration."
            )
        log.check()

        items = pareto(element_totals(log), by)
        log.warnings += merged_rows(log)
        log.sort_warnings()
        warnings = given.warnings(log)
        self.warn(warnings)

        if format == "json":
            return output.as_json(
                {
                    "failures": total_failures(items),
                    "downtime_hours": total_hours(items),
                    "pareto": [item.to_json() for item in items],
                    "warnings": warnings,
                    "skipped": first_messages(log.skipped, MOST_NOTES),
                }
            )
        if format == "csv":
            return output.as_csv([item.to_json() for item in items])
        return _as_table(items)
