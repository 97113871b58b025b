from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, read_file, refusal
from fmeca.management.file_options import GivenOptions, add_file_options
from fmeca.tabular.reading import first_messages
from reliability.domain.imports.columns import meanings
from reliability.domain.imports.importer import LogImporter
from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from reliability.domain.life.analysis import analyse
from reliability.domain.life.changes import MAX_BETA, MIN_BETA
from reliability.domain.life.json_output import analysis_json
from reliability.domain.life.results import Estimate, FitOptions, LifeAnalysis
from reliability.maths.bounds import Bounds, MtbfBounds
from reliability.maths.distributions import FAMILIES
from reliability.maths.estimators import METHODS
from reliability.maths.samples import POSITIONS, Sample

_MAX_FILE_WARNINGS_IN_A_REFUSAL = 10
_HEADINGS = {"name": "", "value": "Estimate", "low": "90% from", "high": "to"}


class Command(ProductCommand):
    help = "Fits a distribution to a column of times, with optional Status (F or S) and Count. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_options(parser)
        parser.add_argument("--distribution", choices=FAMILIES, default="weibull")
        parser.add_argument("--method", choices=METHODS, default="mle", help="likelihood, or rank regression on X or Y")
        parser.add_argument("--positions", choices=POSITIONS, default="benard", help="the plotting positions")
        parser.add_argument("--beta", type=float, help="a known Weibull shape, so that only the scale is fitted")
        add_format(parser)

    def handle(self, *, file: str, format: str, **options: Any) -> str:
        fit_options = _fit_options(options["distribution"], options["method"], options["positions"], options["beta"])
        given = GivenOptions.of(options, LogImporter.kind, meanings(), LogImporter.choices)
        log = read_log(read_file(file), LogOptions.from_json(given.in_force, prefer_lifetimes=True))
        if log.kind == "events":
            raise refusal("The file has dated rows, but no column of times. Import it into a system to get its lives.")
        if log.kind != "lifetimes":
            raise refusal("The file has no column of times. Name it with --column HEADING=lifetime.")
        log.check()

        sample = Sample.of((row.hours, row.failed, row.count) for row in log.rows)
        life = analyse(sample, fit_options)
        estimate = life.estimate
        if estimate is None:
            raise refusal("\n".join([life.verdict, *first_messages(log.warnings, _MAX_FILE_WARNINGS_IN_A_REFUSAL)]))

        warnings = [*given.warnings(log), *life.warnings]
        # Where every row has a name of its own, the names are those of units of one kind.
        if 1 < len(log.by_element()) < len(log.rows):
            warnings.append("The file names several elements. Their times are fitted together.")
        if life.is_fit_rejected:
            warnings.append("The fit is rejected, so do not rely on its B10 or mean life.")
        self.warn(warnings)

        if format == "json":
            return output.as_json(analysis_json(life) | {"warnings": warnings})
        rows = _rows(life, estimate)
        if format == "csv":
            return output.as_csv(rows)
        counts = f"Failures: {life.failures}. Suspensions: {life.suspensions}."
        table = output.as_table(_HEADINGS, [_rounded(row) for row in rows])
        return f"{life.verdict}\n{counts}\n\n{table}"


def _fit_options(family: str, method: str, positions: str, beta: float | None) -> FitOptions:
    if beta is not None and not MIN_BETA <= beta <= MAX_BETA:
        raise refusal(f"--beta must be from {MIN_BETA} to {MAX_BETA}.")
    if beta and (family, method) != ("weibull", "mle"):
        raise refusal("--beta is for a Weibull fitted by maximum likelihood. Leave out --distribution and --method.")
    return FitOptions(family, method, positions, known_beta=beta)


def _rows(life: LifeAnalysis, estimate: Estimate) -> list[dict[str, object]]:
    return [
        *(_row(parameter.name, parameter.value, parameter.best_bounds) for parameter in estimate.parameters),
        _row("mean_life", estimate.mean_life),
        _row("b10", estimate.b10, estimate.b10_bounds),
        _row("mtbf", life.mtbf, life.mtbf_bounds),
    ]


def _row(name: str, value: float | None, bounds: Bounds | MtbfBounds | None = None) -> dict[str, object]:
    return {
        "name": name,
        "value": value,
        "low": bounds.low if bounds else None,
        "high": bounds.high if bounds else None,
    }


def _rounded(row: dict[str, object]) -> dict[str, object]:
    """With its figures to five significant digits."""
    return {key: float(f"{cell:.5g}") if isinstance(cell, float) else cell for key, cell in row.items()}
