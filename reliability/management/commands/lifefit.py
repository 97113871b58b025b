from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, add_table_options, column_mapping, read_file, refusal
from fmeca.tabular.reading import first_messages
from reliability.domain.imports.reading import read_log
from reliability.domain.life.analysis import Choices, analyse
from reliability.maths.distributions import FAMILIES
from reliability.maths.estimators import METHODS
from reliability.maths.samples import POSITIONS, Sample


class Command(ProductCommand):
    help = "Fits a distribution to a column of times, with optional Status (F or S) and Count. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="xlsx, xls, ods, CSV or tab-separated text")
        parser.add_argument("--distribution", choices=FAMILIES, default="weibull")
        parser.add_argument("--method", choices=METHODS, default="mle", help="likelihood, or rank regression on X or Y")
        parser.add_argument("--positions", choices=POSITIONS, default="benard", help="the plotting positions")
        add_table_options(parser)
        add_format(parser)

    def handle(self, *, file: str, format: str, **options: Any) -> str:
        asked = {"sheets": options["sheet"], "columns": column_mapping(options["column"]), "lifetimes": True}
        log = read_log(read_file(file), asked)
        if log.kind != "lifetimes":
            raise refusal("The file has no column of times. Name it with --column HEADING=lifetime.")
        log.check()
        sample = Sample.of((row.hours, row.failed, row.count) for row in log.rows)
        data = analyse(sample, Choices(options["distribution"], options["method"], options["positions"])).data
        if data["parameters"] is None:
            raise refusal("\n".join([data["verdict"], *first_messages(log.warnings, 10)]))
        if 1 < len(log.by_element()) < len(log.rows):
            data["warnings"].append("The file names several elements. Their times are fitted together.")
        data["warnings"] = [*first_messages(log.warnings), *data["warnings"]]
        self.warn(data["warnings"])
        if format == "json":
            return output.as_json(data)
        figures = data["parameters"] | {name: data[name] for name in ("mean_life", "b10", "mtbf")}
        bounds = data["bounds"] | {"mtbf": data["mtbf_bounds"]}
        rows = [
            {"name": name, "value": value, **dict(zip(("low", "high"), bounds.get(name, (None, None)), strict=True))}
            for name, value in figures.items()
        ]
        if format == "csv":
            return output.as_csv(rows)
        rows = [{key: float(f"{x:.5g}") if isinstance(x, float) else x for key, x in row.items()} for row in rows]
        headings = {"name": "", "value": "Estimate", "low": "90% from", "high": "to"}
        counts = f"Failures: {data['failures']}. Suspensions: {data['suspensions']}."
        return f"{data['verdict']}\n{counts}\n\n{output.as_table(headings, rows)}"
